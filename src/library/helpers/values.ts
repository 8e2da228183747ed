// The lines under a failed assertion.
import type { RecordedPart } from '../answer/invocation';
import { recordedPartsOf } from '../answer/parts';
import { decode, type CallRecord } from '../from-marks/format';
import { invocationOfMark } from '../from-marks/from-marks';
import { existingState, type Mark, type Redaction, type ShownValues } from '../from-marks/state';
import { withoutFrames } from '../printing/frames';
import { inspectValue, render } from '../printing/inspect';
import { Columns, labelled } from '../printing/layout';
import { redactionAmong } from '../printing/redaction/redaction';
import { usualRules } from '../printing/redaction/usual';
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

/** Undefined under `redact: false`. `isForOthers`: a copy of a value may go to a runner, which prints it in its own way. */
function redactionOf(parts: readonly RecordedPart[], isForOthers: boolean): Redaction | undefined {
  const { showsSecrets, redaction } = existingState() ?? {};
  if (showsSecrets) return undefined;
  const kept = parts.slice(0, MOST_PARTS);
  return redactionAmong(
    kept.map(({ value }) => value),
    kept.map(({ text }) => text),
    usualRules(redaction?.isListed, isForOthers),
  );
}

/** `shorten` may cut the text of a value, or give undefined to leave its line out. */
export function printParts(
  parts: readonly RecordedPart[],
  shorten: (text: string, part: RecordedPart) => string | undefined = (text) => text,
  redaction: Redaction | undefined = redactionOf(parts, false),
): string {
  const lines = parts.slice(0, MOST_PARTS).flatMap((part) => {
    const { text, value, mayChange } = part;
    const shown = shorten(render(value, text, redaction, false, inspectPart, LONGEST_VALUE), part);
    const label = mayChange && typeof value === 'object' && value ? `${text} (now)` : text;
    return shown === undefined ? [] : labelled(label, shown, false);
  });
  if (parts.length > MOST_PARTS) lines.push(`... ${parts.length - MOST_PARTS} more`);
  const text = unpin(lines.map((line) => hang(`\n${line}`, Columns.Indent)).join(''));
  return redaction?.clean(text) ?? text;
}

export function linesOf(parts: readonly RecordedPart[]): string {
  return printParts(partsToShow(parts));
}

/** For a failed call of `assert`. The whole condition is left out, since the message has it. */
export function shownValuesOf(mark: Mark): ShownValues {
  const { sides, parts, text } = decode<CallRecord>(mark.record!);
  const shown = partsToShow(recordedPartsOf(invocationOfMark(mark), {}, 0).slice(0, -1));
  const redaction = redactionOf(shown, !!sides);
  const lines = printParts(shown, undefined, redaction);
  const [actual, expected] = (sides ?? []).map((slot) => {
    const value = mark.values![slot];
    // A side that is no part is judged by the whole call, unless it is a literal, which the message shows anyway.
    const isLiteral = !isObject(value) && text.includes(String(value));
    return redaction ? redaction.mask(value, parts?.[slot]?.text ?? (isLiteral ? '' : text)) : value;
  });
  return {
    after: (message) => (redaction?.clean(message) ?? message) + lines,
    sides: sides && { operator: 'strictEqual', actual, expected, showDiff: true },
  };
}
