// A term is an expression, cut down to what says which function it may hold.
import {
  isClass,
  isFunction,
  isIdentifier,
  isNothing,
  lastName,
  partiallyApplied,
  resultOf,
  staticKey,
} from '../tree/nodes';
import type { CallNode, Node } from '../tree/nodes';

/** A function or class, or an object or array, where it is written. */
export interface Literal {
  kind: 'function' | 'object';
  start: number;
  end: number;
}

/** `new Proxy(logger, traps)` is the term of `logger`, with that of `traps` as its `handler`. */
export type Term = PlainTerm & { handler?: Term };

type PlainTerm =
  | Literal
  | { kind: 'variable'; name: string; at: number }
  /** `name` is undefined for a computed key. */
  | { kind: 'member'; name: string | undefined; of: Term }
  /** What a call gives. */
  | { kind: 'result'; of: Term; given: Term[]; isNew?: boolean }
  /** A function with arguments bound to it. */
  | { kind: 'bound'; of: Term; hasReceiver: boolean }
  /** An empty specifier is the file's own module. `requiredAt` is the offset of a call of `require`. */
  | { kind: 'module'; specifier: string; requiredAt?: number }
  /** `owner` is the start of the function, or for a constructor, of its class. */
  | { kind: 'parameter'; owner: number; position: number }
  | { kind: 'either'; of: Term[] }
  | { kind: 'unknown' };

export const UNKNOWN: Term = { kind: 'unknown' };
export const NO_FUNCTION: Term = { kind: 'either', of: [] };
export const OWN_MODULE: Term = { kind: 'module', specifier: '' };

/** What compilers put around `require`: `__importStar`, `_interopRequireDefault`, `__toESM`. */
const INTEROP = /^_+(import|interop|toESM|toCommonJS)/;
/** These functions of `Object` give back an object with the members of their arguments. */
const SAME_MEMBERS = /^(assign|create|freeze|seal)$/;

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

function moduleNamedBy(specifier: Node | undefined, requiredAt?: number): Term {
  const text = specifier && staticKey(specifier, true);
  return text ? { kind: 'module', specifier: text, requiredAt } : UNKNOWN;
}

function termOfCall(node: Exclude<CallNode, { type: 'TaggedTemplateExpression' }>, base: number): Term {
  const callee = resultOf(node.callee);
  const [name = '', [first]] = [lastName(callee), node.arguments];
  const object = callee.type === 'MemberExpression' ? callee.object : undefined;
  const target = partiallyApplied(node);
  if (target) return { kind: 'bound', of: termOf(target, base), hasReceiver: !first || !isNothing(first) };
  // `f.bind(self)` passes its arguments to `f` as they came.
  if (object && name === 'bind') return termOf(object, base);
  if (first && INTEROP.test(name)) return termOf(first, base);
  if (!object && name === 'require') return moduleNamedBy(first, base + node.start);
  const spread = node.arguments.findIndex(({ type }) => type === 'SpreadElement');
  const given = node.arguments.slice(0, spread < 0 ? undefined : spread).map((argument) => termOf(argument, base));
  if (name === 'Proxy' && given[0]) {
    const [proxied, traps = UNKNOWN] = given;
    return { ...proxied, handler: proxied.handler ? { kind: 'either', of: [proxied.handler, traps] } : traps };
  }
  if (object && isIdentifier(object, 'Object') && SAME_MEMBERS.test(name)) return { kind: 'either', of: given };
  return { kind: 'result', of: termOf(callee, base), given, isNew: node.type === 'NewExpression' };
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
      const name = lastName(node);
      if (name === 'exports' && isIdentifier(node.object, 'module')) return OWN_MODULE;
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
