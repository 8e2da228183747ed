import type { FunctionRow } from '../parsing/outline';
import type { Overlay } from './overlay';

/**
 * Whether a running function was compiled from an original one. If it was not, though a call in it comes from there,
 * the original function was inlined or wrapped, and the frame below belongs to some other call.
 * SWC: `inner(value.name)` as `s.name,said(argname(0))`.
 */
export function isSameFunction(overlay: Overlay, running: FunctionRow, original: FunctionRow): boolean {
  for (const { offset } of overlay.pointers(running.head, running.body)) {
    if (original.head <= offset && offset < original.body) return true;
  }
  // A coarse map points at the start of the statement; then the two must be equally many functions on from there.
  const { start, target } = overlay.stretchAt(running.start);
  if (target === undefined || target > original.start || start < (overlay.running.outline.extent?.start ?? 0)) {
    return false;
  }
  const ran = overlay.running.outline.functions.count(start, running.start);
  return ran === overlay.original.around([[target, original.start]]).outline.functions.count(target, original.start);
}
