import type { Fragment } from '../parsing/fragment';
import type { CallNode, Node } from '../tree/nodes';
import type { Mapping, Pointer } from './mapping';

/** A call that ran and a call in the original, with the map between them. */
export interface Sides {
  mapping: Mapping;
  running: Fragment<CallNode>;
  original: Fragment<CallNode>;
}

/** The segments that start at a node of the running call. */
export function pointersAt(sides: Sides, running: Node): Pointer[] {
  return [...sides.mapping.pointers(running.start + sides.running.shift)];
}

export function pointsAt(sides: Sides, running: Node, original: Node): boolean {
  return pointersAt(sides, running).some(({ offset }) => offset === original.start + sides.original.shift);
}
