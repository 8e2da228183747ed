// The edits to one file. Nodes are edited from the outside in, and no edit adds or removes a line.
import MagicString from 'magic-string';
import { PREFIX } from '../../marks/format';
import type * as Runtime from '../../runtime';
import { forEachChild, type Node } from '../../syntax/nodes';
import { nextToken } from '../../syntax/tokens';
import type { Module } from '../graph/module';

export class Editor {
  readonly module: Module;
  readonly code: MagicString;
  private readonly prefix: string;
  private readonly imported = new Set<string>();
  /** Where a statement starts that a parenthesis would join to the line before. */
  private readonly statementStarts = new Set<number>();
  private readonly opened = new Set<number>();
  private readonly declared = new Map<Node, string[]>();
  private variableCount: number = 0;

  constructor(module: Module, code: string) {
    this.module = module;
    this.code = new MagicString(code);
    // Svelte reserves the names that start with a dollar sign.
    let prefix = PREFIX;
    while (code.includes(`${prefix}_`)) prefix += 'n';
    this.prefix = `${prefix}_`;
    for (const parent of module.parents.values()) {
      if (parent.type === 'ExpressionStatement') this.statementStarts.add(parent.start);
    }
  }

  /** The variable in which a helper has its mark. */
  get ownMark(): string {
    return `${this.prefix}call`;
  }

  /** The local name of one of the runtime's exports. */
  use(name: keyof typeof Runtime): string {
    this.imported.add(name);
    return this.prefix + name;
  }

  /** A new name. With a `scope`, a function or the program, it is declared there. */
  variable(scope?: Node): string {
    const name = `${this.prefix}${this.variableCount++}`;
    if (scope) this.declared.set(scope, [...(this.declared.get(scope) ?? []), name]);
    return name;
  }

  declarationsIn(scope: Node): string {
    return this.declared.has(scope) ? `var ${this.declared.get(scope)!.join(',')};` : '';
  }

  /** Text before what starts at an offset, inside all that has been put there so far. */
  open(offset: number, text: string): void {
    const isFirst = this.opened.size < this.opened.add(offset).size;
    const followsWord = /[\w$)\]'"`/]/.test(this.module.text[offset - 1] ?? '');
    const lead = !isFirst
      ? ''
      : text.startsWith('(') && this.statementStarts.has(offset)
        ? ' 0,'
        : followsWord
          ? ' '
          : '';
    this.code.appendRight(offset, lead + text);
  }

  /** Text after what ends at an offset, likewise. */
  close(offset: number, text: string): void {
    this.code.prependLeft(offset, text);
  }

  wrap({ start, end }: { start: number; end: number }, before: string, after: string): void {
    if (start === end) return this.open(start, before + after);
    this.open(start, before);
    this.close(end, after);
  }

  /** Replaces text, but for its line ends, which go inside the parentheses that the caller must have around it. */
  replace(start: number, end: number, text: string): void {
    const lineEnds = this.module.text.slice(start, end).replace(/[^\r\n\u2028\u2029]/g, '');
    if (start < end) this.code.update(start, end, text + lineEnds);
    else if (text !== '') this.close(start, text);
  }

  /** Puts statements at the start of a block or the program, after its directives. */
  startWith(block: Node, statements: string): void {
    let offset = block.type === 'Program' ? 0 : block.start + 1;
    forEachChild(block, (child) => {
      if ('directive' in child && child.directive !== undefined) offset = child.end;
    });
    const { text } = this.module;
    if (offset === 0 && text.startsWith('#!')) offset = text.search(/[\r\n]|$/);
    // A pragma such as `@jsx` must stay ahead of the first statement.
    if (block.type === 'Program') offset = nextToken(text, offset);
    const follows = text[offset - 1];
    this.code.appendLeft(offset, (follows === '"' || follows === "'" ? ';' : '') + statements);
  }

  /** Adds the import of what has been used. */
  finish(isModule: boolean): void {
    const names = [...this.imported].sort().map((name) => `${name}${isModule ? ' as ' : ':'}${this.prefix}${name}`);
    const list = `{${names.join(',')}}`;
    const statement = isModule ? `import${list}from"argname/runtime";` : `const${list}=require("argname/runtime");`;
    const { program } = this.module;
    const head = (names.length > 0 ? statement : '') + this.declarationsIn(program);
    if (head !== '') this.startWith(program, head);
  }
}
