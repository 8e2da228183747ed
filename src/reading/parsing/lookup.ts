// Questions about an outline, by offset.
import { argumentsOf, type CallNode } from '../tree/nodes';
import { nextToken } from '../tree/tokens';
import { CallFlag, type CallRow, type FunctionRow, type Outline } from './outline';

/** The call at an offset that V8 reports: on `new`, on the name that is called, or on the opening parenthesis. */
export function callAt({ calls }: Outline, offset: number): CallRow | undefined {
  const call = calls.row(calls.indexFrom(offset + 1) - 1);
  if (!call) return undefined;
  return call.anchor === offset || (call.open === offset && !(call.flags & CallFlag.new)) ? call : undefined;
}

/** The row for a call's node. In `f(a)(b)`, each call has its anchor right before its own arguments. */
export function rowOf({ calls }: Outline, node: CallNode): CallRow | undefined {
  const opening = node.type === 'TaggedTemplateExpression' ? node.quasi.start + 1 : argumentsOf(node)[0]?.start;
  const call = calls.row(calls.indexFrom(node.type === 'NewExpression' ? node.start + 1 : (opening ?? node.end)) - 1);
  return call?.start === node.start && call.end === node.end ? call : undefined;
}

/** The innermost call whose callee holds an offset, within one function. Source maps blur positions this far. */
export function callWithCalleeAt(outline: Outline, offset: number): CallRow | undefined {
  const { calls } = outline;
  const next = calls.indexFrom(offset + 1);
  const before = calls.row(next - 1);
  const owner = functionAt(outline, offset);
  if (before && offset <= before.open && before.anchor >= (owner?.start ?? 0)) return before;
  for (const call of calls.between(offset + 1, owner?.end ?? Infinity)) if (call.start <= offset) return call;
  return undefined;
}

/** The innermost call whose argument list holds an offset. */
export function callWithArgumentAt(outline: Outline, offset: number): CallRow | undefined {
  const { calls } = outline;
  const from = calls.indexFrom(functionAt(outline, offset)?.start ?? 0);
  for (let index = calls.indexFrom(offset) - 1; index >= from; index--) {
    const call = calls.row(index)!;
    if (call.open < offset && offset < call.end) return call;
  }
  return undefined;
}

/** In `f()(x)` a map has nothing between the two calls to point at, so both get the position of `f`. */
export function sharesPositionWithNextCall({ text, calls }: Outline, call: CallRow): boolean {
  if (!(call.flags & CallFlag.empty)) return false;
  const next = calls.row(calls.indexFrom(call.end));
  if (!next || next.start > call.start || next.anchor !== next.open) return false;
  let offset = nextToken(text, call.end);
  while (offset < next.open && ')]}!?.'.includes(text[offset]!)) offset = nextToken(text, offset + 1);
  return offset === next.open || !/^[\w$]/.test(text[offset]!) || text.startsWith('as', offset);
}

/** The innermost function around an offset. Its first and last characters count as outside: no call is there. */
export function functionAt(outline: Outline, offset: number): FunctionRow | undefined {
  const { functions } = outline;
  let row = functions.row(functions.indexFrom(offset) - 1);
  while (row && offset >= row.end - 1) row = parentOf(outline, row);
  return row;
}

export function parentOf({ functions }: Outline, row: FunctionRow): FunctionRow | undefined {
  return row.parent < 0 ? undefined : functions.row(functions.indexFrom(row.parent));
}

/** Whether an import, or a directive in the function or around it, shows that it runs in strict mode. */
export function isInStrictCode(outline: Outline, row: FunctionRow | undefined): boolean {
  const { text, imports } = outline;
  const first = nextToken(text, row ? row.body + 1 : 0);
  if (text.startsWith("'use strict'", first) || text.startsWith('"use strict"', first)) return true;
  return row ? isInStrictCode(outline, parentOf(outline, row)) : imports.size > 0;
}

/** Whether an offset outside every known function is truly at the top level of the file. */
export function isSoundAt({ damage }: Outline, offset: number): boolean {
  return !damage || offset < damage.start;
}

export function nameOfFunction({ text }: Outline, row: FunctionRow): string | undefined {
  const name = text.slice(row.nameStart, row.nameEnd);
  return (/^['"`]/.test(name) ? name.slice(1, -1) : name) || undefined;
}
