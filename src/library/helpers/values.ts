// The lines under a failed assertion.
import type { AnyFunction } from '../../base/types';
import type { RecordedPart } from '../answer/invocation';
import { recordedParts } from '../answer/parts';
import { argparts } from '../api/labels';
import { decode, type CallRecord } from '../from-marks/format';
import { existingState, type Mark } from '../from-marks/state';
import { withoutFrames } from '../printing/frames';
import { inspectValue, render } from '../printing/inspect';
import { Columns, labelled } from '../printing/layout';
import { isObject, methodOf } from '../printing/reflection';
import { escapeControls, hang, unpin } from '../printing/text';

const MOST_PARTS = 30;
const LONGEST_VALUE = 2000;

function isIterator(value: unknown): boolean {
  try {
    return !!methodOf(value, 'next') && !!(methodOf(value, Symbol.iterator) ?? methodOf(value, Symbol.asyncIterator));
  } catch {
    // A revoked proxy.
    return false;
  }
}

/** Whether a method that has the name of a built-in's is the program's own. Node writes some classes in JavaScript. */
function runsOwnMethod({ value, method }: RecordedPart): boolean {
  try {
    if (!method || !isObject(value)) return false;
    const maker = methodOf(value, 'constructor');
    const isOfPlatform = maker && maker.name !== 'Object' && Reflect.get(globalThis, maker.name) === maker;
    return !isOfPlatform && !Function.prototype.toString.call(methodOf(value, method)).includes('[native code]');
  } catch {
    // A getter or a proxy gave the method.
    return true;
  }
}

function inspectPart(value: unknown): string {
  return escapeControls(withoutFrames(inspectValue(value, false, LONGEST_VALUE)));
}

function lineOf({ text, value, mayChange }: RecordedPart, mayAllChange: boolean): string {
  const label = (mayChange || mayAllChange) && typeof value === 'object' && value ? `${text} (now)` : text;
  return labelled(label, render(value, text, false, inspectPart, LONGEST_VALUE), false);
}

/** Leaves out repeats, an object that is there only for its member, and an iterator, which has been used up. */
export function linesOf(parts: readonly RecordedPart[]): string {
  const shown: RecordedPart[] = [];
  const hasOwnMethod = parts.some(runsOwnMethod);
  for (const part of parts) {
    const isRepeat = shown.some(({ text, value }) => text === part.text && Object.is(value, part.value));
    const isPassedGuard = part.guardsMember && part.value && part.value !== true;
    if (!isRepeat && !part.isBase && !isPassedGuard && !isIterator(part.value)) shown.push(part);
  }
  const lines = shown.slice(0, MOST_PARTS).map((part) => lineOf(part, hasOwnMethod));
  if (shown.length > MOST_PARTS) lines.push(`... ${shown.length - MOST_PARTS} more`);
  return unpin(lines.map((line) => hang(`\n${line}`, Columns.Indent)).join(''));
}

/** For the running call of `assert`. The whole is left out, since the message has it. */
export function valueLinesOf(helper: AnyFunction): string {
  return linesOf(
    argparts(0, { of: helper })
      .slice(0, -1)
      .map((part) => recordedParts.get(part)!),
  );
}

/** For `assert(a === b)`: what a test runner needs to show a diff. */
export function sidesOf({ record, values }: Mark): object | undefined {
  if (!values) return undefined;
  const { sides, parts, text } = decode<CallRecord>(record!);
  if (!sides) return undefined;
  const redaction = existingState()?.redaction;
  const [actual, expected] = sides.map((slot) => {
    const value = values[slot];
    if (!redaction) return value;
    // A side that is no part is judged by the whole call, unless it is a literal, which the message shows anyway.
    const isLiteral = !isObject(value) && text.includes(String(value));
    return redaction.mask(value, parts?.[slot]?.text ?? (isLiteral ? '' : text));
  });
  return { operator: 'strictEqual', actual, expected, showDiff: true };
}
