// The caller's side of a mark. These run inside a call's parentheses, and give back what the call passes.
import { Earlier, Question, type Flag } from './format';
import { sharedState, type Mark, type State } from './state';

const state: State = /* @__PURE__ */ sharedState();

/** The arguments before the last, of the calls whose arguments are being worked out. */
const earlierArguments: unknown[] = [];
let isSweepDue = false;

/** A call that is no helper's, or that never starts, leaves its mark. It must not answer later, or keep values alive. */
async function sweep(): Promise<void> {
  // Unlike `then`, this calls nothing that a framework can have replaced.
  await 0;
  state.waiting = state.displaced = state.claimLoop = state.recordings = undefined;
  earlierArguments.length = 0;
  isSweepDue = false;
}

export function sweepSoon(): void {
  if (isSweepDue) return;
  isSweepDue = true;
  // Angular compiles `await` to `then`, and renders again after each task in its zone. Nobody watches the root zone.
  const zone = (globalThis as { Zone?: { root?: { run(task: () => unknown): void } } }).Zone?.root;
  if (zone?.run) zone.run(sweep);
  else void sweep();
}

function leaveMark(mark: Mark): void {
  sweepSoon();
  if (state.waiting) state.displaced = state.waiting;
  state.waiting = mark;
}

/** Runs around each argument but the last. */
export function argument<Passed>(passed: Passed): Passed {
  sweepSoon();
  earlierArguments.push(passed);
  return passed;
}

/** The last `count` values of `argument`. A tag's strings come before them, as a hole. */
export function earlier(count: number, isOfTag?: Flag.Yes): unknown[] {
  const values = earlierArguments.splice(earlierArguments.length - count);
  return isOfTag ? new Array<unknown>(1).concat(values) : values;
}

/**
 * Runs around the last argument, or around an array of all of them if `before` says so. `who` is the callee, or its
 * receiver in an array, where either can be read again with no effect.
 */
export function marked<Passed>(
  record: string | Question,
  who: unknown,
  passed: Passed,
  before?: unknown[] | Earlier,
  outer?: Mark,
  values?: unknown[],
): Passed {
  const isQuestion = typeof record === 'number';
  leaveMark({
    record: isQuestion ? undefined : record,
    isFinal: record === Question.Final,
    callee: typeof who === 'function' ? who : undefined,
    on: who,
    args: before === Earlier.InList ? (passed as unknown[]) : before ? before.concat([passed]) : [passed],
    outer,
    values,
    signature: undefined,
    self: undefined,
  });
  return passed;
}

/**
 * The cheap form of `marked`, for a call that carries nothing but its `count` arguments. Most such calls only share the
 * name of a helper, so it writes over a mark that nobody has claimed. `callee` and `receiver` are 0 where unknown.
 */
export function noted<Passed>(
  record: string,
  callee: unknown,
  receiver: unknown,
  passed: Passed,
  count: number,
): Passed {
  let mark = state.waiting;
  if (!mark?.isSpare) {
    mark = {
      record,
      callee,
      on: undefined,
      args: [passed],
      isSpare: true,
      signature: undefined,
      self: undefined,
    };
    leaveMark(mark);
  }
  mark.record = record;
  mark.callee = typeof callee === 'function' ? callee : undefined;
  if (receiver) ((mark.on ??= [receiver]) as unknown[])[0] = receiver;
  else mark.on = undefined;
  const args = (mark.args!.length === count ? mark.args : (mark.args = new Array(count))) as unknown[];
  if (count > 0) args[--count] = passed;
  while (count > 0) args[--count] = earlierArguments.pop();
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
