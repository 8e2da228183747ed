// Vue's components, read with the parser that the project has installed.
import { createRequire } from 'node:module';
import { unwrap, type Node, type Extent } from '../../reading/tree/nodes';
import type { Module } from '../module/module';
import type { Parts } from './html';

interface TemplatePiece {
  content: string;
  loc: { start: { offset: number }; end: { offset: number } };
}

interface TemplateNode {
  content?: TemplatePiece | string;
  name?: string;
  exp?: TemplatePiece;
  forParseResult?: { source: TemplatePiece };
  props?: TemplateNode[];
  children?: TemplateNode[];
}

interface Descriptor {
  script: TemplatePiece | null;
  scriptSetup: TemplatePiece | null;
  template: { lang?: string; ast?: TemplateNode } | null;
}

function spanOf({ loc }: TemplatePiece): Extent {
  return { start: loc.start.offset, end: loc.end.offset };
}

function expressionsIn(source: string, node: TemplateNode): Extent[] {
  const { content, name, exp, forParseResult, props = [], children = [] } = node;
  const inner = [...props, ...children].flatMap((child) => expressionsIn(source, child));
  const expression = name === 'for' ? forParseResult?.source : (exp ?? content);
  if (typeof expression !== 'object') return inner;
  const span = spanOf(expression);
  // An entity such as `&amp;` makes the text differ from the code. An attribute with no quotes cannot take a space.
  const isQuoted = /["'\s{]/.test(source[span.start - 1]!);
  return isQuoted && source.slice(span.start, span.end) === expression.content ? [span, ...inner] : inner;
}

export function vueParts(file: string, source: string): Parts {
  const compiler = createRequire(file)('vue/compiler-sfc') as {
    parse(source: string, options: object): { descriptor: Descriptor };
  };
  // Vue caches the tree under these options, and changes it as it compiles. So ours must differ from its plugin's.
  const options = { filename: `${file}?argname`, sourceMap: false };
  const { script, scriptSetup, template } = compiler.parse(source, options).descriptor;
  const scripts = [script, scriptSetup]
    .flatMap((block) => (block ? spanOf(block) : []))
    .map((span) => ({ ...span, tag: source.slice(source.lastIndexOf('<script', span.start), span.start) }))
    .sort((a, b) => a.start - b.start);
  const language = template?.lang ?? 'html';
  if (language !== 'html') return { scripts, expressions: [], problem: `it is in ${language}` };
  // Vue takes no second script beside one that is in another file, so an import would have no place.
  if (scripts.some(({ tag }) => /\ssrc=/.test(tag))) {
    return { scripts, expressions: [], problem: 'its script is in another file' };
  }
  return { scripts, expressions: template?.ast ? expressionsIn(source, template.ast) : [] };
}

/** The object literal with the options of a component, if its script shows one. */
export function optionsOf({ exports }: Module): Node | undefined {
  const exported = exports.get('default');
  const node = exported && 'node' in exported ? unwrap(exported.node) : undefined;
  const options = node?.type === 'CallExpression' && node.arguments[0] ? unwrap(node.arguments[0]) : node;
  return options?.type === 'ObjectExpression' ? options : undefined;
}
