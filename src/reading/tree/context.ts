// What the nodes around a call or a function say of it. `ancestors` ends with the parent of the node in question.
import { calleeOf, isCall, isFunction, isWrapper, lastName, staticKey, unwrap, type Node } from './nodes';

interface UseOfValue {
  /** The nearest ancestor that does something with the value, and its child that leads to the node. */
  user: Node | undefined;
  operand: Node;
  depth: number;
}

function findUse(node: Node, ancestors: readonly Node[], passesOn: (parent: Node, child: Node) => boolean): UseOfValue {
  let depth = ancestors.length - 1;
  let operand = node;
  while (depth >= 0 && passesOn(ancestors[depth]!, operand)) operand = ancestors[depth--]!;
  return { user: ancestors[depth], operand, depth };
}

function isWrapperOrAwait(parent: Node): boolean {
  return isWrapper(parent) || parent.type === 'AwaitExpression';
}

function mayYield(parent: Node, child: Node): boolean {
  if (parent.type === 'ConditionalExpression') return parent.test !== child;
  if (parent.type === 'SequenceExpression') return parent.expressions.at(-1) === child;
  return isWrapper(parent) || parent.type === 'LogicalExpression';
}

/** The variable, member or key that takes the value of `node`. */
export function targetOf(node: Node, ancestors: readonly Node[]): Node | undefined {
  const { user, operand } = findUse(node, ancestors, isWrapperOrAwait);
  switch (user?.type) {
    case 'VariableDeclarator':
      return user.id.type === 'Identifier' ? user.id : undefined;
    case 'AssignmentExpression':
    case 'AssignmentPattern': {
      const stores = user.type === 'AssignmentPattern' || ['=', '??=', '||=', '&&='].includes(user.operator);
      const target = unwrap(user.left);
      const isSingle = target.type === 'Identifier' || target.type === 'MemberExpression';
      return stores && isSingle && user.right === operand ? target : undefined;
    }
    case 'Property':
    case 'PropertyDefinition':
    case 'MethodDefinition':
      return user.value === operand && staticKey(user.key, user.computed) !== undefined ? user.key : undefined;
    default:
      return undefined;
  }
}

/** Whether the language may iterate, coerce or read the result, and so run a function at the call's own position. */
export function isConsumed(node: Node, ancestors: readonly Node[]): boolean {
  const { user, operand } = findUse(node, ancestors, mayYield);
  switch (user?.type) {
    case 'VariableDeclarator':
      return user.id.type !== 'Identifier';
    case 'AssignmentExpression':
      return user.operator !== '=' || user.left.type.endsWith('Pattern');
    case 'MemberExpression':
      return user.property === operand;
    case 'Property':
      return user.key === operand;
    case 'UnaryExpression':
      return '+-~'.includes(user.operator);
    case 'ExpressionStatement':
    case 'ReturnStatement':
    case 'ArrowFunctionExpression':
    case 'ArrayExpression':
    case 'CallExpression':
    case 'NewExpression':
    case 'ConditionalExpression':
    case 'IfStatement':
    case 'PropertyDefinition':
    case 'AwaitExpression':
      return false;
    default:
      return true;
  }
}

/** Whether the result is what the function around it returns, so that an engine may drop that function's frame. */
export function isInTailPosition(node: Node, ancestors: readonly Node[]): boolean {
  const { user, operand } = findUse(node, ancestors, mayYield);
  return user?.type === 'ReturnStatement' || (user?.type === 'ArrowFunctionExpression' && user.body === operand);
}

export function isBranching(node: Node): boolean {
  const { type } = node;
  return (
    type === 'ConditionalExpression' || type === 'IfStatement' || type === 'SwitchCase' || type === 'LogicalExpression'
  );
}

/** Whether a function is written as a proxy trap or as the accessor in a property descriptor. */
export function isTrap(node: Node, ancestors: readonly Node[]): boolean {
  const property = findUse(node, ancestors, isWrapper);
  if (property.user?.type !== 'Property' || !isFunction(node)) return false;
  const key = staticKey(property.user.key, property.user.computed);
  const { user } = findUse(ancestors[property.depth - 1]!, ancestors.slice(0, property.depth - 1), isWrapper);
  if (!user || !isCall(user)) return false;
  const name = lastName(calleeOf(user));
  if (name === 'defineProperty') return key === 'get' || key === 'set';
  const handler = user.type === 'TaggedTemplateExpression' ? undefined : user.arguments[1];
  return (name === 'Proxy' || name === 'revocable') && handler !== undefined && handler.start <= node.start;
}
