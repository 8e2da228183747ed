// Decides whether the call at a site is the one that started the function in the frame above it. A getter, a proxy
// trap or a coercion reports the position of a neighbouring call, and `f.call(x)` may or may not be the built-in.
import { AMBIGUOUS, Failure, INDIRECT_CALL, STALE_SOURCE } from '../../base/failure';
import type { Reading } from '../../reading/calls/call';
import { openSpreads } from '../../reading/calls/select';
import { subjectsOf, type Subjects } from '../../reading/calls/subjects';
import { ownerIn } from '../../reading/match/to-original';
import { parseCall } from '../../reading/parsing/fragment';
import { forwardedIn, type Forwarded } from '../../reading/scopes/forwarding';
import type { Call } from '../answer/invocation';
import { calleeIn, isNamed, type Callee } from './callee';
import { mayStandFor, sourcesOf, weigh } from './evidence';
import { dropsTailCalls } from './frames/capture';
import type { Frame } from './frames/frame';
import type { Found, Link, Site } from './site';
import { survivesTailCalls } from './tail-calls';

/** The language calls these by itself, at the position of whatever it was doing. */
const PROTOCOL = /^(toString|valueOf|next|return|throw|apply|construct|\[Symbol\..*)$/;
/** These run while a property is looked up, and V8 gives that the position of the call after it. */
const LOOKUP = /^(get|has)$/;

/** Chooses between a method that is named `call` or `apply`, and the built-in one. */
function chooseReading({ call, source }: Found, callee: Callee): Reading | Failure {
  const { direct, forwarded, row } = call;
  if (!forwarded) return direct;
  const isOwnMethod = isNamed(callee, direct.name) || callee.method === direct.name;
  if (isNamed(callee, forwarded.name) && callee.method !== direct.name) return forwarded;
  // `f.call.call(...)` and `Function.prototype.apply.call(...)` shift the arguments twice.
  if (forwarded.name === 'call' || forwarded.name === 'apply') return isOwnMethod ? forwarded : INDIRECT_CALL;
  if (isOwnMethod) {
    // `original.call(this, x)` can be the built-in after all, on a method that is named `call`.
    return forwarded.receiver?.text === 'this' || callee.hasReceiver === false ? AMBIGUOUS : direct;
  }
  const shadowsBuiltIn = (): boolean => source.definitions.at(`.${direct.name}`, row.anchor).length > 0;
  return callee.hasReceiver && shadowsBuiltIn() ? AMBIGUOUS : forwarded;
}

/** Whether reading the callee's own key may have run the function: as its getter, or as the `get` trap of a proxy. */
function mayBeRunByLookup(found: Found, reading: Reading, callee: Callee): boolean {
  if (!reading.readsProperty) return false;
  const mentions = (words: string): boolean => sourcesOf(found, callee).some((source) => source.mentions(words));
  const isOnPlainObject = callee.receiverType === 'Object' || callee.hasReceiver === undefined;
  if (callee.method === 'get' && isOnPlainObject && mentions('Proxy')) return true;
  return callee.names.some((name) => mentions(`get: ${name}`));
}

function isCalledImplicitly(found: Found, reading: Reading, callee: Callee): boolean {
  if (callee.names.some((name) => /^([gs]et |<)/.test(name))) return true;
  if (reading !== found.call.direct) return false;
  if (mayBeRunByLookup(found, reading, callee)) return true;
  if (isNamed(callee, reading.name)) return false;
  // `const { apply } = Reflect` and the like leave no frame.
  if (!reading.receiver && /^(call|apply|construct)$/.test(reading.name ?? '')) return true;
  // Neither do the functions of an addon or of the DOM, when they call back.
  const isPassed = reading.values.some(({ path }) => path?.steps.length === 0 && isNamed(callee, path.root));
  if (isPassed) return true;
  const isThatMethod = callee.method !== undefined && callee.method === reading.name;
  if (!callee.hasReceiver || (isThatMethod && !callee.names.some((name) => LOOKUP.test(name)))) return false;
  const names = callee.method === undefined ? callee.names : [...callee.names, callee.method];
  const mayLookUp = reading.readsProperty || (found.precision === 'mapped' && reading.receiver !== undefined);
  if (names.some((name) => PROTOCOL.test(name) || (mayLookUp && LOOKUP.test(name)))) return true;
  return found.running.consumed && callee.method === undefined && reading.kind !== 'new';
}

/** A callback written inside the call's own arguments is not what the call calls. */
function isWrittenInside({ source, call: { row } }: Found, { written }: Callee): boolean {
  return written?.source.whole === source.whole && row.open < written.row.start && written.row.end < row.end;
}

/** SWC inlines `g` and moves the `f` that it called to its place. The map then points at the call of `g`. */
function isMovedToAnotherCall(found: Found, reading: Reading, callee: Callee): boolean {
  return found.running.isLiteral && !reading.isLiteral && !mayStandFor(found, reading, callee);
}

function callOf({ found, ownership, obstacle }: Site, reading: Reading): Call {
  const { call, source, compiled } = found!;
  const owner = obstacle ? undefined : ownerIn(ownership);
  let forwarded: ReadonlyMap<string, Forwarded> | undefined;
  let subjects: Subjects | undefined;
  return {
    ...reading,
    text: call.text,
    assignedTo: call.assignedTo,
    caller: call.caller,
    slots: openSpreads(reading.values),
    file: source.file,
    offset: call.row.start,
    compiled,
    coordinatesOf: (offset) => source.coordinatesOf(offset),
    forwarded: (name) => owner && (forwarded ??= forwardedIn(owner.source.outline, owner.row, call.row)).get(name),
    subjects: () =>
      reading === call.direct ? (subjects ??= subjectsOf(parseCall(source.outline, call.row)!)) : undefined,
  };
}

/** `site` is the site of the called function's own frame, if that was needed to get here. */
export function linkTo(caller: Site, frame: Frame, site: Site | undefined): Link | Failure {
  const { found } = caller;
  if (!found) return caller.failure;
  const callee = calleeIn(frame, site);
  const reading = chooseReading(found, callee);
  if (reading instanceof Failure) return reading;

  if ((found.running.constructs ?? reading.kind === 'new') !== callee.isConstructor) return INDIRECT_CALL;
  if (isWrittenInside(found, callee) || isCalledImplicitly(found, reading, callee)) return INDIRECT_CALL;
  const verdict = weigh(found, reading, callee);
  if (verdict === 'indirect') return INDIRECT_CALL;
  if (isMovedToAnotherCall(found, reading, callee)) return AMBIGUOUS;
  if (dropsTailCalls() && !survivesTailCalls(found, reading, callee)) return AMBIGUOUS;
  // With no text to check one side by, the names have to agree.
  const needsName = found.precision === 'assumed' || (site !== undefined && !site.ownership && !site.isTransparent);
  if (needsName && !isNamed(callee, reading.name) && (callee.method ?? null) !== reading.name) {
    return site?.found ? AMBIGUOUS : (site?.failure ?? STALE_SOURCE);
  }
  return { call: callOf(caller, reading), alteration: found.alteration, isUnproven: verdict === 'unproven', texts: [] };
}
