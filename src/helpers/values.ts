// The lines under a failed `assert`.
import { bases } from '../answer/parts';
import { argparts } from '../api/labels';
import type { AnyFunction, Part } from '../types';
import { render } from '../printing/inspect';
import { layOut } from '../printing/layout';
import { hang, printable } from '../printing/text';

const MOST_PARTS = 30;
const LONGEST_VALUE = 2000;

/** Leaves out the whole, which the message has, repeats, and an object that is there only for its member. */
export function valueLinesOf(helper: AnyFunction): string {
  const parts = argparts(0, { of: helper });
  const shown: Part[] = [];
  for (const part of parts.slice(0, -1)) {
    const isRepeat = shown.some(({ text, value }) => text === part.text && Object.is(value, part.value));
    if (!isRepeat && !bases.has(part)) shown.push(part);
  }
  const lines = shown
    .slice(0, MOST_PARTS)
    .map(({ text, value }) =>
      layOut('', [{ label: printable(text), value: render(value, false, undefined, LONGEST_VALUE) }], false),
    );
  if (shown.length > MOST_PARTS) lines.push(`... ${shown.length - MOST_PARTS} more`);
  return lines.map((line) => hang(`\n${line}`, 2)).join('');
}
