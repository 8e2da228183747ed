// Finds the files that imports name, where that needs no bundler or the bundler has left the package outside.
import { readFileSync, realpathSync, statSync } from 'node:fs';
import { dirname, join, resolve, sep } from 'node:path';
import { exports as exportedBy, type Package } from 'resolve.exports';

export const SCRIPT: RegExp = /(?<!\.d)\.([cm]?[jt]s|[jt]sx|vue|svelte)$/;
const EXTENSIONS = ['.ts', '.tsx', '.mts', '.js', '.jsx', '.mjs', '.cjs', '.cts', '.vue', '.svelte'];
const DEPENDENCY_FIELDS = ['dependencies', 'peerDependencies', 'optionalDependencies', 'devDependencies'];

export function isInstalled(file: string): boolean {
  return file.includes(`${sep}node_modules${sep}`);
}

export function manifestIn(directory: string): Record<string, unknown> | undefined {
  try {
    return JSON.parse(readFileSync(join(directory, 'package.json'), 'utf8')) as Record<string, unknown>;
  } catch {
    return undefined;
  }
}

export function* directoriesFrom(start: string): Generator<string> {
  for (let directory = start, last = ''; directory !== last; last = directory, directory = dirname(directory)) {
    yield directory;
  }
}

function isFile(path: string): boolean {
  try {
    return statSync(path, { throwIfNoEntry: false })?.isFile() ?? false;
  } catch {
    // A part of the path is a file.
    return false;
  }
}

/** The script at a path that may lack its extension, name a folder, or end in `.js` for a TypeScript file. */
export function scriptAt(path: string): string | undefined {
  if (SCRIPT.test(path) && isFile(path)) return path;
  const typed = /\.[cm]?jsx?$/.test(path) ? [path.replace(/js(x?)$/, 'ts$1'), path.replace(/js$/, 'tsx')] : [];
  for (const stem of [path, join(path, 'index')]) {
    const found = [...typed, ...EXTENSIONS.map((extension) => stem + extension)].find(isFile);
    if (found) return found;
  }
  return undefined;
}

function packageNameOf(specifier: string): string {
  return specifier.split('/', specifier.startsWith('@') ? 2 : 1).join('/');
}

export class Packages {
  private readonly dependents = new Map<string, boolean>();

  /** Whether a file is the project's own, or is in an installed package that depends on argname. */
  mayHaveHelpers(file: string): boolean {
    if (!isInstalled(file)) return true;
    const marker = `${sep}node_modules${sep}`;
    const start = file.lastIndexOf(marker) + marker.length;
    const directory = join(file.slice(0, start), packageNameOf(file.slice(start).replaceAll(sep, '/')));
    if (!this.dependents.has(directory)) {
      const manifest = manifestIn(directory);
      const depends = DEPENDENCY_FIELDS.some((field) => Object.hasOwn(Object(manifest?.[field]), 'argname'));
      this.dependents.set(directory, depends);
    }
    return this.dependents.get(directory)!;
  }

  /** The folder of the package that a specifier names. */
  directoryOf(specifier: string, importer: string): string | undefined {
    for (const directory of directoriesFrom(dirname(importer))) {
      const candidate = join(directory, 'node_modules', packageNameOf(specifier));
      if (isFile(join(candidate, 'package.json'))) return realpathSync(candidate);
    }
    return undefined;
  }

  entryOf(specifier: string, directory: string): string | undefined {
    const manifest = manifestIn(directory) ?? {};
    const subpath = `.${specifier.slice(packageNameOf(specifier).length)}`;
    for (const require of manifest.exports ? [false, true] : []) {
      try {
        return scriptAt(resolve(directory, exportedBy(manifest as Package, subpath, { require })![0]!));
      } catch {
        // It does not export that path under these conditions.
      }
    }
    const main = subpath === '.' ? (manifest.module ?? manifest.main ?? '.') : subpath;
    return typeof main === 'string' ? scriptAt(resolve(directory, main)) : undefined;
  }
}
