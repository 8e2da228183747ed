// Notes every path that a piece of work looks at, there or not, so that a cache can tell when its result is stale.
import { statSync, type Stats } from 'node:fs';

export type Stamps = [path: string, stamp: string][];

/** A file system's clock is coarse, so a file that has just changed may change again and keep its times. */
const MILLISECONDS_TO_SETTLE = 20;
/** A test may replace these later. */
const [now, stat] = [Date.now, statSync];

let seen: Map<string, string> | undefined;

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

/** To be called before the path is read. A folder's stamp changes with its list of names. */
export function note(path: string): void {
  if (!seen || seen.has(path)) return;
  const stats = statsOf(path);
  const isSettled = !stats || Math.abs(now() - stats.ctimeMs) > MILLISECONDS_TO_SETTLE;
  seen.set(path, isSettled ? stampOf(stats) : 'unsettled');
}

export function withStamps<Result>(work: () => Result): [Result, Stamps] {
  const [outer, own] = [seen, (seen = new Map<string, string>())];
  try {
    return [work(), [...own]];
  } finally {
    seen = outer;
  }
}

export function areCurrent(stamps: Stamps): boolean {
  return stamps.every(([path, stamp]) => stampOf(statsOf(path)) === stamp);
}
