// How much of a value is shown. An enum, so that the build writes each number where it is used.
export const enum Limit {
  Depth = 4,
  Items = 100,
  /** In the stand-in for `util.inspect`. */
  ItemsInAll = 2000,
  StringLength = 10_000,
  /** The limits above still allow a value of many megabytes. */
  Characters = 50_000,
  /** Each line is indented after its label, which adds to the length. */
  Lines = 800,
  /** For values whose items are slow to get at, such as objects with a million keys. */
  Milliseconds = 500,
}
