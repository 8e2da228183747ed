// Where a package.json, or Yarn's table of packages, leads an import.
import { exports as exportedBy, imports as importedBy, type Options, type Package } from 'resolve.exports';
import { builtin } from '../../base/builtin';
import { cached } from '../../base/collections';
import { packageNameOf } from './paths';

export type Manifest = Record<string, unknown>;
type FindTargets = (manifest: Package, key: string, options: Options) => string[] | void;

/** A running program must read with care, and a build notes what it has read. Neither throws. */
export interface Files {
  textAt(path: string): string | undefined;
  realPathOf(path: string): string;
}

interface YarnApi {
  resolveToUnqualified(request: string, issuer: string): string | null;
}

function conditionsIn(targets: unknown): string[] {
  const entries = typeof targets === 'object' && targets ? Object.entries(targets) : [];
  return entries.flatMap(([key, inner]) => (key === 'types' ? [] : [key, ...conditionsIn(inner)]));
}

/** What `exports` or `imports` gives: first for a plain `import`, and then under each condition that it knows. */
function targetsOf(find: FindTargets, manifest: Manifest, key: string): string[] {
  const conditions = conditionsIn([manifest.exports, manifest.imports]).filter((each) => /^[a-z]/.test(each));
  const targets = ['default', ...new Set(conditions)].flatMap((condition) => {
    try {
      const options = { conditions: [condition], require: condition === 'require' };
      return find(manifest as Package, key, options)?.[0] ?? [];
    } catch {
      // It has no such path under this condition.
      return [];
    }
  });
  return [...new Set(targets)];
}

export function foldersFrom(start: string): string[] {
  const parent = builtin('path').dirname(start);
  return parent === start ? [start] : [start, ...foldersFrom(parent)];
}

/** Under Yarn's Plug'n'Play there is no node_modules to look in. */
function pluggedFolderOf(name: string, importer: string): string | undefined {
  try {
    const api = (builtin('module') as { findPnpApi?(path: string): YarnApi | null }).findPnpApi?.(importer);
    return api?.resolveToUnqualified(`${name}/package.json`, importer)?.replace(/[\\/]package\.json$/, '');
  } catch {
    // The importer does not depend on it.
    return undefined;
  }
}

export class Resolver {
  private readonly files: Files;
  private readonly manifests = new Map<string, Manifest | undefined>();
  private readonly folders = new Map<string, string | undefined>();

  constructor(files: Files) {
    this.files = files;
  }

  manifestIn(folder: string): Manifest | undefined {
    return cached(this.manifests, folder, () => {
      const text = this.files.textAt(builtin('path').join(folder, 'package.json'));
      try {
        return text === undefined ? undefined : JSON.parse(text);
      } catch {
        // A broken manifest gives no path.
        return {};
      }
    });
  }

  /** The nearest folder with a package.json, from this one up. */
  packageHolding(folder: string): string | undefined {
    return foldersFrom(folder).find((each) => this.manifestIn(each));
  }

  manifestFor(file: string): Manifest | undefined {
    const folder = this.packageHolding(builtin('path').dirname(file));
    return folder === undefined ? undefined : this.manifestIn(folder);
  }

  /** The folder of the installed package that a specifier names. */
  folderOf(specifier: string, importer: string): string | undefined {
    const [{ dirname, join }, name] = [builtin('path'), packageNameOf(specifier)];
    const installed = (): string | undefined => {
      const candidates = foldersFrom(dirname(importer)).map((folder) => join(folder, 'node_modules', name));
      const found = candidates.find((folder) => this.manifestIn(folder));
      return found && this.files.realPathOf(found);
    };
    return cached(this.folders, `${dirname(importer)}\0${name}`, () => pluggedFolderOf(name, importer) ?? installed());
  }

  /** The paths that a specifier may name in the package at `folder`, the likeliest first. They may have no extension. */
  entriesIn(folder: string, specifier: string): string[] {
    const [manifest = {}, subpath] = [this.manifestIn(folder), `.${specifier.slice(packageNameOf(specifier).length)}`];
    const mains = subpath === '.' ? [manifest.module, manifest.main ?? '.'] : [subpath];
    const entries = manifest.exports ? targetsOf(exportedBy, manifest, subpath) : mains;
    return entries.flatMap((entry) => (typeof entry === 'string' ? builtin('path').resolve(folder, entry) : []));
  }

  /** The same for `logs/levels` or `#levels` in a file. A package with `exports` may import itself by name. */
  entriesOf(specifier: string, importer: string): string[] {
    const { dirname, join } = builtin('path');
    const [home, own] = [this.packageHolding(dirname(importer)), this.manifestFor(importer)];
    if (own && specifier.startsWith('#')) {
      const inPackage = (target: string): string[] =>
        /^[.#]/.test(target) ? [join(home!, target)] : this.entriesOf(target, importer);
      return targetsOf(importedBy, own, specifier).flatMap(inPackage);
    }
    const folder = own?.exports && own.name === packageNameOf(specifier) ? home : this.folderOf(specifier, importer);
    return folder ? this.entriesIn(folder, specifier) : [];
  }
}
