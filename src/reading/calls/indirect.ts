// Calls that hand a function to a built-in, which then calls it.
import { TAKES_CALLBACK } from '../tree/known-names';
import { calleeOf, isIdentifier, lastName, unwrap, type CallNode, type Node } from '../tree/nodes';

export interface Forwarding {
  callee: Node;
  /** Which argument is the list of its arguments. With none, it gets all but the first. */
  listPosition?: number;
}

/** `f` in `rows.map(f)` and its kin. */
export function callbackOf(call: CallNode): Node | undefined {
  const callee = unwrap(calleeOf(call));
  const isLoop =
    call.type === 'CallExpression' && callee.type === 'MemberExpression' && TAKES_CALLBACK.test(lastName(callee) ?? '');
  return isLoop && call.arguments[0]?.type !== 'SpreadElement' ? call.arguments[0] : undefined;
}

/** What `f.call(…)`, `f.apply(…)`, `Reflect.apply(f, …)` or `Reflect.construct(f, …)` would call. */
export function forwardingOf(call: CallNode): Forwarding | undefined {
  const callee = unwrap(calleeOf(call));
  if (call.type !== 'CallExpression' || callee.type !== 'MemberExpression') return undefined;
  const [method, [first]] = [lastName(callee), call.arguments];
  if (!isIdentifier(callee.object, 'Reflect')) {
    if (method === 'apply') return { callee: callee.object, listPosition: 1 };
    return method === 'call' ? { callee: callee.object } : undefined;
  }
  if (!first || (method !== 'apply' && method !== 'construct')) return undefined;
  return { callee: first, listPosition: method === 'apply' ? 2 : 1 };
}
