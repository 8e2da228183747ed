/* eslint-disable prefer-rest-params -- a rest parameter would change the `length` of a helper */
import type { AnyFunction } from '../../base/types';
import { callsite } from '../api/labels';
import { claimOwn, dropMark, whileRunning } from '../from-marks/running';
import { printable } from '../printing/text';
import { textsAt } from './texts';

/**
 * The message of a failure, or an error to throw in its place. A function is called only on failure, with the text of
 * the first argument.
 *
 * @example
 * const notFound: Message = (text) => new RangeError(`${text ?? 'A value'} is missing`);
 */
export type Message = string | Error | ((text: string | undefined) => string | Error);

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

/** The error for the running call to `helper`. `word` makes a message of the user's, and of the first argument's text. */
function failureOf(
  helper: AnyFunction,
  name: string,
  args: IArguments,
  message: Message | undefined,
  word: (lead: string | undefined, text: string | undefined) => string,
): Error {
  const mark = claimOwn(helper, name, [...args]);
  if (message && typeof message === 'object') return message;
  return whileRunning(helper, mark, () => {
    const site = callsite({ of: helper, args });
    const { ok, file, line, column } = site;
    const expression = ok ? textsAt(site, helper, args)[0] : undefined;
    // The values come first, since the function for the message may change them.
    const values = expression ? mark?.valuesOf?.(mark) : undefined;
    const lead = typeof message === 'function' ? message(expression) : message;
    if (lead && typeof lead === 'object') return lead;
    const text = word(lead, expression && printable(expression));
    const error = Object.assign(new AssertionError(values?.after(text) ?? text), { expression, file, line, column });
    // Not listed, so that printing the error shows no more than its message does.
    for (const [key, value] of Object.entries(values?.sides ?? COMPARISON)) {
      Object.defineProperty(error, key, { value, writable: true, configurable: true });
    }
    Error.captureStackTrace?.(error, helper);
    return error;
  });
}

/**
 * Throws an `AssertionError` that quotes the condition, unless it is truthy. While it passes it captures no stack.
 *
 * @param message Goes before the condition. An error is thrown as it is. A function is called only on failure.
 * @example
 * assert(user.age >= limit); // AssertionError: Assertion failed: user.age >= limit
 * assert(user.age >= limit, 'too young'); // AssertionError: too young: user.age >= limit
 */
export function assert(condition: unknown, message?: Message): asserts condition {
  if (condition) return dropMark();
  throw failureOf(
    assert,
    'assert',
    arguments,
    message,
    (lead, text) => `${lead || 'Assertion failed'}${text ? `: ${text}` : ''}`,
  );
}

/**
 * Returns the value, or throws an `AssertionError` that names it if it is `null` or `undefined`.
 *
 * @param message Goes before the usual text. An error is thrown as it is. A function is called only on failure.
 * @example
 * const email = required(user.email); // AssertionError: Expected user.email to have a value, got null
 * required(order, (text) => new NotFound(text));
 */
export function required<Value>(value: Value, message?: Message): NonNullable<Value> {
  if (value !== null && value !== undefined) return (dropMark(), value);
  throw failureOf(required, 'required', arguments, message, (lead, text) => {
    const problem = `Expected ${text ? `${text} to have ` : ''}a value, got ${value}`;
    return lead ? `${lead}: ${problem}` : problem;
  });
}
