// Where the import of an installed package leads.
import { exports as exportedBy, type Package } from 'resolve.exports';
import { builtin } from '../../base/builtin';
import { Failure } from '../../base/failure';
import { decode, onDisk, readBytes } from './disk';

export function packageNameOf(specifier: string): string {
  return specifier.split('/', specifier.startsWith('@') ? 2 : 1).join('/');
}

/** The path in a package that a specifier names, perhaps with no extension. */
export function entryIn(manifest: Record<string, unknown>, specifier: string): string | undefined {
  const subpath = `.${specifier.slice(packageNameOf(specifier).length)}`;
  for (const require of manifest.exports ? [false, true] : []) {
    try {
      return exportedBy(manifest as Package, subpath, { require })![0]!;
    } catch {
      // It does not export that path under these conditions.
    }
  }
  const main = subpath === '.' ? (manifest.module ?? manifest.main ?? '.') : subpath;
  return typeof main === 'string' ? main : undefined;
}

/** Empty if the package is not installed above the importer. */
export function entriesOf(specifier: string, importer: string): string[] {
  const { dirname, join } = builtin('path');
  for (
    let [last, folder] = [importer, dirname(importer)];
    folder !== last;
    [last, folder] = [folder, dirname(folder)]
  ) {
    const home = join(folder, 'node_modules', packageNameOf(specifier));
    const file = readBytes(join(home, 'package.json'));
    if (file instanceof Failure) continue;
    try {
      return [
        join(
          onDisk((fs) => fs.realpathSync(home))!,
          entryIn(JSON.parse(decode(file.bytes)), specifier)!,
        ),
      ];
    } catch {
      // The manifest is broken, or names no file.
      break;
    }
  }
  return [];
}
