// The comment by which a script names its source map, and the `data:` URL that holds a map inline.

export const MARKER: string = 'sourceMappingURL=';
/** What source-map-support takes for the comment, also inside a string. */
const ANY_COMMENT = /\/[/*][@#]\s*sourceMappingURL=([^\s'"*]+)[\s*/]*$/gm;

/** `content` is that of a comment which a parser has found. */
export function mapUrlIn(content: string): string | undefined {
  return /^[#@]\s*sourceMappingURL=(.*)/s.exec(content)?.[1]!.trim();
}

/** The usual case needs no parse: nothing that could close a string or a comment follows the last mention. */
export function mapUrlAtEnd(text: string): string | undefined {
  const mention = text.lastIndexOf(MARKER);
  const startsLine = /(^|\n)\/\/[#@] ?$/.test(text.slice(Math.max(0, mention - 5), mention));
  const [url = '', ...later] = text.slice(mention + MARKER.length).split('\n');
  // A test runner closes the function that it wraps a module in.
  const isLast = later.every((line) => /^[\s});]*$/.test(line) || line.startsWith('//#'));
  return startsLine && isLast && ![url, ...later].some((line) => /['"`]|\*\//.test(line)) ? url.trim() : undefined;
}

/** The URL in the last thing that looks like such a comment. */
export function lookalikeUrlIn(text: string): string | undefined {
  return text.includes(MARKER) ? [...text.matchAll(ANY_COMMENT)].at(-1)?.[1] : undefined;
}

export function isInline(url: string | undefined): boolean {
  return /^data:/i.test(url ?? '');
}

export function jsonIn(url: string, decodeBase64: (data: string) => string): string {
  const comma = url.indexOf(',');
  const data = url.slice(comma + 1);
  const decoded = data.includes('%') ? decodeURIComponent(data) : data;
  return /;base64$/i.test(url.slice(0, comma)) ? decodeBase64(decoded) : decoded;
}

/** Only a build writes one, so there is a `Buffer`. */
export function inlineUrlOf(json: string): string {
  return `data:application/json;base64,${Buffer.from(json).toString('base64')}`;
}
