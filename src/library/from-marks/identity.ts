// Whether a function is a certain helper, which knows itself by a variable, or else by an id in its signature.

/** How the text of a bound function, a proxy or a built-in ends. */
const OPAQUE = 'code]';
const ids = /* @__PURE__ */ new WeakMap<object, string | undefined>();

/** The start of a function's body, or of a class. */
const OPENING = /=>|\)\s*\{|^class\b/;

/**
 * A claim is the first thing in its function, so an id after a second opening is that of an inner one. Where the claim
 * stands among parameters, the plugin writes the openings that are still to come ahead of the id.
 */
function idOf(fn: object): string | undefined {
  if (!ids.has(fn)) {
    const text = Function.prototype.toString.call(fn);
    const found = /argname_\w+|code](?=\s*}$)/.exec(text);
    ids.set(fn, found && text.slice(0, found.index).split(OPENING).length <= 2 ? found[0] : undefined);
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

/** For `of`, which may name a class, or a function whose body a compiler has moved into an inner one. */
export function holdsHelper(fn: object, signature: string): boolean {
  const text = Function.prototype.toString.call(fn);
  // A class also holds the ids of its methods. A function's own id is its first, and is empty if it has a variable.
  const id = (/^class\b/.test(text) ? /(argname_new\w+)/ : /@1\{\W+id[\\":=>]+(\w*)/).exec(text)?.[1];
  return !!id && signature.includes(id);
}
