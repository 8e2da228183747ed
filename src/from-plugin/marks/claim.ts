// The helper's side of a mark.
//
// Neither the callee of a call nor the definition of a helper is rewritten, so a helper decides from evidence whether
// the waiting mark is for its own run. The values that were passed must be the ones that arrived. If the callee is a
// variable, its value must be the helper. Otherwise, as for a method or a bound function, the plugin must have found
// that the callee's name leads to a helper of this name, and a receiver must be the helper's `this`. No property is
// read from the callee or the receiver, so no getter or trap runs.
import { decode, type CallRecord, type SignatureRecord } from './format';
import { existingState, type Mark } from './state';

/** Stands for an argument that an arrow function has destructured, and so can only know to have been there. */
export const pattern: object = {};

const OPAQUE = 'code]';
const ids = /* @__PURE__ */ new WeakMap<object, string | undefined>();

/** A helper with no name to know itself by has an id in its text. A bound function or a proxy shows no text. */
function idOf(fn: object): string | undefined {
  if (!ids.has(fn)) {
    const text = Function.prototype.toString.call(fn);
    // The text of a class also has the ids of its methods.
    ids.set(fn, (/^class\b/.test(text) ? /argname_new\w+/ : /argname_\w+|code](?=\s*}$)/).exec(text)?.[0]);
  }
  return ids.get(fn);
}

/** `given` is `arguments`, or else an array of the parameters, with holes for those that have defaults. */
function hasSameValues(args: ArrayLike<unknown>, given: ArrayLike<unknown>): boolean {
  for (let index = 0; index < given.length; index++) {
    const [value, passed] = [given[index], args[index]];
    const isSame = Object.is(value, passed) || (value === pattern && passed !== undefined && passed !== null);
    // A hole on either side is not compared, but a value that was not passed is.
    if (!isSame && index in given && (index >= args.length || index in args)) return false;
  }
  return Array.isArray(given) || given.length === args.length;
}

/** Undefined if a function's identity says nothing either way. */
export function isSameFunction(callee: object, signature: string, self: unknown): boolean | undefined {
  if (callee === self) return true;
  const id = idOf(callee);
  if (id === OPAQUE) return undefined;
  return self ? false : id === undefined ? undefined : signature.includes(id);
}

function isFor(mark: Mark, signature: string, given: ArrayLike<unknown>, self: unknown, receiver: unknown): boolean {
  const { record, callee, on, args } = mark;
  if (!record || (args && !hasSameValues(args, given))) return false;
  for (let fn = callee as object | undefined; fn; fn = existingState()!.aliases.get(fn)) {
    // The receiver of a constructor is `new.target`.
    const isSame = fn === receiver || isSameFunction(fn, signature, self);
    if (isSame || (isSame === false && args)) return isSame;
  }
  if (!args) return false;
  const { callee: key, reaches = [key], isMethod } = decode<CallRecord>(record);
  const showsReceiver = isMethod && !Array.isArray(given);
  if (showsReceiver && (on ? (on as unknown[])[0] !== receiver : !receiver || receiver === globalThis)) return false;
  const { name } = decode<SignatureRecord>(signature);
  return reaches.some((each) => each === name || each === '*' || (each === '.' && showsReceiver && on));
}

/** Like `claim`, and leaves the mark waiting. For a question in the default of a parameter. */
export function peek(
  signature: string,
  given: ArrayLike<unknown>,
  self?: unknown,
  receiver?: unknown,
  isLate?: 1,
): Mark | undefined {
  const state = existingState();
  let mark = state?.waiting;
  while (mark && !isFor(mark, signature, given, self, receiver)) mark = mark.forwarded;
  if (!mark && isLate && state?.displaced && isFor(state.displaced, signature, given, self, receiver)) {
    mark = state.displaced;
  }
  if (!mark) return undefined;
  mark.signature = signature;
  mark.self = self;
  return mark;
}

/** The first thing that a helper does. `isLate`: its defaults or fields may have made marked calls before this. */
export function claim(
  signature: string,
  given: ArrayLike<unknown>,
  self?: unknown,
  receiver?: unknown,
  isLate?: 1,
): Mark | undefined {
  const state = existingState();
  const mark = peek(signature, given, self, receiver, isLate);
  if (!mark) return state?.claimLoop?.(signature, given, self);
  if (mark === state!.displaced) state!.displaced = undefined;
  state!.waiting = mark.args = mark.on = undefined;
  return mark;
}
