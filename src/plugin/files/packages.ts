// Packages, and the files that imports name, as far as that can be told with no bundler.
import { isBuiltin } from 'node:module';
import { join, sep } from 'node:path';
import { cached } from '../../base/collections';
import { filesMeantBy, packageNameOf } from '../../reading/packages/paths';
import { Resolver, type Manifest } from '../../reading/packages/resolver';
import { withSlashes } from '../options';
import { realPathOf, textAt, versionOf } from './reading';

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

/** `devDependencies` count only for a package that is being worked on. */
export function dependenciesOf(manifest: Manifest | undefined, isOwn: boolean): string[] {
  const fields = DEPENDENCY_FIELDS.filter((field) => isOwn || field !== 'devDependencies');
  return fields.flatMap((field) => Object.keys(Object(manifest?.[field])));
}

/** The script that a path in an import means. */
export function scriptAt(path: string): string | undefined {
  const isAsset = /\.(s?css|less|json|svg|png|jpe?g|gif|webp|md|wasm|node)$|\?/.test(path);
  return isAsset
    ? undefined
    : (/\.(astro|html)$/.test(path) ? [path] : filesMeantBy(path)).find((file) => versionOf(file));
}

export class Packages extends Resolver {
  private readonly entries = new Map<string, string | undefined>();

  constructor() {
    super({ textAt, realPathOf });
  }

  /** Whether a file is the project's own, or is in an installed package that depends on argname. */
  mayHaveHelpers(file: string): boolean {
    if (!isInstalled(file)) return true;
    const marker = `${sep}node_modules${sep}`;
    const start = file.lastIndexOf(marker) + marker.length;
    const directory = file.slice(0, start) + packageNameOf(withSlashes(file.slice(start)));
    return dependenciesOf(this.manifestIn(directory), true).includes('argname');
  }

  /** Whether a specifier is that of a built-in module, or of an installed package that does not depend on argname. */
  isForeign(specifier: string, importer: string): boolean {
    if (specifier.startsWith('.') || packageNameOf(specifier) === 'argname') return false;
    const directory = this.folderOf(specifier, importer);
    return directory
      ? !this.mayHaveHelpers(join(directory, 'package.json'))
      : isBuiltin(specifier) || /^(?!virtual:)\w+:/.test(specifier);
  }

  entryOf(specifier: string, directory: string): string | undefined {
    return cached(
      this.entries,
      `${directory}\0${specifier}`,
      () => this.entriesIn(directory, specifier).map(scriptAt)[0],
    );
  }
}
