// Tells the methods of built-in objects, where the file shows what the receiver is.
import { calleeOf, isCall, lastName, rootOf, unwrap, type Node } from '../../reading/tree/nodes';
import { startsFromGlobal, valueOfConstant } from './expressions';
import type { Module } from './module';

/** A proxy may be anything, and the other two may give back their argument or run the program's code. */
const OPEN_CLASSES = /^(Proxy|Object|Function)$/;
const MAKES_ARRAY = /^(Array\.(from|of)|Object\.(keys|values|entries))$/;

function classOfValue(module: Module, node: Node): string | undefined {
  if (node.type === 'ArrayExpression') return 'Array';
  if (node.type === 'TemplateLiteral') return 'String';
  if (node.type === 'Literal') return node.regex ? 'RegExp' : typeof node.value === 'string' ? 'String' : undefined;
  if (node.type !== 'NewExpression' && node.type !== 'CallExpression') return undefined;
  if (!startsFromGlobal(module, node.callee)) return undefined;
  const [root, name] = [lastName(rootOf(node.callee)), lastName(node.callee) ?? ''];
  if (node.type === 'CallExpression') return MAKES_ARRAY.test(`${root}.${name}`) ? 'Array' : undefined;
  return root === name && !OPEN_CLASSES.test(name) ? name : undefined;
}

/** What a receiver may be: all that the file stores in a field of `this`, or the value of a constant. */
function valuesOf(module: Module, receiver: Node): readonly Node[] {
  if (receiver.type === 'MemberExpression') {
    const isField = unwrap(receiver.object).type === 'ThisExpression';
    return isField ? (module.members.get(lastName(receiver) ?? '') ?? []) : [];
  }
  return [valueOfConstant(module, receiver)];
}

/** Whether the file may put a method of its own on the object in a variable. */
function mayBePatched(module: Module, receiver: Node, key: string): boolean {
  const patches = (mention: Node): boolean => {
    const [user, next] = module.ancestorsOf(mention);
    if (user && isCall(user)) {
      return /^(assign|definePropert(y|ies)|setPrototypeOf)$/.test(lastName(calleeOf(user)) ?? '');
    }
    return next?.type === 'AssignmentExpression' && next.left === user && lastName(user!) === key;
  };
  return module.variableOf(receiver)?.references.some(({ identifier }) => patches(identifier as Node)) ?? false;
}

/** For `seen.add` after `const seen = new Set()`, the name of the class. Undefined unless it has such a method. */
export function builtInClassOf(module: Module, callee: Node): string | undefined {
  const key = callee.type === 'MemberExpression' ? lastName(callee) : undefined;
  if (callee.type !== 'MemberExpression' || key === undefined) return undefined;
  const receiver = unwrap(callee.object);
  const [name, ...others] = new Set(valuesOf(module, receiver).map((value) => classOfValue(module, unwrap(value))));
  const prototype = name && (Reflect.get(globalThis, name) as { prototype?: object } | undefined)?.prototype;
  return prototype && key in prototype && others.length === 0 && !mayBePatched(module, receiver, key)
    ? name
    : undefined;
}
