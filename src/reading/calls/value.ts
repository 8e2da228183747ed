// A value is an expression as plain data: its text, and as much structure as questions about it can need.
import type { Argument } from '../../base/types';
import { textOf, type Fragment } from '../parsing/fragment';
import { isCall, isFunction, isNothing, staticKey, unwrap, type Node } from '../tree/nodes';
import { pathOf, type Path } from './path';

export interface Value {
  text: string;
  kind: Argument['kind'];
  /** Where it starts in its file. */
  offset: number;
  /** Whether `.name` can follow the text without parentheses. */
  tight: boolean;
  /** `null`, `undefined`, or a hole in an array literal. */
  nothing?: boolean;
  path?: Path;
  elements?: readonly Value[];
  entries?: readonly Entry[];
  /** What a spread opens. */
  operand?: Value;
  /** Set by `follow` after `fix(user)`: other code has had the object, and may have changed `user.name`. */
  exposed?: boolean;
}

/** A property of an object literal. A spread or a computed key has no `key`, and an accessor has no `value`. */
export interface Entry {
  key?: string;
  value?: Value;
}

function kindOf(node: Node): Value['kind'] {
  if (isNothing(node)) return 'literal';
  if (isCall(node) || node.type === 'ImportExpression') return 'call';
  if (isFunction(node) || node.type === 'ClassExpression') return 'function';
  switch (node.type) {
    case 'Identifier':
    case 'ThisExpression':
      return 'name';
    case 'MemberExpression':
      return 'member';
    case 'Literal':
      return 'literal';
    case 'TemplateLiteral':
      return node.expressions.length === 0 ? 'literal' : 'expression';
    case 'UnaryExpression':
      return '+-'.includes(node.operator) && node.argument.type === 'Literal' ? 'literal' : 'expression';
    case 'ArrayExpression':
      return 'array';
    case 'ObjectExpression':
      return 'object';
    case 'SpreadElement':
      return 'spread';
    default:
      return 'expression';
  }
}

const TIGHT: ReadonlySet<string> = new Set([
  'Identifier',
  'ThisExpression',
  'MemberExpression',
  'CallExpression',
  'ChainExpression',
  'TaggedTemplateExpression',
  'TemplateLiteral',
  'ArrayExpression',
  'ParenthesizedExpression',
  'MetaProperty',
  'TSNonNullExpression',
]);

function isTight(fragment: Fragment, node: Node): boolean {
  if (node.type === 'NewExpression') return node.end > node.callee.end && fragment.text[node.end - 1] === ')';
  return TIGHT.has(node.type) || (node.type === 'Literal' && typeof node.value === 'string');
}

function entryOf(fragment: Fragment, property: Node): Entry {
  if (property.type !== 'Property') return {};
  const key = staticKey(property.key, property.computed);
  if (property.kind !== 'init') return { key };
  if (!property.method) return { key, value: valueOf(fragment, property.value) };
  return { key, value: { ...valueOf(fragment, property), kind: 'function' } };
}

export function valueOf(fragment: Fragment, written: Node): Value {
  const node = unwrap(written);
  const offset = written.start + fragment.shift;
  const value: Value = {
    text: textOf(fragment, written),
    kind: kindOf(node),
    offset,
    tight: isTight(fragment, written),
  };
  if (isNothing(node)) {
    value.nothing = true;
  } else if (node.type === 'SpreadElement') {
    value.operand = valueOf(fragment, node.argument);
  } else if (node.type === 'ArrayExpression') {
    const hole: Value = { text: '', kind: 'literal', offset, tight: false, nothing: true };
    value.elements = node.elements.map((element) => (element ? valueOf(fragment, element) : hole));
  } else if (node.type === 'ObjectExpression') {
    value.entries = node.properties.map((property) => entryOf(fragment, property));
  } else {
    value.path = pathOf(fragment, node);
  }
  return value;
}
