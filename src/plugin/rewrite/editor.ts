// The edits to one file. Nodes are edited from the outside in, and no edit adds or removes a line.
import MagicString from 'magic-string';
import { PREFIX } from '../../library/from-marks/format';
import type * as Runtime from '../../library/runtime';
import { forEachChild, type FunctionNode, type Node, type Extent } from '../../reading/tree/nodes';
import { nextToken } from '../../reading/tree/tokens';
import { addNew, cached } from '../../base/collections';
import type { Module } from '../module/module';
import { uncountedHint } from '../tools/istanbul';
import { prefixForMocks } from '../tools/jest';
import { isPrintedBySvelte } from '../tools/svelte';
import type { BuildTool } from './build-tool';

/** A text that may be known only once the inside of a node has been edited. */
type Text = string | (() => string);

/** What goes around the body of a function, or at the top of the file. */
interface BodyAdditions {
  variables: string[];
  before: string;
  after: string;
}

export class Editor {
  readonly module: Module;
  /** The local name of each export of the runtime that has been used. */
  readonly imported: Map<string, string> = new Map();
  /** Whether the node that is being edited is in a component's template, where less can be written. */
  isInTemplate: boolean = false;
  /** True for a Vue template with no `<script setup>`, which calls `$options._an_marked(…)`. */
  usesOptions: boolean = false;
  readonly prefix: string;
  private readonly source: string;
  private readonly tool: BuildTool;
  private readonly edits: ((code: MagicString) => void)[] = [];
  private readonly additions = new Map<Node, BodyAdditions>();
  private readonly pending = new Map<Node, (() => void)[]>();
  private readonly opened = new Set<number>();
  private readonly spelledKeys = new Set<number>();
  private variableCount: number = 0;

  constructor(module: Module, source: string, tool: BuildTool) {
    this.module = module;
    this.source = source;
    this.tool = tool;
    // Svelte reserves the names that start with a dollar sign.
    let prefix = prefixForMocks(source) + PREFIX;
    while (source.includes(`${prefix}_`)) prefix += 'n';
    this.prefix = `${prefix}_`;
  }

  /** The variable in which a helper has its mark. */
  get ownMark(): string {
    return `${this.prefix}call`;
  }

  // Svelte prints `/*#__PURE__*/` before whatever code comes next, so a component gets no comment of ours.
  private get takesComments(): boolean {
    return !this.module.component && !isPrintedBySvelte(this.module.file);
  }

  // The `/*#__PURE__*/` before `marked(…)`, which lets a bundler drop the mark with its `call`. An annotated call always
  // gets one.
  pureIn(call: Node): string {
    return this.takesComments || (this.module.isAnnotated(call) && !this.isInTemplate) ? '/*#__PURE__*/' : '';
  }

  /** Keeps the statement after it out of coverage figures. */
  get uncounted(): string {
    return this.takesComments ? uncountedHint(this.tool.dropsComments) : '';
  }

  /** The local name of one of the runtime's exports. The React Compiler never caches the result of a hook. */
  use(name: keyof typeof Runtime, asHook: boolean = false): string {
    const local = asHook ? `useAn${this.prefix}${name}` : this.prefix + name;
    this.imported.set(local, name);
    const isOption = this.isInTemplate && this.module.component!.seesOnlyOptions;
    this.usesOptions ||= isOption;
    return isOption ? `$options.${local}` : local;
  }

  /** A string literal. One in a template must not end its attribute or its braces, or look like two statements. */
  string(text: string): string {
    if (!this.isInTemplate) return `'${text.replace(/['\\]/g, '\\$&')}'`;
    const { quote } = this.module.component!;
    return quote + text.replace(/['"`\\{}&<>;]/g, (character) => `\\x${character.charCodeAt(0).toString(16)}`) + quote;
  }

  /** A new name. With a `scope`, a function or the program, it is declared there. */
  variable(scope?: Node): string {
    const name = `${this.prefix}${this.variableCount++}`;
    if (scope) this.additionsOf(scope).variables.push(name);
    return name;
  }

  /** `function f() { body }` as `function f() { before body after }`. A later call goes inside an earlier one. */
  surround(scope: Node, before: string, after: string = ''): void {
    const added = this.additionsOf(scope);
    added.before += before;
    added.after = after + added.after;
  }

  /** The declarations and statements for the start of a function or the program. */
  headOf(scope: Node): string {
    const { variables = [], before = '' } = this.additions.get(scope) ?? {};
    return (variables.length > 0 ? `let ${variables.join(',')};` : '') + before;
  }

  /** Keeps the place for what `surround` and `variable` may add to a function. */
  enter(fn: FunctionNode, isHelper: boolean): void {
    if (this.module.callsOf(fn).length === 0 && !isHelper && !this.additions.has(fn)) return;
    const { body } = fn;
    const tail = (): string => this.additions.get(fn)?.after ?? '';
    if (body.type !== 'BlockStatement') {
      return this.wrap(
        body,
        () => this.headOf(fn) && `{${this.headOf(fn)}return `,
        () => this.headOf(fn) && `${tail()}}`,
      );
    }
    let offset = body.start + 1;
    forEachChild(body, (child) => ('directive' in child && child.directive !== undefined ? (offset = child.end) : 0));
    const lead = offset > body.start + 1 ? ';' : '';
    const spell = this.speller(() => this.headOf(fn) && lead + this.headOf(fn));
    this.edits.push((code) => spell() && code.appendLeft(offset, spell()));
    this.open(body.end - 1, tail);
  }

  /** Puts off an edit until the walk reaches its node. In `f(a)`, `kept(…, a)` then stands inside `marked(…)`. */
  at(node: Node, edit: () => void, isFirst: boolean = false): void {
    const known = this.pending.get(node) ?? [];
    this.pending.set(node, isFirst ? [edit, ...known] : [...known, edit]);
  }

  /** Writes out the key of `{ name }`, whose value is about to be wrapped. */
  spellKey({ start, end }: Node): void {
    if (addNew(this.spelledKeys, start)) this.open(start, `${this.module.text.slice(start, end)}:`);
  }

  reach(node: Node): void {
    this.pending.get(node)?.forEach((edit) => edit());
  }

  /** Two calls at the start of `a`, with `x(` and then `y(`, give `x(y(a`. */
  open(offset: number, text: Text): void {
    const spell = this.speller(text);
    this.edits.push((code) => {
      const spelled = spell();
      if (spelled === '') return;
      const isFirst = addNew(this.opened, offset);
      // With no semicolons, `a \n (b)` would call `a`. So the second line becomes `0,(b)`.
      const joinsLine = spelled.startsWith('(') && this.module.statementStarts.has(offset);
      const joinsWord = /[\w$/]/.test(this.module.text[offset - 1] ?? '');
      if (isFirst && joinsLine) code.appendRight(this.module.annotations.get(offset) ?? offset, ' 0,');
      code.appendRight(offset, (isFirst && joinsWord ? ' ' : '') + spelled);
    });
  }

  /** Two calls at the end of `a`, with `,1)` and then `,2)`, give `a,2),1)`. */
  close(offset: number, text: Text): void {
    const spell = this.speller(text);
    this.edits.push((code) => spell() && code.prependLeft(offset, spell()));
  }

  wrap({ start, end }: Extent, before: Text, after: Text): void {
    if (start === end) return this.open(start, `${before}${after}`);
    this.open(start, before);
    this.close(end, after);
  }

  /** `a` as `kept(v, 0, a)`. An annotation stays on its node, and `a, b` gets parentheses. */
  enclose(node: Node, before: string, after: string): void {
    const span = { start: this.module.annotations.get(node.start) ?? node.start, end: node.end };
    if (node.type === 'SequenceExpression') this.wrap(span, `${before}(`, `)${after}`);
    else this.wrap(span, before, after);
  }

  /** Replaces text, but for its line ends, which go inside the parentheses that the caller must have around it. */
  replace(start: number, end: number, text: string): void {
    const lineEnds = this.module.text.slice(start, end).replace(/[^\r\n\u2028\u2029]/g, '');
    if (start < end) this.edits.push((code) => code.update(start, end, text + lineEnds));
    else this.close(start, text);
  }

  /** `nameof(a.b)` as `a.b,'b'`, where `kept` is the node `a.b` and `last` is `'b'`. */
  keepOnly({ start, end }: Extent, kept: readonly Node[], last: string): void {
    let offset = start;
    for (const node of kept) {
      this.replace(offset, node.start, offset === start ? '' : ',');
      offset = node.end;
    }
    this.replace(offset, end, kept.length > 0 && last ? `,${last}` : last);
  }

  /** The offset of the parenthesis that starts a list of arguments or parameters, from an offset with no other before it. */
  parenthesisFrom(offset: number): number {
    const { text } = this.module;
    for (offset = nextToken(text, offset); offset < text.length && text[offset] !== '(';) {
      offset = nextToken(text, offset + 1);
    }
    return offset;
  }

  apply(): MagicString {
    const code = new MagicString(this.source);
    for (const edit of this.edits) edit(code);
    return code;
  }

  /** In a template, `}}` would end the interpolation, so ours are spelled `} }`. */
  private speller(text: Text): () => string {
    const { isInTemplate } = this;
    return () => {
      const spelled = typeof text === 'string' ? text : text();
      return isInTemplate ? spelled.replaceAll('}', ' } ') : spelled;
    };
  }

  private additionsOf(scope: Node): BodyAdditions {
    return cached(this.additions, scope, () => ({ variables: [], before: '', after: '' }));
  }
}
