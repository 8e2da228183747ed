// A site is one position in one running script, with all that does not depend on which function is called there.
import {
  AMBIGUOUS,
  Failure,
  INDIRECT_CALL,
  MINIFIED,
  NO_CALLER,
  REWRITTEN,
  SYNTAX,
  TOO_LARGE,
} from '../../base/failure';
import { describeCall, type WrittenCall } from '../../reading/calls/call';
import { mergeableTwinsOf } from '../../reading/match/merging';
import { ownerIn, ownershipAt, toOriginal, type Original, type Ownership } from '../../reading/match/to-original';
import { isMinified } from '../../reading/minified/minified';
import { parseCall } from '../../reading/parsing/fragment';
import {
  callAt,
  callWithCalleeAt,
  functionAt,
  nameOfFunction,
  sharesPositionWithNextCall,
} from '../../reading/parsing/lookup';
import { CallFlag, FunctionFlag } from '../../reading/parsing/outline';
import { mapOf } from '../../reading/source/find-map';
import type { Source } from '../../reading/source/source';
import { argumentsOf, calleeOf, isFunction, lastName, resultOf, staticKey, unwrap } from '../../reading/tree/nodes';
import type { CallNode } from '../../reading/tree/nodes';
import { startsClass } from '../../reading/tree/tokens';
import type { Call } from '../answer/invocation';
import { FORMAT, hasRewrites } from '../from-marks/format';
import { isAtMadeUpSuper, isMadeUpConstructor, isRuntime, type Frame } from './frames/frame';
import { narrowed } from './narrowing';
import type { Located, Script } from './script';

/** What the call that runs shows, which a compiler may have made from a call of another form. */
interface RunningCall {
  /** Undefined for `Reflect.construct`, which looks like a method call. */
  constructs: boolean | undefined;
  /** Whether the code may coerce or iterate something at the position of the call. */
  consumed: boolean;
  /** Undefined for `f.call(…)` and `f.apply(…)`, which compilers write for calls of either kind. */
  hasReceiver: boolean | undefined;
  key: string | undefined;
  isLiteral: boolean;
}

export interface Found {
  call: WrittenCall;
  source: Source;
  compiled: boolean;
  /** Set if a tool has so changed the text that only the names of members are the author's. */
  alteration: Failure | undefined;
  precision: Located['precision'];
  running: RunningCall;
}

/** A call that is known to have started a function. */
export interface Link {
  call: Call;
  alteration: Failure | undefined;
  /** Whether it stands only if the count of the values received bears it out. */
  isUnproven: boolean;
  /** The text at each position that has been asked for. */
  texts: (string | undefined)[];
}

export interface Site {
  found?: Found;
  /** Why nothing was found. */
  failure: Failure;
  ownership?: Ownership;
  /** Why the next frame does not say what the owner was passed, if that shows from here. */
  obstacle?: Failure;
  /** Whether the frame only passes its arguments on, as an implicit constructor does. */
  isTransparent?: boolean;
  /** The name of a built-in function. */
  builtIn?: string;
  /** The record that the plugin wrote into the call. */
  record?: string;
  /** The `start` of the running function. */
  runningFunction?: number;
  /** What this site means for each function that was called from it, by that function or a site in it. */
  links: WeakMap<object, Link | Failure>;
}

export function emptySite(failure: Failure, more?: Partial<Site>): Site {
  return { failure, links: new WeakMap(), ...more };
}

function obstacleIn(ownership: Ownership, offset: number | undefined): Failure | undefined {
  if (!ownership || ownership instanceof Failure) return ownership;
  const { flags, body } = ownership.row;
  // The parameters of a generator are worked out when it is called, and its body when it is resumed.
  const isResumed = flags & FunctionFlag.generator && !(offset !== undefined && offset < body);
  return isResumed || flags & FunctionFlag.implicit ? INDIRECT_CALL : undefined;
}

/** When the host has mapped the frame, a function of another name is the only sign of inlining. */
function checkByName(ownership: Ownership, frame: Frame, isPrebuilt: boolean | undefined): Ownership {
  const owner = ownerIn(ownership);
  if (!owner || owner.row.flags & FunctionFlag.initializer) return ownership;
  const written = nameOfFunction(owner.source.outline, owner.row) ?? '';
  const running = frame.getFunctionName() ?? '';
  // An async function that was compiled to a generator runs without a name, as some others do on some engines.
  const mayBeNameless = !isPrebuilt && !(owner.row.flags & FunctionFlag.async);
  return running.includes(written) || (running === '' && mayBeNameless) ? owner : AMBIGUOUS;
}

function runningCallOf(node: CallNode, flags: number): RunningCall {
  const callee = unwrap(calleeOf(node));
  const isNew = node.type === 'NewExpression' || callee.type === 'Super';
  return {
    constructs: isNew || (lastName(callee) === 'construct' ? undefined : false),
    consumed: (flags & CallFlag.consumed) !== 0,
    hasReceiver:
      callee.type === 'MemberExpression' && (/^(call|apply)$/.test(lastName(callee) ?? '') ? undefined : true),
    key: lastName(callee),
    isLiteral: isFunction(resultOf(callee)),
  };
}

/** The plugin wraps the last argument, or all of them, in calls. The first argument of the innermost is the record. */
function recordIn(node: CallNode): string | undefined {
  const last = argumentsOf(node).at(-1);
  let inner = last && unwrap(last.type === 'SpreadElement' ? last.argument : last);
  const isWrapped = inner?.type === 'CallExpression';
  while (inner?.type === 'CallExpression') inner = inner.arguments[0];
  const text = isWrapped && inner ? staticKey(inner, true) : undefined;
  return text?.startsWith(FORMAT) ? text : undefined;
}

function siteWithoutCall({ source, offset }: Located): Site {
  const { damage } = source.outline;
  const ownership = mapOf(source) ? undefined : ownershipAt(source, offset);
  const isDamaged = damage && (damage.failure === TOO_LARGE || offset >= damage.start);
  return emptySite(isDamaged ? damage.failure : INDIRECT_CALL, { ownership, obstacle: obstacleIn(ownership, offset) });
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
    obstacle: obstacleIn(ownership, call instanceof Failure ? undefined : call.row.anchor),
    isTransparent,
    record: fragment && recordIn(fragment.node),
    runningFunction: functionAt(outline, row.anchor)?.start,
  });
  if (call instanceof Failure || (isMapped && sharesPositionWithNextCall(outline, row))) return site;
  if (isPrebuilt && mergeableTwinsOf(outline, row).length > 0) return site;
  const written = describeCall(call.source.outline, call.row, call.fragment);
  if (hasRewrites(written.text)) return { ...site, failure: REWRITTEN };
  site.found = {
    call: written,
    source: call.source,
    compiled: call.compiled,
    alteration: isMinified(call.source.outline, call.row) ? MINIFIED : original.alteration,
    precision,
    running: runningCallOf(fragment!.node, row.flags),
  };
  return site;
}

/** What was read from one function or statement stands only if nothing is in doubt. */
function isSettled({ found, record, ownership }: Site): boolean {
  const owner = ownerIn(ownership);
  const outline = found?.source.outline;
  const needsMoreText = outline?.extent && (outline.isBare || outline.renaming!.needsWholeModule);
  if (needsMoreText && !found!.alteration) return false;
  const isOwnerKnown = ownership === NO_CALLER || (!!owner && owner.wrapper === undefined);
  return record !== undefined || (found !== undefined && isOwnerKnown);
}

export function readSite(script: Script, frame: Frame): Site {
  if (isRuntime(frame)) return emptySite(NO_CALLER, { obstacle: NO_CALLER });
  if (isMadeUpConstructor(frame)) return emptySite(INDIRECT_CALL, { isTransparent: isAtMadeUpSuper(frame) });
  try {
    const located = script.locate(frame);
    if (located instanceof Failure) return emptySite(located);
    const source = narrowed(located, frame);
    const site = source && siteAt({ ...located, source }, frame);
    return site && isSettled(site) ? site : siteAt(located, frame);
  } catch (error) {
    // We run inside other people's error paths. A RangeError is an expression that nests too deeply for the stack.
    const failure = error instanceof RangeError ? TOO_LARGE : SYNTAX;
    return emptySite(failure, { obstacle: failure });
  }
}
