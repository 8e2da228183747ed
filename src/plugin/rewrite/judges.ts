// Tells where a program looks at the error of an assertion, which must then have the message that it has with no plugin.
import {
  argumentsOf,
  calleeOf,
  isCall,
  isFunction,
  lastName,
  rootOf,
  type CallNode,
  type Node,
} from '../../reading/tree/nodes';
import type { Module } from '../module/module';
import type { Span } from '../module/parse';
import { endOfChain, JUDGES_ERRORS, namesIn } from './assertions';
import type { Context } from './context';

const PRINTS = /^(console\.\w+|process\.std(out|err)\.write)$/;
const FAILS_TEST = /^(done|fail|reject)$/;

/** `assert.throws(…)` and `expect(…).toThrow()`, or in a test, a helper such as `fails(() => …, 'message')`. */
function judgesFirstArgument({ module, analysis, isTest }: Context, call: CallNode & { arguments: Node[] }): boolean {
  const names = [...namesIn(endOfChain(module, call)), analysis.originOf(calleeOf(call))?.path.at(-1) ?? ''];
  const [first, second] = call.arguments;
  const isText = second?.type === 'TemplateLiteral' || (second?.type === 'Literal' && /^['"/]/.test(second.raw!));
  return names.some((name) => JUDGES_ERRORS.test(name)) || (isTest && isFunction(first!) && isText);
}

/** `throw error`, `done(error)` and `console.log(error.message)`, which only hand it to the runner or the reader. */
function onlyReports(module: Module, error: Node, mention: Node): boolean {
  const user = module.userOf(mention);
  if (user.type === 'ThrowStatement' || (isCall(user) && FAILS_TEST.test(lastName(calleeOf(user)) ?? ''))) return true;
  return [...module.ancestorsOf(mention)].some(
    (node) => node.start > error.start && isCall(node) && PRINTS.test(namesIn(node).join('.')),
  );
}

/** Whether a handler may look at its error, or keep it for later. Any use that is not known to be harmless counts. */
function looksAtError(module: Module, error: Node | null | undefined): boolean {
  if (error?.type !== 'Identifier') return !!error;
  const mentions = module.variableOf(error)?.references ?? [];
  return mentions.some(({ identifier }) => !onlyReports(module, error, identifier as Node));
}

/** For a `catch`, or the function in `.catch(…)`, in which a test looks at the error: the name of that. */
export function errorLookedAtIn(context: Context, handler: Node): string | undefined {
  const user = context.module.parents.get(handler);
  const position = user?.type === 'CallExpression' ? ['catch', 'then'].indexOf(lastName(user.callee) ?? '') : -1;
  const isRejectionHandler =
    isFunction(handler) && position >= 0 && argumentsOf(user as CallNode)[position] === handler;
  const error = handler.type === 'CatchClause' ? handler.param : isRejectionHandler ? handler.params[0] : undefined;
  return error?.type === 'Identifier' && looksAtError(context.module, error) ? error.name : undefined;
}

/** Whether a call is of Node's `assert.ok`, which quotes the call in its message. */
export function isQuotedByNode({ module, analysis }: Context, call: CallNode): boolean {
  const callee = calleeOf(call);
  const origin = analysis.originOf(callee);
  if (origin) return /^(node:)?assert\b/.test(origin.module) && /^(strict|ok)?$/.test(origin.path.at(-1) ?? '');
  // `t.assert.ok`, on the context that a test is given. Any other object may have a wrapper of that name.
  const isOfParameter = module.variableOf(rootOf(callee))?.defs[0]?.type === 'Parameter';
  return isOfParameter && namesIn(callee).slice(1).join('.') === 'assert.ok';
}

/**
 * What stands on its line before each `assert.ok(a)` whose error the program compares. Node 20 quotes from the file on
 * disk, at the column of the running call, which an explanation there would move.
 */
export function spansBeforeQuotes(context: Context): Span[] {
  const { calls, text } = context.module;
  return calls
    .filter((call) => argumentsOf(call).length === 1 && isQuotedByNode(context, call) && isJudged(context, call))
    .map(({ start }) => ({ start: text.lastIndexOf('\n', start) + 1, end: start }));
}

/** Whether the file shows that the program compares the error of a call with something. */
export function isJudged(context: Context, call: CallNode): boolean {
  return context.module.stepsUpFrom(call).some(([parent, child]) => {
    if (parent.type === 'CallExpression') return parent.arguments[0] === child && judgesFirstArgument(context, parent);
    const handler = parent.type === 'TryStatement' && parent.block === child && parent.handler;
    return context.isTest && handler && looksAtError(context.module, handler.param);
  });
}
