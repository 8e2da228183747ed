// These read the function itself, and look for its original only where a compiler may have changed its parameters.
import { DISTURBED, HIDDEN_PARAMETERS, LOST_PARAMETERS, type Failure } from '../../base/failure';
import { passingFaults } from '../../base/passing-faults';
import type { AnyFunction, Parameter } from '../../base/types';
import { signatureOf, type Signature } from '../../reading/signatures/signature';
import { callByNames, describeParameters, shareOut, type ReadSignature } from '../answer/signatures';
import type { Found } from '../from-stack/find-function';
import { engine } from './engine';

const signatures = new WeakMap<AnyFunction, Signature | Failure>();

/** esbuild: `(line, line2)` as `(line2, line22)`, where `line` shadows another variable. */
function mayHaveSwappedNames({ declared }: Signature): boolean {
  const names = declared === 'inherited' ? [] : declared.map(({ name }) => name);
  return names.some((name) => name?.endsWith('2') && names.includes(`${name}2`));
}

function choose(running: Signature, written: Found['written']): Signature | Failure {
  if (typeof written === 'object') return written;
  if (written === 'lost' && running.isClass && running.passesOn) return { ...running, declared: 'inherited' };
  const isUnsure =
    (written === 'lost' && running.readsArguments) || (written !== 'no-map' && mayHaveSwappedNames(running));
  return isUnsure ? LOST_PARAMETERS : running;
}

function findRunning(_fn: AnyFunction, text: string): Found {
  return { running: signatureOf(text) };
}

function readSignature(fn: AnyFunction, entry: AnyFunction): Signature | Failure {
  // The engine has a parser, so a build that has the engine loads no second one.
  const reader = READS_STACK ? engine() : { findSignature: findRunning, passingFaults };
  if (!reader) return DISTURBED;
  const faults = reader.passingFaults();
  const { running, written } = reader.findSignature(fn, Function.prototype.toString.call(fn), entry);
  const isPassing = written === 'later' || reader.passingFaults() > faults;
  if (!running && isPassing) return DISTURBED;
  const signature = running?.mayBeChanged ? choose(running, written) : (running ?? HIDDEN_PARAMETERS);
  if (!isPassing) signatures.set(fn, signature);
  return signature;
}

function readerFor(entry: AnyFunction): ReadSignature {
  return (fn) => signatures.get(fn) ?? readSignature(fn, entry);
}

/**
 * The parameters of a function, or of a class's own or inherited constructor; `undefined` for a native or bound
 * function. Where a compiler has changed them, they come from the original if its source map leads there.
 *
 * @example
 * parameters((x, y = 10) => x + y); // [{ name: 'x', rest: false }, { name: 'y', default: '10', rest: false }]
 */
export function parameters(fn: AnyFunction): Parameter[] | undefined {
  return describeParameters(fn, readerFor(parameters));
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
  return callByNames(fn, values, readerFor(callWith)) as Result;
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
  return shareOut(options, functions, readerFor(splitOptions));
}
