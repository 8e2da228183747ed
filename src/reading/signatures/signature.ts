// Reads the parameters of a function from its own source text.
import { expressionContexts, parseFragment, textOf, type Surrounding, type Fragment } from '../parsing/fragment';
import { JAVASCRIPT, type Dialect } from '../parsing/parser';
import { HIDDEN_KEY, parametersOf } from '../scopes/bindings';
import { isFunction, isIdentifier, nodesIn, staticKey, unwrap, type FunctionNode, type Node } from '../tree/nodes';
import { looksLikePattern, looksMadeUp, looksNumbered } from '../tree/spellings';

export interface Declared {
  name?: string;
  default?: string;
  rest: boolean;
  /** The keys of an object pattern. */
  keys?: string[];
  /** Whether that pattern ends in `...others`. */
  takesOtherKeys: boolean;
}

export interface Signature {
  isClass: boolean;
  declared: Declared[] | 'inherited';
  /** Where the function, or the constructor of a class, has its start, its body and its end. */
  head: number;
  body: number;
  end: number;
  readsArguments: boolean;
  /** Whether it names no argument, and may only be there to hand them on. */
  passesOn: boolean;
  /** Whether a compiler may have renamed its parameters, moved them into its body, or made it from a class. */
  mayBeChanged: boolean;
}

type Callable = FunctionNode | Extract<Node, { type: 'ClassExpression' }>;

/** The source of a method is no expression, and that of a private method needs a class around it. */
const METHOD_CONTEXTS: readonly Surrounding[] = [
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

/** The call that the plugin puts at the start of a helper. Its `arguments` and `this` are not the author's. */
function isClaim(node: Node): boolean {
  const [first] = node.type === 'CallExpression' ? node.arguments : [];
  return !!first && !!staticKey(first, true)?.startsWith(`${HIDDEN_KEY}@`);
}

/** The code of a function, with that of its arrow functions. */
function ownNodesOf(fn: FunctionNode): Node[] {
  return nodesIn(
    fn,
    (node) => node === fn || (!/^Function(Expression|Declaration)$/.test(node.type) && !isClaim(node)),
  );
}

/** `head` is where a method starts, before its name. */
export function signatureIn(
  fragment: Fragment<FunctionNode>,
  isClass: boolean,
  head: number = fragment.node.start,
): Signature {
  const { node, text, shift } = fragment;
  const declared = parametersOf(node).map((parameter) => declare(fragment, parameter));
  const names = declared.flatMap(({ name }) => name ?? []);
  const readsArguments = ownNodesOf(node).some((each) => isIdentifier(each, 'arguments'));
  const passesOn = declared.every(({ rest }) => rest) && (readsArguments || isClass);
  const isCompact = !/\s/.test(text[node.body.start - 1]!);
  // Istanbul: `(a = 1)` as `(a = (cov_1().b[0][0]++, 1))`.
  const isCounted = node.params.some(
    (each) => each.type === 'AssignmentPattern' && unwrap(each.right).type === 'SequenceExpression',
  );
  // tsc: `function f(a = 1)` as `function f(a) { if (a === void 0)`, and `class Point` as `function Point`.
  const mayBeOfEs5 =
    names.some((name) => text.includes(`(${name} === void 0)`)) ||
    (/^[A-Z]/.test(node.id?.name ?? '') && ownNodesOf(node).some(({ type }) => type === 'ThisExpression'));
  const mayBeRenamed = names.some(
    (name) => looksMadeUp(name) || looksNumbered(name) || looksLikePattern(name) || (isCompact && name.length <= 2),
  );
  return {
    isClass,
    declared,
    head: head + shift,
    body: node.body.start + shift,
    end: node.end + shift,
    readsArguments,
    passesOn,
    mayBeChanged: readsArguments || mayBeOfEs5 || mayBeRenamed || isCounted || (passesOn && declared.length > 0),
  };
}

/** Undefined for a text that is not JavaScript, such as `function () { [native code] }`. */
export function signatureOf(source: string, dialects: readonly Dialect[] = JAVASCRIPT): Signature | undefined {
  for (const dialect of dialects) {
    const fragment = parseFragment(source, 0, dialect, [...expressionContexts(0), ...METHOD_CONTEXTS], isCallable);
    if (!fragment) continue;
    const { node, shift } = fragment;
    if (node.type !== 'ClassExpression') return signatureIn({ ...fragment, node }, false, -shift);
    for (const member of node.body.body) {
      if (member.type !== 'MethodDefinition' || member.kind !== 'constructor' || !member.value.body) continue;
      if (!onlyPassesOn(member.value)) return signatureIn({ ...fragment, node: member.value }, true, member.start);
    }
    const declared = node.superClass ? 'inherited' : [];
    return {
      isClass: true,
      declared,
      head: 0,
      body: 0,
      end: 0,
      readsArguments: false,
      passesOn: true,
      mayBeChanged: false,
    };
  }
  return undefined;
}
