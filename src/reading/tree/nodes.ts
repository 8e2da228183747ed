import type * as acorn from 'acorn';

export interface Extent {
  start: number;
  end: number;
}

/** The TypeScript nodes that we read. Others pass through `childrenOf` untyped. */
type TypeScriptNode = Extent &
  (
    | { type: WrapperType; expression: Node }
    | { type: 'TSParameterProperty'; parameter: Node }
    | { type: 'TSTypeReference'; typeName: Node }
    | { type: 'TSTypeQuery'; exprName: Node }
    | { type: 'TSImportType'; qualifier?: Node }
    | { type: 'TSQualifiedName'; left: Node; right: acorn.Identifier }
    | { type: 'TSIndexedAccessType'; objectType: Node; indexType: Node }
    | { type: 'TSModuleDeclaration' | 'TSEnumDeclaration'; id: Node }
    | { type: 'TSImportEqualsDeclaration'; id: acorn.Identifier; moduleReference: { expression?: acorn.Literal } }
    | { type: 'Decorator'; expression: Node }
    | { type: 'TSLiteralType'; literal: Node }
    | { type: 'TSModuleBlock' | 'JSXElement' | 'JSXFragment' }
    | { type: 'JSXText'; value: string }
    | { type: 'JSXAttribute'; name: { name: string }; value: { expression?: Node } | null }
    | { type: 'JSXIdentifier'; name: string }
  );

type WrapperType =
  'TSAsExpression' | 'TSSatisfiesExpression' | 'TSNonNullExpression' | 'TSTypeAssertion' | 'TSInstantiationExpression';

export type Node = acorn.AnyNode | TypeScriptNode;
export type CallExpression = Extract<Node, { type: 'CallExpression' }>;
export type MemberExpression = Extract<Node, { type: 'MemberExpression' }>;
export type CallNode = (acorn.CallExpression | acorn.NewExpression | acorn.TaggedTemplateExpression) & {
  typeArguments?: Extent & { params: Node[] };
};
export type FunctionNode =
  | acorn.FunctionDeclaration
  | acorn.AnonymousFunctionDeclaration
  | acorn.FunctionExpression
  | acorn.ArrowFunctionExpression;

type Wrapper = Extract<Node, { type: WrapperType | 'ParenthesizedExpression' | 'ChainExpression' }>;

/** Parentheses, casts and the like: nodes whose value is that of the expression inside. */
export function isWrapper(node: Node): node is Wrapper {
  switch (node.type) {
    case 'ParenthesizedExpression':
    case 'ChainExpression':
    case 'TSAsExpression':
    case 'TSSatisfiesExpression':
    case 'TSNonNullExpression':
    case 'TSTypeAssertion':
    case 'TSInstantiationExpression':
      return true;
    default:
      return false;
  }
}

export function unwrap(node: Node): Node {
  while (isWrapper(node)) node = node.expression;
  return node;
}

/** The expression that gives a node its value: also sees through `(0, f)` and coverage counters. */
export function resultOf(node: Node): Node {
  const inner = unwrap(node);
  return inner.type === 'SequenceExpression' ? resultOf(inner.expressions.at(-1)!) : inner;
}

export function hasSpread(nodes: readonly (Node | null)[]): boolean {
  return nodes.some((node) => node?.type === 'SpreadElement');
}

export function isCall(node: Node): node is CallNode {
  return node.type === 'CallExpression' || node.type === 'NewExpression' || node.type === 'TaggedTemplateExpression';
}

export function isFunction(node: Node): node is FunctionNode {
  const { type } = node;
  return type === 'FunctionDeclaration' || type === 'FunctionExpression' || type === 'ArrowFunctionExpression';
}

export type ClassNode = Extract<Node, { type: 'ClassDeclaration' | 'ClassExpression' }>;

export function isClass(node: Node): node is ClassNode {
  return node.type === 'ClassDeclaration' || node.type === 'ClassExpression';
}

export function calleeOf(call: CallNode): Node {
  return call.type === 'TaggedTemplateExpression' ? call.tag : call.callee;
}

/** What a call passes. A tag gets its template, then each substitution. */
export function argumentsOf(call: CallNode): Node[] {
  return call.type === 'TaggedTemplateExpression' ? [call.quasi, ...call.quasi.expressions] : call.arguments;
}

/** The property name that a key spells out, if it can be known without running anything. */
export function staticKey(key: Node, computed: boolean): string | undefined {
  const node = unwrap(key);
  if (node.type === 'PrivateIdentifier') return `#${node.name}`;
  if (node.type === 'Identifier') return computed ? undefined : node.name;
  if (node.type === 'Literal') return node.regex ? undefined : String(node.value);
  if (node.type === 'TemplateLiteral' && node.expressions.length === 0) {
    return node.quasis[0]?.value.cooked ?? undefined;
  }
  return undefined;
}

/** The last name in `name`, `a.b.name` or `a['name']`. Well-known symbols read as the engine names them. */
export function lastName(expression: Node): string | undefined {
  const node = resultOf(expression);
  if (node.type === 'Identifier') return node.name;
  if (node.type !== 'MemberExpression') return undefined;
  const key = unwrap(node.property);
  if (key.type === 'MemberExpression' && isIdentifier(key.object, 'Symbol')) return `[Symbol.${lastName(key)}]`;
  return staticKey(key, node.computed);
}

/** `a` in `a.b.c`. */
export function rootOf(expression: Node): Node {
  const node = unwrap(expression);
  return node.type === 'MemberExpression' ? rootOf(node.object) : node;
}

/** The variables or members to which a pattern gives values. */
export function targetsIn(pattern: Node | null | undefined): Node[] {
  if (pattern?.type === 'AssignmentPattern') return targetsIn(pattern.left);
  if (pattern?.type === 'RestElement') return targetsIn(pattern.argument);
  if (pattern?.type === 'Property') return targetsIn(pattern.value);
  if (pattern?.type === 'ArrayPattern') return pattern.elements.flatMap(targetsIn);
  return pattern?.type === 'ObjectPattern' ? pattern.properties.flatMap(targetsIn) : pattern ? [pattern] : [];
}

/** The names that a statement declares. */
export function declaredBy(node: Node | null | undefined): Node[] {
  if (node?.type === 'VariableDeclaration') return node.declarations.flatMap(({ id }) => targetsIn(id));
  return node && 'id' in node && node.id ? [node.id] : [];
}

/** The name that a part of an import is exported by. Undefined for `* as all`. */
export function importedNameOf(specifier: Node): string | undefined {
  if (specifier.type === 'ImportSpecifier') return staticKey(specifier.imported, false);
  return specifier.type === 'ImportDefaultSpecifier' ? 'default' : undefined;
}

export function isIdentifier(node: Node, name: string): boolean {
  const inner = unwrap(node);
  return inner.type === 'Identifier' && inner.name === name;
}

function isNode(value: unknown): value is Node {
  return typeof value === 'object' && value !== null && typeof (value as Node).type === 'string';
}

/** Visits children by reflection, so that nodes from any parser plugin are covered. */
export function forEachChild(node: Node, visit: (child: Node, key: string) => void): void {
  for (const key in node) {
    // The program may have added to `Object.prototype`. V8 makes this form of the check free inside `for…in`.
    if (!Object.prototype.hasOwnProperty.call(node, key)) continue;
    const value: unknown = node[key as keyof Node];
    if (typeof value !== 'object') continue;
    if (Array.isArray(value)) {
      // By index: the first file is walked before V8 optimises anything, and an iterator is slow until then.
      for (let index = 0; index < value.length; index++) if (isNode(value[index])) visit(value[index], key);
    } else if (isNode(value)) {
      visit(value, key);
    }
  }
}

/** A node and all below it, the outer ones first. The children of a node count if `enters` says so. */
export function nodesIn(root: Node, enters: (node: Node) => boolean = () => true, found: Node[] = []): Node[] {
  found.push(root);
  if (enters(root)) forEachChild(root, (child) => nodesIn(child, enters, found));
  return found;
}

/** Whether a node, or one inside it, passes a test. The insides of functions are left out. */
export function contains(root: Node, isWanted: (node: Node) => boolean): boolean {
  return nodesIn(root, (node) => !isFunction(node)).some(isWanted);
}

export function suspends(root: Node): boolean {
  return contains(root, ({ type }) => type === 'AwaitExpression' || type === 'YieldExpression');
}

const TYPE_KEYS: ReadonlySet<string> = new Set([
  'typeAnnotation',
  'typeArguments',
  'typeParameters',
  'superTypeParameters',
  'superTypeArguments',
  'returnType',
  'implements',
]);
const TYPE_DECLARATIONS: ReadonlySet<string> = new Set([
  'TSInterfaceDeclaration',
  'TSTypeAliasDeclaration',
  'TSDeclareFunction',
  'TSIndexSignature',
]);

/** The children that survive compilation, in source order. */
export function runtimeChildren(node: Node): Node[] {
  const children: Node[] = [];
  forEachChild(node, (child, key) => {
    const isThisParameter = key === 'params' && isIdentifier(child, 'this');
    if (!TYPE_KEYS.has(key) && !TYPE_DECLARATIONS.has(child.type) && !isThisParameter) children.push(child);
  });
  return children.sort((a, b) => a.start - b.start);
}

/** The function in `f.bind(self, more)`, `f.call.bind(f)`, `f.bind.call(f, self, more)` and the like. */
export function partiallyApplied(node: Node): Node | undefined {
  const callee = node.type === 'CallExpression' ? resultOf(node.callee) : undefined;
  if (node.type !== 'CallExpression' || callee?.type !== 'MemberExpression') return undefined;
  const hasMoreThan = (count: number): boolean => node.arguments.length > count || hasSpread(node.arguments);
  const [method, target] = [lastName(callee), lastName(callee.object)];
  if (method === 'bind' && (target === 'call' || target === 'apply')) return node.arguments[0];
  if (method === 'bind') return hasMoreThan(1) ? callee.object : undefined;
  const bindsMore = target === 'bind' && (method === 'apply' || (method === 'call' && hasMoreThan(2)));
  return bindsMore ? node.arguments[0] : undefined;
}

export function isNothing(node: Node): boolean {
  if (node.type === 'UnaryExpression') return node.operator === 'void' && node.argument.type === 'Literal';
  return isIdentifier(node, 'undefined') || (node.type === 'Literal' && node.raw === 'null');
}
