// Walks down the stack from a running function to the call that started it.
import { AMBIGUOUS, Failure, INDIRECT_CALL, NO_CALLER, TOO_LARGE } from '../../base/failure';
import { ownerIn, type Owner } from '../../reading/match/to-original';
import { dropsTailCalls } from './frames/capture';
import type { Frame } from './frames/frame';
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
    if (!frame.isConstructor() || stack.site(next)!.builtIn !== 'Promise') continue;
    return stack.site(next + 2)?.runningFunction === wrapper ? next + 2 : next + 1;
  }
  return undefined;
}

/** `return argname(0)` may have dropped the frame that we take for the one that asks. */
export function isCallOfEntry(stack: Stack): boolean {
  if (!dropsTailCalls()) return true;
  const found = stack.site(0)?.found;
  return (
    !!found && functionBehind(found.source, found.call.direct.candidates[0], found.call.row.anchor) === stack.entry.name
  );
}

function tryLink(caller: Site, frame: Frame, site: Site | undefined): Link | Failure {
  try {
    return linkTo(caller, frame, site);
  } catch (error) {
    // The search for definitions parses the file again, perhaps with less of the stack left.
    return error instanceof RangeError ? TOO_LARGE : AMBIGUOUS;
  }
}

/** The step from the function that is running in frame `start`. */
export function stepFrom(stack: Stack, start: number): Step {
  const callee = start === TOP ? undefined : stack.site(start);
  if (start !== TOP && !callee) return noStep(NO_CALLER);
  if (callee?.obstacle) return noStep(callee.obstacle, callee);
  const owner = ownerIn(callee?.ownership);
  const last = owner?.wrapper === undefined ? start : skipAsyncHelpers(stack, start, owner);
  if (last === undefined) return noStep(NO_CALLER, callee);

  let key: object = callee ?? stack.top;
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
      const frame: Frame | undefined = index === 0 ? stack.topFrame() : stack.frame(index - 1);
      if (!frame) return noStep(NO_CALLER, callee);
      link = tryLink(caller, frame, index === last + 1 ? callee : (key as Site));
      caller.links.set(key, link);
    }
    return { callee, index, caller, link };
  }
}

/** The step from the function that is `depth` calls below the one in frame `start`. */
export function stepBelow(stack: Stack, start: number, depth: number): Step {
  let step = stepFrom(stack, start);
  for (let taken = 0; taken < depth; taken++) {
    const { link, caller, callee, index } = step;
    // A getter has a caller, though no call. Where frames can be missing, only a proven call is a step.
    if (link instanceof Failure && dropsTailCalls() && caller?.builtIn === undefined) return noStep(link);
    if (caller) start = index;
    else if (callee?.obstacle === INDIRECT_CALL) start++;
    else return noStep(link as Failure);
    if (stack.frame(start)?.isAsync()) return noStep(NO_CALLER);
    step = stepFrom(stack, start);
  }
  return step;
}
