// Lets an expression be used twice and evaluated once, with no variable.

let inHand: unknown;

/** `held` follows at once. */
export function hold<Value>(value: Value): Value {
  return (inHand = value);
}

export function held(): unknown {
  const value = inHand;
  inHand = undefined;
  return value;
}

const same = (value: unknown): unknown => value;

/** `a?.b` as `ifPresent(a)?.(held().b)`, inside which the rest of the chain is an ordinary expression. */
export function ifPresent(value: unknown): typeof same | undefined {
  if (value === undefined || value === null) return undefined;
  inHand = value;
  return same;
}
