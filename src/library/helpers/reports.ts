// In a test file, an explanation waits beside its error. It is added only where the error leaves for the runner, after
// which no test can look at it.
import { builtin, hasBuiltins } from '../../base/builtin';
import type { AnyFunction } from '../../base/types';
import { Handed } from '../from-marks/format';
import { existingState, sharedState } from '../from-marks/state';
import { chainOf } from '../printing/reflection';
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

/** Node's `expectFailure` and Vitest's `retry.condition` compare the error. Suites hand them down, even to other files. */
function readsErrors(options: { expectFailure?: unknown; retry?: { condition?: unknown } } | undefined): boolean {
  return !!(options?.expectFailure || options?.retry?.condition);
}

/** Runners also print the `cause` of an error, and the `errors` of an `AggregateError`. */
export function report(error: unknown, depth: number = 0): void {
  try {
    withoutOwnFrame(error, 'runForReport', 0);
    if (existingState()?.keepsErrors || readsErrors(Reflect.get(globalThis, '__vitest_worker__')?.config)) return;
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

/** A promise of the engine's own, of any realm. The `then` of any other object may start work, or be one that the runner needs. */
export function isPlainPromise(value: unknown): value is Promise<unknown> {
  const chain = chainOf(value);
  return (
    chain.length === 3 &&
    !Object.hasOwn(chain[0]!, 'then') &&
    Object.getOwnPropertyDescriptor(chain[1], Symbol.toStringTag)?.value === 'Promise'
  );
}

/**
 * Goes around each argument of a test or a hook, as in `test('name', reporting(body))`. The runner gets what the body
 * returns, and can read its `length`, its name and its text.
 */
export function reporting<Argument>(body: Argument, given?: Handed): Argument {
  if (typeof body === 'object' && readsErrors(body ?? undefined)) sharedState().keepsErrors = true;
  if (typeof body !== 'function' || given === Handed.NoBody) return body;
  function runForReport(target: AnyFunction, receiver: unknown, args: unknown[]): unknown {
    runnersListener ??= realProcess()?.listeners('uncaughtException')[0];
    const last = args.at(-1);
    // Vitest's context is a function too, and so may be the end of a row.
    const mayBeDone = typeof last === 'function' && !('task' in last);
    if (mayBeDone && (!given || last.name === 'done')) {
      args[args.length - 1] = new Proxy(last, {
        apply: (done, self, passed) => (report(passed[0]), Reflect.apply(done, self, passed)),
      });
    }
    try {
      const result: unknown = Reflect.apply(target, receiver, args);
      // This counts as handling its rejection, which a runner that waits for `done` would leave to the process.
      if (!mayBeDone && isPlainPromise(result)) void result.then(undefined, (error) => report(error));
      return result;
    } catch (error) {
      report(error);
      throw error;
    }
  }
  return new Proxy(body as Argument & AnyFunction, {
    get: (target, key) => (key === 'toString' ? () => target.toString() : Reflect.get(target, key)),
    apply: runForReport,
  }) as Argument;
}
