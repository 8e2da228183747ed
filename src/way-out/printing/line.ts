// Decides what goes into one `dbg` line.
import type { Argument, Callsite, Unresolved } from '../../base/types';
import { render } from './inspect';
import { layOut } from './layout';
import { shortPath } from './terminal';
import { escapeControls, printable } from './text';

interface Style {
  location: boolean;
  colors: boolean;
  inspect: ((value: unknown) => string) | undefined;
}

function isLiteral({ kind, elements, properties, text }: Argument): boolean {
  // An object lists neither its spreads nor its computed keys.
  const parts = elements ?? (properties && !/\.\.\.|\[/.test(text) ? Object.values(properties) : undefined);
  return kind === 'literal' || (parts?.every(isLiteral) ?? false);
}

function literalsIn(args: readonly Argument[]): string[] {
  return args.flatMap((argument) => (isLiteral(argument) ? argument.text : literalsIn(argument.elements ?? [])));
}

function headOf(site: Callsite | Unresolved): string {
  return site.file === undefined ? '' : `[${escapeControls(shortPath(site.file))}:${site.line}:${site.column}]`;
}

/** `texts` and `values` go index for index. */
export function formatLine(
  site: Callsite | Unresolved,
  texts: readonly (string | undefined)[],
  values: readonly unknown[],
  { location, colors, inspect }: Style,
): string {
  const literals = new Set(site.ok ? literalsIn(site.args) : []);
  const items = values.map((value, index) => {
    const text = texts[index];
    const saysNothing =
      text === undefined || literals.has(text) || (typeof value === 'number' && text === String(value));
    return { label: saysNothing ? undefined : printable(text), value: render(value, colors, inspect) };
  });
  if (values.length === 0 && site.ok && site.caller) {
    items.push({ label: undefined, value: `in ${escapeControls(site.caller)}()` });
  }
  return layOut(location || values.length === 0 ? headOf(site) : '', items, colors);
}
