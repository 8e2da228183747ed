// Packages, and the files that imports name, as far as that can be told with no bundler.
import { readFileSync, realpathSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { dirname, join, resolve, sep } from 'node:path';
import { entriesIn, packageNameOf } from '../../reading/tracing/package-entries';
import { cached } from '../collections';
import { withSlashes } from '../options';
import { pluggedDirectoryOf } from './yarn';
import { SCRIPT } from './folders';
import { note, statsOf } from './stamps';

const EXTENSIONS = ['.ts', '.tsx', '.mts', '.js', '.jsx', '.mjs', '.cjs', '.cts', '.vue', '.svelte'];
const DEPENDENCY_FIELDS = ['dependencies', 'peerDependencies', 'optionalDependencies', 'devDependencies'];

export function isInstalled(file: string): boolean {
  return file.includes(`${sep}node_modules${sep}`);
}

/** A path as an import may spell it: with no extension, and as its folder if it is an index. */
export function stemOf(path: string): string {
  return withSlashes(path)
    .replace(/\.([cm]?[jt]s|[jt]sx)$/, '')
    .replace(/\/index$/, '');
}

export function realPathOf(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return path;
  }
}

/** `devDependencies` count only for a package that is being worked on. */
export function dependenciesOf(manifest: Record<string, unknown> | undefined, isOwn: boolean): string[] {
  const fields = DEPENDENCY_FIELDS.filter((field) => isOwn || field !== 'devDependencies');
  return fields.flatMap((field) => Object.keys(Object(manifest?.[field])));
}

export function manifestIn(directory: string): Record<string, unknown> | undefined {
  const path = join(directory, 'package.json');
  try {
    return isFile(path) ? (JSON.parse(readFileSync(path, 'utf8')) as Record<string, unknown>) : undefined;
  } catch {
    return undefined;
  }
}

export function* directoriesFrom(start: string): Generator<string> {
  for (let directory = start, last = ''; directory !== last; last = directory, directory = dirname(directory)) {
    yield directory;
  }
}

/** The nearest folder with a package.json, from this one up. */
export function packageHolding(directory: string): string | undefined {
  return [...directoriesFrom(directory)].find(manifestIn);
}

export function manifestFor(file: string): Record<string, unknown> | undefined {
  for (const directory of directoriesFrom(dirname(file))) {
    const manifest = manifestIn(directory);
    if (manifest) return manifest;
  }
  return undefined;
}

function isFile(path: string): boolean {
  note(path);
  return statsOf(path)?.isFile() ?? false;
}

/** The script at a path that may lack its extension, name a folder, or end in `.js` for a TypeScript file. */
export function scriptAt(path: string): string | undefined {
  if (SCRIPT.test(path) && isFile(path)) return path;
  if (/\.(s?css|less|json|svg|png|jpe?g|gif|webp|md|wasm|node)$|\?/.test(path)) return undefined;
  const typed = /\.[cm]?jsx?$/.test(path) ? [path.replace(/js(x?)$/, 'ts$1'), path.replace(/js$/, 'tsx')] : [];
  for (const stem of [path, join(path, 'index')]) {
    const found = [...typed, ...EXTENSIONS.map((extension) => stem + extension)].find(isFile);
    if (found) return found;
  }
  return undefined;
}

export class Packages {
  private readonly dependents = new Map<string, boolean>();
  private readonly directories = new Map<string, string | undefined>();
  private readonly entries = new Map<string, string | undefined>();

  /** Whether a file is the project's own, or is in an installed package that depends on argname. */
  mayHaveHelpers(file: string): boolean {
    if (!isInstalled(file)) return true;
    const marker = `${sep}node_modules${sep}`;
    const start = file.lastIndexOf(marker) + marker.length;
    const directory = file.slice(0, start) + packageNameOf(withSlashes(file.slice(start)));
    return cached(this.dependents, directory, () => dependenciesOf(manifestIn(directory), true).includes('argname'));
  }

  /** Whether a specifier is that of a built-in module, or of an installed package that does not depend on argname. */
  isForeign(specifier: string, importer: string): boolean {
    if (specifier.startsWith('.') || packageNameOf(specifier) === 'argname') return false;
    const directory = this.directoryOf(specifier, importer);
    return directory
      ? !this.mayHaveHelpers(join(directory, 'package.json'))
      : isBuiltin(specifier) || /^(?!virtual:)\w+:/.test(specifier);
  }

  /** The folder of the package that a specifier names. */
  directoryOf(specifier: string, importer: string): string | undefined {
    const [name, directory] = [packageNameOf(specifier), dirname(importer)];
    return cached(this.directories, `${directory}\0${name}`, () => {
      const plugged = pluggedDirectoryOf(name, importer);
      if (plugged !== undefined) return plugged;
      const candidate = join(directory, 'node_modules', name);
      if (isFile(join(candidate, 'package.json'))) return realPathOf(candidate);
      return directory === importer ? undefined : this.directoryOf(name, directory);
    });
  }

  entryOf(specifier: string, directory: string): string | undefined {
    return cached(this.entries, `${directory}\0${specifier}`, () => this.findEntry(specifier, directory));
  }

  private findEntry(specifier: string, directory: string): string | undefined {
    const [entry] = entriesIn(manifestIn(directory) ?? {}, specifier);
    return entry === undefined ? undefined : scriptAt(resolve(directory, entry));
  }
}
