// An outline is what we keep of a parsed file: where its calls and functions are, in flat tables. A syntax tree takes
// many times the size of its text, so details are parsed again from the few characters that a question is about.
import type { Failure } from '../../base/failure';
import type { Renaming } from './renamed';
import type { Span } from '../tree/lines';
import type { Table } from '../tree/table';
import type { Dialect } from './parser';

/**
 * `anchor`: the name that is called, or `new`, or else the same as `open`, the start of the argument list. `target`: what
 * the result is assigned to, as `sum` in `sum = add(a, b)`.
 */
export const CALL_FIELDS = ['anchor', 'start', 'open', 'end', 'targetStart', 'targetEnd', 'flags'] as const;
/** `head`: where a method's modifiers and key start. `parent`: the `start` of the function around it, or -1. */
export const FUNCTION_FIELDS = ['start', 'head', 'body', 'end', 'nameStart', 'nameEnd', 'parent', 'flags'] as const;

export type CallRow = Record<(typeof CALL_FIELDS)[number], number>;
export type FunctionRow = Record<(typeof FUNCTION_FIELDS)[number], number>;

/** `empty`: `f()`. `consumed`: the result may be iterated or coerced, as in `[...f()]`, or an argument is spread. */
export const CallFlag = { new: 1, empty: 2, consumed: 4, tail: 8, inBranch: 16, targetIsKey: 32 } as const;
export const FunctionFlag = {
  async: 1,
  generator: 2,
  method: 4,
  implicit: 8,
  initializer: 16,
  constructor: 32,
} as const;

export interface Outline {
  text: string;
  dialect: Dialect;
  calls: Table<keyof CallRow>;
  functions: Table<keyof FunctionRow>;
  /** Set for an excerpt, which is complete only where it touches these. */
  spans?: readonly Span[] | undefined;
  renaming?: Renaming;
  /** For each imported name, the name that it is exported by. */
  imports: Map<string, string>;
  /** The last comment that names a source map. */
  mapComment?: { url: string; start: number };
  /** Why part of the file is missing, and from where on a call may belong to a function that we did not see. */
  damage?: { failure: Failure; start: number };
}
