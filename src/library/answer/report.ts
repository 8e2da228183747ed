// Turns an invocation into the frozen objects that `callsite` returns.
import { isFailure, type Failure, COUNTS_DIFFER, INDIRECT_CALL, RENAMED } from '../../base/failure';
import type { Argument, Callsite, Options, Unresolved } from '../../base/types';
import type { Value } from '../../reading/calls/value';
import { alignValues, leastCountOf } from './alignment';
import { edgeOf, firstOutside } from './edge';
import type { Call, Invocation } from './invocation';

/** Leaves out the keys that have no value, so that results print and compare cleanly. */
function frozen<Shape extends object>(fields: Shape): Shape {
  return Object.freeze(Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined))) as Shape;
}

function argumentOf(call: Call, { text, kind, offset, elements, entries }: Value): Argument {
  const properties = entries?.flatMap(({ key, value }) =>
    key === undefined || !value ? [] : [[key, argumentOf(call, value)] as const],
  );
  return frozen({
    text,
    kind,
    ...call.coordinatesOf(offset),
    elements: elements && Object.freeze(elements.map((element) => argumentOf(call, element))),
    properties: properties && Object.freeze(Object.fromEntries(properties)),
  });
}

function unresolved({ reason, message }: Failure, near: object | undefined): Unresolved {
  return Object.freeze({ ok: false, reason, message, ...near });
}

export function callsiteOf(own: Invocation, options: Options): Callsite | Unresolved {
  const sideOf = edgeOf(options.follow, own);
  const invocation = sideOf ? firstOutside(own, sideOf) : own;
  const [{ call }, args] = [invocation, invocation === own ? options.args : undefined];
  if (isFailure(call)) return unresolved(call, invocation.near?.());
  const location = (): Pick<Callsite, 'file' | 'line' | 'column'> => ({
    file: call.file,
    ...call.coordinatesOf(call.offset),
  });
  if (args && !alignValues(call.slots, args)) return unresolved(COUNTS_DIFFER, location());
  if (call.hasMadeUpCallee) return unresolved(RENAMED, location());
  // The arguments of a bound call are true as written, but would be taken for the values received.
  const isBound = READS_STACK && args?.length !== leastCountOf(call.slots) && invocation.isBound?.();
  if (isBound) return unresolved(INDIRECT_CALL, location());
  return (call.callsite ??= frozen({
    ok: true,
    kind: call.kind,
    text: call.text,
    callee: call.callee,
    receiver: call.receiver?.text,
    root: call.root,
    args: Object.freeze(call.values.map((value) => argumentOf(call, value))),
    assignedTo: call.assignedTo,
    caller: call.caller,
    ...location(),
    compiled: call.compiled,
  }));
}
