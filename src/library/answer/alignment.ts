// Lines up the arguments as written with the values received, across spreads.
import { elementAt } from '../../reading/tree/member';
import { append } from '../../reading/calls/select';
import type { Value } from '../../reading/calls/value';
import type { Alignment, Slot } from './invocation';

/**
 * `f(a, ...rest)` with 4 values: `rest` gave 3. Undefined for `f(a)` with 2 values, where one was bound or passed from
 * elsewhere.
 */
export function align(
  slots: readonly Slot[],
  count?: number,
  sizeOf?: (spread: Value) => number | undefined,
): Alignment | undefined {
  let sizes = slots.map((slot) => (slot?.operand ? sizeOf?.(slot) : 1));
  const unknown = sizes.filter((size) => size === undefined).length;
  const known = sizes.reduce<number>((sum, size) => sum + (size ?? 0), 0);
  if (count === undefined) return { slots, sizes, count: unknown === 0 ? known : undefined };
  if (count < known || (unknown === 0 && count > known)) return undefined;
  if (unknown === 1 || count === known) sizes = sizes.map((size) => size ?? count - known);
  return { slots, sizes, count };
}

function partOf(slot: Slot, index: number): Value | undefined {
  if (slot?.operand) return append(slot.operand, elementAt(index));
  return slot?.text ? slot : undefined;
}

function fromEnd({ slots, sizes }: Alignment, distance: number): Value | undefined {
  for (let index = slots.length - 1; index >= 0; index--) {
    const size = sizes[index];
    if (size === undefined) return undefined;
    if (distance <= size) return partOf(slots[index], size - distance);
    distance -= size;
  }
  return undefined;
}

/** The value at a position; a negative one counts from the end. */
export function valueAt(alignment: Alignment, position: number): Value | undefined {
  const { slots, sizes, count } = alignment;
  if (position < 0) return fromEnd(alignment, -position);
  if (count !== undefined && position >= count) return undefined;
  let left = position;
  for (let index = 0; index < slots.length; index++) {
    const size = sizes[index];
    // In `f(a, ...rest)`, position 5 is `rest[4]` however long `rest` is. In `f(...rest, a)`, only the count can tell.
    if (size === undefined && index < slots.length - 1) {
      return count === undefined ? undefined : fromEnd(alignment, count - position);
    }
    if (size === undefined || left < size) return partOf(slots[index], left);
    left -= size;
  }
  return undefined;
}

/** How many values can be listed: all of them, or those before the first spread of unknown length. */
export function listedCount({ sizes, count }: Alignment): number {
  return count ?? sizes.slice(0, sizes.indexOf(undefined)).reduce<number>((sum, size) => sum + size!, 0);
}
