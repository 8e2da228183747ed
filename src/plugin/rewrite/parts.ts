// Chooses the parts of a call's arguments whose values are recorded, in the order of evaluation.
import { calleeOf, isFunction, isIdentifier, isWrapper, lastName, unwrap, type Node } from '../../syntax/nodes';
import { isNothing } from '../../syntax/value';
import { requiredBy, rootOf, startsFromGlobal } from '../analysis/expressions';
import type { Module } from '../graph/module';
import { startOf } from './chains';

export interface PlannedPart {
  node: Node;
  /** Whether it is there only for one of its members. */
  isBase: boolean;
}

function isLiteral(written: Node | null): boolean {
  const node = written && unwrap(written);
  if (!node || node.type === 'Literal' || isNothing(node)) return true;
  if (node.type === 'TemplateLiteral') return node.expressions.length === 0;
  if (node.type === 'UnaryExpression') return '+-'.includes(node.operator) && node.argument.type === 'Literal';
  if (node.type === 'ArrayExpression') return node.elements.every(isLiteral);
  return (
    node.type === 'ObjectExpression' &&
    node.properties.every((part) => part.type === 'Property' && !part.computed && isLiteral(part.value))
  );
}

/** Build tools replace or erase these paths whole: `process.env.MODE`, `namespace.name`, a `const enum`'s `Level.High`. */
function mustStayWhole(module: Module, object: Node): boolean {
  const root = rootOf(object);
  const [definition] = module.variableOf(root)?.defs ?? [];
  const isStatic =
    definition?.type === 'ImportBinding' &&
    (definition.node.type === 'ImportNamespaceSpecifier' || /^[A-Z]/.test(lastName(root)!));
  return root.type === 'Super'
    ? unwrap(object) === root
    : startsFromGlobal(module, object) ||
        module.namespaces.has(lastName(root) ?? '') ||
        (isStatic && unwrap(object) === root);
}

/** Bundlers read the arguments of these. */
function isReadByBundler(node: Node): boolean {
  const isAsset =
    node.type === 'NewExpression' && ['URL', 'Worker', 'SharedWorker'].some((name) => isIdentifier(node.callee, name));
  return (
    isAsset ||
    requiredBy(node) !== undefined ||
    (node.type === 'CallExpression' && isIdentifier(node.callee, 'require'))
  );
}

export function planParts(module: Module, args: readonly Node[]): PlannedPart[] {
  const parts: PlannedPart[] = [];

  /** Goes into a member that is called, assigned to or deleted, and so cannot be recorded itself. */
  function enterReference(written: Node, isReceiver: boolean): void {
    let node = written;
    while (isWrapper(node) && node.type !== 'ChainExpression') node = node.expression;
    if (node.type !== 'MemberExpression') return;
    if (!mustStayWhole(module, node.object)) visit(node.object, !isReceiver);
    else if (isReceiver && unwrap(node.object).type === 'MemberExpression') visit(node.object);
    if (node.computed) visit(node.property);
  }

  function childrenOf(node: Node): readonly (Node | null | undefined)[] {
    switch (node.type) {
      case 'MemberExpression':
        enterReference(node, false);
        return [];
      case 'CallExpression':
      case 'NewExpression':
      case 'TaggedTemplateExpression': {
        const callee = unwrap(calleeOf(node));
        if (isReadByBundler(node)) return [];
        if (node.type !== 'NewExpression' && callee.type === 'CallExpression') visit(calleeOf(node));
        else if (node.type === 'CallExpression') enterReference(node.callee, true);
        return node.type === 'TaggedTemplateExpression' ? node.quasi.expressions : node.arguments;
      }
      case 'UnaryExpression': {
        if (node.operator === 'delete') enterReference(node.argument, false);
        const mayBeUndeclared =
          node.operator === 'typeof' &&
          unwrap(node.argument).type === 'Identifier' &&
          startsFromGlobal(module, node.argument);
        return node.operator === 'delete' || mayBeUndeclared ? [] : [node.argument];
      }
      case 'UpdateExpression':
        enterReference(node.argument, false);
        return [];
      case 'AssignmentExpression':
        enterReference(node.left, false);
        return [node.right];
      case 'BinaryExpression':
      case 'LogicalExpression':
        return [node.left.type === 'PrivateIdentifier' ? undefined : node.left, node.right];
      case 'ConditionalExpression':
        return [node.test, node.consequent, node.alternate];
      case 'SequenceExpression':
      case 'TemplateLiteral':
        return node.expressions;
      case 'AwaitExpression':
      case 'YieldExpression':
        return [node.argument];
      case 'ArrayExpression':
        return node.elements;
      case 'ObjectExpression':
        return node.properties.flatMap((part): (Node | undefined)[] => {
          if (part.type !== 'Property') return [part];
          // Written out, that key would set the prototype.
          return [
            part.computed ? part.key : undefined,
            part.shorthand && isIdentifier(part.key, '__proto__') ? undefined : part.value,
          ];
        });
      default:
        return [];
    }
  }

  function visit(written: Node | null | undefined, isBase: boolean = false): void {
    if (!written || isLiteral(written)) return;
    if (written.type === 'SpreadElement') return visit(written.argument);
    let node: Node = written;
    while (isWrapper(node) && node.type !== 'ChainExpression') node = node.expression;
    if (isFunction(node) || node.type === 'ClassExpression') return;
    for (const child of childrenOf(unwrap(node))) visit(child);
    if (startOf(module, node) !== undefined) parts.push({ node, isBase });
  }

  for (const argument of args) visit(argument);
  return parts;
}
