// Decides whether the call at a site is the one that started the function in the frame above it. A getter, a proxy
// trap or a coercion reports the position of a neighbouring call, and `f.call(x)` may or may not be the built-in.
import { AMBIGUOUS, Failure, INDIRECT_CALL, STALE_SOURCE } from '../../base/failure';
import type { Reading } from '../../reading/calls/call';
import { openSpreads } from '../../reading/calls/select';
import { subjectsOf, type Subjects } from '../../reading/calls/subjects';
import { ownerIn } from '../../reading/match/to-original';
import { parseCall } from '../../reading/parsing/fragment';
import { FunctionFlag } from '../../reading/parsing/outline';
import { ALL_KEYS, GETTER, HANDLER } from '../../reading/scopes/facts';
import { forwardedIn, mayHaveParameter, type Forwarded } from '../../reading/scopes/forwarding';
import { NO_FUNCTION, type Term } from '../../reading/scopes/terms';
import type { Source } from '../../reading/source/source';
import type { Call } from '../answer/invocation';
import { mayStandFor } from './bound-forms';
import { calleeIn, isNamed, type Callee } from './callee';
import { sourcesOf, weigh, type Verdict, type VerdictByOuterCall } from './evidence';
import { dropsTailCalls } from './frames/capture';
import type { Frame } from './frames/frame';
import type { SiteCall, Link, Site } from './site';
import { survivesTailCalls } from './tail-calls';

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
    source.definitions
      .storedUnder(direct.name!)
      .some(({ value }) => value.kind !== 'function' && value !== NO_FUNCTION);
  return callee.hasReceiver && shadowsBuiltIn() ? AMBIGUOUS : viaBuiltIn;
}

/** `new Proxy(f, { apply() {…} })` shows that it has none. A handler in a variable may get one later. */
function getTrapOf(handler: Term, { definitions }: Source): Term {
  const trap: Term = { kind: 'member', name: 'get', of: handler };
  if (handler.kind !== 'object') return trap;
  const stored = ['get', '__proto__', ALL_KEYS, undefined].flatMap(
    (key) => definitions.membersIn(handler).get(key) ?? [],
  );
  return stored.some(({ holder }) => holder.kind === 'object' && holder.start === handler.start) ? trap : NO_FUNCTION;
}

/**
 * In `shop.total(x)`, whether the read of `shop.total` may have run the function: as its getter, or as the `get` trap of a
 * proxy.
 */
function mayBeRunByLookup(found: SiteCall, reading: Reading, callee: Callee): boolean {
  // A minifier's names lead all over the file.
  if (!reading.readsProperty || found.whyNotAsWritten) return false;
  const isStored = (key: string, asCallee: (value: Term, source: Source) => Term): boolean =>
    sourcesOf(found, callee).some((source) =>
      source.definitions.storedUnder(key).some(({ value }) => mayStandFor(asCallee(value, source), source, callee)),
    );
  if (callee.method === 'get' && isStored(HANDLER, getTrapOf)) return true;
  if (reading.name === 'get' || callee.method === undefined) return false;
  // A bundle has hundreds of descriptors. A method gets into one only by its name, as in `{ get: cart.total }`.
  const isMethod = !!callee.written && (callee.written.row.flags & FunctionFlag.method) !== 0;
  const isStoredAsGet = (source: Source): boolean =>
    callee.names.some(
      (name) => name === 'get' || source.definitions.usagesOf(name).some(({ storedAs }) => storedAs === 'get'),
    );
  return (!isMethod || sourcesOf(found, callee).some(isStoredAsGet)) && isStored(GETTER, (getter) => getter);
}

function isCalledImplicitly(found: SiteCall, reading: Reading, callee: Callee): boolean {
  if (callee.names.some((name) => /^([gs]et |<)/.test(name))) return true;
  if (reading !== found.call.direct) return false;
  if (mayBeRunByLookup(found, reading, callee)) return true;
  if (isNamed(callee, reading.name)) return false;
  // `const { apply } = Reflect` and the like leave no frame.
  if (!reading.receiver && /^(call|apply|construct)$/.test(reading.name ?? '')) return true;
  // Neither do the functions of an addon or of the DOM, as in `element.addEventListener('click', check)`.
  const isPassed = reading.values.some(({ path }) => path?.steps.length === 0 && isNamed(callee, path.root));
  if (isPassed) return true;
  const isThatMethod = callee.method !== undefined && callee.method === reading.name;
  if (!callee.hasReceiver || (isThatMethod && !callee.names.some((name) => LOOKUP.test(name)))) return false;
  const names = callee.method === undefined ? callee.names : [...callee.names, callee.method];
  const mayLookUp = reading.readsProperty || (found.precision === 'mapped' && reading.receiver !== undefined);
  if (names.some((name) => PROTOCOL.test(name) || (mayLookUp && LOOKUP.test(name)))) return true;
  return found.running.consumed && callee.method === undefined && reading.kind !== 'new';
}

/** In `run(() => …)`, the arrow function is not what the call calls, though it runs right above it. */
function isWrittenInside({ source, call: { row } }: SiteCall, { written }: Callee): boolean {
  return written?.source.whole === source.whole && row.open < written.row.start && written.row.end < row.end;
}

/** SWC inlines `g` and moves the `f` that it called to its place. The map then points at the call of `g`. */
function isMovedToAnotherCall(found: SiteCall, reading: Reading, callee: Callee): boolean {
  return found.running.isLiteral && !reading.isLiteral && !mayStandFor(reading.term, found.source, callee);
}

/** Its functions reach the source only through the site, which may drop it. */
function callOf(site: Site, reading: Reading): Call {
  const { call, compiled } = site.found!;
  let forwarded: ReadonlyMap<string, Forwarded> | undefined;
  let subjects: Subjects | undefined;
  const findForwarded = (name: string): typeof forwarded => {
    const owner = site.whyNoCaller ? undefined : ownerIn(site.ownership);
    if (!owner) return new Map();
    const { outline } = owner.source;
    return mayHaveParameter(outline, owner.row, name) ? forwardedIn(outline, owner.row, call.row) : undefined;
  };
  const findSubjects = (): typeof subjects =>
    reading === call.direct && site.found ? subjectsOf(parseCall(site.found.source.outline, call.row)!) : undefined;
  return {
    text: call.text,
    assignedTo: call.assignedTo,
    caller: call.caller,
    slots: openSpreads(reading.values),
    file: site.found!.source.file,
    offset: call.row.start,
    compiled,
    coordinatesOf: (offset) => site.coordinatesOf?.(offset) ?? site.found!.source.coordinatesOf(offset),
    forwarded: (name) => (forwarded ??= findForwarded(name))?.get(name),
    subjects: () => (subjects ??= findSubjects()),
    // V8 is slow to add keys to an object that starts with a spread.
    ...reading,
  };
}

function linkBy(
  verdict: Verdict | VerdictByOuterCall,
  call: Call,
  whyNotAsWritten: Failure | undefined,
): Link | Failure {
  if (verdict === 'indirect') return INDIRECT_CALL;
  const byOuterSite = typeof verdict === 'string' ? undefined : new WeakMap();
  return { call, whyNotAsWritten, isUnproven: verdict !== 'direct', byOuterSite, texts: [] };
}

/**
 * `frame` and `site` are those of the called function. The function that `of` names has no site. `outer` has the site that
 * called the caller, or `undefined` if there is none. It is passed on a second try, after a link with `byOuterSite`.
 */
export function linkTo(caller: Site, frame: Frame, site: Site | undefined, outer?: [Site | undefined]): Link | Failure {
  const { found } = caller;
  if (!found) return caller.failure;
  const callee = calleeIn(frame, site);
  const reading = chooseReading(found, callee);
  if (reading instanceof Failure) return reading;

  if ((found.running.constructs ?? reading.kind === 'new') !== callee.isConstructor) return INDIRECT_CALL;
  if (isWrittenInside(found, callee) || isCalledImplicitly(found, reading, callee)) return INDIRECT_CALL;
  const weighed = weigh(found, reading, callee);
  const verdict = outer && typeof weighed === 'function' ? weighed(outer[0]?.found) : weighed;
  if (verdict === 'indirect') return INDIRECT_CALL;
  if (isMovedToAnotherCall(found, reading, callee)) return AMBIGUOUS;
  if (dropsTailCalls() && !survivesTailCalls(found, reading, callee)) return AMBIGUOUS;
  // Where a file could not be read or proved, `check(x)` counts only if the function that ran is named `check`.
  const needsName = found.precision === 'assumed' || (site !== undefined && !site.ownership && !site.isTransparent);
  if (needsName && !isNamed(callee, reading.name) && (callee.method ?? null) !== reading.name) {
    return site?.found ? AMBIGUOUS : (site?.failure ?? STALE_SOURCE);
  }
  return linkBy(verdict, callOf(caller, reading), found.whyNotAsWritten);
}
