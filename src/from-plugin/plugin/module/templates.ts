// Where the expressions of a template are. Vue and Svelte are read with the parser that the project has installed.
import { createRequire } from 'node:module';
import { optionsFor, parserClass } from '../../../syntax/parsing/parser';
import { after, type Span } from './scripts';

interface VueExpression {
  content: string;
  loc: { start: { offset: number }; end: { offset: number } };
}

interface VueNode {
  content?: VueExpression | string;
  name?: string;
  exp?: VueExpression;
  forParseResult?: { source: VueExpression };
  props?: VueNode[];
  children?: VueNode[];
}

interface VueCompiler {
  parse(source: string, options: object): { descriptor: { template: { lang?: string; ast?: VueNode } | null } };
}

export function vueExpressions(file: string, source: string): Span[] {
  const { parse } = createRequire(file)('vue/compiler-sfc') as VueCompiler;
  const { template } = parse(source, { filename: file, sourceMap: false }).descriptor;
  const spans: Span[] = [];
  function visit({ content, name, exp, forParseResult, props = [], children = [] }: VueNode): void {
    const expression = name === 'for' ? forParseResult?.source : name === 'slot' ? undefined : (exp ?? content);
    if (typeof expression === 'object') {
      const [start, end] = [expression.loc.start.offset, expression.loc.end.offset];
      // An entity such as `&amp;` makes the text differ from the code. An attribute with no quotes cannot take a space.
      const isQuoted = /["'\s{]/.test(source[start - 1]!);
      if (isQuoted && source.slice(start, end) === expression.content) spans.push({ start, end });
    }
    [...props, ...children].forEach(visit);
  }
  if (template?.ast && (template.lang ?? 'html') === 'html') visit(template.ast);
  return spans;
}

type SvelteNode = Span & { type?: string; expression?: SvelteNode; arguments?: SvelteNode[] };

/** The outermost calls, since the tree of Svelte's parser is that of the whole file. */
export function svelteExpressions(file: string, source: string): Span[] {
  const { parse } = createRequire(file)('svelte/compiler') as { parse(source: string, options: object): object };
  // A preprocessor has yet to turn the styles into CSS.
  const unstyled = source.replace(/(?<=<style[^>]*>)[^]*?(?=<\/style>)/g, (css) => ' '.repeat(css.length));
  const { fragment, html } = parse(unstyled, { modern: true }) as { fragment?: object; html?: object };
  const spans: Span[] = [];
  const seen = new Set<unknown>();
  function visit(value: unknown): void {
    if (typeof value !== 'object' || value === null || seen.has(value)) return;
    seen.add(value);
    const { type = '', start, end, expression } = value as SvelteNode;
    // The call of a snippet must keep its form.
    if (type === 'RenderTag') visit((expression!.expression ?? expression)!.arguments);
    else if (/^(Call|New|TaggedTemplate|Chain)Expression$/.test(type)) spans.push({ start, end });
    else Object.values(value).forEach(visit);
  }
  visit(fragment ?? html);
  return spans;
}

/** The end of the expression in braces that starts at an offset, if it is one. Astro's markup in it is mostly JSX. */
function endOfExpression(source: string, start: number): number | undefined {
  try {
    const parser = new (parserClass('tsx'))(optionsFor('tsx'), source.slice(start));
    parser.nextToken();
    const { end } = parser.parseMaybeAssign();
    return source[start + parser.start] === '}' ? start + end : undefined;
  } catch {
    return undefined;
  }
}

/** Astro's own parser answers only asynchronously, and gives expressions as text. */
export function astroExpressions(source: string, from: number): Span[] {
  const spans: Span[] = [];
  const landmark = /\{|<!--|<(script|style)\b|<([\w-]+)[^>]*\sis:raw\b|=\s*(["'`])/g;
  landmark.lastIndex = from;
  for (let found = landmark.exec(source); found; found = landmark.exec(source)) {
    const [text, verbatim = found[2], quote] = [found[0], found[1], found[3]];
    const start = landmark.lastIndex;
    const end = text === '{' ? endOfExpression(source, start) : undefined;
    if (end !== undefined) spans.push({ start, end });
    landmark.lastIndex =
      text === '{' ? (end ?? start) : after(source, quote ?? (verbatim ? `</${verbatim}` : '-->'), start);
  }
  return spans;
}
