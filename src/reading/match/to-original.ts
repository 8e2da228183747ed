// Follows a running call back through its source maps to what the author wrote.
import {
  AMBIGUOUS,
  Failure,
  INDIRECT_CALL,
  NO_CALLER,
  NO_SOURCE,
  RENAMED,
  STALE_SOURCE,
  UNMAPPED,
} from '../../base/failure';
import { functionAt, isSoundAt, nameOfFunction, parentOf } from '../parsing/lookup';
import { CallFlag, FunctionFlag, type CallRow, type FunctionRow } from '../parsing/outline';
import { mapOf } from '../source/find-map';
import { DEEPEST_MAP_NESTING } from '../source/limits';
import { makerOf } from '../source/makers';
import type { Segment } from '../source/segments';
import type { Source } from '../source/source';
import type { SourceMap } from '../source/source-map';
import { argumentsOf, calleeOf, isFunction, isIdentifier, lastName, resultOf } from '../tree/nodes';
import { looksMadeUp, OF_COMPILER } from '../tree/spellings';
import { findByOrder } from './by-order';
import { findOriginal, placesOf, type ParsedCall } from './find-original';
import { hasFoldedValues } from './folded-values';
import { showsTool } from './made-up-names';
import { isMinifiedAt, Mapping } from './mapping';
import { isSameFunction } from './same-function';
import { hasOtherTarget, hasShiftedLines } from './shifted-lines';
import { wordsOf } from './words';

/** The function that holds a call. */
export interface Owner {
  source: Source;
  row: FunctionRow;
  /** Whether this is compiled text, whose parameters may not have the author's names. */
  compiled: boolean;
  /** Set for an async function that runs as a generator: the `start` of the running function that wraps that, or -1. */
  wrapper?: number;
}

/** A call at the top level has no owner, and one that was inlined runs in another function than its owner. */
const [TOP_LEVEL, INLINED] = [NO_CALLER, AMBIGUOUS];

/** The function around a call. A failure if the call is at the top level or was inlined. Undefined if no text shows it. */
export type Ownership = Owner | Failure | undefined;

export function ownerIn(ownership: Ownership): Owner | undefined {
  return ownership instanceof Failure ? undefined : ownership;
}

export interface Original {
  ownership: Ownership;
  call: (ParsedCall & { source: Source; compiled: boolean }) | Failure;
  /** Whether a compiler wrote the call, and it passes on the arguments of its own function. */
  isTransparent?: boolean;
  /** Whether a minifier has been through the call on the way, and may have put another in its place. */
  isOptimised?: boolean;
  /** Set if the call is compiled text, in which the map shows values that the author did not write. */
  whyNotAsWritten?: Failure;
}

export function ownershipAt(source: Source, offset: number): Ownership {
  const row = functionAt(source.outline, offset);
  if (row) return { source, row, compiled: false };
  return isSoundAt(source.outline, offset) ? TOP_LEVEL : undefined;
}

function originalOwnership(mapping: Mapping, running: Ownership, offset: number): Ownership {
  const written = ownershipAt(mapping.original, offset);
  if (!written || written instanceof Failure) return written;
  if (!running || running instanceof Failure) return running && INLINED;
  // tsc4: `async function later(_value, text = argname(0))` as `function later(_value, text = argname(0))`.
  const runsInParameters = offset < written.row.body && !(running.row.flags & FunctionFlag.generator);
  // tsc: `async function later(_value)` as `function later(_value) { return __awaiter(…function* ()`.
  if (written.row.flags & ~running.row.flags & FunctionFlag.async && !runsInParameters) {
    let wrapper = parentOf(mapping.running.outline, running.row);
    while (wrapper && !isSameFunction(mapping, wrapper, written.row)) {
      wrapper = parentOf(mapping.running.outline, wrapper);
    }
    return { ...written, wrapper: wrapper?.start ?? -1 };
  }
  const isNeverCalled = written.row.flags & (FunctionFlag.initializer | FunctionFlag.generator);
  return isNeverCalled || isSameFunction(mapping, running.row, written.row)
    ? { ...written, wrapper: running.wrapper }
    : INLINED;
}

/** tsc: `class Sized extends F { size = 1; }` as `constructor() { super(...arguments);`. In ES5 it uses apply. */
function passesArgumentsOn({ fragment: { node } }: ParsedCall): boolean {
  const [first, second, ...others] = argumentsOf(node);
  if (calleeOf(node).type === 'Super') {
    return first?.type === 'SpreadElement' && !second && first.argument.type === 'Identifier';
  }
  const isApply = lastName(calleeOf(node)) === 'apply' && first?.type === 'ThisExpression';
  return isApply && second !== undefined && isIdentifier(second, 'arguments') && others.length === 0;
}

/** The segment that covers a call. Code with none is a compiler's own helper. */
function segmentOf(map: SourceMap, { row, fragment: { node } }: ParsedCall): Segment | undefined {
  const { lines } = map.generated;
  // Oxc: `once(user)` as `function(…}(user)`. The parenthesis is still in the file of the function that was moved here.
  const isOfLiteral = isFunction(resultOf(calleeOf(node))) && !(row.flags & CallFlag.empty);
  const segment = map.segments.row(map.indexAt(row.anchor + (isOfLiteral ? 1 : 0)));
  const lineStart = lines.startOf(lines.positionOf(row.start).line);
  return segment && segment.source >= 0 && segment.offset >= lineStart ? segment : undefined;
}

/** Whether a call is part of a helper that a compiler added, although the map has a place for it. */
function isOfCompilersHelper(mapping: Mapping, { row }: ParsedCall): boolean {
  const { start, end } = mapping.mappedRangeAt(row.anchor);
  // Babel: `super.use(user)` as `_superPropGet(…)([user])`. It maps each word of a helper to one place.
  if (start < row.start && end >= row.end && mapping.map.segments.count(row.start, row.end) > 1) return true;
  // Babel 8 maps each helper to the top of the file.
  return isInside(mapping.running, row, (name) => name.startsWith('_') && !mapping.original.definitions.hasName(name));
}

function isInside({ outline }: Source, call: CallRow, isWanted: (name: string) => boolean): boolean {
  for (let owner = functionAt(outline, call.anchor); owner; owner = parentOf(outline, owner)) {
    if (isWanted(nameOfFunction(outline, owner) ?? '')) return true;
  }
  return false;
}

/** Why the running text will not do either, now that no call in the original agrees with it. */
function objectionTo(mapping: Mapping, call: ParsedCall): Failure | undefined {
  if (isOfCompilersHelper(mapping, call)) return UNMAPPED;
  const { target } = mapping.mappedRangeAt(call.row.anchor);
  // esbuild: `<b id={user} />` as `f("b", { id: user })`. The compiler wrote that call, as it does for a decorator.
  if (target !== undefined && '<@'.includes(mapping.original.text[target] ?? ' ')) return INDIRECT_CALL;
  if (mapping.unedited && (mapping.map.inline || mapping.minified)) {
    return mapping.original.outline.damage?.failure ?? AMBIGUOUS;
  }
  // tsc: `f(value)` as `f(old_js_1.value)`. With such a name, the difference is as likely its work as an edit.
  return argumentsOf(call.fragment.node).some((argument) =>
    wordsOf(argument).names.some(({ name }) => looksMadeUp(name)),
  )
    ? STALE_SOURCE
    : undefined;
}

/** For the tools whose maps leave a call out or mislead. They move no call to another function. */
function byOrder(map: SourceMap, source: Source, call: ParsedCall): Original | undefined {
  const nearest = map.segments.row(map.indexAt(call.row.anchor));
  const original = nearest && map.sourceOf(nearest);
  const found = original && findByOrder(new Mapping(map, undefined, source, original, call.row.anchor), call);
  return (
    found && {
      ownership: ownershipAt(original, found.row.anchor),
      call: { ...found, source: original, compiled: false },
    }
  );
}

/** An original that has a map of its own is the running text of the next step, which looks all over it. */
function excerptFor(call: ParsedCall, mapping: Mapping): Source {
  const { original } = mapping;
  if (original.isOutlined || mapOf(original)) return original;
  return original.near(placesOf(mapping, call).filter((place) => place !== undefined));
}

/** With `inExcerpt`, the source that this leads to may have an outline of little more than the call and its owner. */
export function toOriginal(
  source: Source,
  call: ParsedCall,
  ownership: Ownership,
  inExcerpt: boolean = false,
  depth: number = 0,
): Original {
  const map = depth < DEEPEST_MAP_NESTING ? mapOf(source) : NO_SOURCE;
  const compiled = !!(map || source.content.compiled || makerOf(source) || showsTool(call.fragment, source));
  const owner = ownerIn(ownership);
  const isOfHelper = compiled && isInside(source, call.row, (name) => OF_COMPILER.test(name));
  const asItIs: Original = {
    ownership: owner ? { ...owner, compiled } : ownership,
    call: isOfHelper ? UNMAPPED : { row: call.row, fragment: call.fragment, source, compiled },
  };
  if (!map || map instanceof Failure) return asItIs;
  const counted = byOrder(map, source, call);
  if (counted) return counted;
  if (hasShiftedLines(map, call.row.anchor)) return { ...asItIs, call: STALE_SOURCE };

  const segment = segmentOf(map, call);
  const original = segment && map.sourceOf(segment);
  let objection = segment || !map.segments.fits || map.segments.length === 0 ? undefined : UNMAPPED;
  if (original) {
    let mapping = new Mapping(map, segment, source, original, call.row.anchor);
    const excerpt = inExcerpt ? excerptFor(call, mapping) : original;
    if (excerpt !== original) mapping = new Mapping(map, segment, source, excerpt, call.row.anchor);
    const found = findOriginal(mapping, call);
    if (found && !(found instanceof Failure)) {
      if (hasOtherTarget(mapping, call.row, found.row)) return { ...asItIs, call: STALE_SOURCE };
      const further = toOriginal(
        excerpt,
        found,
        originalOwnership(mapping, ownership, found.row.anchor),
        inExcerpt,
        depth + 1,
      );
      return { ...further, isOptimised: further.isOptimised || mapping.minified };
    }
    objection = found ?? objectionTo(mapping, call);
    // The map and the original could have shown inlining, so nothing is taken on trust.
    if (objection && isMinifiedAt(map, call.row.anchor)) asItIs.ownership = INLINED;
  }
  if ((original || !segment) && passesArgumentsOn(call)) return { ...asItIs, call: AMBIGUOUS, isTransparent: true };
  if (objection) return { ...asItIs, call: objection };
  return hasFoldedValues(map, call.fragment) ? { ...asItIs, whyNotAsWritten: RENAMED } : asItIs;
}
