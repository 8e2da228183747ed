// What the React Compiler asks of components and hooks.
import { calleeOf, isFunction, lastName, unwrap, type CallNode, type Node } from '../../reading/tree/nodes';
import { nameOf } from '../module/expressions';
import type { Module } from '../module/module';

/** React's tools know a hook by its name. */
export function isHookName(name: string | undefined): boolean {
  return /^use[A-Z\d]/.test(name ?? '');
}

/** `useStore(…)` or `Store.useItems(…)`, which the compiler calls on every render. */
export function isHookCall(call: CallNode): boolean {
  const callee = unwrap(calleeOf(call));
  const isPlain = callee.type !== 'MemberExpression' || /^[A-Z]/.test(lastName(callee.object) ?? '');
  return call.type === 'CallExpression' && isPlain && isHookName(lastName(callee));
}

/** Whether a node may be in a function that it compiles. It gives up on one that has `finally`. */
export function mayBeInComponent(module: Module, node: Node): boolean {
  const functions = [...module.ancestorsOf(node)].filter(isFunction);
  const isNamedSo = (name: string): boolean => isHookName(name) || /^[A-Z]/.test(name);
  const isWrapped = (user: Node): boolean =>
    user.type === 'CallExpression' && /^(memo|forwardRef)$/.test(lastName(user.callee) ?? '');
  return functions.some((fn) => isNamedSo(nameOf(module, fn)) || isWrapped(module.parents.get(fn)!));
}
