// Tells the calls that hand a test, a suite or a hook to a runner. A function of the project's own that is named `test`
// is none, since it may look at the error.
import { argumentsOf, calleeOf, isCall, isFunction, lastName, rootOf, unwrap } from '../../reading/tree/nodes';
import type { CallNode, Node } from '../../reading/tree/nodes';
import { headOf, startsFromGlobal } from '../module/expressions';
import { RUNNER } from '../tools/test-runners';
import type { Context } from './context';

const SUITE = /^(f?describe|suite|context)$/;
const HOOK = /^((before|after)(Each|All)?|(suiteS|s)etup|(suiteT|t)eardown)$/;
const TAKES_BODY = new RegExp(`^(test|f?it|specify)$|${SUITE.source}|${HOOK.source}`);
const MODIFIER = /^(only|skip|todo|concurrent|sequential|serial|parallel|shuffle)$/;
/** These take a table or a condition, and give the function that takes the body. */
const CURRIED = /^(each|for|skipIf|runIf|if)$/;

/** Some runners ignore what the function of a suite returns, so it is left as it is. */
export function isSuite(path: readonly string[]): boolean {
  return path.some((name) => SUITE.test(name));
}

export function isHook(path: readonly string[]): boolean {
  return path.some((name) => HOOK.test(name));
}

/** The names in a chain of members and calls, from its start. */
export function namesIn(written: Node): string[] {
  const node = unwrap(written);
  if (isCall(node)) return namesIn(calleeOf(node));
  return [...(node.type === 'MemberExpression' ? namesIn(node.object) : []), lastName(node) ?? ''];
}

function runnerPathTaking(context: Context, fn: Node): string[] | undefined {
  const user = context.module.userOf(fn);
  return isCall(user) && argumentsOf(user).some((each) => unwrap(each) === fn)
    ? runnerPathOf(context, user)
    : undefined;
}

/** Whether an error of a call goes straight to the runner, as in `test('name', () => { assert(a); })`. */
export function endsTest(context: Context, call: CallNode): boolean {
  const holder = [...context.module.ancestorsOf(call)].find((node) => isFunction(node) || node.type === 'TryStatement');
  return !!holder && isFunction(holder) && !!runnerPathTaking(context, holder);
}

/** Whether a name is the `t` of `test('name', (t) => …)`. */
export function isTestContext(context: Context, name: Node): boolean {
  const { module } = context;
  const definition = module.variableOf(name)?.defs[0];
  const fn = definition?.type === 'Parameter' ? (definition.node as Node) : undefined;
  if (!fn || !isFunction(fn) || fn.params[0] !== (definition!.name as Node)) return false;
  const path = runnerPathTaking(context, fn);
  return !!path && !path.some((each) => each === 'each' || each === 'for');
}

/** `['test', 'each']` for `test.each(rows)(name, body)`, under whatever name `test` was imported. */
export function runnerPathOf(context: Context, call: CallNode): string[] | undefined {
  const { module, analysis } = context;
  const callee = unwrap(calleeOf(call));
  const [head, [name, ...members]] = [headOf(callee), namesIn(callee)];
  const origin = analysis.originOf(head);
  let path: string[];
  if (origin) path = RUNNER.test(origin.module) ? [...origin.path, ...members] : ['unknown'];
  else if (startsFromGlobal(module, head)) path = name === 'Deno' ? members : [name!, ...members];
  // Deno's `t.step` is a subtest.
  else if (head === rootOf(callee) && isTestContext(context, head)) {
    path = members.map((each) => each.replace(/^step$/, 'test'));
  } else return undefined;
  // `node:test` is itself the function `test`.
  if (origin?.module === 'node:test' && !TAKES_BODY.test(path[0] ?? '')) path.unshift('test');
  const isKnown =
    TAKES_BODY.test(path[0] ?? '') &&
    path.every((each) => [TAKES_BODY, MODIFIER, CURRIED].some((kind) => kind.test(each)));
  return isKnown && call.type === 'CallExpression' && isCall(callee) === CURRIED.test(path.at(-1)!) ? path : undefined;
}
