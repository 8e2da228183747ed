// The caller's side of a mark, as code of version 1 calls it.
import { decode, type CallRecord } from '../format';
import { hold } from '../hold';
import { sharedState, type Mark, type State } from '../state';

const state: State = /* @__PURE__ */ sharedState();

/** Runs around the last argument, and gives it back. */
export function mark<Passed>(
  record: string | 0,
  callee: unknown,
  passed: Passed,
  outer?: Mark,
  guard?: Mark['guard'],
  values?: unknown[],
): Passed {
  state.waiting = { record: record || undefined, callee, outer, guard, values, signature: undefined };
  return passed;
}

const NATIVE = /* @__PURE__ */ (() => {
  const { call, apply } = Function.prototype;
  return { invoker: { apply: Reflect.apply }, construct: Reflect.construct, call, apply };
})();

/** Holds a method with its receiver, so that its key is read once. Gives the built-in that will call it. */
export function method(receiver: unknown, callee: unknown, isOptional?: 1): typeof NATIVE.invoker | undefined {
  if (isOptional && (callee === undefined || callee === null)) return undefined;
  hold([callee, receiver]);
  return NATIVE.invoker;
}

/** The function that a built-in `call`, `apply` or `construct` is sure to start next. */
function forwardedTo(callee: unknown, receiver: unknown, args: unknown[], byReflect: boolean): unknown {
  if (callee === NATIVE.call) return byReflect ? undefined : receiver;
  const isBuiltIn = byReflect
    ? callee === NATIVE.invoker.apply || callee === NATIVE.construct
    : callee === NATIVE.apply;
  const list = args[callee === NATIVE.invoker.apply ? 2 : 1];
  const isList = typeof list === 'object' || list === undefined;
  return isBuiltIn && isList && (list || !byReflect) ? (byReflect ? args[0] : receiver) : undefined;
}

/** Like `mark`, and gives the arguments for `method(…).apply`. A second record reads the call as `f.call(…)` and the like. */
export function markMethod(
  records: string | [direct: string, forwarded: string, byReflect?: 1],
  [callee, receiver]: [unknown, unknown],
  args: unknown[],
  outer?: Mark,
  guard?: Mark['guard'],
  values?: unknown[],
): unknown[] {
  const direct = typeof records === 'string' ? records : records[0];
  if (typeof callee !== 'function') {
    const written = decode<CallRecord>(direct);
    const error = new TypeError(`${written.receiver?.text}.${written.callee} is not a function`);
    Error.captureStackTrace?.(error, markMethod);
    throw error;
  }
  const target = direct === records ? undefined : forwardedTo(callee, receiver, args, !!records[2]);
  return mark(target ? records[1] : direct, target ?? callee, [callee, receiver, args], outer, guard, values);
}

/**
 * A `finally` for an expression: `result([guard.value = f(x)] = guard)`. The language closes the iterator however the
 * call ends, which drops a mark that was not taken. Where a compiler has rewritten the pattern, it is closed before
 * the call, and `depth` is 0.
 */
export const guard: { depth: number; value?: unknown } = /* @__PURE__ */ (() => {
  const step = { done: false, value: undefined };
  const iterator = {
    next: () => (guard.depth++, step),
    return() {
      guard.depth--;
      state.waiting = undefined;
      return step;
    },
  };
  return { depth: 0, value: undefined, [Symbol.iterator]: () => iterator };
})();

export function result(): unknown {
  const { value } = guard;
  guard.value = undefined;
  return value;
}
