// The way in at run time: an invocation, read from the stack and the source.
import { AMBIGUOUS, Failure, UNPROVEN, UNSUPPORTED } from '../../base/failure';
import type { AnyFunction, Options } from '../../base/types';
import { callbackSlots } from '../answer/callbacks';
import { failed, type Call, type Coordinates, type Follow, type Inquiry } from '../answer/invocation';
import type { Invocation, ParameterNames } from '../answer/invocation';
import { decode, type CallRecord } from '../from-marks/format';
import { invocationOfMark } from '../from-marks/from-marks';
import { existingState, type Mark } from '../from-marks/state';
import { forgetDoubtful, siteOf } from './cache';
import { noStep, stepBelow, stepFrom, TOP, whyNotCallOfEntry, type Step } from './callers';
import { capture, endOfCapture, startOfCapture } from './frames/capture';
import { parameterNamesOf } from './parameter-names';
import { groundOf, isProven } from './proof';
import type { Link } from './site';
import { Stack } from './stack';

/** A larger depth is past the end of most stacks, and is captured when it turns out not to be. */
const MOST_FRAMES_AT_FIRST = 100;

function callIn(link: Link | Failure, count: number | undefined): Call | Failure {
  if (link instanceof Failure) return link;
  return link.whyNotAsWritten ?? (link.needsCount && count !== link.call.slots.length ? UNPROVEN : link.call);
}

class StackInvocation implements Invocation {
  readonly call: Call | Failure;
  follow: Follow | undefined;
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

  isProven(written: number, isFirstAlone: boolean): boolean {
    return isProven(this.stack, this.step, written, isFirstAlone);
  }

  isBound(): boolean {
    return groundOf(this.stack, this.step).verdict === 'bound';
  }

  home(): string | undefined {
    const { entry, top } = this.stack;
    if (top === entry) return this.stack.site(0)?.module;
    const [frame] = capture(entry, 1) ?? [];
    return frame && siteOf(frame).module;
  }

  parameters(): ParameterNames | undefined {
    const { callee, caller } = this.step;
    return callee || caller ? parameterNamesOf(this.stack, callee) : undefined;
  }

  outer(): Invocation {
    const step = stepFrom(this.stack, this.step.index);
    step.inner = this.step;
    return invocationOfStep(this.stack, step);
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
    const slots = call instanceof Failure || call.callee !== method ? undefined : callbackSlots(method, call, values);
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
  return stack.frameAbove(step.index)?.getMethodName() === decode<CallRecord>(mark.record!).callee;
}

/** A helper in a package that was left outside the bundle claims no mark, so the one that `check(x)` left is still waiting. */
function invocationOfStep(stack: Stack, step: Step, count?: number): Invocation {
  const own = new StackInvocation(stack, step, count);
  const record = step.caller?.record;
  const waiting = record === undefined ? undefined : existingState()?.waiting;
  if (!waiting || waiting.record !== record || !startedMarked(stack, step, waiting)) return own;
  return { ...invocationOfMark(waiting), parameters: () => own.parameters(), home: () => own.home() };
}

class StackInquiry implements Inquiry {
  readonly capture: Inquiry['capture'];
  private readonly entry: AnyFunction;
  private readonly options: Options;
  private readonly follow: Follow;
  private readonly limit: number;

  constructor(entry: AnyFunction, options: Options, follow: Follow) {
    this.entry = entry;
    this.options = options;
    this.follow = follow;
    this.limit = Math.min((options.of ? 1 : 2) + (options.depth ?? 0) + (options.follow ? 1 : 0), MOST_FRAMES_AT_FIRST);
    this.capture = startOfCapture(this.limit);
  }

  answer(): Invocation {
    const { entry, limit } = this;
    const { of, depth = 0, args } = this.options;
    const frames = this.capture ? endOfCapture() : capture(of ?? entry, limit);
    if (!frames) return failed(UNSUPPORTED);
    forgetDoubtful();
    const stack = new Stack(entry, of ?? entry, frames, limit);
    const failure = of ? undefined : whyNotCallOfEntry(stack);
    const step = failure ? noStep(failure) : stepBelow(stack, of ? TOP : 0, depth);
    const invocation = invocationOfStep(stack, step, args?.length);
    invocation.follow = this.follow;
    return invocation;
  }
}

/** `entry` is the public function that was called. */
export function askStack(entry: AnyFunction, options: Options, follow: Follow): Inquiry {
  return new StackInquiry(entry, options, follow);
}
