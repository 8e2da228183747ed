// Small facts about the expressions of a module.
import {
  isIdentifier,
  lastName,
  staticKey,
  unwrap,
  type ClassNode,
  type FunctionNode,
  type Node,
} from '../../syntax/nodes';
import type { Module } from '../graph/module';

export function constructorOf({ body }: ClassNode): FunctionNode | undefined {
  const member = body.body.find(
    (part) => part.type === 'MethodDefinition' && part.kind === 'constructor' && part.value.body,
  );
  return member?.type === 'MethodDefinition' ? member.value : undefined;
}

export function rootOf(expression: Node): Node {
  const node = unwrap(expression);
  return node.type === 'MemberExpression' ? rootOf(node.object) : node;
}

/** Whether an expression starts from a global such as `console`, or from `import.meta`. */
export function startsFromGlobal(module: Module, expression: Node): boolean {
  const root = rootOf(expression);
  if (root.type !== 'Identifier') return root.type === 'MetaProperty';
  return !module.variableOf(root) && !module.namespaces.has(root.name);
}

/** Whether a receiver is a global such as `console`, which has no helpers among its members. */
export function isOfPlatform(module: Module, object: Node): boolean {
  return (
    startsFromGlobal(module, object) &&
    !/^(globalThis|window|self|global|exports|module)$/.test(lastName(rootOf(object)) ?? '')
  );
}

export function requiredBy(node: Node): string | undefined {
  const isRequire =
    node.type === 'CallExpression' && isIdentifier(node.callee, 'require') && node.arguments.length === 1;
  return isRequire ? staticKey(node.arguments[0]!, true) : undefined;
}
