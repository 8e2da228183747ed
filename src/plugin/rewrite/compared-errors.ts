// Where the program compares the error of an assertion, which must then stay as it is.
import { argumentsOf, calleeOf, rootOf, type CallNode, type Extent } from '../../reading/tree/nodes';
import { endOfChain, EXPECTS_ERROR } from './assertions';
import type { Context } from './context';
import { namesIn } from './runner-calls';

/** Whether a call is of Node's `assert.ok`, which quotes the call in its message. */
export function isQuotedByNode({ module, analysis }: Context, call: CallNode): boolean {
  const callee = calleeOf(call);
  const origin = analysis.originOf(callee);
  if (origin) return /^(node:)?assert\b/.test(origin.module) && /^(strict|ok)?$/.test(origin.path.at(-1) ?? '');
  // `t.assert.ok`, on the context that a test is given. Any other object may have a wrapper of that name.
  const isOfParameter = module.variableOf(rootOf(callee))?.defs[0]?.type === 'Parameter';
  return isOfParameter && namesIn(callee).slice(1).join('.') === 'assert.ok';
}

/** Whether a call is inside the first argument of `assert.throws(…)`, `expect(…).toThrow()` or the like. */
export function isCompared({ module, analysis }: Context, call: CallNode): boolean {
  return module.stepsUpFrom(call).some(([parent, child]) => {
    if (parent.type !== 'CallExpression' || parent.arguments[0] !== child) return false;
    const names = [...namesIn(endOfChain(module, parent)), analysis.originOf(parent.callee)?.path.at(-1) ?? ''];
    return names.some((name) => EXPECTS_ERROR.test(name));
  });
}

/**
 * What stands on its line before each `assert.ok(a)` whose error the program compares. Node 20 quotes from the file on
 * disk, at the column of the running call, which an explanation there would move.
 */
export function spansBeforeQuotes(context: Context): Extent[] {
  const { calls, text } = context.module;
  return calls
    .filter((call) => argumentsOf(call).length === 1 && isQuotedByNode(context, call) && isCompared(context, call))
    .map(({ start }) => ({ start: text.lastIndexOf('\n', start) + 1, end: start }));
}

export function startsOrEndsIn(spans: readonly Extent[], node: Extent): boolean {
  return spans.some(({ start, end }) => [node.start, node.end].some((offset) => start <= offset && offset <= end));
}
