// Finds the call in the original that a running call was compiled from. The map proposes candidates, and a comparison
// of the two texts decides.
import { AMBIGUOUS, STALE_SOURCE, type Failure } from '../../base/failure';
import type { Span } from '../parsing/excerpt';
import { parseCall, type Fragment } from '../parsing/fragment';
import { callWithArgumentAt, callWithCalleeAt } from '../parsing/lookup';
import { CallFlag, type CallRow } from '../parsing/outline';
import { argumentsOf, calleeOf, isFunction, resultOf, type CallNode } from '../tree/nodes';
import { Agreement } from './agreement';
import { Comparison } from './comparison';
import { mayBeMerged } from './merging';
import type { Overlay } from './overlay';

export interface ParsedCall {
  row: CallRow;
  fragment: Fragment<CallNode>;
}

interface Candidate extends ParsedCall {
  comparison: Comparison;
  agreement: Agreement;
}

/** Past this, a stretch of a coarse map is too vague to search. */
const MOST_CANDIDATES = 32;
const SEGMENTS_AHEAD = 8;

/** What a map says of a running call. In a coarse map, one position stands for a stretch with several calls. */
interface Proposals {
  byCallee?: CallRow;
  byArgument?: CallRow;
  /** The call with the same number in the stretch, if both sides have equally many. */
  byOrder?: CallRow;
  inStretch: CallRow[];
}

/** Where the map says to look in the original: in the stretch of the call, and at its first argument. */
export function placesOf(overlay: Overlay, { row, fragment }: ParsedCall): [stretch?: Span, argument?: Span] {
  const { target, next } = overlay.stretchAt(row.anchor);
  if (target === undefined) return [];
  let targetEnd = Infinity;
  for (let index = next; index < next + SEGMENTS_AHEAD; index++) {
    const offset = overlay.pointerOf(overlay.map.segments.row(index))?.offset ?? 0;
    if (offset > target) targetEnd = Math.min(targetEnd, offset);
  }
  const [first] = argumentsOf(fragment.node);
  const [pointer] = first ? overlay.pointers(first.start + fragment.shift) : [];
  return [[target, targetEnd], pointer && [pointer.offset, pointer.offset]];
}

function propose(overlay: Overlay, running: ParsedCall): Proposals {
  const [stretch, argument] = placesOf(overlay, running);
  if (!stretch) return { inStretch: [] };
  const [target, targetEnd] = stretch;
  const { row } = running;
  const { start, end } = overlay.stretchAt(row.anchor);
  const { outline } = overlay.original;
  const { calls } = overlay.running.outline;
  const ran = calls.count(start, end);
  const holding = callWithCalleeAt(outline, target);
  // webpack: `imported(user)` as `(0,…imported)(user)`. The anchor moves to the parenthesis, and so into the next stretch.
  const isShifted = holding && holding.anchor < target && ran > outline.calls.count(target, targetEnd);
  const from = isShifted ? holding.anchor : target;
  const written = outline.calls.count(from, targetEnd);
  // webpack: `imported({ args: values })` as `().imported)({args:`. It reaches a CommonJS module by a call of its own.
  const getters = [...calls.between(Math.max(start, row.start), row.anchor)].filter(
    ({ flags, start, anchor }) => flags & CallFlag.empty && start === anchor,
  );
  return {
    byCallee: ran - getters.length === 1 ? holding : undefined,
    byArgument: argument && callWithArgumentAt(outline, argument[0]),
    byOrder:
      ran === written ? outline.calls.row(outline.calls.indexFrom(from) + calls.count(start, row.anchor)) : undefined,
    inStretch: written > MOST_CANDIDATES ? [] : [...outline.calls.between(from, targetEnd)],
  };
}

/**
 * An optimiser can do anything to the arguments. The original must then be known to be from this very build.
 * terser: `f(twice(rows))` as `,2])`.
 */
function trustsMap(overlay: Overlay, running: CallRow, { row, agreement }: Candidate): boolean {
  if (!overlay.unedited || agreement === Agreement.conflict) return false;
  if (overlay.map.inline) return true;
  if (!overlay.linesUpWith(running)) return false;
  return overlay.minified || (agreement === Agreement.folded && overlay.isWordForWord(running, row));
}

/** terser: `const made = make(); made(user)` as `make()(user)`. The callee is the value of the variable. */
function isValueOfCallee(overlay: Overlay, running: CallRow, original: CallRow): boolean {
  const { text } = overlay.original;
  const assignment = `${text.slice(original.start, original.open)}=`;
  return [...overlay.pointers(running.start)].some(({ offset }) =>
    text
      .slice(Math.max(0, offset - assignment.length - 8), offset)
      .replace(/\s*=\s*$/, '=')
      .endsWith(` ${assignment}`),
  );
}

/** Undefined if the original disagrees with the running call, and a failure if we cannot tell. */
export function findOriginal(overlay: Overlay, running: ParsedCall): ParsedCall | Failure | undefined {
  const candidates = new Map<number, Candidate | undefined>();
  function examine(row: CallRow | undefined): Candidate | undefined {
    if (row && !candidates.has(row.anchor)) {
      const fragment = parseCall(overlay.original.outline, row);
      const comparison = fragment && new Comparison({ overlay, running: running.fragment, original: fragment });
      candidates.set(row.anchor, comparison && { row, fragment, comparison, agreement: comparison.ofCalls() });
    }
    return row && candidates.get(row.anchor);
  }
  const agrees = (row: CallRow | undefined): boolean => examine(row)?.agreement === Agreement.full;

  function isOptimised(row: CallRow | undefined): boolean {
    const candidate = examine(row);
    if (!candidate || !trustsMap(overlay, running.row, candidate)) return false;
    // terser: `once(user)` as `function(…}(user)`. What is used once is moved to where it is called.
    // terser: `new Once(user)` as `new class{…}(user)`.
    const callee = resultOf(calleeOf(running.fragment.node));
    if (callee.type === 'ClassExpression') return candidate.fragment.node.type === 'NewExpression';
    if (isFunction(callee)) return row === byArgument;
    return candidate.comparison.hasSameCallee() || isValueOfCallee(overlay, running.row, candidate.row);
  }

  const { byCallee, byArgument, byOrder, inStretch } = propose(overlay, running);
  let found = [byCallee, byArgument, overlay.minified ? undefined : byOrder].find(agrees);
  if (!found) {
    const agreeing = inStretch.filter(agrees);
    const plausible = agreeing.length > 0 ? agreeing : [byCallee, byArgument, byOrder].filter(isOptimised);
    if (new Set(plausible.map((row) => row!.anchor)).size > 1) return AMBIGUOUS;
    found = plausible[0];
    // An inlined constant looks just like an edit.
    if (!found && examine(byCallee)?.agreement === Agreement.folded) return STALE_SOURCE;
  }
  if (!found || !overlay.minified) return examine(found);
  // terser: `limit ? unread(user) : (unread)(rows)` as `limit,…()`. The arguments are gone, and with them the branch.
  const hasLeftBranch = !agrees(found) && found.flags & ~running.row.flags & CallFlag.inBranch;
  return hasLeftBranch || mayBeMerged(overlay, running.row, found) ? AMBIGUOUS : examine(found);
}
