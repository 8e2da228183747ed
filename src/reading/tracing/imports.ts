// The files that an import names. Where it is not certain which of several the runtime took, they all count, and a
// trace has to hold in each.
import { hasBuiltins } from '../../base/builtin';
import { Failure } from '../../base/failure';
import { dialectsOf } from '../parsing/parser';
import { host } from '../source/current-host';
import { isAt } from '../source/host';
import { isLongerThan, LARGEST_MODULE } from '../source/limits';
import { Source } from '../source/source';
import { entriesOf, requiredBy } from './package-entries';

const EXTENSIONS = ['.ts', '.js', '.tsx', '.jsx', '.mjs', '.cjs', '.mts', '.cts'];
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

/** A path may lack its extension, name a folder, or end in `.js` for a TypeScript file. */
function filesMeantBy(path: string): string[] {
  const typed = [path.replace(/\.([cm]?)js(x?)$/, '.$1ts$2'), path.replace(/\.js$/, '.tsx')];
  if (EXTENSIONS.some((extension) => path.endsWith(extension))) return [...new Set([path, ...typed])];
  const stems = [path, `${path.replace(/[\\/]$/, '')}${path.includes('\\') ? '\\' : '/'}index`];
  return stems.flatMap((stem) => EXTENSIONS.map((extension) => stem + extension));
}

function candidatesFor(
  { location, isScript, siblings }: Source,
  specifier: string,
  isRequired: boolean,
): Possibility[] {
  const paths = PATH_OR_URL.test(specifier) ? [host().resolve(specifier, location)] : [];
  // In a browser, only what a running script names has surely been loaded before.
  if (isScript && !hasBuiltins()) return paths.map((path) => [path, true]);
  const required = isRequired && hasBuiltins() && requiredBy(specifier, location);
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
