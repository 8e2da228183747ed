// Sites by script and offset. Once all scripts together pass a budget, the oldest are dropped.
import { cached } from '../../base/collections';
import { AMBIGUOUS, DISTURBED, INDIRECT_CALL } from '../../base/failure';
import { hasRoomOnStack, passingFaults, Room } from '../../base/passing-faults';
import { host } from '../../reading/source/current-host';
import { forgetImports } from '../../reading/tracing/imports';
import { fileOf, functionNameOf, isBuiltIn, type Frame } from './frames/frame';
import { Script } from './script';
import { emptySite, readSite, type Site } from './site';

const BUDGET_BYTES = 112 * 1024 * 1024;
/** No script counts for more, so that a few large bundles that call each other do not keep evicting each other. */
const LARGEST_SHARE = BUDGET_BYTES / 8;
/** Estimates for what is not text. */
const SCRIPT_BYTES = 8192;
const SITE_BYTES = 3072;
const BYTES_PER_CHARACTER_OF_CALL = 16;
const COLUMNS_PER_LINE = 2 ** 28;

interface CachedScript {
  file: string | null | undefined;
  script: Script;
  /** By place: V8's offset, or the line and column in one number where frames have no hash. */
  sites: Map<number, Site>;
  bytes: number;
}

const entries = new Map<string, CachedScript>();
const builtIns = new Map<string, Site>();
let totalBytes = 0;
/**
 * The scripts that were read while no file could be opened or the stack was full, and how many such faults are accounted
 * for.
 */
const doubtful = new Set<string>();
let knownFaults = 0;

export function forgetAll(): void {
  entries.clear();
  builtIns.clear();
  forgetImports();
  totalBytes = 0;
}

function forget(key: string): void {
  totalBytes -= entries.get(key)?.bytes ?? 0;
  entries.delete(key);
}

/** Runs before each question. A fault that came after its site was read may have touched any script. */
export function forgetDoubtful(): void {
  if (knownFaults !== passingFaults()) forgetAll();
  knownFaults = passingFaults();
  if (doubtful.size === 0) return;
  doubtful.forEach(forget);
  doubtful.clear();
}

function charge(key: string, entry: CachedScript, bytes: number): void {
  if (entries.get(key) !== entry) return;
  const counted = Math.min(bytes, LARGEST_SHARE - entry.bytes);
  entry.bytes += counted;
  totalBytes += counted;
  for (const other of entries.keys()) {
    if (totalBytes <= BUDGET_BYTES) break;
    if (other !== key) forget(other);
  }
}

function lineAndColumnOf(frame: Frame): number {
  return frame.getLineNumber()! * COLUMNS_PER_LINE + frame.getColumnNumber()!;
}

function entryFor(key: string, file: CachedScript['file']): CachedScript {
  const known = entries.get(key);
  if (known) return known;
  const entry: CachedScript = {
    file,
    script: new Script((bytes) => charge(key, entry, bytes)),
    sites: new Map(),
    bytes: 0,
  };
  entries.set(key, entry);
  charge(key, entry, SCRIPT_BYTES);
  return entry;
}

export function scriptOf(hash: string, file: CachedScript['file']): Script {
  const isTwin = entries.has(hash) && entries.get(hash)!.file !== file;
  return entryFor(isTwin ? `${hash} ${file}` : hash, file).script;
}

/**
 * Under tsx, the first try uses Node's map alone. Where that leaves the call unclear, as in `make()(x)`, the second has the
 * running text.
 */
function readIn(script: Script, frame: Frame): Site {
  const site = readSite(script, frame);
  const isClear = site.isTransparent || (site.found && site.whyNoCaller !== AMBIGUOUS);
  return isClear || !site.isProvisional ? site : readSite(script, frame, true);
}

/** Reads a provisional site again, from the text that runs. Says whether there was one. */
export function sharpen(frame: Frame): boolean {
  const site = siteOf(frame);
  const entry =
    site.isProvisional && [...entries.values()].find(({ sites }) => sites.get(frame.getPosition!()) === site);
  if (entry) entry.sites.set(frame.getPosition!(), readSite(entry.script, frame, true));
  return !!entry;
}

function addSite(key: string, place: number, frame: Frame): Site {
  if (isBuiltIn(frame)) {
    const name = functionNameOf(frame);
    return cached(builtIns, name, () => emptySite(INDIRECT_CALL, { builtIn: name }));
  }
  if (!hasRoomOnStack(Room.ToStart)) return emptySite(DISTURBED, { whyNoCaller: DISTURBED });
  const [entry, faults] = [entryFor(key, frame.getFileName()), passingFaults()];
  let site = readIn(entry.script, frame);
  knownFaults += passingFaults() - faults;
  if (passingFaults() > faults) doubtful.add(key);
  // The original may be there after all, so neither compiled text nor a reason can be trusted.
  if (doubtful.has(key) && (!site.found || site.found.compiled || site.found.whyNotAsWritten)) {
    site = emptySite(DISTURBED, { whyNoCaller: DISTURBED });
  }
  if (entry.script.mayMove) site.lineAndColumn = lineAndColumnOf(frame);
  entry.sites.set(place, site);
  charge(key, entry, SITE_BYTES + BYTES_PER_CHARACTER_OF_CALL * (site.found?.call.text.length ?? 0));
  return site;
}

/** Without a hash, a reloaded module shows in the id of its script or the time of its file. */
function siteWithoutHash(frame: Frame): Site {
  const file = fileOf(frame);
  const key = `${frame.getScriptId?.() ?? host().versionOf(host().resolve(file))} ${file}`;
  const place = lineAndColumnOf(frame);
  return entries.get(key)?.sites.get(place) ?? addSite(key, place, frame);
}

export function siteOf(frame: Frame): Site {
  if (!frame.getScriptHash) return siteWithoutHash(frame);
  let key = frame.getScriptHash() ?? '';
  let entry = entries.get(key);
  // Two files can run the same text, and still have different originals.
  if (entry && entry.file !== frame.getFileName()) entry = entries.get((key = `${key} ${frame.getFileName()}`));
  const place = frame.getPosition!();
  const site = entry?.sites.get(place);
  // One text can also stand twice in a file, as two equal `<script>` tags do.
  const isTwin = site?.lineAndColumn !== undefined && site.lineAndColumn !== lineAndColumnOf(frame);
  if (!isTwin) return site ?? addSite(key, place, frame);
  key = `${key} ${lineAndColumnOf(frame)}`;
  return entries.get(key)?.sites.get(place) ?? addSite(key, place, frame);
}
