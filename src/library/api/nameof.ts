import { isFailure, INDIRECT_CALL, TYPES_ERASED, type Failure } from '../../base/failure';
import type { AnyFunction } from '../../base/types';
import { nameOf, survivesMinifier, type NameForm } from '../answer/names';
import { askAboutSelf, unreadable } from './ask';

/* eslint-disable @typescript-eslint/no-explicit-any -- an untyped selector may name any member */
/* eslint-disable @typescript-eslint/no-unused-vars -- the type argument is what gets named */
/**
 * The ways to call `nameof`.
 *
 * @example
 * const name: NameOf<string> = nameof;
 */
export type NameOf<Result> = {
  <Subject = any>(selector: (subject: Subject) => unknown): Result;
  <Subject>(): Result;
  (value: unknown): Result;
};

/**
 * The ways to call `nameof.full` and `nameof.split`.
 *
 * @example
 * const split: PathOf<string[]> = nameof.split;
 */
export type PathOf<Result> = {
  <Subject = any>(selector: (subject: Subject) => unknown, index?: number): Result;
  <Subject>(index?: number): Result;
  (value: unknown, index?: number): Result;
};

/**
 * The ways to call `nameof.toArray`.
 *
 * @example
 * const toArray: NamesOf = nameof.toArray;
 */
export type NamesOf = {
  <Subject = any>(selector: (subject: Subject) => readonly unknown[]): string[];
  (...values: unknown[]): string[];
};
/* eslint-enable */

/** Keys whose `nameof` never ran, because something threw in between, are dropped past this. */
const MOST_KEYS = 64;
const interpolated: (string | undefined)[] = [];

function answer(entry: AnyFunction, form: NameForm, values: unknown[]): { name: never } {
  const invocation = askAboutSelf(entry, form === 'last' ? 'nameof' : `nameof.${form}`, values);
  const call = invocation.minified ?? invocation.call;
  if (isFailure(call)) throw unreadable(entry, 'nameof', call);
  const subjects = call.subjects();
  if (!subjects || values.length > call.slots.length) throw unreadable(entry, 'nameof', INDIRECT_CALL);
  // Compiled text has lost its type arguments.
  const mayBeOfType = subjects.args.every(({ index }) => index !== undefined);
  if (invocation.minified) {
    if (!survivesMinifier(form, subjects)) throw unreadable(entry, 'nameof', invocation.call as Failure);
  } else if (call.compiled && mayBeOfType) {
    throw unreadable(entry, 'nameof', TYPES_ERASED);
  }
  try {
    return {
      name: nameOf(form, call.text, subjects, {
        values,
        interpolated,
        runsSelectorKeys: !!invocation.isMarked,
      }) as never,
    };
  } catch (error) {
    Error.captureStackTrace?.(error as Error, entry);
    throw error;
  }
}

function createNameof(): typeof nameof {
  // Members, because a bundler leaves their names alone, and on Bun a frame is checked by its name. The answer comes
  // in an object, so that none of them ends in a call.
  const forms = {
    nameof: (...values: unknown[]): string => answer(forms.nameof, 'last', values).name,
    full: (...values: unknown[]): string => answer(forms.full, 'full', values).name,
    split: (...values: unknown[]): string[] => answer(forms.split, 'split', values).name,
    toArray: (...values: unknown[]): string[] => answer(forms.toArray, 'toArray', values).name,
    interpolate<Key>(key: Key): Key {
      // Turning an object into text would run its code a second time.
      if (interpolated.push(Object(key) === key ? undefined : String(key)) > MOST_KEYS) interpolated.shift();
      return key;
    },
  };
  const { nameof: last, ...others } = forms;
  return Object.assign(last, others);
}

/**
 * The name of a variable, member or type, which stays right when it is renamed. A selector is never run.
 * Throws an `ArgnameError` if the call cannot be read.
 *
 * @example
 * nameof(user.address.city); // 'city'
 * nameof<User>((u) => u.address.city); // 'city'
 * nameof<Shop.Order>(); // 'Order'
 * nameof.full(user.tags[0]); // 'user.tags[0]'
 * nameof.split(user.address.city, -2); // ['address', 'city']
 */
export const nameof: NameOf<string> & {
  /** The whole path, or that from the dot at `index` on. Casts, `!`, `?.` and a selector's parameter are left out. */
  full: PathOf<string>;
  /** The names along the same path. */
  split: PathOf<string[]>;
  /** The name of each argument, or of each item in the array that a selector gives. */
  toArray: NamesOf;
  /** Puts the value of a key in the path: `nameof.full(rows[nameof.interpolate(i)])` is `'rows[2]'`. */
  interpolate<Key>(key: Key): Key;
} = /* @__PURE__ */ createNameof();
