// What one mention of a variable may do to the value in it.
import { CHANGING_METHODS, LABELS, READING_METHODS } from '../tree/known-names';
import { forEachChild, isWrapper, lastName, nodesIn, staticKey, type Node } from '../tree/nodes';

/** A member path. A computed key is undefined. */
export type Keys = readonly (string | undefined)[];

export interface Use {
  effect: 'read' | 'shared' | 'changed' | 'reassigned';
  /** For a read: the member that other code gets hold of, or gets the contents of. */
  lends?: Keys;
}

type Parents = ReadonlyMap<Node, Node>;

function isWritten(node: Node, parent: Node | undefined, parents: Parents): boolean {
  switch (parent?.type) {
    case 'AssignmentExpression':
    case 'AssignmentPattern':
    case 'ForInStatement':
    case 'ForOfStatement':
      return parent.left === node;
    case 'UnaryExpression':
      return parent.operator === 'delete';
    case 'Property':
      return parent.value === node && parents.get(parent)?.type === 'ObjectPattern';
    case 'UpdateExpression':
    case 'ArrayPattern':
    case 'RestElement':
    case 'TSEnumDeclaration':
      return true;
    default:
      return false;
  }
}

/** Whether an object literal is written in a call of ours, as in `argnames({ args: rest })`. We change nothing. */
function isLabelOptions(object: Node, parents: Parents): boolean {
  const call = parents.get(object);
  return call?.type === 'CallExpression' && LABELS.has(lastName(call.callee));
}

/** Whether `parent` only looks at a value, and keeps no part of it. */
function onlyLooks(node: Node, parent: Node | undefined, parents: Parents): boolean {
  switch (parent?.type) {
    case 'Property':
      return staticKey(parent.key, parent.computed) === 'args' && isLabelOptions(parents.get(parent)!, parents);
    case 'ConditionalExpression':
      return parent.test === node;
    case 'ForInStatement':
    case 'IfStatement':
    case 'UnaryExpression':
    case 'BinaryExpression':
    case 'TemplateLiteral':
    case 'TSTypeQuery':
      return true;
    default:
      return false;
  }
}

/** Whether `parent` takes the members out of an object, and hands the object itself to nobody. */
function onlyCopies(node: Node, parent: Node | undefined): boolean {
  if (parent?.type === 'VariableDeclarator') return parent.id.type !== 'Identifier';
  if (parent?.type !== 'CallExpression') return parent?.type === 'SpreadElement' || parent?.type === 'ForOfStatement';
  const { callee } = parent;
  // `Array.from(arguments)` and `[].slice.call(arguments)`.
  if (callee.type === 'MemberExpression' && parent.arguments[0] === node) {
    const [object, method] = [lastName(callee.object), lastName(callee)];
    return method === 'call' ? READING_METHODS.has(object) : object === 'Array' && method === 'from';
  }
  return lastName(callee) === 'apply' && parent.arguments.length > 1 && parent.arguments.at(-1) === node;
}

export function useOf(reference: Node, parents: Parents): Use {
  let node = reference;
  const keys: Keys[number][] = [];
  let parent = parents.get(node);
  while (parent && (isWrapper(parent) || (parent.type === 'MemberExpression' && parent.object === node))) {
    if (parent.type === 'MemberExpression') keys.push(staticKey(parent.property, parent.computed));
    node = parent;
    parent = parents.get(node);
  }
  if (isWritten(node, parent, parents)) return { effect: keys.length === 0 ? 'reassigned' : 'changed' };
  if (onlyLooks(node, parent, parents)) return { effect: 'read' };
  if (keys.length === 0 && !onlyCopies(node, parent)) return { effect: 'shared' };
  if (parent?.type !== 'CallExpression' || parent.callee !== node) return { effect: 'read', lends: keys };
  if (READING_METHODS.has(keys.at(-1))) return { effect: 'read', lends: keys.slice(0, -1) };
  return { effect: CHANGING_METHODS.test(keys.at(-1) ?? '') ? 'changed' : 'shared' };
}

export function parentsIn(root: Node): Parents {
  const parents = new Map<Node, Node>();
  for (const node of nodesIn(root)) forEachChild(node, (child) => parents.set(child, node));
  return parents;
}
