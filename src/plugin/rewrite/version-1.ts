// A helper in a package that was built with version 1 knows its mark only by the very function that is called.
import { calleeOf, isClass, lastName, unwrap, type CallNode } from '../../reading/tree/nodes';
import { receiverFor, variableFor, type CalleeEvidence } from './callees';
import { holdReceiver } from './chains';
import type { Context } from './context';

/** Undefined if there is no way to name that function. */
export function evidenceForVersion1(context: Context, call: CallNode): CalleeEvidence | undefined {
  const { module, editor } = context;
  const callee = unwrap(calleeOf(call));
  if (callee.type === 'Identifier') return { callee: callee.name };
  if (callee.type === 'Super') {
    const parent = [...module.ancestorsOf(call)].find(isClass)?.superClass;
    return { callee: parent ? variableFor(context, parent) : undefined };
  }
  const [variable, key] = [variableFor(context, callee), lastName(callee)];
  if (variable) return { callee: variable };
  if (callee.type !== 'MemberExpression' || callee.object.type === 'Super' || key === undefined) return undefined;
  if (call.type === 'TaggedTemplateExpression' || module.isAnnotated(call)) return undefined;
  const receiver = receiverFor(context, unwrap(callee.object));
  const holder = receiver ?? holdReceiver(editor, call);
  return holder
    ? { callee: `${editor.use('methodOf')}(${holder},${editor.string(key)})`, isUrgent: !receiver }
    : undefined;
}
