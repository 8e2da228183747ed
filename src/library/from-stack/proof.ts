// A bound function leaves no frame, so after `warn = log.bind(null, 'warn')`, the call `warn(x)` looks as if `x` came
// first. The texts of a call are given on one of three grounds:
//
//   counted  The option `args` has as many values as the call has arguments. `answer/` sees to that, and asks nothing here.
//   traced   The callee leads to this very function.
//   named    The call uses a name of the function, and leaves no room for a bound argument. A trace overrules that.
import { Failure } from '../../base/failure';
import { noteIfStackIsFull, passingFaults } from '../../base/passing-faults';
import { stem } from '../../reading/tree/spellings';
import { leastCountOf } from '../answer/alignment';
import { siteOf } from './cache';
import { calleeIn, isNamed, mayBeInlinedInto, parameterCountOf, type Callee } from './callee';
import { stepFrom, type Step } from './callers';
import type { Ground, Link, SiteCall, Verdict } from './site';
import type { Stack } from './stack';
import { traceCallee } from './verdict';

const NO_GROUND: Ground = { verdict: 'bound', isMethod: false, isByName: false, names: [], parameters: undefined };

/** webpack and esbuild: `export function log() {}` as `n.d(t, { log: () => a })`. */
function isExportedAs(name: string, callee: Callee): boolean {
  const definitions = callee.running?.source.definitions;
  return !!definitions
    ?.storedUnder(name)
    .flatMap((value) => (value.kind === 'function' ? definitions.returnsOf(value) : []))
    .some((term) => term.kind === 'variable' && isNamed(callee, term.name));
}

/** A decorator does: `original.apply(this, args)`. */
function passesAllOn({ call }: Link): boolean {
  const path = call.slots.length === 1 ? call.slots[0]?.operand?.path : undefined;
  const parameter = path?.steps.length === 0 ? call.forwarded(path.root) : undefined;
  return !!parameter?.rest && parameter.position === 0;
}

function isCalledByName(found: SiteCall, link: Link, callee: Callee): boolean {
  const { source, running } = found;
  const { name, receiver } = link.reading;
  if (receiver && callee.method !== undefined && (name ?? callee.method) === callee.method) return true;
  // A bundler calls a function `assert2` or `assert$1` if another module has that name.
  const isOwn = (used: string | undefined): boolean =>
    isNamed(callee, used) || callee.names.some((own) => stem(own) === used);
  // After inlining, the call that runs may be that of another function than the original's.
  const ran = mayBeInlinedInto(found, callee) ? undefined : running.key;
  if (isOwn(name) || (!receiver && [source.outline.imports.get(name!), ran].some(isOwn))) return true;
  return passesAllOn(link) || (name !== undefined && isExportedAs(name, callee));
}

function calleeOf(stack: Stack, step: Step): Callee {
  return calleeIn(stack.frameAbove(step.index)!, step.callee ?? siteOf(stack.topFrame()!));
}

function findGround(stack: Stack, step: Step, link: Link): Ground {
  const caller = step.caller!;
  // The function that `of` names has no site yet. Most calls of it, and all of our own helpers, are traced without one.
  const unread = step.callee ? undefined : calleeIn(stack.topFrame()!, undefined);
  const isPlain = unread && unread.method === undefined && !passesAllOn(link);
  if (isPlain && traceCallee(caller, link.reading, unread) === 'direct') return { ...NO_GROUND, verdict: 'direct' };
  const callee = calleeOf(stack, step);
  const verdict = traceCallee(caller, link.reading, callee);
  const isMethod = !!link.reading.receiver && callee.method !== undefined;
  if (verdict === 'direct' && !isMethod && !passesAllOn(link)) return { ...NO_GROUND, verdict };
  const isByName = isCalledByName(caller.found!, link, callee);
  return { verdict, isMethod, isByName, names: callee.names, parameters: parameterCountOf(callee) };
}

/** Undefined if a fault has come between. An import that could not be opened just now may hold a bound function. */
function undisturbed<Result>(find: () => Result): Result | undefined {
  const faults = passingFaults();
  try {
    const result = find();
    return passingFaults() > faults ? undefined : result;
  } catch (error) {
    return void noteIfStackIsFull(error);
  }
}

export function groundOf(stack: Stack, step: Step): Ground {
  const link = step.link as Link;
  return (link.ground ??= undisturbed(() => findGround(stack, step, link))) ?? NO_GROUND;
}

/** For `log(x)` in `function run(log) {…}`: the trace goes on in the call of `run`, if that one is proven. */
function verdictByOuterCall(stack: Stack, step: Step): Verdict {
  const outer = stepFrom(stack, step.index);
  const { link, caller } = outer;
  if (link instanceof Failure) return 'unknown';
  const known = (groundOf(stack, step).byOuterCall ??= new WeakMap());
  if (!known.has(link)) {
    const passed = { ...link.reading.passed, from: { source: caller!.found!.source.whole } };
    const verdict = undisturbed(() =>
      traceCallee(step.caller!, (step.link as Link).reading, calleeOf(stack, step), passed),
    );
    known.set(link, verdict ?? 'bound');
  }
  const verdict = known.get(link)!;
  if (verdict !== 'direct') return verdict;
  const isOuterProven = isAlwaysProven(groundOf(stack, outer), leastCountOf(link.call.slots), false);
  return isOuterProven || groundOf(stack, outer).verdict === 'direct' ? verdict : 'unknown';
}

function leavesNoRoom({ isByName, parameters }: Ground, written: number, isFirstAlone: boolean): boolean {
  return isByName && parameters !== undefined && (written >= parameters || isFirstAlone);
}

/** Undefined where that differs from run to run. */
export function isAlwaysProven(ground: Ground, written: number, isFirstAlone: boolean): boolean | undefined {
  const { verdict, isMethod } = ground;
  const isNamed = leavesNoRoom(ground, written, isFirstAlone);
  if (verdict === 'direct') return isNamed || !isMethod || undefined;
  if (verdict === 'handed-in') return (isNamed && isMethod) || undefined;
  return verdict === 'unknown' && isNamed;
}

/** A wrapper that passes on all its values has the name and the room of the function that it wraps. */
function groundThroughWrappers(stack: Stack, step: Step): Ground {
  const ground = groundOf(stack, step);
  let wrapped = step;
  while (wrapped.inner && !(wrapped.inner.link instanceof Failure) && passesAllOn(wrapped.inner.link)) {
    wrapped = wrapped.inner;
  }
  if (wrapped === step) return ground;
  const { names, parameters } = groundOf(stack, wrapped);
  return { ...ground, parameters, isByName: ground.isByName || names.includes((step.link as Link).reading.name!) };
}

/** Whether a call is traced or named. It has at least `written` arguments. */
export function isProven(stack: Stack, step: Step, written: number, isFirstAlone: boolean): boolean {
  const ground = groundThroughWrappers(stack, step);
  const always = isAlwaysProven(ground, written, isFirstAlone);
  if (always !== undefined) return always;
  const verdict = ground.verdict === 'handed-in' ? verdictByOuterCall(stack, step) : ground.verdict;
  if (verdict === 'bound' || verdict === 'trap') return false;
  if (leavesNoRoom(ground, written, isFirstAlone)) return true;
  // A method that has been rebound in place since the trace is no longer its receiver's.
  return verdict === 'direct' && (!ground.isMethod || !!stack.frameAbove(step.index)!.getMethodName());
}
