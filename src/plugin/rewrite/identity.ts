// A helper takes only a mark that was left for it, so it has to know which function it is.
import { isIdentifier, isWrapper, staticKey, type FunctionNode, type Node } from '../../syntax/nodes';
import type { Module } from '../graph/module';
import { toJson } from './records';

/** How a helper knows itself: by a name that is always it, or by being registered as it is made. */
export type Identity =
  | { kind: 'name'; name: string }
  | { kind: 'default' }
  | { kind: 'expression'; inferredName: string | undefined }
  | { kind: 'object'; holder: Node; key: string }
  | { kind: 'class'; holder: Node; target: string };

export function isDecorated(node: Node): boolean {
  return ((node as { decorators?: unknown[] }).decorators?.length ?? 0) > 0;
}

/** The node that uses the value of `node`, and the outermost wrapper between them. */
function userOf(module: Module, node: Node): [Node, Node] {
  const parent = module.parents.get(node)!;
  return isWrapper(parent) ? userOf(module, parent) : [parent, node];
}

/** The `name` that the language gives an anonymous function. Null if it is known only when the program runs. */
function inferredNameOf(user: Node, operand: Node): string | null | undefined {
  switch (user.type) {
    case 'VariableDeclarator':
      return user.id.type === 'Identifier' ? user.id.name : undefined;
    case 'AssignmentExpression':
    case 'AssignmentPattern': {
      const stores = user.type === 'AssignmentPattern' || ['=', '??=', '||=', '&&='].includes(user.operator);
      return stores && user.left.type === 'Identifier' ? user.left.name : undefined;
    }
    case 'Property':
    case 'PropertyDefinition': {
      const key = staticKey(user.key, user.computed) ?? null;
      return user.value !== operand ? undefined : key === '__proto__' ? null : key;
    }
    default:
      return user.type === 'ExportDefaultDeclaration' ? 'default' : undefined;
  }
}

function identityOfMethod(
  module: Module,
  member: Extract<Node, { type: 'Property' | 'MethodDefinition' }>,
): Identity | undefined {
  const holder = module.parents.get(member)!;
  const key = staticKey(member.key, member.computed);
  if (key === undefined || member.kind === 'get' || member.kind === 'set') return undefined;
  const siblings: Node[] = holder.type === 'ObjectExpression' ? holder.properties : (holder as { body: Node[] }).body;
  const isStatic = (node: Node): boolean => 'static' in node && node.static;
  // A later member could take the key, and a decorator could put another function under it.
  const mayReplace = (other: Node): boolean => {
    if (other.type !== 'Property' && other.type !== 'MethodDefinition') return other.type === 'SpreadElement';
    const otherKey = staticKey(other.key, other.computed) ?? (isSymbol(other.key) ? '' : key);
    return otherKey === key && isStatic(other) === isStatic(member);
  };
  if (siblings.slice(siblings.indexOf(member) + 1).some(mayReplace)) return undefined;
  if (member.type === 'Property') return { kind: 'object', holder, key };
  if (isDecorated(member) || isDecorated(module.parents.get(holder)!)) return undefined;
  // A private method cannot be replaced, and can be read only from an object that has it.
  if (member.key.type === 'PrivateIdentifier') {
    return { kind: 'name', name: `${key} in({}).constructor(this)?this.${key}:1` };
  }
  const target = member.kind === 'constructor' ? 'this' : `this${member.static ? '' : '.prototype'},${toJson(key)}`;
  return { kind: 'class', holder, target };
}

function isSymbol(key: Node): boolean {
  return key.type === 'MemberExpression' && isIdentifier(key.object, 'Symbol');
}

/** Undefined for a function that cannot take a mark. The body of a generator runs long after its call. */
export function identityOf(module: Module, fn: FunctionNode): Identity | undefined {
  if (fn.generator) return undefined;
  const [user, operand] = userOf(module, fn);
  const isMethod =
    user.type === 'MethodDefinition' || (user.type === 'Property' && (user.method || user.kind !== 'init'));
  if (isMethod && user.value === fn) return identityOfMethod(module, user);
  if (fn.type === 'FunctionDeclaration' && !fn.id) return { kind: 'default' };

  const isConstant =
    user.type === 'VariableDeclarator' && (module.parents.get(user) as { kind?: string }).kind === 'const';
  const name = fn.id ?? (isConstant ? user.id : undefined);
  const variable = name?.type === 'Identifier' ? module.variableOf(name) : undefined;
  if (variable && module.isStable(variable) && !module.declaresInside(fn, variable.name)) {
    return { kind: 'name', name: variable.name };
  }
  if (fn.type === 'FunctionDeclaration') return undefined;
  const inferredName = fn.id ? undefined : inferredNameOf(user, operand);
  return inferredName === null ? undefined : { kind: 'expression', inferredName };
}
