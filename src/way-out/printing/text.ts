// Makes source text fit to print.

/** Control characters but tab and line feed, and the marks that reorder or break a line. */
// eslint-disable-next-line no-control-regex -- finding them is the point
const UNSAFE = /[\0-\x08\x0b-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]/g;

/** Writes the characters that could drive a terminal as escapes. */
export function escapeControls(text: string): string {
  return text.replace(UNSAFE, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

/** Takes off the indentation that the later lines of an expression have from their place in the file. */
function dedent(text: string): string {
  const [first, ...later] = text.split('\n');
  const indents = later.filter((line) => line.trim() !== '').map((line) => line.length - line.trimStart().length);
  const common = indents.reduce((least, indent) => Math.min(least, indent), Infinity);
  // With no closing bracket to line up with the start, the later lines continue the first.
  const hanging = /^\s*[)\]}`<]/.test(later.at(-1) ?? '') ? '' : '  ';
  return [first, ...later.map((line) => (line.trim() === '' ? '' : hanging + line.slice(common)))].join('\n');
}

export function printable(source: string): string {
  return escapeControls(dedent(source));
}

/** Indents every line but the first. */
export function hang(text: string, width: number): string {
  return text.replaceAll('\n', `\n${' '.repeat(width)}`);
}
