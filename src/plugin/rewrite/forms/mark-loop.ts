// Marks the callback of a built-in such as `map`, so that a helper can name the element that it is given.
//
//   rows.map(f)           rows.map(looping(R, rows, f))
//   order.lines.map(f)    hold(order.lines).map(looping(R, held(), f))
import { describeCall } from '../../../reading/calls/call';
import { callbackOf } from '../../../reading/calls/indirect';
import { calleeOf, lastName, unwrap, type CallNode } from '../../../reading/tree/nodes';
import { recordOf } from '../../describe/records';
import { holdsServerCode } from '../../tools/server-functions';
import { holdReceiver } from '../chains';
import type { Context } from '../context';
import { recordLiteral } from '../record-literal';
import { ownMarkAt } from './claim-mark';

/** Says whether the call is one. */
export function markLoop(context: Context, call: CallNode): boolean {
  const { module, editor, analysis, describer, settings, root } = context;
  const [callee, callback] = [unwrap(calleeOf(call)), callbackOf(call)];
  if (!callback || callee.type !== 'MemberExpression' || callee.object.type === 'Super') return false;
  const reach = analysis.reachOf(callback);
  const isListed = settings.calls !== 'all' && settings.calls.includes(lastName(callback) ?? '');
  const namesElements =
    reach.args || isListed || reach.library.some((name) => /^(dbg|named|assert|required)/.test(name));
  // `rows.map(({ id }) => …)` cannot compare its argument with a mark, and would take one that is waiting. The loop drops
  // that.
  const original = (namesElements || reach.hasBlindSpot) && describer.originalOf(call);
  if (!original || holdsServerCode(module, call)) return false;
  const object = unwrap(callee.object);
  const name =
    object.type === 'ThisExpression'
      ? 'this'
      : object.type === 'Identifier' && module.variableOf(object) && object.name;
  const collection = name || (!module.isAnnotated(call) && holdReceiver(editor, call));
  if (!collection) return false;

  const written = describeCall(original.source.outline, original.row, original.fragment);
  const outer = ownMarkAt(context, call);
  const forwarded = outer && reach.follow ? describer.forwardedAt(call) : undefined;
  const record = recordLiteral(
    context,
    call,
    recordOf(root, { original, written, reading: written.direct, namesElements: true }, { forwarded }),
  );
  editor.wrap(
    callback,
    `${editor.pureIn(call)}${editor.use('looping')}(${record},${collection},`,
    `${outer ? `,${outer}` : ''})`,
  );
  return true;
}
