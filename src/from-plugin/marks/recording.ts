// The values of the parts of an argument, which go into an array of the call's own.

/** A call and not an assignment, which compilers watch, and after which the engine names the functions in it. */
export function kept<Value>(values: unknown[], slot: number, value: Value): Value {
  return (values[slot] = value);
}

/** A function that goes on after an error, or waits, would else keep the values alive. */
export function forget(values: unknown[] | 0 | undefined): void {
  if (values) values.length = 0;
}
