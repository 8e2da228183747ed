import { misuse } from '../../base/errors';
import type { Options } from '../../base/types';

/** More than any engine can pass to a function. */
const MOST_ARGUMENTS = 2 ** 24;

function isList(args: ArrayLike<unknown>): boolean {
  return (
    typeof args === 'object' && Number.isInteger(args?.length) && args.length >= 0 && args.length <= MOST_ARGUMENTS
  );
}

export const NO_OPTIONS: Options = {};

/** Whether the program has put the name of an option on `Object.prototype`, so that every question seems to have it. */
export function inheritsOptions(): boolean {
  return 'of' in NO_OPTIONS || 'depth' in NO_OPTIONS || 'args' in NO_OPTIONS || 'follow' in NO_OPTIONS;
}

export function checkOptions(options: Options): void {
  if (options === NO_OPTIONS) return;
  if (typeof options !== 'object' || options === null) throw misuse('The options must be an object', options);
  const { of, depth = 0, args } = options;
  if (of !== undefined && typeof of !== 'function') throw misuse('The option "of" must be a function', of);
  if (!Number.isInteger(depth) || depth < 0) throw misuse('The option "depth" must be a whole number from 0 up', depth);
  if (args !== undefined && !isList(args)) throw misuse('The option "args" must be an array or `arguments`', args);
}

/** The options of `logEntry`, with its values as `args`. */
export function checkValues(args: ArrayLike<unknown>, options: Options): Options {
  if (!isList(args)) throw misuse('logEntry takes the array of the values received', args);
  checkOptions(options);
  return { of: options.of, depth: options.depth, follow: options.follow, args };
}

export function checkWhich(which: number | string): number | string {
  if (typeof which === 'string' || Number.isInteger(which)) return which;
  throw misuse('Choose the argument by a whole number or the name of a parameter', which);
}
