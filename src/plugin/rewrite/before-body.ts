// What runs between the call of a helper and its body, where the mark is taken.
import { parametersOf } from '../../syntax/bindings';
import {
  forEachChild,
  isCall,
  isFunction,
  isIdentifier,
  unwrap,
  type ClassNode,
  type FunctionNode,
  type Node,
} from '../../syntax/nodes';
import { isNothing } from '../../syntax/value';
import type { Module } from '../graph/module';

export function contains(root: Node, isWanted: (node: Node) => boolean): boolean {
  let isFound = isWanted(root);
  if (!isFunction(root)) forEachChild(root, (child) => (isFound ||= contains(child, isWanted)));
  return isFound;
}

function defaultsOf(fn: FunctionNode): Node[] {
  const defaults: Node[] = [];
  const visit = (node: Node): void => {
    if (node.type === 'AssignmentPattern') defaults.push(node.right);
    if (node.type === 'AssignmentPattern') visit(node.left);
    else if (node.type === 'Property') visit(node.value);
    else if (node.type.endsWith('Pattern') || node.type === 'RestElement') forEachChild(node, visit);
  };
  parametersOf(fn).forEach(visit);
  return defaults;
}

/** The defaults that make calls, and so run with the helper's mark put aside. */
export function busyDefaultsOf(fn: FunctionNode): Node[] {
  const isEval = (node: Node): boolean => isIdentifier(node, 'eval');
  return defaultsOf(fn).filter(
    (node) => unwrap(node).type !== 'ClassExpression' && contains(node, isCall) && !contains(node, isEval),
  );
}

/** Whether something can throw between the call and the body, and so leave the mark for a later call. */
export function needsGuard(module: Module, fn: FunctionNode): boolean {
  const isSafe = (written: Node): boolean => {
    const node = unwrap(written);
    const isEmpty =
      (node.type === 'ArrayExpression' && !node.elements.length) ||
      (node.type === 'ObjectExpression' && !node.properties.length);
    return node.type === 'Literal' || isNothing(node) || isFunction(node) || isEmpty;
  };
  const busy = busyDefaultsOf(fn);
  const isPattern = (node: Node): boolean => node.type === 'ObjectPattern' || node.type === 'ArrayPattern';
  const holder = classOfConstructor(module, fn);
  // The fields of a base class are set before its constructor's body runs.
  const fields = holder && !holder.superClass ? fieldsOf(holder).flatMap(({ value }) => value ?? []) : [];
  const mayThrow = [...defaultsOf(fn), ...fields].some((node) => !isSafe(node) && !busy.includes(node));
  return mayThrow || parametersOf(fn).some((node) => contains(node, isPattern));
}

export function classOfConstructor(module: Module, fn: Node): ClassNode | undefined {
  const [member, , holder] = module.ancestorsOf(fn);
  return member?.type === 'MethodDefinition' && member.kind === 'constructor' ? (holder as ClassNode) : undefined;
}

function fieldsOf({ body }: ClassNode): Extract<Node, { type: 'PropertyDefinition' }>[] {
  return body.body.flatMap((member) => (member.type === 'PropertyDefinition' && !member.static ? member : []));
}

/** TypeScript sets fields and parameter properties after `super(…)`, which it finds only as a statement of its own. */
export function mustStayStatement(module: Module, call: Node): boolean {
  const owner = call.type === 'CallExpression' && call.callee.type === 'Super' ? module.ownerOf(call) : undefined;
  const holder = owner && classOfConstructor(module, owner);
  if (!holder || !isFunction(owner)) return false;
  return fieldsOf(holder).length > 0 || (owner.params as Node[]).some(({ type }) => type === 'TSParameterProperty');
}
