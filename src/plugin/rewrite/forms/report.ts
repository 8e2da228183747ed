// Lets the explanation of a failure be added where its error leaves a test for the runner.
//
//   test('name', body)       test('name', reporting(body))
//   test(name, options, f)   test(name, reporting(options), reporting(f))
//   test.each(rows)(…, f)    test.each(rows)(…, reporting(f, 1))
//   catch (e) {…}            catch (e) { caught(e); … }          only beside the option `explain`, which changes errors at once
import { Handed } from '../../../library/from-marks/format';
import {
  argumentsOf,
  isFunction,
  lastName,
  unwrap,
  type CallNode,
  type Extent,
  type Node,
} from '../../../reading/tree/nodes';
import { isPrimitive } from '../../names/search';
import { startsOrEndsIn } from '../compared-errors';
import type { Context } from '../context';
import { isHook, isSuite, runnerPathOf } from '../runner-calls';

/** Which argument is the function, and which the options, shows only at run time. */
export function report(context: Context, call: CallNode, fixed: readonly Extent[]): void {
  const { editor } = context;
  const path = runnerPathOf(context, call);
  if (!path) return;
  const passed = argumentsOf(call);
  // The name of a test may be a function.
  const hasName = !isHook(path) && passed.length > 1;
  const isOfTable = path.some((name) => name === 'each' || name === 'for');
  for (const argument of passed) {
    const node = unwrap(argument);
    const given =
      isSuite(path) || (hasName && argument === passed[0]) ? Handed.NoBody : isOfTable ? Handed.ToTable : '';
    if (isPrimitive(node) || node.type === 'SpreadElement' || (given === Handed.NoBody && isFunction(node))) continue;
    if (startsOrEndsIn(fixed, argument)) continue;
    const wrap = (): void => editor.enclose(argument, `${editor.use('reporting')}(`, given ? `,${given})` : ')');
    editor.at(argument, wrap, true);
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
