// In a test file, an explanation waits beside its error. It is added only where the error leaves for the runner, after
// which no test can look at it.
import { builtin, hasBuiltins } from '../../base/builtin';
import type { AnyFunction } from '../../base/types';
import { withoutOwnFrame } from './extend-error';

/** For each error, what adds its explanation. */
export const waiting: WeakMap<object, () => void> = /* @__PURE__ */ new WeakMap();

const DEEPEST_CAUSE = 4;
/** A test may fake the timers later. */
const setRealImmediate = /* @__PURE__ */ (() => (hasBuiltins() ? builtin('timers').setImmediate : undefined))();

/** The listener for uncaught errors that was there when the first test started. */
let runnersListener: unknown;
let isWatching = false;

/** Jest gives its tests a copy of `process`, and listens on the real one. */
function realProcess(): NodeJS.Process | undefined {
  return hasBuiltins() ? builtin('vm').runInThisContext('globalThis.process') : undefined;
}

export function addExplanation(error: unknown): void {
  const add = waiting.get(error as object);
  waiting.delete(error as object);
  add?.();
}

/** Runners also print the `cause` of an error, and the `errors` of an `AggregateError`. */
function report(error: unknown, depth: number = 0): void {
  try {
    withoutOwnFrame(error, 'runForReport', 0);
    addExplanation(error);
    const inner = ['cause', 'errors'].flatMap((key) => Object.getOwnPropertyDescriptor(error, key)?.value ?? []);
    for (const each of depth < DEEPEST_CAUSE ? inner : []) report(each, depth + 1);
  } catch {
    // Whatever was thrown must reach the runner.
  }
}

/** An assertion in a timer throws to the process. Its error is for the report if nobody but the runner listens there. */
export function watchUncaught(): void {
  const process = isWatching || !setRealImmediate ? undefined : realProcess();
  if (!process) return;
  const monitor = (error: unknown): void => {
    const isOfRunner = process.listeners('uncaughtException').every((listener) => listener === runnersListener);
    if (isOfRunner && !process.hasUncaughtExceptionCaptureCallback()) report(error);
  };
  isWatching = true;
  process.on('uncaughtExceptionMonitor', monitor);
  setRealImmediate!(() => {
    isWatching = false;
    process.off('uncaughtExceptionMonitor', monitor);
  });
}

function leave(error: unknown): never {
  report(error);
  throw error;
}

/** Vitest's context may be a function too. */
function reportingDone(last: unknown): unknown {
  if (typeof last !== 'function' || 'task' in last) return last;
  return new Proxy(last, { apply: (done, receiver, args) => (report(args[0]), Reflect.apply(done, receiver, args)) });
}

/**
 * Goes around a function that is given to a runner, as in `test('name', reporting(body))`. Runners read its `length`, its
 * name and its text. A row of a table may end in a function, which is no `done`.
 */
export function reporting<Body>(body: Body, isOfTable?: unknown): Body {
  if (typeof body !== 'function') return body;
  function runForReport(target: AnyFunction, receiver: unknown, args: unknown[]): unknown {
    runnersListener ??= realProcess()?.listeners('uncaughtException')[0];
    if (!isOfTable && args.length > 0) args.push(reportingDone(args.pop()));
    try {
      const result = Reflect.apply(target, receiver, args) as PromiseLike<unknown> | undefined;
      return typeof result?.then === 'function' ? result.then((value) => value, leave) : result;
    } catch (error) {
      return leave(error);
    }
  }
  return new Proxy(body as Body & AnyFunction, {
    get: (target, key) => (key === 'toString' ? () => target.toString() : Reflect.get(target, key)),
    apply: runForReport,
  }) as Body;
}
