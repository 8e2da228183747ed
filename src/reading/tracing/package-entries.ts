// Where an import leads, if Node, a package.json or a tsconfig.json decides that.
import { exports as exportedBy, imports as importedBy, type Options, type Package } from 'resolve.exports';
import { builtin } from '../../base/builtin';
import { Failure } from '../../base/failure';
import { decode, inOtherCode, onDisk, readBytes } from '../source/disk';

type Manifest = Record<string, unknown>;
type FindTargets = (manifest: Package, key: string, options: Options) => string[] | void;

export function packageNameOf(specifier: string): string {
  return specifier.split('/', specifier.startsWith('@') ? 2 : 1).join('/');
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

/** The paths in a package that a specifier may name, the likeliest first. They may have no extension. */
export function entriesIn(manifest: Manifest, specifier: string): string[] {
  const subpath = `.${specifier.slice(packageNameOf(specifier).length)}`;
  if (manifest.exports) return targetsOf(exportedBy, manifest, subpath);
  const mains = subpath === '.' ? [manifest.module, manifest.main ?? '.'] : [subpath];
  return mains.filter((main) => typeof main === 'string');
}

function manifestIn(folder: string): Manifest | undefined {
  const file = readBytes(builtin('path').join(folder, 'package.json'));
  try {
    return file instanceof Failure ? undefined : JSON.parse(decode(file.bytes).trimStart());
  } catch {
    // A broken manifest gives no path.
    return {};
  }
}

/** For `logs/levels` or `#levels`. A package with `exports` may import itself by name. */
function packageEntriesOf(specifier: string, importer: string): string[] {
  const { dirname, join } = builtin('path');
  const name = packageNameOf(specifier);
  let own: Manifest | undefined;
  for (let last = importer, folder = dirname(last); folder !== last; last = folder, folder = dirname(last)) {
    if (!own && (own = manifestIn(folder))) {
      if (own.name === name && own.exports) return entriesIn(own, specifier).map((entry) => join(folder, entry));
      const inPackage = (target: string): string[] =>
        /^[.#]/.test(target) ? [join(folder, target)] : packageEntriesOf(target, importer);
      if (specifier.startsWith('#')) return targetsOf(importedBy, own, specifier).flatMap(inPackage);
    }
    const installed = manifestIn(join(folder, 'node_modules', name));
    const home = installed && onDisk((fs) => fs.realpathSync(join(folder, 'node_modules', name)));
    if (home) return entriesIn(installed, specifier).map((entry) => join(home, entry));
  }
  return [];
}

/** What the `paths` of the nearest tsconfig.json make of a specifier. */
function aliasesOf(specifier: string, importer: string): string[] {
  const paths = inOtherCode(() => {
    const load = builtin('module').createRequire(__filename);
    const { getTsconfig, createPathsMatcher } = load('get-tsconfig') as typeof import('get-tsconfig');
    const config = getTsconfig(builtin('path').dirname(importer));
    return config ? createPathsMatcher(config)?.(specifier) : [];
  });
  return paths?.map((path) => builtin('path').normalize(path)) ?? [];
}

/** The paths that a package.json or a tsconfig.json gives for `logs/levels`, `#levels`, `@/levels` or `../..`. */
export function entriesOf(specifier: string, importer: string): string[] {
  const { dirname, isAbsolute, join, resolve } = builtin('path');
  if (!isAbsolute(importer) || builtin('module').isBuiltin(specifier)) return [];
  if (/^[./]/.test(specifier)) {
    const folder = resolve(dirname(importer), specifier);
    const main = manifestIn(folder)?.main;
    return typeof main === 'string' ? [join(folder, main)] : [];
  }
  const aliases = importer.includes('node_modules') ? [] : aliasesOf(specifier, importer);
  return [...aliases, ...packageEntriesOf(specifier, importer)];
}

/** Node's own answer for a `require`, with the hooks that the program has. */
export function requiredBy(specifier: string, importer: string): string | undefined {
  return inOtherCode(() => builtin('module').createRequire(importer).resolve(specifier));
}
