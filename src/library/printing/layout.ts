// Lays out one `dbg` line.
import { hang, pinnedLabel } from './text';

export const enum Columns {
  Indent = 2,
  EqualsSign = 3,
  /** After a longer label, a value of several lines would run off the terminal, so it starts on the next line. */
  WidestHang = 32,
}

function paint(text: string, open: number, close: number): string {
  return text.replace(/.+/g, `\x1b[${open}m$&\x1b[${close}m`);
}

/** A value of several lines is lined up after its label. The lines of templates are still pinned. */
export function labelled(source: string, value: string, colors: boolean): string {
  const label = pinnedLabel(source);
  const head = `${colors ? paint(label, 36, 39) : label} =`;
  if (!value.includes('\n')) return `${head} ${value}`;
  const { length } = label.split(/[\n\r]/).pop()!;
  const startsBelow = length > Columns.WidestHang;
  return head + (startsBelow ? hang(`\n${value}`, Columns.Indent) : hang(` ${value}`, length + Columns.EqualsSign));
}

/** All on one line if every item is; otherwise each item on lines of its own. */
export function layOut(head: string, items: readonly string[], colors: boolean): string {
  const lead = colors ? paint(head, 2, 22) : head;
  const line = items.join(', ');
  if (!/[\n\r]/.test(line)) return lead && line ? `${lead} ${line}` : lead + line;
  return lead ? hang([lead, ...items].join('\n'), Columns.Indent) : items.join('\n');
}
