import { MARKER } from '../parsing/map-comment';
const MEGABYTE = 1024 * 1024;

/** The most code that we parse from one script or original, not counting an inline map. */
export const LARGEST_CODE: number = 32 * MEGABYTE;
/** A larger file counts as a bundle, and is not opened to trace an import. */
export const LARGEST_MODULE: number = MEGABYTE / 2;
/** The most that we read from one file: a map, or a script with its map inline. */
export const LARGEST_FILE: number = 256 * MEGABYTE;
/** Index maps may nest, and an original may have a map of its own. */
export const DEEPEST_MAP_NESTING: number = 8;
/** The plugin holds the whole tree of a file, which takes about 80 times the memory of its text. */
export const LARGEST_REWRITTEN_CODE: number = 4 * MEGABYTE;

/** A map that is inline does not count. */
export function isLongerThan(limit: number, code: string): boolean {
  if (code.length <= limit) return false;
  const inlineMap = code.lastIndexOf(`${MARKER}data:`);
  return inlineMap < 0 || inlineMap > limit;
}
