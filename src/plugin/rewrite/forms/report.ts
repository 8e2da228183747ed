// Lets the explanation of a failure be added where its error leaves a test for the runner.
//
//   test('name', body)       test('name', reporting(body))
//   test.each(rows)(…, f)    test.each(rows)(…, reporting(f, 1))
//   catch (e) {…}            catch (e) { caught(e); … }          only beside the option `explain`, which changes errors at once
import { argumentsOf, calleeOf, isCall, isFunction, lastName, staticKey, unwrap } from '../../../reading/tree/nodes';
import type { CallNode, Node } from '../../../reading/tree/nodes';
import { valueOfConstant } from '../../module/expressions';
import { isPrimitive } from '../../names/search';
import type { Context } from '../context';
import { runnerPathOf } from '../runner-calls';

/** Node compares the error of a test with its option `expectFailure`, which subtests inherit. */
function mayExpectFailure(context: Context, call: CallNode): boolean {
  const { module, analysis } = context;
  const passed = argumentsOf(call).map((argument) => valueOfConstant(module, argument));
  const isOfOtherRunner = (analysis.originOf(calleeOf(call))?.module ?? 'node:test') !== 'node:test';
  const options = isOfOtherRunner || !isFunction(passed.at(-1) ?? call) ? [] : passed.slice(0, -1);
  return options.some((node, index) =>
    node.type === 'ObjectExpression'
      ? node.properties.some(
          (each) => each.type !== 'Property' || staticKey(each.key, each.computed) === 'expectFailure',
        )
      : index > 0 && !isPrimitive(node),
  );
}

export function report(context: Context, call: CallNode): void {
  const { module, editor } = context;
  const path = runnerPathOf(context, call);
  const isExpected = (node: Node): boolean =>
    isCall(node) && !!runnerPathOf(context, node) && mayExpectFailure(context, node);
  if (!path || [call, ...module.ancestorsOf(call)].some(isExpected)) return;
  const mayBeBody = (node: Node): boolean => !isPrimitive(unwrap(node)) && !/^(Spread|Object)/.test(unwrap(node).type);
  const passed = argumentsOf(call);
  // The first of several arguments is the name of a test, or the function of a hook.
  const later = passed.slice(1).filter(mayBeBody);
  const after = path.some((name) => name === 'each' || name === 'for') ? ',1)' : ')';
  for (const body of later.length > 0 ? later : passed.slice(0, 1).filter(mayBeBody)) {
    editor.at(body, () => editor.enclose(body, `${editor.use('reporting')}(`, after), true);
  }
}

/** For a `catch`, or the function in `.catch(…)`. */
export function unexplain({ module, editor }: Context, handler: Node): void {
  const user = module.parents.get(handler);
  const position = user?.type === 'CallExpression' ? ['catch', 'then'].indexOf(lastName(user.callee) ?? '') : -1;
  const isOfRejection = isFunction(handler) && position >= 0 && argumentsOf(user as CallNode)[position] === handler;
  const error = handler.type === 'CatchClause' ? handler.param : isOfRejection ? handler.params[0] : undefined;
  if (error?.type !== 'Identifier') return;
  const statement = `${editor.uncounted}${editor.use('caught')}(${error.name});`;
  if (handler.type === 'CatchClause') editor.close(handler.body.start + 1, statement);
  else editor.surround(handler, statement);
}
