// Minifiers fold look-alike calls into one, which then agrees with either.
// terser: `limit ? f(1) : f(one)` as `limit,f(1)`.
import type { Span } from '../tree/lines';
import { functionAt } from '../parsing/lookup';
import { CallFlag, type CallRow, type Outline } from '../parsing/outline';
import type { Source } from '../source/source';
import type { Mapping } from './mapping';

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

/** Each place in the function of a call where the text of its callee stands, and so where a twin may start. */
function mentionsOfCallee({ text, outline }: Source, call: CallRow): Span[] {
  const callee = text.slice(call.start, call.open);
  const { start = 0, end = Infinity } = functionAt(outline, call.anchor) ?? {};
  const mentions: Span[] = [];
  for (let at = text.indexOf(callee, start); at >= 0 && at < end; at = text.indexOf(callee, at + 1)) {
    mentions.push([at, at + callee.length]);
  }
  return mentions;
}

/** Whether `running` may stand for a twin of `original` too: one that no other running code is mapped to. */
export function mayBeMerged(mapping: Mapping, running: CallRow, original: CallRow): boolean {
  function isLost(twin: CallRow): boolean {
    for (const { from, offset } of mapping.pointers(running.start - NEAR_CHARACTERS, running.end + NEAR_CHARACTERS)) {
      const isElsewhere = from < running.start || from > running.open;
      if (isElsewhere && twin.start <= offset && offset <= twin.open) return false;
    }
    return true;
  }
  const showsLostTwin = ({ outline }: Source): boolean => mergeableTwinsOf(outline, original).some(isLost);
  const source = mapping.original;
  if (source.isOutlined) return showsLostTwin(source.whole);
  // An excerpt has every twin, but not all the calls in between, which may put one out of reach.
  const mentions = mentionsOfCallee(source, original);
  return mentions.length > 1 && showsLostTwin(source.around(mentions)) && showsLostTwin(source.whole);
}
