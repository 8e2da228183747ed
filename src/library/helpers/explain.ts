// Adds the text of a call, and its values, to the error that someone else's assertion has thrown.
import type { RecordedPart } from '../answer/invocation';
import { decode, type ExplainedRecord } from '../from-marks/format';
import { partsWith } from '../from-marks/from-marks';
import { forget, judging } from '../from-marks/recording';
import { existingState } from '../from-marks/state';
import { printable } from '../printing/text';
import { extend, isExtended, requote, restore } from './extend-error';

/** The code that shows values. It comes with the call, so that a bundle has it only with `values: true`. */
type LinesOf = (parts: readonly RecordedPart[]) => string;

interface Sides {
  actual?: unknown;
  expected?: unknown;
}
type Thrown = Error & Sides & { matcherResult?: Sides; code?: unknown; operator?: unknown };

/** A call may hold a whole function or a long literal, which the runner shows anyway. */
const MOST_LINES = 12;

/** The explanations that wait for a judge to let their error through. */
const withheld = /* @__PURE__ */ new WeakMap<object, () => void>();

function isOfArgument(error: unknown, { passed, links }: ExplainedRecord, values: unknown[]): boolean {
  const isUnfinished = ({ start, end }: { start?: number; end: number }): boolean =>
    (start === undefined || start in values) && !(end in values);
  const isPassed = (value: unknown): boolean => value === error || (Array.isArray(value) && value.includes(error));
  return (
    (links ?? passed.slice(-1).map((end) => ({ end }))).some(isUnfinished) ||
    passed.some((slot) => isPassed(values[slot]))
  );
}

/** For an assertion that runs the program's code: whether the error is its own verdict. */
function isVerdict(error: Thrown): boolean {
  if (withheld.has(error) || isExtended(error)) return false;
  if (error.code === 'ERR_ASSERTION') return /throw|reject/i.test(String(error.operator));
  return /Assertion/.test(error.name + error.constructor.name) || 'matcherResult' in error || 'expected' in error;
}

function shortened(text: string): string {
  const lines = text.split('\n');
  const rest = lines.length - MOST_LINES;
  return rest > 1 ? `${lines.slice(0, MOST_LINES).join('\n')}\n... ${rest} more lines` : text;
}

/** The runner shows the two sides in a diff. A function or a promise says nothing that the message does not. */
function shownParts(error: Thrown, { parts = [], condition }: ExplainedRecord, values: unknown[]): RecordedPart[] {
  const sides = [error, error.matcherResult].flatMap((holder) => [holder?.actual, holder?.expected]);
  const needsNoLine = (value: unknown): boolean =>
    typeof value === 'function' ||
    (Object(value) === value &&
      (sides.includes(value) || Object.prototype.toString.call(value) === '[object Promise]'));
  const isKnown = (slot: number): boolean =>
    needsNoLine(values[slot]) || (slot === condition && values[slot] === false);
  return partsWith(
    values,
    parts.map((part, slot) => (isKnown(slot) ? { ...part, isBase: true } : part)),
  );
}

function explain(error: Thrown, record: ExplainedRecord, values: unknown[], linesOf: LinesOf | undefined): void {
  const state = existingState();
  if (state?.isDisabled || isOfArgument(error, record, values)) return;
  if (!record.runsCode || isVerdict(error)) {
    restore(error);
    if (record.isQuoted) requote(error, printable(record.text), state?.isMarksOnly);
    const copy = values.slice();
    const lines = (): string => linesOf?.(shownParts(error, record, copy)) ?? '';
    withheld.set(error, () => extend(error, shortened(printable(record.text)) + lines(), record.hasOneArgument));
  }
  if ([...(state?.judges ?? [])].some((judge) => judge !== values)) return;
  const apply = withheld.get(error);
  withheld.delete(error);
  apply?.();
}

/** Gives the error back. In version 2, `values` is undefined if the first argument was never reached. */
export function explained(
  error: unknown,
  description: string,
  values: unknown[] | undefined,
  linesOf?: LinesOf,
): unknown {
  try {
    if (values && typeof error === 'object') explain(error as Thrown, decode(description), values, linesOf);
  } catch {
    // The error is the program's, and must reach it whatever it is made of.
  }
  return error;
}

/** The same for a call that cannot stand in a `try` of its own. The frames of `call` and of this function are taken out. */
export function explaining<Result>(
  call: (values: unknown[]) => Result,
  description: string,
  linesOf?: LinesOf,
): Result {
  const values = decode<ExplainedRecord>(description).isJudge ? judging() : [];
  try {
    return call(values);
  } catch (error) {
    if (error instanceof Error && typeof error.stack === 'string') {
      const lines = error.stack.split('\n');
      const own = lines.findIndex((line) => /^\s+at /.test(line) && line.split(/[ .]/).includes(explaining.name));
      if (own > 1) {
        Reflect.set(error, 'stack', lines.filter((_, index) => index !== own && index !== own - 1).join('\n'));
      }
    }
    throw explained(error, description, values, linesOf);
  } finally {
    forget(values);
  }
}

/** The same for the rejection of what an assertion gives. The new promise rejects too, so that no failure is lost. */
export function settling(result: unknown, description: string, values: unknown[], linesOf?: LinesOf): unknown {
  const thenable = result as PromiseLike<unknown>;
  if (values.includes(result) || typeof thenable?.then !== 'function') return result;
  const [copy, isJudge] = [values.slice(), existingState()?.judges?.has(values)];
  function settled(): PromiseLike<unknown> {
    const held = isJudge ? judging(copy.slice()) : copy.slice();
    return thenable.then(
      (value) => (forget(held), value),
      (error) => {
        explained(error, description, held, linesOf);
        forget(held);
        throw error;
      },
    );
  }
  if ('catch' in thenable) return settled();
  // Chai gives its chain, which may go on. It keeps all its members, and a further link replaces this `then`.
  const then: PromiseLike<unknown>['then'] = (...handlers) => settled().then(...handlers);
  return Object.create(thenable, { then: { value: then, writable: true, configurable: true } });
}

/** Runs where a test catches an error to look at it, and gives the error its own message back. */
export function caught(error: unknown): void {
  try {
    restore(error as Error);
  } catch {
    // It is no error of an assertion.
  }
}

/** Goes around what a judge is given. A promise has one error, which is put back just before the judge sees it. */
export function judged<Subject>(subject: Subject, values: unknown[]): Subject {
  try {
    void Promise.prototype.then.call(subject, undefined, caught);
    existingState()?.judges?.delete(values);
  } catch {
    // It is no promise.
  }
  return subject;
}
