// Chooses the way in for a question: the plugin's marks where there are any, and else the stack.
import { ArgnameError } from '../../base/errors';
import { DISABLED, DISTURBED, UNMARKED, type Failure } from '../../base/failure';
import type { AnyFunction, Options } from '../../base/types';
import { follow } from '../answer/following';
import { failed, type Invocation } from '../answer/invocation';
import { decode, type CallRecord } from '../from-marks/format';
import { invocationOfMark, markAskedAbout } from '../from-marks/from-marks';
import { claimOwn, claimQuestion } from '../from-marks/running';
import { existingState, type Mark } from '../from-marks/state';
import type { Frame } from '../from-stack/frames/frame';
import { engine } from './engine';
import { checkOptions, inheritsOptions } from './options';

function fromStack(entry: AnyFunction, options: Options, captured?: Frame[]): Invocation {
  return engine()?.invocationFromStack(entry, options, captured) ?? failed(DISTURBED);
}

/** Whether `argname(0)` gives no answer for a call with no mark, as under `argname/register`, and does not try the stack. */
function needsMark(question: Mark | undefined): boolean | undefined {
  return question && (question.isFinal || existingState()!.isMarksOnly);
}

/** The invocation that a label is about. `entry` is the public function, and must still be on the stack. */
export function askForLabel(
  entry: AnyFunction,
  options: Options,
  mayReadStack: boolean = true,
  captured?: Frame[],
): Invocation {
  const question = claimQuestion(entry);
  if (READS_STACK && inheritsOptions()) return failed(DISTURBED);
  checkOptions(options);
  const state = existingState();
  if (state?.isDisabled) return failed(DISABLED);
  const mark = state && markAskedAbout(question, options);
  const invocation =
    READS_STACK && mayReadStack && !mark && !needsMark(question)
      ? fromStack(entry, options, captured)
      : invocationOfMark(mark);
  invocation.follow = READS_STACK ? follow : question?.follow;
  if (READS_STACK) invocation.home ??= () => question?.home && decode<CallRecord>(question.home).file;
  return invocation;
}

/** The invocation of `nameof` or `named` itself. These go on working while labels are off. */
export function askAboutSelf(entry: AnyFunction, name: string, args: unknown[]): Invocation & { isMarked?: boolean } {
  const mark = claimOwn(entry, name, args);
  if (mark) return { ...invocationOfMark(mark), isMarked: true };
  return READS_STACK ? fromStack(entry, { of: entry, args }) : failed(UNMARKED);
}

/** Names are used as data, so they throw where a label would give `undefined`. The stack starts at the user's call. */
export function unreadable(entry: AnyFunction, name: string, { reason, message }: Failure): ArgnameError {
  const error = new ArgnameError(reason, `${name} cannot read its own call. ${message}`);
  Error.captureStackTrace?.(error, entry);
  return error;
}
