// Matches values to the parameters that a function declares, by name.
import { ArgnameError, misuse } from '../../base/errors';
import { isFailure, type Failure } from '../../base/failure';
import type { AnyFunction, Parameter } from '../../base/types';
import type { Declared, Signature } from '../../reading/signatures/signature';

/** Gives the signature of a function, or why there is none. */
export type ReadSignature = (fn: AnyFunction) => Signature | Failure;

function declaredBy(fn: AnyFunction, read: ReadSignature): readonly Declared[] | Failure {
  if (typeof fn !== 'function') throw misuse('Pass a function', fn);
  const signature = read(fn);
  if (isFailure(signature)) return signature;
  return signature.declared === 'inherited'
    ? declaredBy(Object.getPrototypeOf(fn) as AnyFunction, read)
    : signature.declared;
}

function mustDeclare(fn: AnyFunction, read: ReadSignature): readonly Declared[] {
  const declared = declaredBy(fn, read);
  if (isFailure(declared)) throw new ArgnameError(declared.reason, declared.message);
  return declared;
}

function namesIn(declared: readonly Declared[]): string[] {
  return declared.flatMap(({ name, keys }) => name ?? keys ?? []);
}

function entriesOf(values: object): [string, unknown][] {
  if (typeof values !== 'object' || values === null) throw misuse('Pass the values in an object', values);
  return Object.entries(values);
}

/** The entries that no parameter names. They need an `{ ...others }` pattern to go to. */
function leftovers(entries: [string, unknown][], declared: readonly Declared[]): [string, unknown][] {
  const names = new Set(namesIn(declared));
  const unknown = entries.filter(([key]) => !names.has(key));
  if (unknown.length === 0 || declared.some(({ takesOtherKeys }) => takesOtherKeys)) return unknown;
  const listed = unknown.map(([key]) => JSON.stringify(key)).join(', ');
  throw new ArgnameError(
    'misuse',
    `No parameter is named ${listed}. The names are: ${[...names].join(', ') || 'none'}.`,
  );
}

export function describeParameters(fn: AnyFunction, read: ReadSignature): Parameter[] | undefined {
  const declared = declaredBy(fn, read);
  if (isFailure(declared)) return undefined;
  return declared.map(({ name, default: text, rest, keys }) => ({
    ...(name !== undefined && { name }),
    ...(text !== undefined && { default: text }),
    rest,
    ...(keys && { keys: [...keys] }),
  }));
}

export function callByNames(fn: AnyFunction, values: object, read: ReadSignature): unknown {
  const declared = mustDeclare(fn, read);
  const entries = entriesOf(values);
  const others = leftovers(entries, declared);
  const byName = new Map(entries);
  const args: unknown[] = [];
  let givenCount = 0;
  for (const { name, keys, rest, takesOtherKeys, default: defaultText } of declared) {
    let isGiven = name !== undefined && byName.has(name);
    const value = name === undefined ? undefined : byName.get(name);
    if (keys) {
      const taken = [...entries.filter(([key]) => keys.includes(key)), ...(takesOtherKeys ? others : [])];
      isGiven = taken.length > 0 || defaultText === undefined;
      args.push(isGiven ? Object.fromEntries(taken) : undefined);
    } else if (!rest) {
      args.push(value);
    } else {
      if (value !== undefined && !Array.isArray(value)) {
        throw misuse(`The rest parameter "${name}" takes an array`, value);
      }
      for (const item of value ?? []) args.push(item);
      isGiven = (value?.length ?? 0) > 0;
    }
    if (isGiven) givenCount = args.length;
  }
  args.length = givenCount;
  // Bound, so that a function that asks about this call gets no answer, instead of the names of our variables.
  const bound = Function.prototype.bind.call(fn, undefined, ...args);
  return (read(fn) as Signature).isClass ? new bound() : bound();
}

export function shareOut(options: object, functions: AnyFunction[], read: ReadSignature): object[] {
  const all = functions.map((fn) => mustDeclare(fn, read));
  const entries = entriesOf(options);
  const others = new Set(leftovers(entries, all.flat()));
  return all.map((declared) => {
    const names = new Set(namesIn(declared));
    const takesOthers = declared.some(({ takesOtherKeys }) => takesOtherKeys);
    return Object.fromEntries(entries.filter((entry) => names.has(entry[0]) || (takesOthers && others.has(entry))));
  });
}
