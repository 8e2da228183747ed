// The lines under a failed assertion.
import type { AnyFunction } from '../../base/types';
import { decode, type CallRecord } from '../../from-plugin/marks/format';
import type { Mark } from '../../from-plugin/marks/state';
import type { RecordedPart } from '../answer/invocation';
import { recordedParts } from '../answer/parts';
import { argparts } from '../api/labels';
import { render } from '../printing/inspect';
import { layOut } from '../printing/layout';
import { hang, printable } from '../printing/text';

const MOST_PARTS = 30;
const LONGEST_VALUE = 2000;

/** Leaves out repeats, and an object that is there only for its member. */
export function linesOf(parts: readonly RecordedPart[]): string {
  const shown: RecordedPart[] = [];
  for (const part of parts) {
    const isRepeat = shown.some(({ text, value }) => text === part.text && Object.is(value, part.value));
    if (!isRepeat && !part.isBase && !(part.guardsMember && part.value)) shown.push(part);
  }
  const lines = shown.slice(0, MOST_PARTS).map(({ text, value, mayChange }) => {
    const label = printable(text) + (mayChange && typeof value === 'object' && value ? ' (now)' : '');
    return layOut('', [{ label, value: render(value, false, undefined, LONGEST_VALUE) }], false);
  });
  if (shown.length > MOST_PARTS) lines.push(`... ${shown.length - MOST_PARTS} more`);
  return lines.map((line) => hang(`\n${line}`, 2)).join('');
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
  const [actual, expected] = (values && decode<CallRecord>(record!).sides) ?? [];
  return actual === undefined
    ? undefined
    : { operator: 'strictEqual', actual: values![actual], expected: values![expected!], showDiff: true };
}
