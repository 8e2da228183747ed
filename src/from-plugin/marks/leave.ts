// The caller's side of a mark. These run inside a call's parentheses, and give back what the call passes.
import { sharedState, type Mark, type State } from './state';

const state: State = /* @__PURE__ */ sharedState();
const ALWAYS_GUARDED = { depth: 1 };

/** In the place of a record: a question, and one that is never answered from the stack. */
export type Question = 0 | 1;

/** The arguments before the last, of the calls whose arguments are being worked out. */
const earlierArguments: unknown[] = [];
let isSweepDue = false;

/** A call that is no helper's, or that never starts, leaves its mark. It must not answer later, or keep values alive. */
function sweep(): void {
  state.waiting = state.displaced = state.claimLoop = undefined;
  earlierArguments.length = 0;
  isSweepDue = false;
}

export function sweepSoon(): void {
  if (!isSweepDue) void Promise.resolve().then(sweep);
  isSweepDue = true;
}

/** Runs around each argument but the last. */
export function argument<Passed>(passed: Passed): Passed {
  sweepSoon();
  earlierArguments.push(passed);
  return passed;
}

/** The last `count` values of `argument`. A tag's strings come before them, as a hole. */
export function earlier(count: number, isOfTag?: 1): unknown[] {
  const values = earlierArguments.splice(earlierArguments.length - count);
  return isOfTag ? new Array<unknown>(1).concat(values) : values;
}

/**
 * Runs around the last argument, or around an array of all of them if `before` is 1. `who` is the callee, or its
 * receiver in an array, where either can be read again with no effect.
 */
export function marked<Passed>(
  record: string | Question,
  who: unknown,
  passed: Passed,
  before?: unknown[] | 0 | 1,
  outer?: Mark,
  values?: unknown[],
): Passed {
  const isQuestion = typeof record === 'number';
  sweepSoon();
  if (state.waiting) state.displaced = state.waiting;
  state.waiting = {
    record: isQuestion ? undefined : record,
    isFinal: record === 1,
    callee: typeof who === 'function' ? who : undefined,
    on: who,
    args: before === 1 ? (passed as unknown[]) : before ? before.concat([passed]) : [passed],
    outer,
    values,
    guard: ALWAYS_GUARDED,
    signature: undefined,
    self: undefined,
  };
  return passed;
}

/**
 * Goes around the mark of `f.call(…)`, `f.apply(…)` and their forms in `Reflect`, and adds the reading as a call of `f`.
 * What `f` gets is the list at position `list`, or with none, all but the first argument.
 */
export function forwarding<Passed>(passed: Passed, record: string, who: unknown, list?: number): Passed {
  const mark = state.waiting!;
  const args = mark.args as unknown[];
  const callee = typeof who === 'function' ? who : undefined;
  mark.forwarded = {
    ...mark,
    record,
    callee,
    on: undefined,
    args: list ? ((args[list] ?? []) as unknown[]) : args.slice(1),
  };
  // The first reading has no record if no helper is named `call` or `apply`.
  if (!mark.record) state.waiting = mark.forwarded;
  return passed;
}
