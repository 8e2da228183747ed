// These read the function itself, not its call, so they need no stack and no source map.
import type { AnyFunction, Parameter } from '../../base/types';
import { callByNames, describeParameters, shareOut } from '../answer/signatures';

/**
 * The parameters of a function, or of a class's own or inherited constructor; `undefined` for a native or bound
 * function. They are read from the running function, so minified names stay minified.
 *
 * @example
 * parameters((x, y = 10) => x + y); // [{ name: 'x', rest: false }, { name: 'y', default: '10', rest: false }]
 */
export function parameters(fn: AnyFunction): Parameter[] | undefined {
  return describeParameters(fn);
}

/**
 * Calls a function with each value in the parameter, or destructured key, of that name. A rest parameter takes an
 * array, defaults apply, and an unknown name throws. A class is constructed.
 *
 * @example
 * function plot(x: number, y = 10, { color = 'black' } = {}) {}
 * callWith(plot, { color: 'red', x: 1 }); // plot(1, undefined, { color: 'red' })
 */
export function callWith<Result>(
  fn: ((...args: never[]) => Result) | (new (...args: never[]) => Result),
  values: object,
): Result {
  return callByNames(fn, values) as Result;
}

/**
 * Splits one bag of options into an object per function, with the keys that it declares, ready for `callWith`. Keys
 * that none declares go to those with an `{ ...others }` pattern, and throw if there is none.
 *
 * @example
 * const [forPlot, forLegend] = splitOptions({ color: 'grey', ...options }, plot, legend);
 * callWith(plot, forPlot);
 */
export function splitOptions<Bag extends object, Functions extends AnyFunction[]>(
  options: Bag,
  ...functions: Functions
): { [Index in keyof Functions]: Partial<Bag> };
export function splitOptions(options: object, ...functions: AnyFunction[]): object[] {
  return shareOut(options, functions);
}
