/** A helper of version 1 needs the very function that is called. Finds that as a call would, but runs no getter. */
export function methodOf(receiver: unknown, key: string): unknown {
  for (let holder = receiver; holder; holder = Object.getPrototypeOf(holder)) {
    const descriptor = Object.getOwnPropertyDescriptor(holder, key);
    if (descriptor) return descriptor.value;
  }
  return undefined;
}
