// Finds the call in the original that a running call was compiled from. The map proposes candidates, and a comparison
// of the two texts decides.
import { AMBIGUOUS, STALE_SOURCE, type Failure } from '../../base/failure';
import type { Span } from '../tree/lines';
import { parseCall, type Fragment } from '../parsing/fragment';
import { callWithArgumentAt, callWithCalleeAt } from '../parsing/lookup';
import { CallFlag, type CallRow } from '../parsing/outline';
import { argumentsOf, calleeOf, isFunction, lastName, resultOf, unwrap, type CallNode, type Node } from '../tree/nodes';
import { Agreement } from './agreement';
import { Comparison } from './comparison';
import { mayBeMerged } from './merging';
import type { Mapping } from './mapping';

export interface ParsedCall {
  row: CallRow;
  fragment: Fragment<CallNode>;
}

interface Candidate extends ParsedCall {
  comparison: Comparison;
  agreement: Agreement;
}

/** Past this, a range of a coarse map is too vague to search. */
const MOST_CANDIDATES = 32;
const SEGMENTS_AHEAD = 8;

/** What a map says of a running call. In a coarse map, one position stands for a range with several calls. */
interface Proposals {
  byCallee?: CallRow;
  byArgument?: CallRow;
  /** The call with the same number in the range, if both sides have equally many. */
  byOrder?: CallRow;
  inRange: CallRow[];
}

/** Where the map says to look in the original: in the range of the call, and at its first argument. */
export function placesOf(mapping: Mapping, { row, fragment }: ParsedCall): [range?: Span, argument?: Span] {
  const { target, next } = mapping.mappedRangeAt(row.anchor);
  const [first] = argumentsOf(fragment.node);
  const [pointer] = first ? mapping.pointers(first.start + fragment.shift) : [];
  let targetEnd = Infinity;
  for (let index = next; target !== undefined && index < next + SEGMENTS_AHEAD; index++) {
    const offset = mapping.pointerOf(mapping.map.segments.row(index))?.offset ?? 0;
    if (offset > target) targetEnd = Math.min(targetEnd, offset);
  }
  return [target === undefined ? undefined : [target, targetEnd], pointer && [pointer.offset, pointer.offset]];
}

function propose(mapping: Mapping, running: ParsedCall): Proposals {
  const [range, argument] = placesOf(mapping, running);
  const byArgument = argument && callWithArgumentAt(mapping.original.outline, argument[0]);
  if (!range) return { byArgument, inRange: [] };
  const [target, targetEnd] = range;
  const { row } = running;
  const { start, end } = mapping.mappedRangeAt(row.anchor);
  const { outline } = mapping.original;
  const { calls } = mapping.running.outline;
  const ran = calls.count(start, end);
  const holding = callWithCalleeAt(outline, target);
  // webpack: `imported(user)` as `(0,…imported)(user)`. The anchor moves to the parenthesis, and so into the next range.
  const isShifted = holding && holding.anchor < target && ran > outline.calls.count(target, targetEnd);
  const from = isShifted ? holding.anchor : target;
  const written = outline.calls.count(from, targetEnd);
  // webpack: `imported({ args: values })` as `().imported)({args:`. It reaches a CommonJS module by a call of its own.
  const getters = [...calls.between(Math.max(start, row.start), row.anchor)].filter(
    ({ flags, start, anchor }) => flags & CallFlag.empty && start === anchor,
  );
  return {
    byCallee: ran - getters.length === 1 ? holding : undefined,
    byArgument,
    byOrder:
      ran === written ? outline.calls.row(outline.calls.indexFrom(from) + calls.count(start, row.anchor)) : undefined,
    inRange: written > MOST_CANDIDATES ? [] : [...outline.calls.between(from, targetEnd)],
  };
}

/**
 * An optimiser can do anything to the arguments. The original must then be known to be from this very build.
 * terser: `f(twice(rows))` as `,2])`.
 */
function trustsMap(mapping: Mapping, running: CallRow, { row, agreement }: Candidate): boolean {
  if (!mapping.unedited || agreement === Agreement.conflict) return false;
  if (mapping.map.inline) return true;
  if (!mapping.linesUpWith(running)) return false;
  return mapping.minified || (agreement === Agreement.folded && mapping.isWordForWord(running, row));
}

/**
 * webpack maps the whole body of an import that it inlines to the call of that import. `log(order.total)` in that body is
 * then at `handle(log, order)`, with nothing mapped in its arguments, and these have other forms.
 */
function isInInlinedBody(mapping: Mapping, { fragment: { node, shift } }: ParsedCall, original: ParsedCall): boolean {
  const [ran, written] = [argumentsOf(node), argumentsOf(original.fragment.node)];
  const isMapped = ({ start, end }: Node): boolean => [...mapping.pointers(start + shift, end + shift)].length > 0;
  const isMember = (argument: Node): boolean => unwrap(argument).type === 'MemberExpression';
  const hasOtherForms =
    ran.length !== written.length || ran.some((each, at) => isMember(each) && !isMember(written[at]!));
  return hasOtherForms && ran.some(({ type }) => type !== 'Literal') && !ran.some(isMapped);
}

/** terser: `const made = make(); made(user)` as `make()(user)`. The callee is the value of the variable. */
function isValueOfCallee(mapping: Mapping, running: CallRow, original: CallRow): boolean {
  const { text } = mapping.original;
  const assignment = `${text.slice(original.start, original.open)}=`;
  return [...mapping.pointers(running.start)].some(({ offset }) =>
    text
      .slice(Math.max(0, offset - assignment.length - 8), offset)
      .replace(/\s*=\s*$/, '=')
      .endsWith(` ${assignment}`),
  );
}

/** Undefined if the original disagrees with the running call, and a failure if we cannot tell. */
export function findOriginal(mapping: Mapping, running: ParsedCall): ParsedCall | Failure | undefined {
  const candidates = new Map<number, Candidate | undefined>();
  function examine(row: CallRow | undefined): Candidate | undefined {
    if (row && !candidates.has(row.anchor)) {
      const fragment = parseCall(mapping.original.outline, row);
      const comparison = fragment && new Comparison({ mapping, running: running.fragment, original: fragment });
      candidates.set(row.anchor, comparison && { row, fragment, comparison, agreement: comparison.ofCalls() });
    }
    return row && candidates.get(row.anchor);
  }
  const agrees = (row: CallRow | undefined): boolean => examine(row)?.agreement === Agreement.full;

  function isOptimised(row: CallRow | undefined): boolean {
    const candidate = examine(row);
    if (!candidate || !trustsMap(mapping, running.row, candidate)) return false;
    // terser: `once(user)` as `function(…}(user)`. What is used once is moved to where it is called.
    // terser: `new Once(user)` as `new class{…}(user)`.
    const callee = resultOf(calleeOf(running.fragment.node));
    const isNamesake = lastName(callee) === lastName(resultOf(calleeOf(candidate.fragment.node)));
    if (!isNamesake && isInInlinedBody(mapping, running, candidate)) return false;
    if (callee.type === 'ClassExpression') return candidate.fragment.node.type === 'NewExpression';
    if (isFunction(callee)) return row === byArgument;
    return candidate.comparison.hasSameCallee() || isValueOfCallee(mapping, running.row, candidate.row);
  }

  const { byCallee, byArgument, byOrder, inRange } = propose(mapping, running);
  let found = [byCallee, byArgument, mapping.minified ? undefined : byOrder].find(agrees);
  if (!found) {
    const agreeing = inRange.filter(agrees);
    const plausible = agreeing.length > 0 ? agreeing : [byCallee, byArgument, byOrder].filter(isOptimised);
    if (new Set(plausible.map((row) => row!.anchor)).size > 1) return AMBIGUOUS;
    found = plausible[0];
    // An inlined constant looks just like an edit.
    if (!found && examine(byCallee)?.agreement === Agreement.folded) return STALE_SOURCE;
  }
  if (!found || !mapping.minified) return examine(found);
  // terser: `limit ? unread(user) : (unread)(rows)` as `limit,…()`. The arguments are gone, and with them the branch.
  const hasLeftBranch = !agrees(found) && found.flags & ~running.row.flags & CallFlag.inBranch;
  return hasLeftBranch || mayBeMerged(mapping, running.row, found) ? AMBIGUOUS : examine(found);
}
