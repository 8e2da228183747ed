// Minifiers fold look-alike calls into one, which then agrees with either.
// terser: `limit ? f(1) : f(one)` as `limit,f(1)`.
import { functionAt } from '../../syntax/parsing/lookup';
import { CallFlag, type CallRow, type Outline } from '../../syntax/parsing/outline';
import type { Overlay } from './overlay';

/** Merged calls are neighbours, so the search can stay near. */
const NEAR_CALLS = 64;
const NEAR_CHARACTERS = 20_000;

/** The nearest calls before and after with the same callee in the same function, where one of a pair is conditional. */
export function mergeableTwinsOf(outline: Outline, call: CallRow): CallRow[] {
  const { text } = outline;
  const callee = text.slice(call.start, call.open);
  const owner = functionAt(outline, call.anchor)?.start;
  const middle = outline.calls.indexFrom(call.anchor);
  return [-1, 1].flatMap((direction) => {
    for (let distance = 1; distance <= NEAR_CALLS; distance++) {
      const other = outline.calls.row(middle + direction * distance);
      if (!other) break;
      const isAlike = other.open - other.start === callee.length && text.startsWith(callee, other.start);
      if (isAlike && functionAt(outline, other.anchor)?.start === owner) {
        return (other.flags | call.flags) & CallFlag.inBranch ? other : [];
      }
    }
    return [];
  });
}

/** Whether `running` may stand for a twin of `original` too: one that no other running code is mapped to. */
export function mayBeMerged(overlay: Overlay, running: CallRow, original: CallRow): boolean {
  return mergeableTwinsOf(overlay.original.outline, original).some((twin) => {
    for (const { from, offset } of overlay.pointers(running.start - NEAR_CHARACTERS, running.end + NEAR_CHARACTERS)) {
      const isElsewhere = from < running.start || from > running.open;
      if (isElsewhere && twin.start <= offset && offset <= twin.open) return false;
    }
    return true;
  });
}
