// Parses one call or one function on its own, inside a made-up context that allows whatever it may contain.
import { noteIfStackIsFull } from '../../base/passing-faults';
import {
  forEachChild,
  isCall,
  isFunction,
  type CallNode,
  type Extent,
  type FunctionNode,
  type Node,
} from '../tree/nodes';
import { functionAt } from './lookup';
import { FunctionFlag, type CallRow, type FunctionRow, type Outline } from './outline';
import { optionsFor, parserClass, type Dialect } from './parser';

export interface Fragment<Root extends Node = Node> {
  node: Root;
  /** The whole made-up program, and its text. */
  program: Node;
  text: string;
  /** Add this to an offset in the fragment for the offset in the file. */
  shift: number;
  /** The names that stand in the place of parts of the text, in their order. */
  edits?: readonly (Extent & { name: string })[];
}

export type Surrounding = readonly [before: string, after: string];

const NO_FUNCTION: readonly Surrounding[] = [['(', '\n)']];

function modifiersOf(flags: number): string {
  return (flags & FunctionFlag.async ? 'async ' : '') + (flags & FunctionFlag.generator ? '*' : '');
}

/** First a function of the kind that `flags` describe, since in other kinds `await` and `yield` may be names. */
export function expressionContexts(flags: number): Surrounding[] {
  return [flags, FunctionFlag.async | FunctionFlag.generator].map((kind) => [`({${modifiersOf(kind)}f(){(`, '\n)}})']);
}

/** The outermost node that `isWanted` and reaches the end of `code`, in the first context that parses. */
export function parseFragment<Root extends Node>(
  code: string,
  start: number,
  dialect: Dialect,
  contexts: readonly Surrounding[],
  isWanted: (node: Node) => node is Root,
): Fragment<Root> | undefined {
  for (const [before, after] of contexts) {
    const text = before + code + after;
    const end = before.length + code.length;
    let program: Node;
    try {
      program = new (parserClass(dialect))({ ranges: true, ...optionsFor(dialect) }, text).parse();
    } catch (error) {
      noteIfStackIsFull(error);
      continue;
    }
    let found: Root | undefined;
    const search = (node: Node): void => {
      if (found || node.start >= end || node.end < end) return;
      if (node.end === end && isWanted(node)) found = node;
      else forEachChild(node, search);
    };
    search(program);
    if (found) return { node: found, program, text, shift: start - before.length };
  }
  return undefined;
}

export function parseCall(outline: Outline, call: CallRow): Fragment<CallNode> | undefined {
  const { text, dialect } = outline;
  const flags = functionAt(outline, call.anchor)?.flags ?? (dialect === 'script' ? 0 : FunctionFlag.async);
  const code = text.slice(call.start, call.end);
  // A function around a short call takes longer to parse than the call, and only these two words depend on it.
  const contexts = /await|yield/.test(code) ? expressionContexts(flags) : NO_FUNCTION;
  const fragment = parseFragment(code, call.start, dialect, contexts, isCall);
  return fragment && fragment.node.start + fragment.shift === call.start ? fragment : undefined;
}

export function parseExpression({ text, dialect }: Outline, start: number, end: number): Fragment | undefined {
  return parseFragment(text.slice(start, end), start, dialect, NO_FUNCTION, (_node): _node is Node => true);
}

export function parseFunction({ text, dialect }: Outline, row: FunctionRow): Fragment<FunctionNode> | undefined {
  const { flags } = row;
  if (flags & FunctionFlag.initializer) return undefined;
  const key = flags & FunctionFlag.constructor ? 'constructor' : `${modifiersOf(flags)}method`;
  const contexts: readonly Surrounding[] =
    flags & FunctionFlag.method ? [[`(class{${key}`, '})']] : expressionContexts(0);
  return parseFragment(text.slice(row.start, row.end), row.start, dialect, contexts, isFunction);
}

/** The text of a node as written, with `\n` for line ends. */
export function textOf({ text, edits = [] }: Fragment, { start, end }: Extent): string {
  let edited = '';
  for (const edit of edits.filter((each) => start <= each.start && each.end <= end)) {
    edited += text.slice(start, edit.start) + edit.name;
    start = edit.end;
  }
  return withUnixLineEnds(edited + text.slice(start, end));
}

export function withUnixLineEnds(text: string): string {
  return text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text;
}
