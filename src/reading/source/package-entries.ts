// Where an import leads, if a package.json decides that.
import { exports as exportedBy, imports as importedBy, type Package } from 'resolve.exports';
import { builtin } from '../../base/builtin';
import { Failure } from '../../base/failure';
import { decode, onDisk, readBytes } from './disk';

type FindTargets = (manifest: Package, key: string, options: { require: boolean }) => string[] | void;

export function packageNameOf(specifier: string): string {
  return specifier.split('/', specifier.startsWith('@') ? 2 : 1).join('/');
}

/** What `exports` or `imports` gives, for an `import` or else for a `require`. */
function targetOf(find: FindTargets, manifest: Record<string, unknown>, key: string): string | undefined {
  for (const require of [false, true]) {
    try {
      return find(manifest as Package, key, { require })?.[0];
    } catch {
      // It has no such path under these conditions.
    }
  }
  return undefined;
}

/** The path in a package that a specifier names, perhaps with no extension. */
export function entryIn(manifest: Record<string, unknown>, specifier: string): string | undefined {
  const subpath = `.${specifier.slice(packageNameOf(specifier).length)}`;
  const main = subpath === '.' ? (manifest.module ?? manifest.main ?? '.') : subpath;
  return targetOf(exportedBy, manifest, subpath) ?? (typeof main === 'string' ? main : undefined);
}

function manifestIn(folder: string): Record<string, unknown> | undefined {
  const file = readBytes(builtin('path').join(folder, 'package.json'));
  try {
    return file instanceof Failure ? undefined : JSON.parse(decode(file.bytes).trimStart());
  } catch {
    // A broken manifest gives no path.
    return {};
  }
}

/** The folder of a package and a path in it, for `logs/levels`. A package with `exports` may import itself by name. */
function packageEntryOf(specifier: string, importer: string): (string | undefined)[] {
  const { dirname, join } = builtin('path');
  const name = packageNameOf(specifier);
  let own: Record<string, unknown> | undefined;
  for (let last = importer, folder = dirname(last); folder !== last; last = folder, folder = dirname(last)) {
    if (!own && (own = manifestIn(folder))) {
      if (own.name === name && own.exports) return [folder, entryIn(own, specifier)];
      const target = specifier.startsWith('#') ? targetOf(importedBy, own, specifier) : undefined;
      if (target) return /^[.#]/.test(target) ? [folder, target] : packageEntryOf(target, importer);
    }
    const home = join(folder, 'node_modules', name);
    const installed = manifestIn(home);
    if (installed) return [onDisk((fs) => fs.realpathSync(home)), entryIn(installed, specifier)];
  }
  return [];
}

/** The path that a package.json gives for `logs/levels`, `#levels` or `../..`. Empty if none does. */
export function entriesOf(specifier: string, importer: string): string[] {
  const { dirname, isAbsolute, join, resolve } = builtin('path');
  if (!isAbsolute(importer)) return [];
  const folder = /^[./]/.test(specifier) && resolve(dirname(importer), specifier);
  const [home, entry] = folder ? [folder, manifestIn(folder)?.main] : packageEntryOf(specifier, importer);
  return home && typeof entry === 'string' ? [join(home, entry)] : [];
}
