// The lines under a failed assertion.
import type { AnyFunction } from '../../base/types';
import type { RecordedPart } from '../answer/invocation';
import { recordedParts } from '../answer/parts';
import { argparts } from '../api/labels';
import { decode, type CallRecord } from '../from-marks/format';
import { existingState, type Mark } from '../from-marks/state';
import { withoutFrames } from '../printing/frames';
import { inspectValue, printTogether, render } from '../printing/inspect';
import { Columns, labelled } from '../printing/layout';
import { isObject, methodOf, tagOf } from '../printing/reflection';
import { hang, unpin } from '../printing/text';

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
  return withoutFrames(inspectValue(value, false, LONGEST_VALUE));
}

/** `import names from './names.js'` may be a list, which says more than a module does. */
function isModule({ isImported, value }: RecordedPart): boolean | undefined {
  return isImported && isObject(value) && !isCollection(value);
}

export function isCollection(value: unknown): boolean {
  return /^(Array|Set|Map)$/.test(tagOf(value));
}

/** Leaves out repeats, modules, an object that is there only for its member, and an iterator, which has been used up. */
export function partsToShow(parts: readonly RecordedPart[]): RecordedPart[] {
  const shown: RecordedPart[] = [];
  const hasOwnMethod = parts.some(runsOwnMethod);
  for (const part of parts) {
    const isRepeat = shown.some(({ text, value }) => text === part.text && Object.is(value, part.value));
    const isPassedGuard = part.guardsMember && part.value && part.value !== true;
    if (isRepeat || part.isBase || isPassedGuard || isModule(part) || isIterator(part.value)) continue;
    shown.push({ ...part, mayChange: part.mayChange || hasOwnMethod });
  }
  return shown;
}

/** `shorten` may cut the text of a value, or give undefined to leave its line out. */
export function printParts(
  parts: readonly RecordedPart[],
  shorten: (text: string, part: RecordedPart) => string | undefined,
): string {
  const kept = parts.slice(0, MOST_PARTS);
  const print = (): string => {
    const lines = kept.flatMap((part) => {
      const { text, value, mayChange } = part;
      const shown = shorten(render(value, text, false, inspectPart, LONGEST_VALUE), part);
      const label = mayChange && typeof value === 'object' && value ? `${text} (now)` : text;
      return shown === undefined ? [] : labelled(label, shown, false);
    });
    if (parts.length > MOST_PARTS) lines.push(`... ${parts.length - MOST_PARTS} more`);
    return unpin(lines.map((line) => hang(`\n${line}`, Columns.Indent)).join(''));
  };
  return printTogether(
    kept.map(({ value }) => value),
    kept.map(({ text }) => text),
    print,
  );
}

export function linesOf(parts: readonly RecordedPart[]): string {
  return printParts(partsToShow(parts), (text) => text);
}

/** For the running call of `assert`. The whole is left out, since the message has it. */
export function valueLinesOf(helper: AnyFunction, mark?: Mark): string {
  const parts = argparts(0, { of: helper }).map((part) => recordedParts.get(part)!);
  return printParts(partsToShow(parts.slice(0, -1)), (text) => {
    // While values are printed, the redaction in place knows their secrets.
    if (mark) mark.redaction = existingState()?.redaction;
    return text;
  });
}

/**
 * For `assert(a === b)`: what a test runner needs to show a diff. Also takes the secrets among the values out of the rest
 * of the error's message.
 */
export function sidesOf(
  { record, values, redaction = existingState()?.redaction }: Mark,
  error?: Error,
): object | undefined {
  if (error && redaction?.clean) error.message = redaction.clean(error.message);
  if (!values) return undefined;
  const { sides, parts, text } = decode<CallRecord>(record!);
  if (!sides) return undefined;
  const [actual, expected] = sides.map((slot) => {
    const value = values[slot];
    if (!redaction) return value;
    // A side that is no part is judged by the whole call, unless it is a literal, which the message shows anyway.
    const isLiteral = !isObject(value) && text.includes(String(value));
    return redaction.mask(value, parts?.[slot]?.text ?? (isLiteral ? '' : text));
  });
  return { operator: 'strictEqual', actual, expected, showDiff: true };
}
