// A term is an expression, cut down to what says which function it may hold.
import { isClass, isFunction, isIdentifier, lastName, partiallyApplied, resultOf, staticKey } from '../tree/nodes';
import type { CallNode, Node } from '../tree/nodes';
import { INTEROP } from '../tree/spellings';

/** A function or class, or an object or array, where it is written. */
export interface Literal {
  kind: 'function' | 'object';
  start: number;
  end: number;
}

/** What a call hands to a function. `given` ends with `UNKNOWN` where a spread hides the rest. */
export interface Passed {
  self: Term;
  given: readonly Term[];
}

export type Term =
  | Literal
  | { kind: 'variable'; name: string; at: number }
  /** `name` is undefined for a computed key. */
  | { kind: 'member'; name: string | undefined; of: Term }
  /** What a call gives. */
  | ({ kind: 'result'; of: Term; isNew?: boolean } & Passed)
  /** `f.bind(self)`, or with arguments that shift the others, `f.bind(self, level)`. */
  | { kind: 'bound'; of: Term; shifts: boolean }
  | { kind: 'proxy'; of: Term; handler: Term }
  /** `Object.assign(first, second)`. */
  | { kind: 'merged'; of: readonly Term[] }
  /** `requiredAt` is the offset of the `require`, if it is no `import`. */
  | { kind: 'module'; specifier: string; requiredAt?: number }
  /** What gives the exports of a CommonJS module inside a bundle. `names` are those of its `exports` and its `module`. */
  | { kind: 'loader'; body: Literal; names: (string | undefined)[] }
  /** `owners` has the start of the function, and for a constructor, that of its class. */
  | { kind: 'parameter'; owners: number[]; position: number | 'this'; isRest?: boolean }
  | { kind: 'either'; of: Term[] }
  | { kind: 'unknown' };

export const UNKNOWN: Term = { kind: 'unknown' };
export const NO_FUNCTION: Term = { kind: 'either', of: [] };
/** The exports of a file of either kind count as the members of this variable, and `module.exports` as its value. */
export const EXPORTS: string = 'exports';

/** These functions of `Object` give back their first argument. */
const SAME_OBJECT = /^(assign|freeze|seal)$/;

/** The name of a variable, or that of a member after a dot. */
export function nameOfTerm(term: Term): string | undefined {
  return term.kind === 'variable' ? term.name : term.kind === 'member' && term.name ? `.${term.name}` : undefined;
}

export function literalOf(node: Node, base: number): Literal {
  return {
    kind: isFunction(node) || isClass(node) ? 'function' : 'object',
    start: base + node.start,
    end: base + node.end,
  };
}

export function resultOfCalling(of: Term): Term {
  return { kind: 'result', of, self: UNKNOWN, given: [] };
}

export function termsOf(list: readonly Node[], base: number): Term[] {
  const spread = list.findIndex(({ type }) => type === 'SpreadElement');
  return list.slice(0, spread < 0 ? undefined : spread + 1).map((node) => termOf(node, base));
}

function moduleNamedBy(specifier: Node | undefined, requiredAt?: number): Term {
  const text = specifier && staticKey(specifier, true);
  return text ? { kind: 'module', specifier: text, requiredAt } : UNKNOWN;
}

/** esbuild, Bun and Rolldown: `require_log = __commonJS({ "log.js"(exports, module) {…} })`, or with no object around it. */
function loaderOf(wrapped: Node, base: number): Term {
  const [only] = wrapped.type === 'ObjectExpression' ? wrapped.properties : [];
  const body = resultOf(only?.type === 'Property' ? only.value : wrapped);
  return isFunction(body) ? { kind: 'loader', body: literalOf(body, base), names: body.params.map(lastName) } : UNKNOWN;
}

function termOfCall(node: Exclude<CallNode, { type: 'TaggedTemplateExpression' }>, base: number): Term {
  const callee = resultOf(node.callee);
  const [name = '', of, given] = [lastName(callee), termOf(callee, base), termsOf(node.arguments, base)];
  const self = of.kind === 'member' ? of.of : undefined;
  const shifts = partiallyApplied(node) !== undefined;
  if (shifts || (self && name === 'bind')) return { kind: 'bound', of: self ?? UNKNOWN, shifts };
  if (given[0] && INTEROP.test(name)) return given[0];
  if (given[0] && name.startsWith('__commonJS')) return loaderOf(node.arguments[0]!, base);
  if (!self && name === 'require') return moduleNamedBy(node.arguments[0], base + node.start);
  if (given[1] && name === 'Proxy') return { kind: 'proxy', of: given[0]!, handler: given[1] };
  if (self && nameOfTerm(self) === 'Object' && SAME_OBJECT.test(name)) return { kind: 'merged', of: given };
  const isNew = node.type === 'NewExpression';
  return { kind: 'result', of, self: (!isNew && self) || NO_FUNCTION, given, isNew };
}

/** Offsets in `expression` count from `base`. */
export function termOf(expression: Node, base: number): Term {
  const node = resultOf(expression);
  const either = (...arms: Node[]): Term => ({ kind: 'either', of: arms.map((arm) => termOf(arm, base)) });
  switch (node.type) {
    case 'Identifier':
      return node.name === 'undefined' ? NO_FUNCTION : { kind: 'variable', name: node.name, at: base + node.start };
    case 'ThisExpression':
      return { kind: 'variable', name: 'this', at: base + node.start };
    case 'MemberExpression': {
      // An index counts as computed, since the elements of an array can move.
      const name = /^\d+$/.test(lastName(node) ?? '') ? undefined : lastName(node);
      if (name === EXPORTS && isIdentifier(node.object, 'module')) return termOf(node.property, base);
      // A class, its prototype and its instances count as one holder of members.
      return name === 'prototype' ? termOf(node.object, base) : { kind: 'member', name, of: termOf(node.object, base) };
    }
    case 'CallExpression':
    case 'NewExpression':
      return termOfCall(node, base);
    case 'ImportExpression':
      return moduleNamedBy(node.source);
    case 'AwaitExpression':
      return termOf(node.argument, base);
    case 'AssignmentExpression':
      return node.operator === '=' ? termOf(node.right, base) : either(node.left, node.right);
    case 'LogicalExpression':
      return either(node.left, node.right);
    case 'ConditionalExpression':
      return either(node.consequent, node.alternate);
    case 'Literal':
    case 'TemplateLiteral':
    case 'BinaryExpression':
    case 'UnaryExpression':
      return NO_FUNCTION;
    default: {
      const isHolder = node.type === 'ObjectExpression' || node.type === 'ArrayExpression';
      return isHolder || isFunction(node) || isClass(node) ? literalOf(node, base) : UNKNOWN;
    }
  }
}
