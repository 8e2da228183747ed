// Whether a function is a certain helper, which knows itself by a variable, or else by an id in its signature.

/** How the text of a bound function, a proxy or a built-in ends. */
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

/** Undefined if a function's identity says nothing either way. */
export function isSameFunction(callee: object, signature: string, self: unknown): boolean | undefined {
  if (callee === self) return true;
  const id = idOf(callee);
  if (id === OPAQUE) return undefined;
  return self ? false : id === undefined ? undefined : signature.includes(id);
}
