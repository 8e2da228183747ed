import type { FunctionRow } from '../parsing/outline';
import type { Source } from '../source/source';
import type { Span } from '../tree/lines';
import type { Mapping } from './mapping';

/**
 * Whether a running function was compiled from an original one. If it was not, though a call in it comes from there,
 * the original function was inlined or wrapped, and the frame below belongs to some other call.
 * SWC: `inner(value.name)` as `s.name,said(argname(0))`.
 */
export function isSameFunction(mapping: Mapping, running: FunctionRow, original: FunctionRow): boolean {
  for (const { offset } of mapping.pointers(running.head, running.body)) {
    if (original.head <= offset && offset < original.body) return true;
  }
  // A coarse map points at the start of the statement; then the two must be equally many functions on from there.
  const { start, target } = mapping.mappedRangeAt(running.start);
  if (target === undefined || target > original.start) return false;
  const countIn = (source: Source, span: Span): number => source.around([span]).outline.functions.count(...span);
  return countIn(mapping.running, [start, running.start]) === countIn(mapping.original, [target, original.start]);
}
