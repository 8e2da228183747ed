// Decides what goes into one `dbg` line.
import type { Argument, Callsite, Unresolved } from '../../base/types';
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

/** `texts` and `values` go index for index. */
export function formatLine(
  site: Callsite | Unresolved,
  texts: readonly (string | undefined)[],
  values: readonly unknown[],
  { prefix = '', location = true, inspect }: Style,
  colors: boolean,
): string {
  const { args, caller, file, line, column } = site as Partial<Callsite>;
  const items = values.map((value, index) => {
    const text = texts[index];
    const saysNothing = !text || hasLiteral(args, text) || (typeof value === 'number' && text === String(value));
    return saysNothing
      ? render(value, '', colors, inspect)
      : labelled(text, render(value, text, colors, inspect), colors);
  });
  if (!values.length && caller) items.push(escapeControls(`in ${caller}()`));
  const head = file && (location || !values.length) ? escapeControls(`[${shortPath(file)}:${line}:${column}]`) : '';
  return (typeof prefix === 'function' ? prefix() : prefix) + unpin(layOut(head, items, colors));
}
