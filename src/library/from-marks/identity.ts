// Whether a function is a certain helper, which knows itself by a variable, or else by an id in its signature.
import { ID } from './format';

const ANY_ID = /* @__PURE__ */ new RegExp(`${ID}\\w+`);
const ID_OF_CONSTRUCTOR = /* @__PURE__ */ new RegExp(`${ID}new\\w+`);
/** How a signature starts, up to its id, whatever quotes and escapes a minifier has chosen. */
const BEFORE_ID = /@1\{\W+id[\\":=>]+/;
/** An arrow, the brace after a list of parameters, or a class. */
const ANY_START_OF_BODY = /=>|\)\s*\{|^class\b/;
/** How the text of a bound function, a proxy or a built-in ends. */
const NATIVE_CODE = /code]\s*}$/;

/** Undefined for a function that claims no mark itself, and null for one that does not show its text. */
const ids = /* @__PURE__ */ new WeakMap<object, string | null | undefined>();

/** A claim is the first thing in its function. So an id with two bodies started before it is that of an inner function. */
function ownIdIn(text: string): string | null | undefined {
  const found = ANY_ID.exec(text);
  if (!found) return NATIVE_CODE.test(text) ? null : undefined;
  const bodiesStarted = text.slice(0, found.index).split(ANY_START_OF_BODY).length - 1;
  return bodiesStarted <= 1 ? found[0] : undefined;
}

/** Undefined if a function's identity says nothing either way. */
export function isSameFunction(callee: object, signature: string, self: unknown): boolean | undefined {
  if (callee === self) return true;
  if (!ids.has(callee)) ids.set(callee, ownIdIn(Function.prototype.toString.call(callee)));
  const id = ids.get(callee);
  if (id === null) return undefined;
  return self ? false : id === undefined ? undefined : signature.includes(id);
}

/** For `of`, which may name a class, or a function whose body a compiler has moved into an inner one. */
export function holdsHelper(fn: object, signature: string): boolean {
  const text = Function.prototype.toString.call(fn);
  // A class also holds the ids of its methods. A function's own signature is its first, and has no id if it has a variable.
  const id = /^class\b/.test(text) ? ID_OF_CONSTRUCTOR.exec(text) : /^\w+/.exec(text.split(BEFORE_ID)[1] ?? '');
  return !!id && signature.includes(id[0]);
}
