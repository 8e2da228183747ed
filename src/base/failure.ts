import type { Reason } from './types';

/** What a stage returns when it cannot answer. The message gives the remedy. */
export class Failure {
  declare readonly reason: Reason;
  declare readonly message: string;

  constructor(reason: Reason, message: string) {
    this.reason = reason;
    this.message = message;
  }
}

/** For a result that may come from the engine, which is built apart and so has a class `Failure` of its own. */
export function isFailure(result: object): result is Failure {
  return 'reason' in result;
}

export const NO_CALLER: Failure = /* @__PURE__ */ new Failure(
  'no-caller',
  'No user code is calling this function now. Call it directly, and ask before its first await.',
);
export const UNMARKED: Failure = /* @__PURE__ */ new Failure(
  'no-caller',
  'This call has no mark. Add the argname plugin to the build, or name the function in its option "calls".',
);
export const INDIRECT_CALL: Failure = /* @__PURE__ */ new Failure(
  'indirect-call',
  'No call expression says what was passed. Call the function directly, or pass a label yourself.',
);
export const UNPROVEN: Failure = /* @__PURE__ */ new Failure(
  'indirect-call',
  'Nothing proves that the values received are the arguments of the call. Pass them all as "args", as in { args: values }.',
);
export const COUNTS_DIFFER: Failure = /* @__PURE__ */ new Failure(
  'indirect-call',
  'The count of "args" differs: some were bound, or left out. Pass every value received, as in [message, ...values].',
);
export const NO_SOURCE: Failure = /* @__PURE__ */ new Failure(
  'no-source',
  'The file that holds the call cannot be read. Keep it where it ran from, allow it to be read, or add the argname plugin to the build.',
);
export const MINIFIED: Failure = /* @__PURE__ */ new Failure(
  'no-source',
  'The call is in minified code. Ship a source map with sourcesContent, or add the argname plugin to the build.',
);
export const RENAMED: Failure = /* @__PURE__ */ new Failure(
  'no-source',
  'A tool may have changed names or values in the call, and no original can be read. Ship a source map with its sources (inlineSources for tsc, sourcesContent for a bundler), or add the argname plugin to the build.',
);
export const UNMAPPED: Failure = /* @__PURE__ */ new Failure(
  'no-source',
  'The source map has no entry for the call. Move the call to a statement of its own, or add the argname plugin to the build.',
);
export const TYPES_ERASED: Failure = /* @__PURE__ */ new Failure(
  'no-source',
  'A compiler erased the type argument, and no original can be read. Ship a source map with its sources (inlineSources for tsc, sourcesContent for a bundler), or add the argname plugin to the build.',
);
export const REWRITTEN: Failure = /* @__PURE__ */ new Failure(
  'no-source',
  'The argname plugin rewrote this call, but not the function that it calls. Bundle the package of that function, or ship a source map.',
);
export const HIDDEN_PARAMETERS: Failure = /* @__PURE__ */ new Failure(
  'no-source',
  'A native or bound function does not show its parameters. Wrap it in one that names them.',
);
export const LOST_PARAMETERS: Failure = /* @__PURE__ */ new Failure(
  'no-source',
  'A compiler has changed the parameters of the function, and their original cannot be read. Ship a source map with sourcesContent, or compile for a newer target.',
);
export const STALE_SOURCE: Failure = /* @__PURE__ */ new Failure(
  'stale-source',
  'The source or its map does not fit the code that is running. Rebuild and restart.',
);
export const SYNTAX: Failure = /* @__PURE__ */ new Failure(
  'syntax',
  'The code around the call cannot be parsed. Move the call to a statement of its own.',
);
export const TOO_LARGE: Failure = /* @__PURE__ */ new Failure(
  'too-large',
  'The script, its map or its nesting is past the size limits. Split the bundle or the expression.',
);
export const AMBIGUOUS: Failure = /* @__PURE__ */ new Failure(
  'ambiguous',
  'The position fits no call, or several. Use a full source map, and turn off function inlining.',
);
export const UNSUPPORTED: Failure = /* @__PURE__ */ new Failure(
  'unsupported',
  'This runtime gives no usable stack frames. Add the argname plugin to the build, or pass a label yourself.',
);
export const DISTURBED: Failure = /* @__PURE__ */ new Failure(
  'no-source',
  'The source cannot be read just now: the disk is mocked, no file can be opened, or the stack is nearly full. Ask again later.',
);
export const DISABLED: Failure = /* @__PURE__ */ new Failure(
  'disabled',
  'Labels are switched off. Call configure({ enabled: true }).',
);
