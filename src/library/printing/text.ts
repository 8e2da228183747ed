// Makes source text fit to print.
/* eslint-disable no-control-regex -- finding them is the point */

/** Control characters but tab and line feed, and the marks that reorder or break a line. A colour is matched whole. */
const CONTROLS = /\x1b(\[\d+m)|[\0-\x08\x0b-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]/g;

/** Writes as escapes the characters that could drive a terminal. */
export function escapeControls(text: string, keepsColors?: unknown): string {
  if (text.search(CONTROLS) < 0) return text;
  return text.replace(CONTROLS, (found, color = '') =>
    keepsColors && color ? found : `\\u${found.charCodeAt(0).toString(16).padStart(4, '0')}${color}`,
  );
}

/**
 * Writes the line ends of templates as `\r`, which nothing indents. Only a parser knows where a template ends. So unless
 * each one plainly ends on its own line, this takes all from the first backtick to the last.
 */
function pinTemplates(text: string): string {
  const maySpanLines = text.replace(/`(\\.|\{[^`{}\n]*\}|[^`{\\\n])*`/g, '').includes('`');
  return maySpanLines ? text.replace(/`[^]*`/, (templates) => templates.replaceAll('\n', '\r')) : text;
}

/** Gives templates their line ends back, once all indenting is done. */
export function unpin(text: string): string {
  return text.includes('\r') ? text.replaceAll('\r', '\n') : text;
}

/** Takes off the indentation that the later lines of an expression have from their place in the file. */
function dedent(text: string): string {
  const [first, ...later] = text.split('\n');
  const common = later.reduce((least, line) => (line.trim() ? Math.min(least, line.search(/\S/)) : least), Infinity);
  // With no closing bracket to line up with the start, the later lines continue the first.
  const hanging = /\n\s*[)\]}`<][^\n]*$/.test(text) ? '' : '  ';
  return [first, ...later.map((line) => line.trim() && hanging + line.slice(common))].join('\n');
}

/** For a text that will be indented. `unpin` must follow. */
export function pinnedLabel(source: string): string {
  const text = escapeControls(source);
  return text.includes('\n') ? dedent(pinTemplates(text)) : text;
}

export function printable(source: string): string {
  return unpin(pinnedLabel(source));
}

/** Indents every line but the first. */
export function hang(text: string, width: number): string {
  return text.replaceAll('\n', `\n${' '.repeat(width)}`);
}
