// Adds the text of a call, and its values, to the error that someone else's assertion has thrown.
import type { RecordedPart } from '../answer/invocation';
import { decode, type ExplainedRecord } from '../from-marks/format';
import { partsWith } from '../from-marks/from-marks';
import { forget, judging } from '../from-marks/recording';
import { existingState } from '../from-marks/state';
import { isObject } from '../printing/reflection';
import { printable } from '../printing/text';
import { extend, isExtended, requote, restore, withoutOwnFrame } from './extend-error';
import { addExplanation, isPlainPromise, report, waiting, watchUncaught } from './reports';

/**
 * The code that shows values. It comes with the call, so that a bundle has it only with `values: true`. The one for a test
 * file also gets the error, and gives undefined if the report needs no addition.
 */
type LinesOf = (parts: readonly RecordedPart[], error: Thrown) => string | undefined;

interface Compared {
  actual?: unknown;
  expected?: unknown;
}
export type Thrown = Error & Compared & { matcherResult?: Compared; code?: unknown; operator?: unknown };

/** A call may hold a whole function or a long literal, which the runner shows anyway. */
const MOST_LINES = 12;

function isOfArgument(error: unknown, { passed, links }: ExplainedRecord, values: unknown[]): boolean {
  const isUnfinished = ({ start, end }: { start?: number; end: number }): boolean =>
    (start === undefined || start in values) && !(end in values);
  const isPassed = (value: unknown): boolean => value === error || (Array.isArray(value) && value.includes(error));
  return links.some(isUnfinished) || passed.some((slot) => isPassed(values[slot]));
}

/** For an assertion that runs the program's code: whether the error is its own verdict. */
function isVerdict(error: Thrown): boolean {
  if (waiting.has(error) || isExtended(error)) return false;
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
    if (record.isQuoted) requote(error, record.text, record.quotedColumn, state?.isMarksOnly);
    const [call, copy] = [shortened(printable(record.shortText ?? record.text)), values.slice()];
    // Rendering runs inspectors and reads the clock, which a test that goes on could notice. By then, objects may have changed.
    const isLate = record.isOfTest && !record.endsTest;
    const render = (): string | undefined => {
      if (!linesOf) return '';
      return linesOf(
        shownParts(error, record, copy).map((part) => ({ ...part, mayChange: part.mayChange || isLate })),
        error,
      );
    };
    const early = record.endsTest ? render() : undefined;
    waiting.set(error, () => {
      const lines = record.endsTest ? early : render();
      if (lines !== undefined) extend(error, call + lines, record.hasOneArgument, record.isOfTest);
    });
  }
  if (record.isOfTest) watchUncaught();
  else if ([...(state?.judges ?? [])].every((judge) => judge === values)) addExplanation(error);
}

/** Gives the error back. */
export function explained(error: unknown, description: string, values: unknown[], linesOf?: LinesOf): unknown {
  try {
    if (typeof error === 'object') explain(error as Thrown, decode(description), values, linesOf);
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
    withoutOwnFrame(error, explaining.name, 1);
    throw explained(error, description, values, linesOf);
  } finally {
    forget(values);
  }
}

/** The same for the rejection of what an assertion gives. What this gives rejects too, so that no failure is lost. */
export function settling(result: unknown, description: string, values: unknown[], linesOf?: LinesOf): unknown {
  const thenable = result as PromiseLike<unknown>;
  // Vitest and Chai give an object with a `then` of its own, and notice whether it is called.
  const isLazy = isObject(result) && typeof Object.getOwnPropertyDescriptor(result, 'then')?.value === 'function';
  if (values.includes(result) || !(isLazy || isPlainPromise(result))) return result;
  const [copy, isJudge] = [values.slice(), existingState()?.judges?.has(values)];
  const then: PromiseLike<unknown>['then'] = (onValue, onError) => {
    const held = isJudge ? judging(copy.slice()) : copy.slice();
    return thenable.then(
      (value) => (forget(held), onValue ? onValue(value) : (value as never)),
      (error) => {
        explained(error, description, held, linesOf);
        forget(held);
        if (isLazy && decode<ExplainedRecord>(description).endsTest) report(error);
        if (onError) return onError(error);
        throw error;
      },
    );
  };
  // Chai's chain may go on. It keeps all its members, and a further link replaces this `then`.
  return isLazy ? Object.create(thenable, { then: { value: then, writable: true, configurable: true } }) : then();
}

/** Runs where a test catches an error that `explain` may have changed. It gets its own message back, until it is reported. */
export function caught(error: unknown): void {
  try {
    const addition = restore(error as Error);
    if (addition !== undefined) waiting.set(error as Error, () => extend(error as Error, addition, false));
  } catch {
    // It is no error of an assertion.
  }
}

/** Goes around the `p` of `assert.rejects(p)`. Its error gets its own message back just before the assertion sees it. */
export function judged<Subject>(subject: Subject, values: unknown[]): Subject {
  try {
    void Promise.prototype.then.call(subject, undefined, caught);
    existingState()?.judges?.delete(values);
  } catch {
    // It is no promise.
  }
  return subject;
}
