// Reads the parameters of a function from its own source text.
import { expressionContexts, parseFragment, textOf, type Context, type Fragment } from '../parsing/fragment';
import { JAVASCRIPT } from '../parsing/parser';
import { parametersOf } from '../scopes/bindings';
import { isFunction, isIdentifier, staticKey, type FunctionNode, type Node } from '../tree/nodes';

export interface Declared {
  name?: string;
  default?: string;
  rest: boolean;
  /** The keys of an object pattern. */
  keys?: string[];
  /** Whether that pattern ends in `...others`. */
  takesOtherKeys: boolean;
}

export type Signature = { isClass: boolean; declared: Declared[] | 'inherited' };

type Callable = FunctionNode | Extract<Node, { type: 'ClassExpression' }>;

/** The source of a method is no expression, and that of a private method needs a class around it. */
const METHOD_CONTEXTS: readonly Context[] = [
  ['({', '\n})'],
  ['(class{', '\n})'],
];

function isCallable(node: Node): node is Callable {
  return isFunction(node) || node.type === 'ClassExpression';
}

function declare(fragment: Fragment, parameter: Node): Declared {
  const rest = parameter.type === 'RestElement';
  const pattern = rest ? parameter.argument : parameter.type === 'AssignmentPattern' ? parameter.left : parameter;
  const declared: Declared = { rest, takesOtherKeys: false };
  if (pattern.type === 'Identifier') declared.name = pattern.name;
  if (parameter.type === 'AssignmentPattern') declared.default = textOf(fragment, parameter.right);
  if (pattern.type === 'ObjectPattern' && !rest) {
    const keys = pattern.properties.map((part) =>
      part.type === 'Property' ? staticKey(part.key, part.computed) : undefined,
    );
    declared.keys = [...new Set(keys)].filter((key) => key !== undefined);
    declared.takesOtherKeys = pattern.properties.at(-1)?.type === 'RestElement';
  }
  return declared;
}

/** Compilers write `constructor() { super(...arguments) }` for a subclass that has fields and no constructor. */
function onlyPassesOn(constructor: FunctionNode): boolean {
  const [first] = constructor.body.type === 'BlockStatement' ? constructor.body.body : [];
  const call = first?.type === 'ExpressionStatement' ? first.expression : undefined;
  if (constructor.params.length > 0 || call?.type !== 'CallExpression' || call.callee.type !== 'Super') return false;
  const [only, ...others] = call.arguments;
  return only?.type === 'SpreadElement' && isIdentifier(only.argument, 'arguments') && others.length === 0;
}

/** Undefined for a text that is not JavaScript, such as `function () { [native code] }`. */
export function signatureOf(source: string): Signature | undefined {
  for (const dialect of JAVASCRIPT) {
    const fragment = parseFragment(source, 0, dialect, [...expressionContexts(0), ...METHOD_CONTEXTS], isCallable);
    if (!fragment) continue;
    const { node } = fragment;
    const read = (fn: FunctionNode): Declared[] => parametersOf(fn).map((parameter) => declare(fragment, parameter));
    if (node.type !== 'ClassExpression') return { isClass: false, declared: read(node) };
    for (const member of node.body.body) {
      if (member.type !== 'MethodDefinition' || member.kind !== 'constructor' || onlyPassesOn(member.value)) continue;
      return { isClass: true, declared: read(member.value) };
    }
    return { isClass: true, declared: node.superClass ? 'inherited' : [] };
  }
  return undefined;
}
