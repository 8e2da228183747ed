// Hands over a file piece by piece, so that its whole syntax tree is never held at once.
import type { Options } from 'acorn';
import { noteIfStackIsFull } from '../../base/passing-faults';
import type { Node } from '../tree/nodes';
import { optionsFor, parserClass, type Dialect, type ParserClass } from './parser';

export interface Reader {
  /** Offsets in `node` count from `base`. */
  piece(node: Node, base: number): void;
  comment(content: string, start: number): void;
}

/** A limit of our own, so that a walk cannot overflow the stack on a chain that the parser read in a loop. */
export const DEEPEST_NESTING: number = 1000;
/** An unclosed comment or template is read to the end of the file from every restart. */
const MOST_PASSES = 8;

function withComments(dialect: Dialect, reader: Reader, base: number): Options {
  return { ...optionsFor(dialect), onComment: (_block, content, start) => reader.comment(content, base + start) };
}

/** Reads each top-level statement. Throws where the parser gives up. */
export function readWhole(
  text: string,
  dialect: Dialect,
  reader: Reader,
  Base: ParserClass = parserClass(dialect),
): void {
  let depth = 0;
  class Streaming extends Base {
    override parseStatement(context: unknown, topLevel: unknown, exports: unknown): Node {
      depth++;
      let node: Node;
      try {
        node = super.parseStatement(context, topLevel, exports);
      } finally {
        depth--;
      }
      if (depth > 0) return node;
      reader.piece(node, 0);
      return { type: 'EmptyStatement', start: node.start, end: node.end };
    }
  }
  new Streaming(withComments(dialect, reader, 0), text).parse();
}

/**
 * Reads a file that does not parse whole. After each error it hands over the largest statements and expressions that
 * were complete, and starts again at the next place where one could begin.
 */
export function readAroundErrors(text: string, dialect: Dialect, reader: Reader): void {
  let complete: Node[] = [];
  function keep(node: Node): Node {
    while (complete.length > 0 && complete.at(-1)!.end > node.start) complete.pop();
    complete.push(node);
    return node;
  }
  class Salvaging extends parserClass(dialect) {
    override parseStatement(...rest: unknown[]): Node {
      return keep(super.parseStatement(...rest));
    }
    override parseMaybeAssign(...rest: unknown[]): Node {
      return keep(super.parseMaybeAssign(...rest));
    }
  }

  let budget = MOST_PASSES * text.length;
  for (let base = 0; base < text.length && budget > 0;) {
    const parser = new Salvaging(withComments(dialect, reader, base), text.slice(base));
    let stop = text.length - base;
    try {
      parser.parse();
    } catch (error) {
      noteIfStackIsFull(error);
      stop = Math.max((error as { pos?: number }).pos ?? parser.start, complete.at(-1)?.end ?? 0);
    }
    for (const node of complete) reader.piece(node, base);
    complete = [];
    budget -= parser.pos;
    base = nextRestart(text, base + stop);
  }
}

function nextRestart(text: string, from: number): number {
  let offset = from;
  while (offset < text.length && !';,{}\n\r'.includes(text[offset]!)) offset++;
  return offset + 1;
}
