// Outlines one function of a large script, so that the first question does not wait for a parse of the rest.
import type { Node } from '../tree/nodes';
import { nextToken } from '../tree/tokens';
import { OutlineBuilder } from './build-outline';
import { functionAt, nameOfFunction } from './lookup';
import type { Outline } from './outline';
import { optionsFor, parserClass, type OpenParser } from './parser';

/** A function may start a statement, a class member, a property or an expression. The text does not say which. */
const WAYS_TO_READ: readonly ((parser: OpenParser) => Node)[] = [
  (parser) => parser.parseStatement(null),
  (parser) => parser.parseClassElement(true),
  (parser) => parser.parseProperty(false),
  (parser) => parser.parseMaybeAssign(),
];

/** What such a function is depends on the code that holds its object or class. */
const NEEDS_CONTEXT =
  /^(constructor|[gs]et|has|apply|construct|ownKeys|(delete|define)Property|[gs]etPrototypeOf|isExtensible|preventExtensions|getOwnPropertyDescriptor)$/;
const LONGEST_LEAD = 200;

function read(text: string, from: number, start: number, offset: number): Outline | undefined {
  for (const readNode of WAYS_TO_READ) {
    const builder = new OutlineBuilder(text, 'script');
    let end: number;
    try {
      const parser = new (parserClass('script'))(optionsFor('script'), text.slice(from));
      parser.nextToken();
      const node = readNode(parser);
      // `key: () => {}` is far likelier a property.
      if (node.type === 'LabeledStatement') continue;
      builder.piece(node, from);
      end = builder.reached;
    } catch {
      continue;
    }
    const outline = builder.finish({ start: from, end });
    const owner = functionAt(outline, offset);
    // The engine says where the function starts, which proves that the parse began at a true boundary.
    const isProved = owner && owner.head <= start && start <= owner.start && !outline.damage;
    // Only a script takes `<!--` for a comment.
    if (isProved) return text.slice(from, end).includes('<!--') ? undefined : outline;
  }
  return undefined;
}

/** The function that the engine says starts at `start` and holds `offset`, without what the code before it shows. */
export function outlineOfBareFunction(text: string, start: number, offset: number): Outline | undefined {
  const outline = read(text, start, start, offset);
  return outline && { ...outline, isBare: true };
}

/** The same with its name, read from the start of its line. Undefined if more than that line could matter. */
export function outlineOfNamedFunction(text: string, start: number, offset: number): Outline | undefined {
  const lead = text.slice(Math.max(0, start - LONGEST_LEAD), start);
  const lineEnd = lead.lastIndexOf('\n');
  if (lineEnd < 0 && start > LONGEST_LEAD) return undefined;
  const from = nextToken(text, start - lead.length + lineEnd + 1);
  const outline = from <= start ? read(text, from, start, offset) : undefined;
  if (!outline) return undefined;
  const name = nameOfFunction(outline, functionAt(outline, offset)!);
  const mayContinueLastLine = name === undefined && from === start;
  const key = /^[\w$]*/.exec(text.slice(from, from + LONGEST_LEAD))![0];
  return mayContinueLastLine || NEEDS_CONTEXT.test(name ?? '') || NEEDS_CONTEXT.test(key) ? undefined : outline;
}
