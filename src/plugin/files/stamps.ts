// Notes every path that a piece of work looks at, there or not, so that a cache can tell when its result is stale.
import { statSync, type Stats } from 'node:fs';
import { crc32 } from 'node:zlib';
import { entriesOf } from './folders';

export type Stamps = [path: string, stamp: string, listing?: number | undefined][];

/** A file system's clock is coarse, so a file that has just changed may change again and keep its times. */
const MILLISECONDS_TO_SETTLE = 20;
/** A test may replace these later. */
const [now, stat] = [Date.now, statSync];

let seen: Map<string, Stamps[number]> | undefined;

export function statsOf(path: string): Stats | undefined {
  try {
    return stat(path, { throwIfNoEntry: false });
  } catch {
    // A part of the path is a file, or may not be read.
    return undefined;
  }
}

function stampOf(stats: Stats | undefined): string {
  return stats ? `${stats.ctimeMs} ${stats.mtimeMs} ${stats.size} ${stats.ino}` : '';
}

/** A folder's stamp changes with any file that comes or goes. This changes only with the entries that matter. */
function listingOf(folder: string): number {
  const names = entriesOf(folder).map((entry) => entry.name + (entry.isFile() ? '' : '/'));
  return crc32(names.join('\n'));
}

/** To be called before the path is read. */
export function note(path: string): void {
  if (!seen || seen.has(path)) return;
  const stats = statsOf(path);
  const isSettled = !stats || Math.abs(now() - stats.ctimeMs) > MILLISECONDS_TO_SETTLE;
  seen.set(path, [path, isSettled ? stampOf(stats) : 'unsettled', stats?.isDirectory() ? listingOf(path) : undefined]);
}

export function withStamps<Result>(work: () => Result): [Result, Stamps] {
  const [outer, own] = [seen, (seen = new Map<string, Stamps[number]>())];
  try {
    return [work(), [...own.values()]];
  } finally {
    seen = outer;
  }
}

export function areCurrent(stamps: Stamps): boolean {
  return stamps.every(([path, stamp, listing]) => {
    const stats = statsOf(path);
    return stampOf(stats) === stamp || (!!stats?.isDirectory() && listingOf(path) === listing);
  });
}
