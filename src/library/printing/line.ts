// Decides what goes into one `dbg` line.
import { DISTURBED } from '../../base/failure';
import type { Argument, Callsite, Unresolved } from '../../base/types';
import { existingState, UNREAD } from '../from-marks/state';
import { render } from './inspect';
import { labelled, layOut } from './layout';
import { shortPath } from './terminal';
import { escapeControls, unpin } from './text';

interface Style {
  prefix?: string | (() => string);
  location?: boolean;
  inspect?: (value: unknown) => string;
}

function isLiteral({ kind, elements, properties, text }: Argument): boolean | undefined {
  // An object lists neither its spreads nor its computed keys.
  const parts = properties && !/\.\.\.|\[/.test(text) ? Object.values(properties) : elements;
  return kind === 'literal' || parts?.every(isLiteral);
}

function hasLiteral(args: readonly Argument[] | undefined, text: string): boolean | undefined {
  return args?.some((argument) => (isLiteral(argument) ? argument.text === text : hasLiteral(argument.elements, text)));
}

function isUnread(site: Callsite | Unresolved): boolean {
  return !site.ok && site.message === DISTURBED.message;
}

/** `texts` and `values` go index for index. */
export function formatLine(
  site: Callsite | Unresolved,
  texts: readonly (string | undefined)[],
  values: readonly unknown[],
  { prefix = '', location = true, inspect }: Style,
  colors: boolean,
): string {
  const { args, caller, file, line, column } = site as Partial<Callsite>;
  const labels = values.map((value, index) => {
    const text = texts[index];
    return !text || hasLiteral(args, text) || (typeof value === 'number' && text === String(value)) ? '' : text;
  });
  const head = file && (location || !values.length) ? escapeControls(`[${shortPath(file)}:${line}:${column}]`) : '';
  const redaction = existingState()?.redaction?.forValues(values, labels);
  const items = labels.map((label, index) => {
    const shown = render(values[index], READS_STACK && isUnread(site) ? UNREAD : label, redaction, colors, inspect);
    return label ? labelled(label, shown, colors) : shown;
  });
  if (!values.length && caller) items.push(escapeControls(`in ${caller}()`));
  const text = unpin(layOut(head, items, colors));
  return (typeof prefix === 'function' ? prefix() : prefix) + (redaction?.clean(text) ?? text);
}
