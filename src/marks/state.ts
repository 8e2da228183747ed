// What marked calls and helpers share. Each copy of the library in a program, of any release, must find the same
// object and read it the same way, so its key and the names of these fields never change.

import type { Follow } from '../answer/invocation';
import type { AnyFunction } from '../types';

/** One run of a marked call. It is also the record of a helper's run, once the helper has taken it. */
export interface Mark {
  /** The description of the call. Absent for a question, and for a run that no marked call started. */
  record?: string;
  /** On a question that may have `follow`: the code for that. */
  follow?: Follow;
  /** On a call of `assert` whose values are recorded: the code that shows them. */
  valueLinesOf?: (helper: AnyFunction) => string;
  /** The function that it was left for. */
  callee: unknown;
  /** The run of the function that holds the call. */
  outer?: Mark;
  /** What drops the mark if the call throws before it is taken. */
  guard?: { depth: number };
  /** The values of the parts of the arguments, with holes for those that were skipped. */
  values?: unknown[];
  /** The description of the function that took it. */
  signature?: string;
  /** The next entry in `running`. */
  below?: Mark;
}

export interface State {
  /** Set after the last argument of a marked call, so that nothing comes between it and the function's start. */
  waiting?: Mark;
  /** The runs in progress of the functions that `of` may name, innermost first. */
  running?: Mark;
  /** The signature of each helper that has no name to know itself by. */
  signatures: WeakMap<object, string>;
  /** For a bound function or an implicit constructor: the function that gets its arguments. */
  aliases: WeakMap<object, object>;
  isDisabled?: boolean;
  /** Set by `argname/register`: a helper that the plugin has seen never reads the stack. */
  isMarksOnly?: boolean;
}

const KEY = /* @__PURE__ */ Symbol.for('argname.marks.v1');

let state: State | undefined;

/** Undefined in a program that has no marks, where nothing is added to the global object. */
export function existingState(): State | undefined {
  return (state ??= (globalThis as { [KEY]?: State })[KEY]);
}

export function sharedState(): State {
  if (!existingState()) {
    Reflect.defineProperty(globalThis, KEY, { value: (state = { signatures: new WeakMap(), aliases: new WeakMap() }) });
  }
  return state!;
}

/** The mark that was left for one of the library's own functions. */
export function takeMarkFor(callee: unknown): Mark | undefined {
  const mark = existingState()?.waiting;
  if (!mark || mark.callee !== callee) return undefined;
  state!.waiting = undefined;
  return mark;
}

/** Runs `body` as part of a run of one of the library's helpers, so that `of` finds that run. */
export function whileRunning<Result>(callee: unknown, mark: Mark | undefined, body: () => Result): Result {
  const known = existingState();
  if (!known) return body();
  const below = known.running;
  known.running = { ...mark, callee, below };
  try {
    return body();
  } finally {
    known.running = below;
  }
}
