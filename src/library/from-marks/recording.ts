// The values of the parts of an argument, which go into an array of the call's own.
import { sweepSoon } from './leave';
import { existingState, sharedState } from './state';

/** Most programs open no recording, and are spared a look for the shared state with each value. */
let hasOpened = false;

/** The latest recording of a site, or with an array. Those above it are of runs that an error has cut short. */
function resume(key: number | unknown[]): unknown[] | undefined {
  const { recordings = [] } = sharedState();
  const index = recordings.findLastIndex(({ site, values }) => site === key || values === key);
  if (index >= 0) recordings.splice(index + 1);
  return recordings[index]?.values;
}

/** A call and not an assignment, which compilers watch, and after which the engine names the functions in it. */
export function kept<Value>(values: unknown[], slot: number, value: Value): Value {
  // Working out the value may have started this same call again.
  if (hasOpened && sharedState().recordings?.length) resume(values);
  return (values[slot] = value);
}

/** The array for `assert.throws(f)` and the like. Until it is forgotten, no other error is changed. */
export function judging(values: unknown[] = []): unknown[] {
  (sharedState().judges ??= new Set()).add(values);
  return values;
}

/** A function that goes on after an error, or waits, would else keep the values alive. */
export function forget(values: unknown[] | 0 | undefined): void {
  if (!values) return;
  // Setting the length takes longer than a passing assertion does.
  while (values.length > 0) values.pop();
  existingState()?.judges?.delete(values);
}

/** Starts the array for a call that can have no variable. Nothing waits between this and `closed`. */
export function opened(site: number): unknown[] {
  const values: unknown[] = [];
  hasOpened = true;
  sweepSoon();
  (sharedState().recordings ??= []).push({ site, values });
  return values;
}

/** The array of the innermost run of a call. */
export function recorded(site: number): unknown[] {
  return resume(site) ?? [];
}

export function closed(site: number): unknown[] {
  const [values, { recordings }] = [recorded(site), sharedState()];
  if (recordings?.at(-1)?.values === values) recordings.pop();
  return values;
}
