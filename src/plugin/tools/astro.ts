// Astro's components. Its own parser differs from release to release, and mostly answers only asynchronously.
import { optionsFor, parserClass, type OpenParser } from '../../reading/parsing/parser';
import { nodesIn, type Extent, type Node } from '../../reading/tree/nodes';
import { nextToken } from '../../reading/tree/tokens';
import type { Module } from '../module/module';
import { after, blanked, scriptsIn, type Parts, type ScriptTag } from './html';

interface Element {
  openingElement?: { name: { name?: string }; attributes: { name?: Extent }[] };
  children?: Node[];
}

function frontmatterOf(source: string): ScriptTag[] {
  const start = /^\s*---/.exec(source)?.[0].length;
  const end = start === undefined ? -1 : source.indexOf('\n---', start);
  return end < 0 ? [] : [{ start: start!, end: end + 1, tag: ' lang="ts"' }];
}

/** What `read` finds at an offset, if that is code. Astro's markup in it is mostly JSX. */
function codeAt(source: string, start: number, read: (parser: OpenParser) => Node | undefined): Extent | undefined {
  try {
    const parser = new (parserClass('tsx'))(optionsFor('tsx'), source.slice(start));
    parser.nextToken();
    const node = read(parser);
    return node && { start, end: start + node.end };
  } catch {
    return undefined;
  }
}

/** The expression or spread in the braces that open before an offset. */
function bracedAt(source: string, offset: number): Extent | undefined {
  const first = nextToken(source, offset);
  return codeAt(source, source.startsWith('...', first) ? first + 3 : offset, (parser) => {
    const node = parser.parseMaybeAssign();
    return parser.input[parser.start] === '}' ? node : undefined;
  });
}

/** An attribute in backticks ends at the next one. */
function templateAt(source: string, start: number): Extent | undefined {
  return codeAt(source.slice(0, after(source, '`', start + 1)), start, (parser) => parser.parseMaybeAssign());
}

function expressionsIn(source: string, from: number): Extent[] {
  const spans: Extent[] = [];
  const landmark = /[{>]|<!--|<(script|style)\b|<([\w-]+)(?=[^>]*\sis:raw\b)|=\s*(["'`])/g;
  /** The element whose opening tag is being read, if its content is text. */
  let verbatim: string | undefined;
  landmark.lastIndex = from;
  for (let found = landmark.exec(source); found; found = landmark.exec(source)) {
    const [text, ownKind, raw, quote] = found;
    const offset = landmark.lastIndex;
    const span = text === '{' ? bracedAt(source, offset) : quote === '`' ? templateAt(source, offset - 1) : undefined;
    if (span) landmark.lastIndex = spans[spans.push(span) - 1]!.end;
    else if (quote || text === '<!--') landmark.lastIndex = after(source, quote ?? '-->', offset);
    else if (text !== '>') verbatim = ownKind ?? raw ?? verbatim;
    else if (verbatim && source[offset - 2] !== '/') landmark.lastIndex = after(source, `</${verbatim}`, offset);
    if (text === '>') verbatim = undefined;
  }
  return spans;
}

/** Its `<script>` tags are modules of their own, which a bundler hands over one by one. */
export function astroParts(source: string): Parts {
  const scripts = frontmatterOf(source);
  return { scripts, expressions: expressionsIn(source, scripts[0]?.end ?? 0) };
}

/** One of the scripts that Astro bundles, in its place in the file. Those are the ones with no attribute but `src`. */
export function astroScriptOf(source: string, index: number): string | undefined {
  const from = frontmatterOf(source)[0]?.end ?? 0;
  const script = scriptsIn(blanked(source.slice(0, from)) + source.slice(from), (tag) =>
    /^<script(\s+src=\S+)?\s*\/?>$/.test(tag),
  )[index];
  return script && blanked(source.slice(0, script.start)) + source.slice(script.start, script.end);
}

/** What JSX takes for code, and Astro for the text of a script, a style or an element with `is:raw`. */
export function textInMarkup({ component, program, text }: Module): Node[] {
  return (component?.extension === '.astro' ? nodesIn(program) : []).flatMap((node) => {
    const { openingElement: tag, children = [] } = node as Element;
    const isRaw = tag?.attributes.some(({ name }) => name && text.slice(name.start, name.end) === 'is:raw');
    return isRaw || /^(script|style)$/.test(tag?.name.name ?? '') ? children : [];
  });
}
