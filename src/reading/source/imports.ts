// The file that an import names: among the originals in a map, or where the host has it.
import { Failure } from '../../base/failure';
import { dialectsOf } from '../parsing/parser';
import { host } from './current-host';
import { isAt } from './host';
import { isLongerThan, LARGEST_MODULE } from './limits';
import { Source } from './source';

const EXTENSIONS = ['.ts', '.js', '.tsx', '.jsx', '.mjs', '.cjs', '.mts', '.cts'];
/** `@/log`, `~/log`, `@lib/log` and `lib/log` start from the root of a project, or from its `src`, unless they name a package. */
const ALIAS = /^([@~#$]?)([\w-]*)\/(.+)/;
const MOST_CHARACTERS = 4 * 1024 * 1024;

interface Candidates {
  locations: string[];
  readable: string | undefined;
}

/** By importer and specifier. One callee may lead through the same import hundreds of times. */
const knownCandidates = new WeakMap<Source, Map<string, Candidates>>();
/** Many files import the same few, so these are kept apart from any one script. */
const opened = new Map<string, { version: number; source: Source }>();
let characters = 0;

export function forgetImports(): void {
  opened.clear();
  characters = 0;
}

/** A path may lack its extension, name a folder, or end in `.js` for a TypeScript file. */
function filesMeantBy(path: string): string[] {
  const separator = path.includes('\\') ? '\\' : '/';
  const stems = [path, `${path.replace(/[\\/]$/, '')}${separator}index`];
  const typed = [path.replace(/\.([cm]?)js(x?)$/, '.$1ts$2'), path.replace(/\.js$/, '.tsx')];
  return [path, ...typed, ...stems.flatMap((stem) => EXTENSIONS.map((extension) => stem + extension))];
}

function pathsMeantBy(specifier: string, importer: string): string[] {
  const entries = host().entriesOf(specifier, importer);
  if (/^(\.\.?(\/|$)|\/|(file|https?):)/.test(specifier)) return [...entries, host().resolve(specifier, importer)];
  const [, sign, folder, rest] = ALIAS.exec(specifier) ?? [];
  if (entries.length > 0 || rest === undefined) return entries;
  // `@lib/log` may be `lib/log`, and `@app/log` may be `log`.
  const paths = [...(folder ? [`${folder}/${rest}`] : []), ...(sign ? [rest] : [])];
  const ups = importer
    .split(/[\\/]/)
    .slice(2)
    .map((_name, depth) => `./${'../'.repeat(depth)}`);
  return ups
    .flatMap((up) => [up, `${up}src/`])
    .flatMap((root) => paths.map((path) => host().resolve(root + path, importer)));
}

function open(location: string, importer: Source): Source | undefined {
  const [version, known] = [host().versionOf(location), opened.get(location)];
  if (known?.version === version) return known.source;
  const file = host().read(location, importer.location);
  if (file instanceof Failure) return undefined;
  // The originals in a bundle's map say the same much sooner.
  if (isLongerThan(LARGEST_MODULE, file.text) && file.text.includes('sourceMappingURL=')) return undefined;
  const source = new Source(location, { text: file.text, stored: true }, dialectsOf(location), () => {});
  source.isScript = importer.isScript;
  if (source.isTooLarge) return undefined;
  if (characters > MOST_CHARACTERS) forgetImports();
  characters += file.text.length;
  opened.set(location, { version, source });
  return source;
}

/** Where an import may lead, up to the first of those files that the host has. */
function candidatesFor(specifier: string, importer: Source): Candidates {
  const paths = pathsMeantBy(specifier, importer.location);
  const locations = paths.flatMap(filesMeantBy);
  // In a browser, only what a running script names exactly has surely been loaded before.
  const mayBeRead = (location: string): boolean =>
    host().versionOf(location) > 0 || (!!importer.isScript && location === paths[0] && /^https?:/.test(location));
  const index = locations.findIndex(mayBeRead);
  return { locations: index < 0 ? locations : locations.slice(0, index + 1), readable: locations[index] };
}

/** `known` is a file that has been read already. */
export function importedBy(importer: Source, specifier: string, known: Source | undefined): Source | undefined {
  const done = knownCandidates.get(importer) ?? new Map<string, Candidates>();
  const found = done.get(specifier) ?? candidatesFor(specifier, importer);
  knownCandidates.set(importer, done.set(specifier, found));
  for (const location of found.locations) {
    const atHand = known && isAt(known.location, location) ? known : importer.siblings?.sourceAt(location);
    if (atHand) return atHand;
  }
  const { readable } = found;
  return readable === undefined || /\.(json|node|wasm|css)$/.test(readable) ? undefined : open(readable, importer);
}
