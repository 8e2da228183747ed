// Tells which calls are other people's assertions: those from a module in `explain`, and in a test file, by their form.
import { calleeOf, isCall, isWrapper, lastName, rootOf, unwrap } from '../../reading/tree/nodes';
import type { CallNode, Node } from '../../reading/tree/nodes';
import type { Module } from '../module/module';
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

export const JUDGES_ERRORS: RegExp =
  /^(throws?(Async)?|Throw|toThrow\w*|doesNot(Throw|Reject)|rejects|rejected(With)?|isRejected)$/;
/** A link that judges an error. The start of its chain may be in a variable or a helper, or be `expect.soft`. */
const MATCHES_ERROR = /\.(toThrow\w*|to\.throw)(\.|$)/;
const RUNS_CODE = /^(resolves|eventually|poll|toPass|toSatisfy\w*|satisf(y|ies)|(change|increase|decrease)s?)$/;

/** The names in a chain of members and calls, from its start. */
export function namesIn(written: Node): string[] {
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
  // With no matcher, nothing has been asserted yet.
  if (!isLastLink || (form === 'chain' && unwrap(whole) === calls[0])) return undefined;
  const names = [...namesIn(whole), analysis.originOf(callee)?.path.at(-1) ?? ''];
  const isJudge = names.some((name) => JUDGES_ERRORS.test(name));
  return { calls, whole, isJudge, runsCode: isJudge || names.some((name) => RUNS_CODE.test(name)) };
}
