// What one running function received.
import { isFailure } from '../../base/failure';
import type { Options } from '../../base/types';
import { align } from './alignment';
import type { Alignment, Invocation, Received } from './invocation';

/** Lines a call up with the values received. For a callback, the call is that of the built-in method. */
export function alignCall(
  invocation: Invocation,
  values: ArrayLike<unknown> | undefined,
): [Alignment | undefined, Invocation] {
  const writer = (values && invocation.asCallback?.(values)) ?? invocation;
  return [isFailure(writer.call) ? undefined : align(writer.call.slots, values?.length), writer];
}

export function receivedBy(invocation: Invocation, { args, follow }: Options): Received | undefined {
  if (follow && invocation.follow) return invocation.follow(invocation, args, follow);
  const [alignment, writer] = alignCall(invocation, args);
  return alignment && { alignment, origin: (written) => [written, writer] };
}
