// What compilers do to an expression without changing what it says.
import { argumentsOf, calleeOf, hasSpread, isCall, isFunction, isWrapper, unwrap, type Node } from '../tree/nodes';
import { spellingsOf, wordsOf } from './words';

/**
 * Whether a chain has a link that compilers rewrite as a whole: `?.`, `#private` or `super`.
 * tsc: `f(user?.name)` as `f(user === null || user === void 0 ? void 0 : user.name)`.
 */
export function hasNewLink(expression: Node): boolean {
  for (let node = expression; ;) {
    if (node.type === 'ChainExpression' || node.type === 'Super' || ('optional' in node && node.optional)) return true;
    if (node.type === 'MemberExpression' && node.property.type === 'PrivateIdentifier') return true;
    if (isWrapper(node)) node = node.expression;
    else if (node.type === 'MemberExpression') node = node.object;
    else if (isCall(node)) node = calleeOf(node);
    else return false;
  }
}

/** The built-ins that stand in for a piece of newer syntax, or undefined if `node` is none. */
function substitutesFor(node: Node): string[] | undefined {
  switch (node.type) {
    case 'CallExpression':
    case 'NewExpression':
      // Babel: `f(new Array(...rows))` as `f(_construct(Array, _toConsumableArray(rows)))`.
      return hasSpread(argumentsOf(node)) ? ['apply'] : undefined;
    case 'ArrayExpression':
      // Babel: `f([1, ...rows])` as `f([1].concat(_toConsumableArray(rows)))`.
      return hasSpread(node.elements) ? ['concat', 'slice'] : undefined;
    case 'ObjectExpression':
      // tsc: `f({ ...user })` as `f(Object.assign({}, user))`.
      return node.properties.some((part) => part.type !== 'Property' || part.computed) ? ['assign'] : undefined;
    case 'BinaryExpression':
      // tsc: `f(limit ** 2)` as `f(Math.pow(limit, 2))`.
      return node.operator === '**' ? ['pow'] : node.left.type === 'PrivateIdentifier' ? [] : undefined;
    case 'LogicalExpression':
      // tsc: `f(user ?? rows)` as `f(user !== null && user !== void 0 ? user : rows)`.
      return node.operator === '??' ? ['null'] : undefined;
    case 'AssignmentExpression':
      // tsc: `f(user.name ??= 1)` as `f((_a = user.name) !== null && …(user.name = 1))`.
      return node.left.type.endsWith('Pattern') || hasNewLink(node.left) || node.operator.length === 3
        ? ['pow', 'null']
        : undefined;
    case 'UpdateExpression':
    case 'UnaryExpression':
      // tsc: `f(delete user?.gone)` as `f(user === null || user === void 0 ? true : delete user.gone)`.
      return hasNewLink(node.argument) ? ['null'] : undefined;
    case 'Literal':
      // esbuild: `f(/a/s)` as `f(new RegExp("a", "s"))`.
      return node.regex ? ['RegExp'] : node.bigint ? ['BigInt'] : undefined;
    case 'TemplateLiteral':
      // tsc: `f(`a${limit}`)` as `f("a".concat(limit))`.
      return ['concat'];
    case 'ImportExpression':
      // tsc: `f(import('node:fs'))` as `f(Promise.resolve().then(() => require('node:fs')))`.
      return ['require'];
    default:
      // Babel: `f(async () => user)` as `f(…_asyncToGenerator(…`.
      return isFunction(node) || node.type === 'ClassExpression' ? [] : undefined;
  }
}

/** Rewritings that need neither a built-in nor a helper. */
function isPlainRewriting(running: Node, original: Node): boolean {
  switch (original.type) {
    case 'MetaProperty':
      // esbuild: `f(import.meta)` as `f(import_meta)`.
      return running.type !== 'Identifier' || /^_|meta/.test(running.name);
    case 'JSXElement':
    case 'JSXFragment':
      // esbuild: `f(<b>a</b>)` as `("b", null, "a"))`.
      return running.type === 'CallExpression';
    case 'AwaitExpression':
      // tsc: `f(await user)` as `f(yield user)`.
      return running.type === 'YieldExpression';
    case 'ClassExpression':
      // tsc: `f(class {})` as `(function () { function class_1() …}()))`.
      return running.type === 'ClassExpression' || (isCall(running) && isFunction(unwrap(calleeOf(running))));
    case 'AssignmentExpression':
      // tsc: `f(limit ||= 1)` as `f(limit || (limit = 1))`.
      return running.type === 'LogicalExpression' && original.operator === `${running.operator}=`;
    case 'BinaryExpression':
      // esbuild: `f(`a${limit}` + `b`)` as `f(`a${limit}b`)`.
      return running.type === 'TemplateLiteral' && original.operator === '+';
    case 'TemplateLiteral':
      // Babel: `f(`b${limit}`)` as `f("b" + limit)`.
      return running.type === 'BinaryExpression' && running.operator === '+' && wordsOf(running).hasString;
    default:
      // tsc: `f(() => user)` as `f(function () { return user; })`.
      return isFunction(original) && isFunction(running);
  }
}

/** Whether `running` can be `original` rewritten for an older engine: it must show the marks of such a rewriting. */
export function mayBeLowered(running: Node, original: Node): boolean {
  if (isPlainRewriting(unwrap(running), unwrap(original))) return true;
  const substitutes = hasNewLink(original)
    ? hasNewLink(running)
      ? undefined
      : ['null', 'prototype']
    : substitutesFor(unwrap(original));
  if (!substitutes) return false;
  const written = new Set(spellingsOf(original));
  // Compilers start the names of their helpers and temporary variables with an underscore.
  const isMark = (word: string): boolean =>
    word.startsWith('_') ? !written.has(word) : substitutes.some((name) => word.startsWith(name));
  return spellingsOf(running).some(isMark);
}
