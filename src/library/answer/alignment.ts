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
  const sizes = slots.map((slot) => (slot?.operand ? sizeOf?.(slot) : 1));
  let known = 0;
  let unknown = 0;
  for (const size of sizes) {
    if (size === undefined) unknown++;
    else known += size;
  }
  if (count === undefined) return { slots, sizes, count: unknown === 0 ? known : undefined };
  if (count < known || (unknown === 0 && count > known)) return undefined;
  const isSettled = unknown === 1 || (unknown > 1 && count === known);
  return { slots, sizes: isSettled ? sizes.map((size) => size ?? count - known) : sizes, count };
}

/** How many values a call passes if its spreads are empty. */
export function leastCountOf(slots: readonly Slot[]): number {
  return slots.reduce((count, slot) => (slot?.operand ? count : count + 1), 0);
}

/** The same as `align`, for the option `args`. In `[message, a, b]`, the last may be parameters that were left out. */
export function alignValues(slots: readonly Slot[], values: ArrayLike<unknown> | undefined): Alignment | undefined {
  if (!values) return align(slots);
  let count = values.length;
  while (count > slots.length && values[count - 1] === undefined) count--;
  return align(slots, values.length) ?? align(slots, count);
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
