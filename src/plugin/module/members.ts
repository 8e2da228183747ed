// The ways in which code stores a value under a key, by which a later call may name it.
import { declaredBy, lastName, rootOf, staticKey, unwrap, type Node } from '../../reading/tree/nodes';

type OnStored = (key: string | undefined, value: Node | null | undefined) => void;

export function isModuleExports(node: Node): boolean {
  return node.type === 'MemberExpression' && lastName(node) === 'exports' && lastName(node.object) === 'module';
}

/** Calls `store` for each value that one node puts under a key. */
export function forEachStored(node: Node, parents: ReadonlyMap<Node, Node>, store: OnStored): void {
  if (node.type === 'Property' || node.type === 'PropertyDefinition' || node.type === 'MethodDefinition') {
    if (parents.get(node)!.type !== 'ObjectPattern') store(staticKey(node.key, node.computed), node.value);
  } else if (node.type === 'AssignmentExpression' && node.left.type === 'MemberExpression') {
    if (!isModuleExports(node.left)) store(lastName(node.left), node.right);
    // `console.log = helper` is told from the many other members of that name.
    const root = rootOf(node.left);
    if (root.type === 'Identifier' && root.name in globalThis) store(`${root.name}.${lastName(node.left)}`, node.right);
  } else if (node.type === 'CallExpression' && lastName(node.callee) === 'defineProperty') {
    const [, key, descriptor] = node.arguments.map(unwrap);
    for (const part of key && descriptor?.type === 'ObjectExpression' ? descriptor.properties : []) {
      if (part.type === 'Property') store(staticKey(key!, true), part.value);
    }
  } else if (node.type === 'CallExpression' && node.arguments.length === 2 && node.arguments[0]!.type === 'Literal') {
    // `app.decorate('verify', check)`, and the like.
    const value = unwrap(node.arguments[1]!);
    if (value.type === 'Identifier' || /^(decorate|provide|stubGlobal|set)/.test(lastName(node.callee) ?? '')) {
      store(staticKey(node.arguments[0]!, true), value);
    }
  } else if (node.type === 'JSXAttribute') {
    store(node.name.name, node.value?.expression);
  } else if (node.type === 'ExportNamedDeclaration' && parents.get(node)!.type !== 'Program') {
    // An export of a TypeScript namespace.
    for (const id of declaredBy(node.declaration)) store(lastName(id), id);
  }
}
