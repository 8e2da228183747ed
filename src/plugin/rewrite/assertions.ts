// Tells which calls are other people's assertions: those from a module in `explain`, and in a test file, by their form.
import { calleeOf, isCall, isWrapper, rootOf, unwrap } from '../../reading/tree/nodes';
import type { CallNode, Node } from '../../reading/tree/nodes';
import type { Module } from '../module/module';
import { LIBRARY } from '../names/origins';
import { RUNNER } from '../tools/test-runners';
import type { Context } from './context';
import { isTestContext, namesIn } from './runner-calls';

export interface Assertion {
  /** One call, or the links of `expect(a).to.be.an(b).with.lengthOf(c)`, from the first. */
  calls: CallNode[];
  /** The last call with the members that are read from its result, as in `expect(a).to.be.true`. */
  whole: Node;
  /** True for `assert.throws(f)` and `expect(f).toThrow()`, which compare the error of `f`. */
  expectsError: boolean;
  /** Also true for `expect(x).to.satisfy(f)`, whose error may be that of `f` and not its own. */
  runsCode: boolean;
}

type Form = 'call' | 'chain';

export const EXPECTS_ERROR: RegExp =
  /^(throws?(Async)?|Throw|toThrow\w*|doesNot(Throw|Reject)|rejects|rejected(With)?|isRejected)$/;
/** A link such as `.toThrow()`. The start of its chain may be in a variable or a helper, or be `expect.soft`. */
const MATCHES_ERROR = /\.(toThrow\w*|to\.throw)(\.|$)/;
const RUNS_CODE = /^(resolves|eventually|poll|toPass|toSatisfy\w*|satisf(y|ies)|(change|increase|decrease)s?)$/;

/** `expect(…)`, `assert(…)`, `assert.equal(…)` and `t.assert.equal(…)`. */
function formOfPath(path: readonly string[]): Form | undefined {
  if (/^expect(\.poll)?$/.test(path.join('.'))) return 'chain';
  if (path.join('.') === 'expect.assert') return 'call';
  return path[0] === 'assert' || path.at(-2) === 'assert' ? 'call' : undefined;
}

function formOf(context: Context, callee: Node): Form | undefined {
  const { analysis, settings, isTest } = context;
  const origin = analysis.originOf(callee);
  // With `values`, the library's own `assert` explains itself.
  if (origin?.module === LIBRARY) {
    return isTest && !settings.values && origin.path.join() === 'assert' ? 'call' : undefined;
  }
  if (origin && (isTest || settings.explain.includes(origin.module))) {
    if (RUNNER.test(origin.module)) return formOfPath(origin.path);
    return origin.path.at(-1) === 'expect' ? 'chain' : 'call';
  }
  if (!isTest) return undefined;
  const names = namesIn(callee);
  if (isTestContext(context, rootOf(callee)) && names[1] === 'expect') return formOfPath(names.slice(1));
  // `chai.expect(…)`, or a package's `expect` under another name. fast-check's `fc.assert(…)` runs a whole test.
  const isRunOfPackage = names.length === 2 && names[1] === 'assert' && names[0] !== 'chai';
  return formOfPath(names) ?? (isRunOfPackage ? undefined : formOfPath(analysis.foreignPathOf(callee) ?? []));
}

/** `expect(a).to.be.true`, for the node `expect(a)`. */
export function endOfChain(module: Module, node: Node): Node {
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
  // `expect(a)` alone has asserted nothing yet.
  if (!isLastLink || (form === 'chain' && unwrap(whole) === calls[0])) return undefined;
  const names = [...namesIn(whole), analysis.originOf(callee)?.path.at(-1) ?? ''];
  const expectsError = names.some((name) => EXPECTS_ERROR.test(name));
  return { calls, whole, expectsError, runsCode: expectsError || names.some((name) => RUNS_CODE.test(name)) };
}
