// The runs in progress of the functions that `of` may name.
import type { AnyFunction } from '../../base/types';
import { claim } from './claim';
import { FORMAT } from './format';
import { existingState, sharedState, type Mark } from './state';

/** Like `claim`, for a function that `of` may name. `leave` follows in a `finally`. */
export function begin(...helper: Parameters<typeof claim>): Mark {
  const state = sharedState();
  const run = claim(...helper) ?? { signature: helper[0], self: helper[2] };
  run.below = state.running;
  return (state.running = run);
}

export function leave(run: Mark): void {
  sharedState().running = run.below;
  run.below = undefined;
}

/** The mark of a call of one of the library's own helpers. `name` is as in `dbg.format`. */
export function claimOwn(helper: AnyFunction, name: string, values: unknown[]): Mark | undefined {
  return existingState() && claim(`${FORMAT}{"name":"${name}"}`, values, helper);
}

/** For a call of one of those that needs no label after all. */
export function dropMark(): void {
  const state = existingState();
  if (state) state.waiting = undefined;
}

/** The mark on a call of a label function. */
export function claimQuestion(callee: AnyFunction): Mark | undefined {
  const mark = existingState()?.waiting;
  if (!mark || mark.callee !== callee) return undefined;
  dropMark();
  return mark;
}

/** Runs `body` as part of a run of one of the library's helpers, so that `of` finds that run. */
export function whileRunning<Result>(callee: unknown, mark: Mark | undefined, body: () => Result): Result {
  const state = existingState();
  if (!state) return body();
  const below = state.running;
  state.running = { ...mark, callee, below };
  try {
    return body();
  } finally {
    state.running = below;
  }
}
