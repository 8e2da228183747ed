/** A plugin in Bun's runtime has to load every file that its filter matches, and can load none as CommonJS. */
export const NOT_AT_RUN_TIME: string =
  'argname cannot rewrite files in `bun run` or `bun test`, so failures are not explained there. Labels need no plugin. ' +
  'Use the plugin with Bun.build, or run the tests under Node, Vitest or Jest.';
