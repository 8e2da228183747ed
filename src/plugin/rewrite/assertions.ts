// Tells which calls are other people's assertions: those from a module in `explain`, and in a test file, by their form.
import {
  argumentsOf,
  calleeOf,
  isCall,
  isFunction,
  isWrapper,
  lastName,
  rootOf,
  unwrap,
} from '../../reading/tree/nodes';
import type { CallNode, Node } from '../../reading/tree/nodes';
import type { Module } from '../module/module';
import type { Span } from '../module/parse';
import { LIBRARY } from '../names/origins';
import { RUNNER } from '../tools/test-runners';
import type { Context } from './context';

export interface Assertion {
  /** One call, or the links of `expect(a).to.be.an(b).with.lengthOf(c)`, from the first. */
  calls: CallNode[];
  /** The last call with the members that are read from its result, as in `expect(a).to.be.true`. */
  whole: Node;
  /** Whether it judges the error of what it is given, which must then stay as it is. */
  isJudge: boolean;
  /** Whether it runs what it is given, and so may only pass on the error of that. */
  runsCode: boolean;
}

type Form = 'call' | 'chain';

const JUDGES_ERRORS = /^(throws?(Async)?|Throw|toThrow\w*|doesNot(Throw|Reject)|rejects|rejected(With)?|isRejected)$/;
/** A link that judges an error. The start of its chain may be in a variable or a helper, or be `expect.soft`. */
const MATCHES_ERROR = /\.(toThrow\w*|to\.throw)(\.|$)/;
const PRINTS = /^(console\.\w+|process\.std(out|err)\.write)$/;
const FAILS_TEST = /^(done|fail|reject)$/;
const RUNS_CODE = /^(resolves|eventually|poll|toPass|toSatisfy\w*|satisf(y|ies)|(change|increase|decrease)s?)$/;

/** The names in a chain of members and calls, from its start. */
function namesIn(written: Node): string[] {
  const node = unwrap(written);
  if (isCall(node)) return namesIn(calleeOf(node));
  return [...(node.type === 'MemberExpression' ? namesIn(node.object) : []), lastName(node) ?? ''];
}

/** `expect(…)`, `assert(…)`, `assert.equal(…)` and `t.assert.equal(…)`. */
function formOfPath(path: readonly string[]): Form | undefined {
  if (/^expect(\.poll)?$/.test(path.join('.'))) return 'chain';
  return path[0] === 'assert' || path.at(-2) === 'assert' ? 'call' : undefined;
}

function formOf({ analysis, settings, isTest }: Context, callee: Node): Form | undefined {
  const origin = analysis.originOf(callee);
  if (origin?.module === LIBRARY) return undefined;
  if (origin && (isTest || settings.explain.includes(origin.module))) {
    if (RUNNER.test(origin.module)) return formOfPath(origin.path);
    return origin.path.at(-1) === 'expect' ? 'chain' : 'call';
  }
  if (!isTest) return undefined;
  // `chai.expect(…)`, or a package's `expect` under another name.
  return formOfPath(namesIn(callee)) ?? formOfPath(analysis.foreignPathOf(callee) ?? []);
}

/** The furthest node that goes on from this one with members and calls. */
function endOfChain(module: Module, node: Node): Node {
  const parent = module.parents.get(node)!;
  const goesOn =
    isWrapper(parent) ||
    (parent.type === 'MemberExpression' && parent.object === node) ||
    (parent.type === 'CallExpression' && parent.callee === node);
  return goesOn ? endOfChain(module, parent) : node;
}

/** The assertion whose last call this is. */
export function assertionOf(context: Context, call: CallNode): Assertion | undefined {
  const { module, analysis, isTest } = context;
  const calls = [call];
  for (let root = rootOf(calleeOf(call)); isCall(root) && !analysis.originOf(root); root = rootOf(calleeOf(root))) {
    calls.unshift(root);
  }
  const callee = calleeOf(calls[0]!);
  if (calls.some(({ type }) => type !== 'CallExpression')) return undefined;
  const form =
    formOf(context, callee) ?? (isTest && MATCHES_ERROR.test(namesIn(call).join('.')) ? 'matcher' : undefined);
  if (!form || (form === 'call' && calls.length > 1)) return undefined;
  const whole = form === 'call' ? call : endOfChain(module, call);
  const isLastLink = rootOf(whole) === call;
  // With no matcher, nothing has been asserted yet.
  if (!isLastLink || (form === 'chain' && unwrap(whole) === calls[0])) return undefined;
  const names = [...namesIn(whole), analysis.originOf(callee)?.path.at(-1) ?? ''];
  const isJudge = names.some((name) => JUDGES_ERRORS.test(name));
  return { calls, whole, isJudge, runsCode: isJudge || names.some((name) => RUNS_CODE.test(name)) };
}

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
export function isQuotedByNode({ analysis }: Context, call: CallNode): boolean {
  const callee = calleeOf(call);
  const origin = analysis.originOf(callee);
  // `t.assert.ok`, but not `chai.assert.ok`.
  if (!origin) return namesIn(callee).slice(1).join('.') === 'assert.ok' && !analysis.foreignPathOf(callee);
  return /^(node:)?assert\b/.test(origin.module) && /^(strict|ok)?$/.test(origin.path.at(-1) ?? '');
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
