import type { Reason } from './types';

/**
 * The error that this library throws: for misuse, or when `nameof` or `named` cannot read their call.
 *
 * @example
 * try {
 *   nameof(limit + 1);
 * } catch (error) {
 *   if (error instanceof ArgnameError) console.log(error.code); // misuse
 * }
 */
export class ArgnameError extends Error {
  // A field, since assigning to an inherited `name` throws under --frozen-intrinsics.
  override readonly name: string = 'ArgnameError';
  /** Why there is no answer, or `'misuse'` for a mistake in the calling code. */
  declare readonly code: Reason | 'misuse';

  constructor(code: Reason | 'misuse', message: string) {
    super(message);
    this.code = code;
  }
}

/** `rule` says what is allowed. A string may be a secret, and turning an object into text runs its code. */
export function misuse(rule: string, got: unknown): ArgnameError {
  const isShown = Object(got) !== got && typeof got !== 'string';
  return new ArgnameError('misuse', `${rule}, got ${isShown ? String(got) : `a value of type ${typeof got}`}.`);
}
