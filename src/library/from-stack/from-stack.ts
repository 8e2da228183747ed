// The way in at run time: an invocation, read from the stack and the source.
import { AMBIGUOUS, Failure, INDIRECT_CALL, UNSUPPORTED } from '../../base/failure';
import type { AnyFunction, Options } from '../../base/types';
import { align, valueAt } from '../answer/alignment';
import { callbackSlots } from '../answer/callbacks';
import { failed, type Call, type Coordinates, type Invocation, type ParameterNames } from '../answer/invocation';
import { decode, type CallRecord } from '../from-marks/format';
import { invocationOfMark } from '../from-marks/from-marks';
import { existingState, type Mark } from '../from-marks/state';
import { forgetDoubtful, knownSiteByHashAndFile, knownSiteByHash, siteOf } from './cache';
import { isCallOfEntry, noStep, stepBelow, stepFrom, TOP, type Step } from './callers';
import { capture } from './frames/capture';
import type { Frame } from './frames/frame';
import { parameterNamesOf } from './parameter-names';
import type { Link } from './site';
import { Stack } from './stack';

/** Enough for a few wrappers. More are captured if the value goes further up. */
const FRAMES_TO_FOLLOW = 2;
/** A larger depth is past the end of most stacks, and is captured when it turns out not to be. */
const MOST_FRAMES_AT_FIRST = 100;

function callIn(link: Link | Failure, count: number | undefined): Call | Failure {
  if (link instanceof Failure) return link;
  if (link.whyNotAsWritten) return link.whyNotAsWritten;
  const { slots } = link.call;
  const isBorneOut = !link.isUnproven || (slots.length === count && !slots.some((slot) => slot?.operand));
  return isBorneOut ? link.call : INDIRECT_CALL;
}

class StackInvocation implements Invocation {
  readonly call: Call | Failure;
  private readonly stack: Stack;
  private readonly step: Step;

  constructor(stack: Stack, step: Step, count?: number) {
    this.stack = stack;
    this.step = step;
    this.call = callIn(step.link, count);
  }

  get minified(): Call | undefined {
    const { link } = this.step;
    return link instanceof Failure || !link.whyNotAsWritten ? undefined : link.call;
  }

  get isProven(): boolean {
    const { link } = this.step;
    return !(link instanceof Failure) && !link.isUnproven;
  }

  home(): string | undefined {
    const { entry, top } = this.stack;
    const frame = top === entry ? this.stack.frame(0) : capture(entry, 1)?.[0];
    return frame && siteOf(frame).found?.source.file;
  }

  parameters(): ParameterNames | undefined {
    const { callee, caller } = this.step;
    return callee || caller ? parameterNamesOf(this.stack, callee) : undefined;
  }

  outer(): Invocation {
    return invocationOfStep(this.stack, stepFrom(this.stack, this.step.index));
  }

  near(): (Coordinates & { file: string }) | undefined {
    const { caller, index } = this.step;
    const found = (caller?.builtIn === undefined ? caller : stepFrom(this.stack, index).caller)?.found;
    if (!found || this.call === AMBIGUOUS) return undefined;
    return { file: found.source.file, ...found.source.coordinatesOf(found.call.row.start) };
  }

  asCallback(values: ArrayLike<unknown>): Invocation | undefined {
    const method = this.step.caller?.builtIn;
    if (method === undefined) return undefined;
    const ofMethod = this.outer();
    const { call } = ofMethod;
    const slots = call instanceof Failure ? undefined : callbackSlots(method, call, values);
    return slots && { call: { ...(call as Call), slots }, parameters: () => undefined, outer: () => ofMethod.outer() };
  }
}

/** Whether the marked call `check(x)` itself started the helper, and no wrapper or bound function stood between them. */
function startedMarked(stack: Stack, step: Step, mark: Mark): boolean {
  if (typeof mark.callee === 'function') {
    const [below] = capture(mark.callee, 1) ?? [];
    return !!below && siteOf(below) === step.caller;
  }
  // The mark of a method has no callee. A bound function would have another receiver, and so no key there.
  const frame = step.index === 0 ? stack.topFrame() : stack.frame(step.index - 1);
  return frame?.getMethodName() === decode<CallRecord>(mark.record!).callee;
}

/** A helper in a package that was left outside the bundle claims no mark, so the one that `check(x)` left is still waiting. */
function invocationOfStep(stack: Stack, step: Step, count?: number): Invocation {
  const own = new StackInvocation(stack, step, count);
  const record = step.caller?.record;
  const waiting = record === undefined ? undefined : existingState()?.waiting;
  if (!waiting || waiting.record !== record || !startedMarked(stack, step, waiting)) return own;
  return { ...invocationOfMark(waiting), parameters: () => own.parameters(), home: () => own.home() };
}

/** `entry` is the public function that was called. `captured` are the two frames below it, if they are at hand. */
export function invocationFromStack(entry: AnyFunction, options: Options, captured?: Frame[]): Invocation {
  forgetDoubtful();
  const { of, depth = 0, follow, args } = options;
  const limit = Math.min((of ? 1 : 2) + depth + (follow ? FRAMES_TO_FOLLOW : 0), MOST_FRAMES_AT_FIRST);
  const frames = captured ?? capture(of ?? entry, limit);
  if (!frames) return failed(UNSUPPORTED);
  const stack = new Stack(entry, of ?? entry, frames, limit);
  const step = of || isCallOfEntry(stack) ? stepBelow(stack, of ? TOP : 0, depth) : noStep(AMBIGUOUS);
  return invocationOfStep(stack, step, args?.length);
}

/** `argname(0)` for a caller and a helper that have been seen together: two look-ups, and no parse. */
export function knownTextAt(frames: Frame[], index: number): string | undefined {
  if (frames.length !== 2) return undefined;
  forgetDoubtful();
  const callee = knownSiteByHash(frames[0]!);
  const link = callee && knownSiteByHashAndFile(frames[1]!)?.links.get(callee);
  return link === undefined || link instanceof Failure ? undefined : (link.texts[index] ?? learnText(link, index));
}

function learnText(link: Link, index: number): string | undefined {
  const { slots } = link.call;
  if (link.whyNotAsWritten || link.isUnproven || !Number.isInteger(index) || Math.abs(index) > slots.length) {
    return undefined;
  }
  return (link.texts[index] = valueAt(align(slots)!, index)?.text);
}
