// Looks at the program's values without running their getters.

/** Far more than any class has. A proxy can make up a chain with no end. */
const LONGEST_CHAIN = 100;

export function isObject(value: unknown): value is object {
  return Object(value) === value;
}

/** The value itself, if it is an object, and then its prototypes. */
export function chainOf(value: unknown): object[] {
  const chain: object[] = [];
  for (let link = value; isObject(link) && chain.length < LONGEST_CHAIN; link = Object.getPrototypeOf(link)) {
    chain.push(link);
  }
  return chain;
}

export function methodOf(value: unknown, key: PropertyKey): ((...args: unknown[]) => unknown) | undefined {
  const owner = chainOf(value).find((link) => Object.hasOwn(link, key));
  const method = owner && Object.getOwnPropertyDescriptor(owner, key)?.value;
  return typeof method === 'function' ? method : undefined;
}

/** Unlike `instanceof`, this knows the objects of another realm. */
export function tagOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice('[object '.length, -1);
}

export function isError(value: unknown): value is Error {
  try {
    return value instanceof Error || (isObject(value) && tagOf(value) === 'Error');
  } catch {
    // A revoked proxy.
    return false;
  }
}
