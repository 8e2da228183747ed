/** What a rewrite has to know of the tool that runs it. */
export interface BuildTool {
  /** Whether the library is bundled with the code. A test runner may put a mock in its place, so there its calls stay. */
  isBundler: boolean;
  /** Whether a question with no mark must not read the stack, though the whole library is there. */
  isFinal?: boolean;
  /** Whether a compiler drops ordinary comments before a coverage tool reads the code. */
  dropsComments?: boolean;
  /** `isModule` is set where the tool knows. `assumesModule` decides for a file with no `import` and no `require`. */
  isModule?: boolean;
  assumesModule?: boolean;
}
