// A site is one position in one running script, with all that does not depend on which function is called there.
import {
  AMBIGUOUS,
  Failure,
  INDIRECT_CALL,
  MINIFIED,
  NO_CALLER,
  RENAMED,
  REWRITTEN,
  SYNTAX,
  TOO_LARGE,
} from '../../base/failure';
import { noteIfStackIsFull } from '../../base/passing-faults';
import { describeCall, type Reading, type WrittenCall } from '../../reading/calls/call';
import type { ParsedCall } from '../../reading/match/find-original';
import { mergeableTwinsOf } from '../../reading/match/merging';
import {
  ownerIn,
  ownershipAt,
  toOriginal,
  type Original,
  type Owner,
  type Ownership,
} from '../../reading/match/to-original';
import { isMinified } from '../../reading/calls/minified';
import { parseCall } from '../../reading/parsing/fragment';
import {
  callAt,
  callWithCalleeAt,
  functionAt,
  nameOfFunction,
  sharesPositionWithNextCall,
} from '../../reading/parsing/lookup';
import { CallFlag, FunctionFlag, type Outline } from '../../reading/parsing/outline';
import { termOf, type Term } from '../../reading/scopes/terms';
import { mapOf } from '../../reading/source/find-map';
import type { Segment } from '../../reading/source/segments';
import type { Source } from '../../reading/source/source';
import type { Meaning } from '../../reading/tracing/trace';
import type { Span } from '../../reading/tree/lines';
import { calleeOf, isFunction, lastName, resultOf, unwrap } from '../../reading/tree/nodes';
import { LONGEST_MANGLED_NAME } from '../../reading/tree/spellings';
import { startsClass } from '../../reading/tree/tokens';
import type { Call } from '../answer/invocation';
import { FORMAT } from '../from-marks/format';
import { compiledCallOf, originalFileAt, type CompiledCall } from './compiled-call';
import { dropsTailCalls } from './frames/capture';
import { isAtMadeUpSuper, isMadeUpConstructor, isRuntime, type Frame } from './frames/frame';
import { hasRewrites, recordIn } from './rewrites';
import type { Located, Script } from './script';

/** The call that runs, whose form may differ from the original's. tsc: `check(x)` as `(0, guards_1.check)(x)`. */
interface RunningCall {
  /** Undefined for `Reflect.construct`, which looks like a method call. */
  constructs: boolean | undefined;
  /** True for `` `${f()}` `` and `[...f()]`, where V8 gives `toString` or `next` the position of the call. */
  consumed: boolean;
  /** Undefined for `f.call(…)` and `f.apply(…)`, which compilers write for calls of either kind. */
  hasReceiver: boolean | undefined;
  key: string | undefined;
  isLiteral: boolean;
  /** Its callee, in the script that runs. */
  term: Term;
  source: Source;
  /** The function around it there. */
  owner: Owner | undefined;
}

/** The call at a site: `call` as it is written in `source`, and `running` as the engine ran it. */
export interface SiteCall {
  call: WrittenCall;
  source: Source;
  /** Set if there is no original. */
  compiled: CompiledCall | undefined;
  isOptimised: boolean;
  /** Set for a minifier's `t(e.total)`, in which only the names of members are the author's. */
  whyNotAsWritten: Failure | undefined;
  precision: Located['precision'];
  running: RunningCall;
}

/** What a trace says of a callee. `direct`: it is this very function, or else one that would have a frame of its own. */
export type Verdict = 'direct' | Extract<Meaning, 'bound' | 'trap' | 'handed-in' | 'unknown'>;

/** What the source says of whether the arguments of a call are the values that arrive. */
export interface Ground {
  verdict: Verdict;
  /** Whether the call uses a name of the function, or is a wrapper's that passes on all that it received. */
  isByName: boolean;
  names: readonly string[];
  /** How many parameters the function has, unless it takes any number of values. */
  parameters: number | undefined;
  /** Whether the function ran as a method that its receiver holds. */
  isMethod: boolean;
  /** For a callee that is handed in: the verdict for each call that hands it in. */
  byOuterCall?: WeakMap<Link, Verdict>;
}

/** A call that has started a function, perhaps by way of a bound one. */
export interface Link {
  call: Call;
  reading: Reading;
  whyNotAsWritten: Failure | undefined;
  /** True for `cache.get(key)` where the `get` trap of a proxy may be what ran. Only the count of the values can tell. */
  needsCount: boolean;
  /** Worked out by the first question that has no count. */
  ground?: Ground;
}

export interface Site {
  found?: SiteCall;
  /** The reason to give if `found` is undefined. */
  failure: Failure;
  ownership?: Ownership;
  /** The file whose edge `follow` stops at. */
  module?: string | undefined;
  /** Set inside a getter or a generator's body, where the frame below is `it.next()` or no call at all. */
  whyNoCaller?: Failure;
  /** Whether the frame only passes its arguments on, as an implicit constructor does. */
  isTransparent?: boolean;
  /** The name of a built-in function. */
  builtIn?: string;
  /** The record that the plugin wrote into the call. */
  record?: string;
  /** The `start` of the running function. */
  runningFunction?: number;
  /** Whether it is in an async function that runs as a generator, inside a wrapper. */
  isInWrapper?: boolean;
  /** Whether it was read through a map alone, though the text that runs could be had. */
  isProvisional?: boolean;
  /** Where it was seen, in a script that may run again at another place. */
  lineAndColumn?: number;
  /** `handler(x)` may call many functions. Each has its own link, by that function or by a site inside it. */
  links: WeakMap<object, Link | Failure>;
}

export function emptySite(failure: Failure, more?: Partial<Site>): Site {
  return { failure, links: new WeakMap(), ...more };
}

function whyNoCallerIn(ownership: Ownership, offset: number | undefined): Failure | undefined {
  if (!ownership || ownership instanceof Failure) return ownership;
  const { flags, body } = ownership.row;
  // The parameters of a generator are worked out when it is called, and its body when it is resumed.
  const isResumed = flags & FunctionFlag.generator && !(offset !== undefined && offset < body);
  return isResumed || flags & FunctionFlag.implicit ? INDIRECT_CALL : undefined;
}

/** On Deno and Bun, a frame named `outer` at a position inside `inner` is the only sign that `inner` was inlined. */
function checkByName(ownership: Ownership, frame: Frame, isPrebuilt: boolean | undefined): Ownership {
  const owner = ownerIn(ownership);
  if (!owner || owner.row.flags & FunctionFlag.initializer) return ownership;
  const written = nameOfFunction(owner.source.outline, owner.row) ?? '';
  const running = frame.getFunctionName() ?? '';
  // An async function that was compiled to a generator runs without a name, as some others do on some engines.
  const mayBeNameless = !isPrebuilt && !(owner.row.flags & FunctionFlag.async);
  // Bun maps only what it has built itself, and its minifier renames functions but inlines none.
  const isMangled = dropsTailCalls() && running !== '' && running.length <= LONGEST_MANGLED_NAME;
  return running.includes(written) || isMangled || (running === '' && mayBeNameless) ? owner : AMBIGUOUS;
}

function runningCallOf(source: Source, { row: { flags, anchor }, fragment: { node, shift } }: ParsedCall): RunningCall {
  const callee = unwrap(calleeOf(node));
  const isNew = node.type === 'NewExpression' || callee.type === 'Super';
  return {
    constructs: isNew || (lastName(callee) === 'construct' ? undefined : false),
    consumed: (flags & CallFlag.consumed) !== 0,
    hasReceiver:
      callee.type === 'MemberExpression' && (/^(call|apply)$/.test(lastName(callee) ?? '') ? undefined : true),
    key: lastName(callee),
    isLiteral: isFunction(resultOf(callee)),
    term: termOf(callee, shift),
    source,
    owner: ownerIn(ownershipAt(source, anchor)),
  };
}

function siteWithoutCall({ source, offset }: Located): Site {
  const { damage } = source.outline;
  const ownership = mapOf(source) ? undefined : ownershipAt(source, offset);
  const isDamaged = damage && (damage.failure === TOO_LARGE || offset >= damage.start);
  return emptySite(isDamaged ? damage.failure : INDIRECT_CALL, {
    ownership,
    whyNoCaller: whyNoCallerIn(ownership, offset),
  });
}

function siteAt(located: Located, frame: Frame): Site {
  const { source, offset, precision, isPrebuilt } = located;
  const { outline } = source;
  const isMapped = precision === 'mapped';
  const row = isMapped ? callWithCalleeAt(outline, offset) : callAt(outline, offset);
  const isImplicitConstructor = (!row || isMapped) && frame.isConstructor() && startsClass(source.text, offset);
  if (isImplicitConstructor) return emptySite(INDIRECT_CALL, { isTransparent: true });
  if (!row) return siteWithoutCall(located);

  const fragment = parseCall(outline, row);
  const running = ownershipAt(source, row.anchor);
  const owned = precision === 'exact' ? running : checkByName(running, frame, isPrebuilt);
  const original: Original = fragment
    ? toOriginal(source, { row, fragment }, owned, true)
    : { ownership: owned, call: SYNTAX };
  const { call, ownership, isTransparent } = original;
  const site = emptySite(call instanceof Failure ? call : AMBIGUOUS, {
    ownership,
    whyNoCaller: whyNoCallerIn(ownership, call instanceof Failure ? undefined : call.row.anchor),
    isTransparent,
    isInWrapper: ownerIn(ownership)?.wrapper !== undefined,
    record: fragment && recordIn(fragment.node),
    runningFunction: functionAt(outline, row.anchor)?.start,
  });
  // A question that the plugin has rewritten has no text, and still has a home.
  if (source.mentions(FORMAT)) site.module = originalFileAt(source, row.anchor);
  if (call instanceof Failure || (isMapped && sharesPositionWithNextCall(outline, row))) return site;
  if (isPrebuilt && mergeableTwinsOf(outline, row).length > 0) return site;
  if (hasRewrites(call.source, call.fragment.node)) return { ...site, failure: REWRITTEN };
  const written = describeCall(call.source.outline, call.row, call.fragment);
  const readMore = (spans?: Span[]): Outline => (spans ? call.source.near(spans) : call.source.whole).outline;
  const minified = isMinified(call.source.outline, call.row, readMore) ? MINIFIED : undefined;
  const compiled = call.compiled ? compiledCallOf(written, call.source) : undefined;
  site.module = compiled ? originalFileAt(call.source, call.row.anchor) : call.source.file;
  site.found = {
    call: compiled && !minified ? compiled.call : written,
    source: call.source,
    compiled: minified ? undefined : compiled,
    whyNotAsWritten: minified ?? original.whyNotAsWritten ?? (compiled?.doubts.inArguments ? RENAMED : undefined),
    isOptimised: !!original.isOptimised,
    precision,
    running: runningCallOf(source, { row, fragment: fragment! }),
  };
  return site;
}

/** A view of the running text in which only the code around the frame is outlined. */
function excerptAt({ source, offset, precision }: Located): Source {
  if (precision === 'mapped') return source;
  const map = mapOf(source);
  if (!map || map instanceof Failure) return source.forCallAt([[offset, offset]]);
  // In a coarse map, the calls that are mapped to one place are told apart by counting them all.
  const own = map.segments.row(map.indexAt(offset));
  const reachOf = (step: number): number | undefined => {
    let index = map.indexAt(offset);
    const isAlike = (other?: Segment): boolean => !!other && other.line === own?.line && other.column === own.column;
    while (isAlike(map.segments.row(index))) index += step;
    return map.segments.row(index)?.offset;
  };
  return source.around([[reachOf(-1) ?? 0, Math.max(offset, reachOf(1) ?? source.text.length)]]);
}

export function readSite(script: Script, frame: Frame, needsRunningText?: boolean): Site {
  if (isRuntime(frame)) return emptySite(NO_CALLER, { whyNoCaller: NO_CALLER });
  if (isMadeUpConstructor(frame)) return emptySite(INDIRECT_CALL, { isTransparent: isAtMadeUpSuper(frame) });
  try {
    const mapped = needsRunningText ? undefined : script.locateByNodesMap(frame);
    if (mapped) return Object.assign(siteAt(mapped, frame), { isProvisional: true });
    const located = script.locate(frame);
    if (located instanceof Failure) return emptySite(located);
    return siteAt({ ...located, source: excerptAt(located) }, frame);
  } catch (error) {
    noteIfStackIsFull(error);
    // We run inside other people's error paths. A RangeError is an expression that nests too deeply for the stack.
    const failure = error instanceof RangeError ? TOO_LARGE : SYNTAX;
    return emptySite(failure, { whyNoCaller: failure });
  }
}
