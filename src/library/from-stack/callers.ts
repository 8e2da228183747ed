// Walks down the stack from a running function to the call that started it.
import { AMBIGUOUS, DISTURBED, Failure, INDIRECT_CALL, NO_CALLER, TOO_LARGE } from '../../base/failure';
import { noteIfStackIsFull, passingFaults } from '../../base/passing-faults';
import type { AnyFunction } from '../../base/types';
import { ownerIn, type Owner } from '../../reading/match/to-original';
import { LABELS } from '../../reading/tree/known-names';
import { dropsTailCalls } from './frames/capture';
import { functionNameOf } from './frames/frame';
import { linkTo } from './link';
import type { Link, Site } from './site';
import type { Stack } from './stack';
import { functionBehind } from './tail-calls';

/** The function above the first frame, which the `of` option names. */
export const TOP = -1;
/** Async helpers put about five frames between a function's body and its caller. */
const MOST_HELPER_FRAMES = 12;

/** The step on the stack from a function to its caller. */
export interface Step {
  /** The site in the function that was called; undefined for `TOP`. */
  callee: Site | undefined;
  /** The frame that made the call, and its site. */
  index: number;
  caller: Site | undefined;
  link: Link | Failure;
  /** Under `follow`: the step that led here. */
  inner?: Step;
}

export function noStep(failure: Failure, callee?: Site): Step {
  return { callee, index: Infinity, caller: undefined, link: failure };
}

/**
 * An async function that was compiled to a generator is started from the executor of a new promise, and resumed from
 * elsewhere. Gives the last frame of the helpers that started it.
 */
function skipAsyncHelpers(stack: Stack, index: number, { source, wrapper }: Owner): number | undefined {
  for (let next = index + 1; next <= index + MOST_HELPER_FRAMES; next++) {
    const frame = stack.frame(next);
    if (!frame || frame.isAsync()) return undefined;
    if (stack.site(next)!.found?.source.whole === source.whole) return undefined;
    // zone.js and Bluebird have promises of their own.
    if (!frame.isConstructor() || !functionNameOf(frame).includes('Promise')) continue;
    return stack.site(next + 2)?.runningFunction === wrapper ? next + 2 : next + 1;
  }
  return undefined;
}

/** Undefined if frame 0 really called the public function. It always did in V8. In Bun, `return argname(0)` drops that frame. */
export function whyNotCallOfEntry(stack: Stack): Failure | undefined {
  if (!dropsTailCalls()) return undefined;
  const { found, failure } = stack.site(0) ?? {};
  if (!found) return failure?.reason.endsWith('source') ? failure : AMBIGUOUS;
  return LABELS.has(functionBehind(found.source, found.call.direct.term)) ? undefined : AMBIGUOUS;
}

/** `called` is the site in the function that frame `index` has called, or else that function. */
function linkAt(stack: Stack, index: number, called: Site | AnyFunction): Link | Failure {
  const frame = stack.frameAbove(index);
  if (!frame) return NO_CALLER;
  const faults = passingFaults();
  try {
    const link = linkTo(stack.site(index)!, frame, typeof called === 'function' ? undefined : called);
    // An import that could not be opened just now may hold `log.bind(null, 'warn')`.
    return passingFaults() > faults ? DISTURBED : link;
  } catch (error) {
    noteIfStackIsFull(error);
    // The search for definitions parses the file again, perhaps with less of the stack left.
    return error instanceof RangeError ? TOO_LARGE : AMBIGUOUS;
  }
}

function tryStepFrom(stack: Stack, start: number): Step {
  const callee = start === TOP ? undefined : stack.site(start);
  if (start !== TOP && !callee) return noStep(NO_CALLER);
  if (callee?.whyNoCaller) return noStep(callee.whyNoCaller, callee);
  const last = callee?.isInWrapper ? skipAsyncHelpers(stack, start, ownerIn(callee.ownership)!) : start;
  if (last === undefined) return noStep(NO_CALLER, callee);

  let key: Site | AnyFunction = callee ?? stack.top;
  for (let index = last + 1; ; index++) {
    const caller = stack.site(index);
    if (!caller) return noStep(NO_CALLER, callee);
    let link = caller.links.get(key);
    if (link === undefined) {
      // An async frame is a function that waits for this one, not one that called it.
      if (stack.frame(index)!.isAsync()) return noStep(NO_CALLER, callee);
      if (caller.isTransparent) {
        key = caller;
        continue;
      }
      link = linkAt(stack, index, key);
      caller.links.set(key, link);
    }
    return { callee, index, caller, link };
  }
}

/** The step from the function that is running in frame `start`. */
export function stepFrom(stack: Stack, start: number): Step {
  const step = tryStepFrom(stack, start);
  const { link, caller, index } = step;
  if (!(link instanceof Failure) || !caller || !(caller.isProvisional || step.callee?.isProvisional)) return step;
  // Under tsx, a site that was read through Node's map alone gets a second try with the text that runs.
  const sharpened = [start, index].filter((each) => stack.site(each)?.isProvisional && stack.sharpen(each));
  return sharpened.length > 0 ? tryStepFrom(stack, start) : step;
}

/** The step from the function that is `depth` calls below the one in frame `start`. */
export function stepBelow(stack: Stack, start: number, depth: number): Step {
  let step = stepFrom(stack, start);
  for (let taken = 0; taken < depth; taken++) {
    const { link, caller, callee, index } = step;
    // `order.total` starts a getter with no call, and still counts as a level. Bun drops frames, so there only a proven call
    // counts.
    if (link instanceof Failure && dropsTailCalls() && caller?.builtIn === undefined) return noStep(link);
    if (caller) start = index;
    else if (callee?.whyNoCaller === INDIRECT_CALL) start++;
    else return noStep(link as Failure);
    if (stack.frame(start)?.isAsync()) return noStep(NO_CALLER);
    step = stepFrom(stack, start);
  }
  return step;
}
