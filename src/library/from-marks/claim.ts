// The helper's side of a mark.
//
// Neither the callee of a call nor the definition of a helper is rewritten, so a helper decides from evidence whether
// the waiting mark is for its own run. The values that were passed must be the ones that arrived. If the callee is a
// variable, its value must be the helper. Otherwise, as for a method or a bound function, the plugin must have found
// that the callee's name leads to a helper of this name, and a receiver must be the helper's `this`. No property is
// read from the callee or the receiver, so no getter or trap runs.
import { decode, Wildcard, type Flag, type CallRecord, type SignatureRecord } from './format';
import { isSameFunction } from './identity';
import { existingState, type Mark } from './state';

/** Stands for an argument that an arrow function has destructured, and so can only know to have been there. */
export const pattern: object = {};

/** What a helper says of its own run. */
interface Run {
  signature: string;
  /** `arguments`, or else an array of the parameters, with holes for those that have defaults. */
  given: ArrayLike<unknown>;
  /** The helper, if it has a variable to know itself by. */
  self: unknown;
  /** Its `this`, or `new.target` in a constructor. */
  receiver: unknown;
}

function hasSameValues(args: ArrayLike<unknown>, given: ArrayLike<unknown>): boolean {
  for (let index = 0; index < given.length; index++) {
    const value = given[index];
    const passed = args[index];
    const isSame = value === pattern ? passed !== undefined && passed !== null : Object.is(value, passed);
    // A hole on either side is not compared, but a value that was not passed is.
    if (!isSame && index in given && (index >= args.length || index in args)) return false;
  }
  return Array.isArray(given) || given.length === args.length;
}

/** Undefined if the callee is unknown, or its identity says nothing either way. */
function fitsByIdentity({ callee }: Mark, { signature, self, receiver }: Run): boolean | undefined {
  return callee ? callee === receiver || isSameFunction(callee, signature, self) : undefined;
}

function fitsByName({ record, on }: Mark, { signature, given, receiver }: Run): boolean {
  const { callee, reaches = [callee], isMethod } = decode<CallRecord>(record!);
  // A helper that lists its parameters has no `this`.
  const showsReceiver = isMethod && !Array.isArray(given);
  const hasReceiver = on ? (on as unknown[])[0] === receiver : receiver && receiver !== globalThis;
  if (showsReceiver && !hasReceiver) return false;
  const { name } = decode<SignatureRecord>(signature);
  const isOnItsReceiver = showsReceiver && on;
  return reaches.some(
    (each) => each === name || each === Wildcard.Helper || (each === Wildcard.Method && isOnItsReceiver),
  );
}

function fits(mark: Mark, run: Run): boolean {
  if (!mark.record || !mark.args || !hasSameValues(mark.args, run.given)) return false;
  return fitsByIdentity(mark, run) ?? fitsByName(mark, run);
}

/** Like `claim`, and leaves the mark waiting. For a question in the default of a parameter. */
export function peek(
  signature: string,
  given: ArrayLike<unknown>,
  self?: unknown,
  receiver?: unknown,
  isLate?: Flag.Yes,
): Mark | undefined {
  const state = existingState();
  const run = { signature, given, self, receiver };
  let mark = state?.waiting;
  while (mark && !fits(mark, run)) mark = mark.forwarded;
  const displaced = isLate && state?.displaced;
  if (!mark && displaced && fits(displaced, run)) mark = displaced;
  if (!mark) return undefined;
  mark.signature = signature;
  mark.self = self;
  return mark;
}

/**
 * The first thing that a helper does. It passes the fields of `Run`, and whether the helper's
 * defaults or fields may have made marked calls by now.
 */
export function claim(
  signature: string,
  given: ArrayLike<unknown>,
  self?: unknown,
  receiver?: unknown,
  isLate?: Flag.Yes,
): Mark | undefined {
  const state = existingState();
  const mark = peek(signature, given, self, receiver, isLate);
  if (!mark) return state?.claimLoop?.(signature, given, self);
  if (mark === state!.displaced) state!.displaced = undefined;
  state!.waiting = mark.args = mark.on = undefined;
  return mark;
}
