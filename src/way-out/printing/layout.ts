// Lays out one `dbg` line.
import { hang } from './text';

export interface Item {
  label: string | undefined;
  value: string;
}

const INDENT = 2;
/** After a longer label, a value of several lines would run off the terminal, so it starts on the next line. */
const WIDEST_HANG = 32;

function paint(text: string, open: number, close: number): string {
  return text.replace(/.+/g, (line) => `\x1b[${open}m${line}\x1b[${close}m`);
}

/** All on one line if every part is; otherwise each item on lines of its own, its value lined up after its label. */
export function layOut(head: string, items: readonly Item[], colors: boolean): string {
  const parts = items.map(({ label, value }) => {
    if (label === undefined) return value;
    const lastLine = label.slice(label.lastIndexOf('\n') + 1);
    const startsBelow = lastLine.length > WIDEST_HANG && value.includes('\n');
    const placed = startsBelow ? hang(`\n${value}`, INDENT) : ` ${hang(value, lastLine.length + ' = '.length)}`;
    return `${colors ? paint(label, 36, 39) : label} =${placed}`;
  });
  const lead = colors ? paint(head, 2, 22) : head;
  if (!parts.some((part) => part.includes('\n'))) return [lead, parts.join(', ')].filter(Boolean).join(' ');
  if (head === '') return parts.join('\n');
  return hang([lead, ...parts].join('\n'), INDENT);
}
