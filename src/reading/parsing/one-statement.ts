// Outlines one top-level statement of a large script, so that the first question does not wait for a parse of the rest.
import type { Node } from '../tree/nodes';
import { OutlineBuilder } from './build-outline';
import { functionAt } from './lookup';
import type { Outline } from './outline';
import { optionsFor, parserClass } from './parser';

/** How far above a call its statement may start. */
const LONGEST_LEAD = 2000;
/** The first lines of a module have its imports, which mostly show whether a person named its variables. */
const HEAD = 400;
/** These mean one thing in a script and another in a module. */
const DEPENDS_ON_DIALECT = /<!--|\bawait\s*[(/[`+-]/;

/** The last unindented line that follows the plain end of a statement, with nothing but comment lines between. */
function startOfStatement(text: string, offset: number): number | undefined {
  const from = Math.max(0, offset - LONGEST_LEAD);
  const lines = text.slice(from, offset + 1).split('\n');
  let start = offset + 2;
  for (let index = lines.length - 1; index > 1; index--) {
    start -= lines[index]!.length + 1;
    if (!/^[A-Za-z_$]/.test(lines[index]!)) continue;
    const before = lines.slice(1, index).findLast((line) => !/^\s*(\/\/|$)/.test(line));
    if (before && /[;}]\s*$/.test(before) && !before.includes('//')) return start;
  }
  return undefined;
}

export function firstStatementsOf(text: string): Node[] {
  const statements: Node[] = [];
  try {
    const parser = new (parserClass('module'))(optionsFor('module'), text.slice(0, HEAD));
    parser.nextToken();
    for (;;) statements.push(parser.parseStatement(null));
  } catch {
    // The head has ended, most likely inside a statement.
    return statements;
  }
}

/** Undefined unless the text shows where the statement around `offset` starts. No function may hold that offset. */
export function outlineOfStatement(text: string, offset: number, head: readonly Node[]): Outline | undefined {
  const start = startOfStatement(text, offset);
  if (start === undefined || start < HEAD) return undefined;
  const builder = new OutlineBuilder(text, 'module');
  for (const statement of head) builder.piece(statement, 0);
  try {
    const parser = new (parserClass('module'))(optionsFor('module'), text.slice(start));
    parser.nextToken();
    while (builder.reached <= offset) builder.piece(parser.parseStatement(null), start);
  } catch {
    return undefined;
  }
  const end = builder.reached;
  const outline = builder.finish({ start, end });
  const isSound = !outline.damage && !functionAt(outline, offset) && !DEPENDS_ON_DIALECT.test(text.slice(start, end));
  return isSound ? outline : undefined;
}
