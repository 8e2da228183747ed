// Chooses the way in for a question: the plugin's marks where there are any, and else the stack.
import { ArgnameError } from '../../base/errors';
import { DISABLED, DISTURBED, UNMARKED, type Failure } from '../../base/failure';
import type { AnyFunction, Options } from '../../base/types';
import { follow } from '../answer/following';
import { failed, type Inquiry, type Invocation } from '../answer/invocation';
import { decode, type CallRecord } from '../from-marks/format';
import { invocationOfMark, markAskedAbout } from '../from-marks/from-marks';
import { claimOwn, claimQuestion } from '../from-marks/running';
import { existingState, type Mark } from '../from-marks/state';
import { engine } from './engine';
import { checkOptions, inheritsOptions } from './options';

function fromStack(entry: AnyFunction, options: Options): Inquiry {
  return engine()?.askStack(entry, options, follow) ?? answered(failed(DISTURBED));
}

/** Whether `argname(0)` gives no answer for a call with no mark, as under `argname/register`, and does not try the stack. */
function needsMark(question: Mark | undefined): boolean | undefined {
  return question && (question.isFinal || existingState()!.isMarksOnly);
}

function answered(invocation: Invocation): Inquiry {
  return { answer: () => invocation };
}

/** `entry` is the public function that was called. */
export function askForLabel(entry: AnyFunction, options: Options, mayReadStack: boolean = true): Inquiry {
  const state = existingState();
  const question = state && claimQuestion(entry);
  if (READS_STACK && inheritsOptions()) return answered(failed(DISTURBED));
  checkOptions(options);
  if (state?.isDisabled) return answered(failed(DISABLED));
  const mark = state && markAskedAbout(question, options);
  if (READS_STACK && mayReadStack && !mark && !needsMark(question)) return fromStack(entry, options);
  const invocation = invocationOfMark(mark);
  invocation.follow = READS_STACK ? follow : question?.follow;
  invocation.home = () => question?.home && decode<CallRecord>(question.home).file;
  return answered(invocation);
}

/** The invocation of `nameof` or `named` itself. These go on working while labels are off. */
export function askAboutSelf(entry: AnyFunction, name: string, args: unknown[]): Invocation & { isMarked?: boolean } {
  const mark = claimOwn(entry, name, args);
  if (mark) return { ...invocationOfMark(mark), isMarked: true };
  if (READS_STACK) {
    const inquiry = fromStack(entry, { of: entry, args });
    inquiry.capture?.(entry);
    return inquiry.answer();
  }
  return failed(UNMARKED);
}

/** Names are used as data, so they throw where a label would give `undefined`. The stack starts at the user's call. */
export function unreadable(entry: AnyFunction, name: string, { reason, message }: Failure): ArgnameError {
  const error = new ArgnameError(reason, `${name} cannot read its own call. ${message}`);
  Error.captureStackTrace?.(error, entry);
  return error;
}
