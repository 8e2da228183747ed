// Sites by script and position. Old scripts make way once the memory that all of them hold passes a budget.
import { INDIRECT_CALL } from '../../base/failure';
import { host } from '../../reading/source/current-host';
import { fileOf, functionNameOf, isBuiltIn, type Frame } from './frames/frame';
import { Script } from './script';
import { emptySite, readSite, type Site } from './site';

const BUDGET_BYTES = 96 * 1024 * 1024;
/** No script counts for more, so that a few large bundles that call each other do not keep evicting each other. */
const LARGEST_SHARE = BUDGET_BYTES / 8;
/** Estimates for what is not text. */
const SCRIPT_BYTES = 8192;
const SITE_BYTES = 2048;
const BYTES_PER_CHARACTER_OF_CALL = 16;
const COLUMNS_PER_LINE = 2 ** 28;

interface Entry {
  file: string | null | undefined;
  script: Script;
  sites: Map<number, Site>;
  /** The line and column at which each site was seen. */
  seenAt: Map<number, number>;
  bytes: number;
}

const entries = new Map<string, Entry>();
const builtIns = new Map<string, Site>();
let totalBytes = 0;

export function forgetAll(): void {
  entries.clear();
  builtIns.clear();
  totalBytes = 0;
}

function charge(key: string, entry: Entry, bytes: number): void {
  if (entries.get(key) !== entry) return;
  const counted = Math.min(bytes, LARGEST_SHARE - entry.bytes);
  entry.bytes += counted;
  totalBytes += counted;
  for (const [otherKey, other] of entries) {
    if (totalBytes <= BUDGET_BYTES) break;
    if (other === entry) continue;
    entries.delete(otherKey);
    totalBytes -= other.bytes;
  }
}

function lineAndColumnOf(frame: Frame): number {
  return frame.getLineNumber()! * COLUMNS_PER_LINE + frame.getColumnNumber()!;
}

function addSite(key: string, position: number, frame: Frame): Site {
  if (isBuiltIn(frame)) {
    const name = functionNameOf(frame);
    if (!builtIns.has(name)) builtIns.set(name, emptySite(INDIRECT_CALL, { builtIn: name }));
    return builtIns.get(name)!;
  }
  let entry = entries.get(key);
  if (!entry) {
    const script = new Script((bytes) => charge(key, entry!, bytes));
    entries.set(key, (entry = { file: frame.getFileName(), script, sites: new Map(), seenAt: new Map(), bytes: 0 }));
    charge(key, entry, SCRIPT_BYTES);
  }
  const site = readSite(entry.script, frame);
  entry.sites.set(position, site);
  entry.seenAt.set(position, lineAndColumnOf(frame));
  charge(key, entry, SITE_BYTES + BYTES_PER_CHARACTER_OF_CALL * (site.found?.call.text.length ?? 0));
  return site;
}

/** Without a hash, a reloaded module shows in the id of its script or the time of its file. */
function siteWithoutHash(frame: Frame): Site {
  const file = fileOf(frame);
  const key = `${frame.getScriptId?.() ?? host().versionOf(host().resolve(file))} ${file}`;
  const position = lineAndColumnOf(frame);
  return entries.get(key)?.sites.get(position) ?? addSite(key, position, frame);
}

/** The site of a frame if it has been read, by the shortest way. Scripts with the same text share it. */
export function knownSiteInText(frame: Frame): Site | undefined {
  return entries.get(frame.getScriptHash!()!)?.sites.get(frame.getPosition!());
}

/** The same, but only from the frame's own file, whose original may differ from that of a twin. */
export function knownSiteInFile(frame: Frame): Site | undefined {
  const entry = entries.get(frame.getScriptHash!()!);
  return entry && entry.file === frame.getFileName() ? entry.sites.get(frame.getPosition!()) : undefined;
}

export function siteOf(frame: Frame): Site {
  if (!frame.getScriptHash) return siteWithoutHash(frame);
  let key = frame.getScriptHash() ?? '';
  let entry = entries.get(key);
  // Two files can run the same text, and still have different originals.
  if (entry && entry.file !== frame.getFileName()) entry = entries.get((key = `${key} ${frame.getFileName()}`));
  const position = frame.getPosition!();
  // So can one file, at two offsets.
  const seenAt = entry?.seenAt.get(position);
  if (seenAt !== undefined && seenAt !== lineAndColumnOf(frame)) {
    entry = entries.get((key = `${key} ${lineAndColumnOf(frame)}`));
  }
  return entry?.sites.get(position) ?? addSite(key, position, frame);
}
