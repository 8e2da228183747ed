// What one running function received.
import { isFailure } from '../../base/failure';
import type { Options } from '../../base/types';
import { alignValues, leastCountOf } from './alignment';
import type { Invocation, Received } from './invocation';

/** The invocation whose call wrote the values. For a callback, that is the one of the built-in method. */
export function writerOf(invocation: Invocation, values: ArrayLike<unknown> | undefined): Invocation {
  return (values && invocation.asCallback?.(values)) ?? invocation;
}

/** Bound arguments only add values. So a call that wrote as many as arrived has none, and needs no other proof. */
export function hasProof(
  invocation: Invocation,
  values: ArrayLike<unknown> | undefined,
  written: number,
  isFirstAlone: boolean,
): boolean {
  return !READS_STACK || values?.length === written || (invocation.isProven?.(written, isFirstAlone) ?? true);
}

/** `only` is the position that the question is about, if it is about one. */
export function receivedBy(invocation: Invocation, { args, follow }: Options, only?: number): Received | undefined {
  if (follow && invocation.follow) return invocation.follow(invocation, args, follow, only);
  const writer = writerOf(invocation, args);
  const alignment = isFailure(writer.call) ? undefined : alignValues(writer.call.slots, args);
  const isProven = alignment && hasProof(writer, args, leastCountOf(alignment.slots), only === 0);
  return isProven ? { alignment, origin: (written) => [written, writer] } : undefined;
}
