/** What a rewrite has to know of the tool that runs it. */
export interface Host {
  /** Whether the library is bundled with the code. A test runner may put a mock in its place, so there its calls stay. */
  isBundler: boolean;
  /** Whether a question with no mark must not read the stack, though the whole library is there. */
  isFinal?: boolean;
  /** Whether a compiler drops ordinary comments before a coverage tool reads the code. */
  dropsComments?: boolean;
  /** Whether the file is an ES module, where the tool knows, and whether one is that does not show it. */
  isModule?: boolean;
  assumesModule?: boolean;
}
