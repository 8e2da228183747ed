// Small facts about the expressions of a module.
import { targetOf } from '../../reading/tree/context';
import {
  calleeOf,
  isCall,
  isIdentifier,
  isWrapper,
  lastName,
  rootOf,
  staticKey,
  unwrap,
  type CallNode,
  type ClassNode,
  type FunctionNode,
  type Node,
} from '../../reading/tree/nodes';
import type { Module } from './module';

export function constructorOf({ body }: ClassNode): FunctionNode | undefined {
  const member = body.body.find(
    (part) => part.type === 'MethodDefinition' && part.kind === 'constructor' && part.value.body,
  );
  return member?.type === 'MethodDefinition' ? member.value : undefined;
}

/** Whether an expression starts from a global such as `console`, or from `import.meta`. */
export function startsFromGlobal(module: Module, expression: Node): boolean {
  const root = rootOf(expression);
  if (root.type !== 'Identifier') return root.type === 'MetaProperty';
  return !module.variableOf(root) && !module.namespaces.has(root.name);
}

/** The start of a chain of members and calls: `api` in `api.users().first`. */
export function headOf(expression: Node): Node {
  const root = rootOf(expression);
  return isCall(root) && requiredBy(root) === undefined ? headOf(calleeOf(root)) : root;
}

/** Casts and parentheses are no part of a part's text. The node of a chain is. */
export function withoutCasts(node: Node): Node {
  return isWrapper(node) && node.type !== 'ChainExpression' ? withoutCasts(node.expression) : node;
}

/** The arguments that are written as expressions, which the strings of a tag are not. */
export function expressionsPassedBy(call: CallNode): Node[] {
  return call.type === 'TaggedTemplateExpression' ? call.quasi.expressions : call.arguments;
}

export function withoutSpread(argument: Node): Node {
  return argument.type === 'SpreadElement' ? argument.argument : argument;
}

/** The name that a function is written with: its own, or that of its variable, key or class. */
export function nameOf(module: Module, fn: FunctionNode): string {
  const holder = classOfConstructor(module, fn) ?? fn;
  const name = holder.id ?? targetOf(holder, [...module.ancestorsOf(holder)].reverse());
  return (name && (lastName(name) ?? staticKey(name, false))) ?? '';
}

export function classOfConstructor(module: Module, fn: Node): ClassNode | undefined {
  const [member, , holder] = module.ancestorsOf(fn);
  return member?.type === 'MethodDefinition' && member.kind === 'constructor' ? (holder as ClassNode) : undefined;
}

export function directivesOf(block: Node): string[] {
  const statements: Node[] = block.type === 'Program' || block.type === 'BlockStatement' ? block.body : [];
  const directives: string[] = [];
  for (const node of statements) {
    if (node.type !== 'ExpressionStatement' || node.directive === undefined) break;
    directives.push(node.directive);
  }
  return directives;
}

export function requiredBy(node: Node): string | undefined {
  const isRequire =
    node.type === 'CallExpression' && isIdentifier(node.callee, 'require') && node.arguments.length === 1;
  return isRequire ? staticKey(node.arguments[0]!, true) : undefined;
}

/** The expression that a variable is declared with and keeps, or the function that it names. Else the node itself. */
export function valueOfConstant(module: Module, written: Node): Node {
  const node = unwrap(written);
  const variable = module.variableOf(node);
  const definition = variable && module.isStable(variable) ? variable.defs[0]! : undefined;
  const declarator = definition?.node as Node | undefined;
  if (definition?.type === 'FunctionName') return declarator!;
  const isPlain = declarator?.type === 'VariableDeclarator' && declarator.id.type === 'Identifier';
  return isPlain && declarator.init ? unwrap(declarator.init) : node;
}
