const MEGABYTE = 1024 * 1024;

/** The most code that we parse from one script or original, not counting an inline map. */
export const LARGEST_CODE: number = 32 * MEGABYTE;
/** The most that we read from one file: a map, or a script with its map inline. */
export const LARGEST_FILE: number = 256 * MEGABYTE;
/** Index maps may nest, and an original may have a map of its own. */
export const DEEPEST_MAP_NESTING: number = 8;
