// The files that an import names. Where it is not certain which of several the runtime took, they all count, and a
// trace has to hold in each.
import { builtin, hasBuiltins } from '../../base/builtin';
import { Failure } from '../../base/failure';
import { filesMeantBy } from '../packages/paths';
import { Resolver, type Files } from '../packages/resolver';
import { inOtherCode, onDisk } from '../source/disk';
import { dialectsOf } from '../parsing/parser';
import { host } from '../source/current-host';
import { isAt } from '../source/host';
import { isLongerThan, LARGEST_MODULE } from '../source/limits';
import { Source } from '../source/source';

const PATH_OR_URL = /^(\.\.?(\/|$)|\/|(file|https?):)/;
const MOST_CHARACTERS = 4 * 1024 * 1024;

/** A file that an import may mean, and whether the host or the map of the importer has it. */
type Possibility = [location: string, isThere: boolean];

/** By importer and specifier. Many calls lead through one import. */
const knownCandidates = new WeakMap<Source, Map<string, Possibility[]>>();
/** Many files import the same few, so these are kept apart from any one script. */
const opened = new Map<string, { version: number; source: Source }>();
let characters = 0;

export function forgetImports(): void {
  opened.clear();
  characters = 0;
}

const DISK: Files = {
  textAt(path) {
    const file = host().read(path, path);
    return file instanceof Failure ? undefined : file.text;
  },
  realPathOf: (path) => onDisk((fs) => fs.realpathSync(path)) ?? path,
};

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
function entriesOf(specifier: string, importer: string): string[] {
  const { dirname, isAbsolute, join, resolve } = builtin('path');
  if (!isAbsolute(importer) || builtin('module').isBuiltin(specifier)) return [];
  if (/^[./]/.test(specifier)) {
    const folder = resolve(dirname(importer), specifier);
    const main = new Resolver(DISK).manifestIn(folder)?.main;
    return typeof main === 'string' ? [join(folder, main)] : [];
  }
  const aliases = importer.includes('node_modules') ? [] : aliasesOf(specifier, importer);
  return [...aliases, ...new Resolver(DISK).entriesOf(specifier, importer)];
}

function candidatesFor(
  { location, isScript, siblings }: Source,
  specifier: string,
  isRequired: boolean,
): Possibility[] {
  const paths = PATH_OR_URL.test(specifier) ? [host().resolve(specifier, location)] : [];
  // In a browser, only what a running script names has surely been loaded before.
  if (isScript && !hasBuiltins()) return paths.map((path) => [path, true]);
  // Node's own answer for a `require`, with the hooks that the program has.
  const required =
    isRequired && hasBuiltins() && inOtherCode(() => builtin('module').createRequire(location).resolve(specifier));
  if (required) return [[required, true]];
  const files = new Set([...paths, ...(hasBuiltins() ? entriesOf(specifier, location) : [])].flatMap(filesMeantBy));
  return [...files].map((file) => [file, !!siblings?.sourceAt(file) || host().versionOf(file) > 0]);
}

function open(location: string, importer: Source): Source | undefined {
  const [version, known] = [host().versionOf(location), opened.get(location)];
  if (known?.version === version) return known.source;
  const file = /\.(json|node|wasm|css)$/.test(location) ? undefined : host().read(location, importer.location);
  if (!file || file instanceof Failure || isLongerThan(LARGEST_MODULE, file.text)) return undefined;
  const source = new Source(location, { text: file.text, stored: true }, dialectsOf(location), () => {});
  source.isScript = importer.isScript;
  if (characters > MOST_CHARACTERS) forgetImports();
  characters += file.text.length;
  opened.set(location, { version, source });
  return source;
}

/** Empty if one of the files cannot be read. `known` are files that have been read already. */
export function importedBy(
  importer: Source,
  specifier: string,
  isRequired: boolean,
  known: readonly Source[],
): Source[] {
  const [done, key] = [knownCandidates.get(importer) ?? new Map<string, Possibility[]>(), `${isRequired} ${specifier}`];
  const candidates = done.get(key) ?? candidatesFor(importer, specifier, isRequired);
  knownCandidates.set(importer, done.set(key, candidates));
  const files = candidates.flatMap(
    ([location, isThere]) =>
      known.find((each) => isAt(each.location, location)) ??
      (isThere ? (importer.siblings?.sourceAt(location) ?? open(location, importer)) : []),
  );
  return files.includes(undefined) ? [] : (files as Source[]);
}

/** How many characters the path of an import shares with that of one of some files. It is only for putting imports in order. */
export function nearnessOf(importer: Source, specifier: string, files: readonly Source[]): number {
  const path = host().resolve(specifier, importer.location);
  let shared = 0;
  for (const { location } of files) {
    while (shared < path.length && location.startsWith(path.slice(0, shared + 1))) shared++;
  }
  return shared;
}
