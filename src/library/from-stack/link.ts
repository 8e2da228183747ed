// Decides whether the call at a site is the one that started the function in the frame above it. A getter, a proxy
// trap or a coercion reports the position of a neighbouring call, and `f.call(x)` may or may not be the built-in.
import { AMBIGUOUS, Failure, INDIRECT_CALL, STALE_SOURCE } from '../../base/failure';
import type { Reading } from '../../reading/calls/call';
import { openSpreads } from '../../reading/calls/select';
import { subjectsOf, type Subjects } from '../../reading/calls/subjects';
import { ownerIn } from '../../reading/match/to-original';
import { parseCall } from '../../reading/parsing/fragment';
import { forwardedIn, isOutsideGuards, mayHaveParameter, type Forwarded } from '../../reading/scopes/forwarding';
import { NO_FUNCTION } from '../../reading/scopes/terms';
import { GLOBAL_OBJECT } from '../../reading/tree/known-names';
import type { Call } from '../answer/invocation';
import { calleeIn, isCallee, isNamed, mayBeInlinedInto, parameterCountOf, type Callee } from './callee';
import { dropsTailCalls } from './frames/capture';
import type { Frame } from './frames/frame';
import type { SiteCall, Link, Site, Verdict } from './site';
import { survivesTailCalls } from './tail-calls';
import { meaningsOf, traceCallee } from './verdict';

/** The language calls these by itself: `${order}` runs `toString` at the position of a call nearby. */
const PROTOCOL = /^(toString|valueOf|next|return|throw|apply|construct|\[Symbol\..*)$/;
/** A proxy's traps run while `proxy.check` is read, and V8 gives them the position of the call `proxy.check(x)`. */
const LOOKUP = /^(get|has)$/;

/** Chooses between a method that is named `call` or `apply`, and the built-in one. */
function chooseReading({ call, source }: SiteCall, callee: Callee): Reading | Failure {
  const { direct, viaBuiltIn } = call;
  if (!viaBuiltIn) return direct;
  const isOwnMethod = isNamed(callee, direct.name) || callee.method === direct.name;
  if (isNamed(callee, viaBuiltIn.name) && callee.method !== direct.name) return viaBuiltIn;
  // `f.call.call(...)` and `Function.prototype.apply.call(...)` shift the arguments twice.
  if (viaBuiltIn.name === 'call' || viaBuiltIn.name === 'apply') return isOwnMethod ? viaBuiltIn : INDIRECT_CALL;
  if (isOwnMethod) {
    // `original.call(this, x)` can be the built-in after all, on a method that is named `call`.
    return viaBuiltIn.receiver?.text === 'this' || callee.hasReceiver === false ? AMBIGUOUS : direct;
  }
  const shadowsBuiltIn = (): boolean =>
    source.definitions.storedUnder(direct.name!).some((value) => value.kind !== 'function' && value !== NO_FUNCTION);
  return callee.hasReceiver && shadowsBuiltIn() ? AMBIGUOUS : viaBuiltIn;
}

function isCalledImplicitly(found: SiteCall, reading: Reading, callee: Callee): boolean {
  if (callee.names.some((name) => /^([gs]et |<)/.test(name))) return true;
  if (reading !== found.call.direct) return false;
  if (isNamed(callee, reading.name)) return false;
  // The functions of an addon or of the DOM leave no frame, as in `element.addEventListener('click', check)`.
  const isPassed = reading.values.some(({ path }) => path?.steps.length === 0 && isNamed(callee, path.root));
  if (isPassed) return true;
  const isThatMethod = callee.method !== undefined && callee.method === reading.name;
  if (!callee.hasReceiver || (isThatMethod && !callee.names.some((name) => LOOKUP.test(name)))) return false;
  const names = callee.method === undefined ? callee.names : [...callee.names, callee.method];
  const mayLookUp = reading.readsProperty || (found.precision === 'mapped' && reading.receiver !== undefined);
  if (names.some((name) => PROTOCOL.test(name) || (mayLookUp && LOOKUP.test(name)))) return true;
  return found.running.consumed && callee.method === undefined && reading.kind !== 'new';
}

/** `invoke(f, null, [x])` may be `Reflect.apply`, and `task.run(f)` a native method that gives `f` no receiver. */
function mayBeCalledByBuiltIn({ running, precision, call }: SiteCall, reading: Reading, callee: Callee): boolean {
  if (reading !== call.direct || callee.isConstructor) return false;
  const { receiver, values, name } = reading;
  if (!running.hasReceiver) {
    const [target, self] = values;
    const passesReceiver = !!target?.path && (!!self?.nothing || self?.text === 'this');
    return values.length === 3 && !isNamed(callee, name) && (passesReceiver || /apply$/i.test(name ?? ''));
  }
  // The global object counts as no receiver.
  const isOnGlobal = GLOBAL_OBJECT.test(receiver?.text.split('.').at(-1) ?? '');
  return precision === 'exact' && callee.hasReceiver === false && !isOnGlobal;
}

/** In `run(() => …)`, the arrow function is not what the call calls, though it runs right above it. */
function isWrittenInside({ source, call: { row } }: SiteCall, { written }: Callee): boolean {
  return written?.source.whole === source.whole && row.open < written.row.start && written.row.end < row.end;
}

/**
 * A minifier inlines `g`, and the map then points at the call of `g` for the call of `f` that was in it. SWC also moves `f`
 * itself there.
 */
function isMovedToAnotherCall(found: SiteCall, reading: Reading, callee: Callee): boolean {
  const { running, source } = found;
  const isMoved = running.isLiteral && !reading.isLiteral;
  if (!isMoved && !mayBeInlinedInto(found, callee)) return false;
  const meanings = meaningsOf(reading.term, source, callee);
  if (meanings.some((meaning) => isCallee(meaning, callee))) return false;
  const isKnown = meanings.length > 0 && meanings.every((meaning) => typeof meaning === 'object');
  const isByName = [reading.name, source.outline.imports.get(reading.name!)].some((name) => isNamed(callee, name));
  return isMoved ? isKnown || !isByName : isKnown && !isByName;
}

function callOf(site: Site, reading: Reading): Call {
  const { call, compiled, source } = site.found!;
  let forwarded: ReadonlyMap<string, Forwarded> | undefined;
  let subjects: Subjects | undefined;
  const findForwarded = (name: string): typeof forwarded => {
    const owner = site.whyNoCaller ? undefined : ownerIn(site.ownership);
    if (!owner) return new Map();
    const { outline, analysed } = owner.source;
    return mayHaveParameter(outline, owner.row, name) ? forwardedIn(outline, owner.row, call.row, analysed) : undefined;
  };
  const findSubjects = (): typeof subjects =>
    reading === call.direct ? subjectsOf(compiled?.fragment ?? parseCall(source.outline, call.row)!) : undefined;
  return {
    text: call.text,
    assignedTo: call.assignedTo,
    caller: call.caller,
    slots: openSpreads(reading.values),
    file: source.file,
    module: site.module ?? null,
    isOutsideGuards: isOutsideGuards(source.outline, call.row),
    offset: call.row.start,
    compiled: !!compiled,
    coordinatesOf: (offset) => source.coordinatesOf(offset),
    forwarded: (name) => (forwarded ??= findForwarded(name))?.get(name),
    subjects: () => (subjects ??= findSubjects()),
    // V8 is slow to add keys to an object that starts with a spread.
    ...reading,
    ...(compiled?.doubts.inCallee && { receiver: undefined, root: undefined, hasMadeUpCallee: compiled.doubts.inText }),
  };
}

/** `frame` and `site` are those of the called function. The function that `of` names has no site. */
export function linkTo(caller: Site, frame: Frame, site: Site | undefined): Link | Failure {
  const { found } = caller;
  if (!found) return caller.failure;
  const callee = calleeIn(frame, site);
  const reading = chooseReading(found, callee);
  if (reading instanceof Failure) return reading;

  if ((found.running.constructs ?? reading.kind === 'new') !== callee.isConstructor) return INDIRECT_CALL;
  if (isWrittenInside(found, callee) || isCalledImplicitly(found, reading, callee)) return INDIRECT_CALL;
  const trace = (): Verdict => traceCallee(caller, reading, callee);
  if (reading.isShifted || (mayBeCalledByBuiltIn(found, reading, callee) && trace() !== 'direct')) return INDIRECT_CALL;
  if (isMovedToAnotherCall(found, reading, callee)) return AMBIGUOUS;
  if (dropsTailCalls() && !survivesTailCalls(found, reading, callee)) return AMBIGUOUS;
  // Where a file could not be read or proved, `check(x)` counts only if the function that ran is named `check`.
  const needsName = found.precision === 'assumed' || (site !== undefined && !site.ownership && !site.isTransparent);
  if (needsName && !isNamed(callee, reading.name) && (callee.method ?? null) !== reading.name) {
    return site?.found ? AMBIGUOUS : (site?.failure ?? STALE_SOURCE);
  }
  // The handler of a proxy holds its trap under `get`, as a cache does its method. A trap needs its second parameter.
  const ofGet = reading.name === 'get' && callee.method === 'get' ? trace() : 'direct';
  const needsCount = ofGet === 'trap' || (ofGet !== 'direct' && parameterCountOf(callee) !== 1);
  return { call: callOf(caller, reading), reading, whyNotAsWritten: found.whyNotAsWritten, needsCount };
}
