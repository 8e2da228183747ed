// The answers of the label functions, from an invocation.
import { ArgnameError } from '../../base/errors';
import type { Options, TextsByName } from '../../base/types';
import { selectAll } from '../../reading/calls/select';
import type { Value } from '../../reading/calls/value';
import type { Binding } from '../../reading/scopes/bindings';
import { listedCount, valueAt } from './alignment';
import type { Invocation, Received, Slot } from './invocation';
import { receivedBy } from './received';

function valueOfBinding(received: Received, { position, rest, steps }: Binding): Value | undefined {
  return rest || !steps ? undefined : selectAll(valueAt(received.alignment, position), steps);
}

function valuesFrom(received: Received, first: number, length = listedCount(received.alignment)): Slot[] {
  const values: Slot[] = [];
  for (let position = first; position < length; position++) {
    values.push(received.origin(valueAt(received.alignment, position))[0]);
  }
  return values;
}

/**
 * `order.total` for `argname(0)` in `check(order.total)`, with the invocation whose call wrote it. With `follow`, that is
 * one further up.
 */
export function findValue(invocation: Invocation, options: Options, which: number | string): [Value?, Invocation?] {
  if (typeof which === 'number') {
    const received = receivedBy(invocation, options, which);
    return received?.origin(valueAt(received.alignment, which)) ?? [];
  }
  const { bindings = [], asWritten } = invocation.parameters() ?? {};
  const binding = bindings.findLast(({ name }) => name === which);
  if (!binding && asWritten) {
    const names = bindings.map(({ name }) => name).join(', ') || 'none';
    throw new ArgnameError(
      'misuse',
      `The function has no parameter of that name. Pass a position, such as 0, or one of: ${names}.`,
    );
  }
  const received = binding && receivedBy(invocation, options, binding.position);
  return received?.origin(valueOfBinding(received, binding!)) ?? [];
}

export function valuesOf(invocation: Invocation, options: Options): Slot[] | undefined {
  const received = receivedBy(invocation, options);
  return received && valuesFrom(received, 0, options.args?.length);
}

export function textsByName(invocation: Invocation, options: Options): TextsByName {
  const received = receivedBy(invocation, options);
  const entries =
    received &&
    invocation
      .parameters()
      ?.bindings.map((binding) => [
        binding.name,
        binding.rest
          ? valuesFrom(received, binding.position).map((value) => value?.text)
          : received.origin(valueOfBinding(received, binding))[0]?.text,
      ]);
  return Object.fromEntries(entries ?? []);
}
