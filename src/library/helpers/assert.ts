/* eslint-disable prefer-rest-params -- a rest parameter would change the `length` of a helper */
import type { AnyFunction } from '../../base/types';
import { callsite } from '../api/labels';
import { claimOwn, dropMark, whileRunning } from '../from-marks/running';
import type { Mark } from '../from-marks/state';
import { printable } from '../printing/text';
import { textsAt } from './texts';
import { sidesOf, valueLinesOf } from './values';

/**
 * The message of a failure. A function is called only on failure.
 *
 * @example
 * const positive = (value: number, message?: Message) => required(value > 0 ? value : null, message);
 */
export type Message = string | (() => string);

/**
 * Jest takes any error of this name or code for Node's, and prints these. They make it read as a failed `assert.ok`,
 * and Vitest and Mocha show no diff for them.
 */
const COMPARISON = { operator: '==', actual: false, expected: true, showDiff: false };

class AssertionError extends Error {
  override readonly name: string = 'AssertionError';
  readonly code: string = 'ERR_ASSERTION';
  /** The text of the condition or value, and where the call is; undefined when they cannot be known. */
  declare readonly expression: string | undefined;
  declare readonly file: string | undefined;
  declare readonly line: number | undefined;
  declare readonly column: number | undefined;
}

/** The error for the running call to `helper`. `word` makes the message from the text of the first argument. */
function failureOf(
  helper: AnyFunction,
  mark: Mark | undefined,
  args: IArguments,
  word: (expression: string | undefined) => string,
): Error {
  return whileRunning(helper, mark, () => {
    const site = callsite({ of: helper, args });
    const { ok, file, line, column } = site;
    const expression = ok ? textsAt(site, helper, args)[0] : undefined;
    const error = new AssertionError(word(expression && printable(expression)));
    Object.assign(error, { expression, file, line, column });
    const sides = ok && mark && (READS_STACK ? sidesOf : mark.sidesOf)?.(mark, error);
    // Not listed, so that printing the error shows no more than its message does.
    for (const [key, value] of Object.entries(sides || COMPARISON)) {
      Object.defineProperty(error, key, { value, writable: true, configurable: true });
    }
    Error.captureStackTrace?.(error, helper);
    return error;
  });
}

function textOf(message: Message | undefined): string | undefined {
  return typeof message === 'function' ? message() : message;
}

/**
 * Throws an `AssertionError` that quotes the condition, unless it is truthy. While it passes it captures no stack.
 *
 * @param message Goes before the condition. A function is called only on failure.
 * @example
 * assert(user.age >= limit); // AssertionError: Assertion failed: user.age >= limit
 * assert(user.age >= limit, 'too young'); // AssertionError: too young: user.age >= limit
 */
export function assert(condition: unknown, message?: Message): asserts condition {
  if (condition) return dropMark();
  const mark = claimOwn(assert, 'assert', [...arguments]);
  throw failureOf(assert, mark, arguments, (expression) => {
    // The values come first, since the function for the message may change them.
    const lines = (READS_STACK ? valueLinesOf : mark?.valueLinesOf)?.(assert, mark) ?? '';
    const lead = textOf(message) || 'Assertion failed';
    return expression ? `${lead}: ${expression}${lines}` : lead;
  });
}

/**
 * Returns the value, or throws an `AssertionError` that names it if it is `null` or `undefined`.
 *
 * @param message Goes before the usual text. A function is called only on failure.
 * @example
 * const email = required(user.email); // AssertionError: Expected user.email to have a value, got null
 */
export function required<Value>(value: Value, message?: Message): NonNullable<Value> {
  if (value !== null && value !== undefined) return (dropMark(), value);
  throw failureOf(required, claimOwn(required, 'required', [...arguments]), arguments, (expression) => {
    const lead = textOf(message);
    const problem = `Expected ${expression ? `${expression} to have ` : ''}a value, got ${value}`;
    return lead ? `${lead}: ${problem}` : problem;
  });
}
