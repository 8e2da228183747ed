// Whether an expression may change an object that was read before it. The value of such an object is shown as it is now.
import { READING_METHODS, TAKES_CALLBACK } from '../../reading/tree/known-names';
import {
  argumentsOf,
  calleeOf,
  contains,
  isCall,
  isFunction,
  lastName,
  rootOf,
  unwrap,
  type CallNode,
  type Node,
} from '../../reading/tree/nodes';
import { startsFromGlobal } from '../module/expressions';
import type { Module } from '../module/module';

const READING_GLOBALS =
  /^(Array|BigInt|Boolean|Date|JSON|Map|Math|Number|Object|Reflect|RegExp|Set|String|Symbol|URL|isFinite|isNaN|parseFloat|parseInt)$/;
const CHANGING_STATICS =
  /^(assign|apply|construct|definePropert(y|ies)|deleteProperty|freeze|preventExtensions|seal|set|setPrototypeOf)$/;

function onlyReads(module: Module, call: CallNode): boolean {
  const callee = unwrap(calleeOf(call));
  const name = lastName(callee) ?? '';
  const isOfGlobal = startsFromGlobal(module, callee) && READING_GLOBALS.test(lastName(rootOf(callee)) ?? '');
  if (isOfGlobal ? CHANGING_STATICS.test(name) : callee.type !== 'MemberExpression' || !READING_METHODS.has(name)) {
    return false;
  }
  const callback =
    TAKES_CALLBACK.test(name) || name === 'from' ? argumentsOf(call)[name === 'from' ? 1 : 0] : undefined;
  const fn = callback && unwrap(callback);
  return (
    !fn ||
    (isFunction(fn)
      ? !holdsChange(module, fn.body)
      : startsFromGlobal(module, fn) && READING_GLOBALS.test(lastName(rootOf(fn)) ?? ''))
  );
}

/** `get` for the `cache` of `cache.get(key)`. Only the running program can tell whether that is a built-in's. */
export function readingMethodOn(module: Module, receiver: Node): string | undefined {
  const member = module.userOf(receiver);
  if (member.type !== 'MemberExpression' || unwrap(member.object) !== unwrap(receiver)) return undefined;
  const call = module.userOf(member);
  return isCall(call) && unwrap(calleeOf(call)) === member && onlyReads(module, call) ? lastName(member) : undefined;
}

/** True for `jobs.pop()` and `a.b = 1`, and not for `jobs.includes(x)`. The operands are not looked at. */
export function changesObjects(module: Module, node: Node): boolean {
  if (isCall(node)) return !onlyReads(module, node);
  if (node.type === 'AssignmentExpression') return unwrap(node.left).type !== 'Identifier';
  if (node.type === 'UpdateExpression') return unwrap(node.argument).type !== 'Identifier';
  return node.type === 'UnaryExpression' ? node.operator === 'delete' : /^(Await|Yield)Expression$/.test(node.type);
}

export function holdsChange(module: Module, root: Node): boolean {
  return contains(root, (node) => changesObjects(module, node));
}
