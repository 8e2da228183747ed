// Svelte's components, read with the parser that the project has installed.
import { createRequire } from 'node:module';
import type { Node, Extent } from '../../reading/tree/nodes';
import type { Module } from '../module/module';
import { blanked, scriptsIn, type Parts } from './html';

type SvelteNode = Extent & { type?: string; expression?: SvelteNode; arguments?: SvelteNode[] };

interface Tree {
  instance?: Extent | null;
  module?: Extent | null;
  fragment?: object;
  /** Before Svelte 5. */
  html?: object;
}

/** The outermost expressions, since the tree of Svelte's parser is that of the whole file. */
function expressionsIn(markup: unknown): Extent[] {
  const spans: Extent[] = [];
  const seen = new Set<unknown>();
  function visit(value: unknown): void {
    if (typeof value !== 'object' || value === null || seen.has(value)) return;
    seen.add(value);
    const { type = '', start, end, expression } = value as SvelteNode;
    // The call of a snippet must keep its form.
    if (type === 'RenderTag') visit((expression!.expression ?? expression)!.arguments);
    else if (/^\w+Expression$|^TemplateLiteral$/.test(type)) spans.push({ start, end });
    else Object.values(value).forEach(visit);
  }
  visit(markup);
  return spans;
}

export function svelteParts(file: string, source: string): Parts {
  const { parse } = createRequire(file)('svelte/compiler') as { parse(source: string, options: object): Tree };
  // A preprocessor has yet to turn these into CSS and JavaScript.
  const markup = source.replace(
    /(<(script|style)\b(?:[^>"']|"[^"]*"|'[^']*')*(?<!\/)>)([^]*?)(?=<\/\2)|<!--[^]*?-->/g,
    (found: string, tag?: string, _name?: string, body?: string) => (tag ? tag + blanked(body!) : found),
  );
  const { instance, module, fragment, html } = parse(markup, { modern: true });
  return {
    scripts: scriptsIn(source, (_tag, offset) => offset === instance?.start || offset === module?.start),
    expressions: expressionsIn(fragment ?? html),
  };
}

/** Svelte prints a comment at the next node in the text, so one in code that it moves or drops lands on other code. */
export function isPrintedBySvelte(file: string): boolean {
  return /\.svelte(\.[^\\/]*)?$/.test(file);
}

/** Whether Svelte notes what a node reads. It would not see that inside a function of ours. */
export function isWatchedBySvelte(module: Module, node: Node): boolean {
  return module.file.endsWith('.svelte') && module.isInTemplate(node.start) && !module.ownerOf(node);
}
