// Rewrites a helper so that it takes the mark that was left for it. Its name, length and parameters stay.
import { parametersOf } from '../../syntax/bindings';
import { forEachChild, isCall, isFunction, isIdentifier, isWrapper, staticKey, unwrap } from '../../syntax/nodes';
import type { FunctionNode, Node } from '../../syntax/nodes';
import { nextToken } from '../../syntax/tokens';
import { isNothing } from '../../syntax/value';
import type { Module } from '../graph/module';
import type { Editor } from './editor';
import { toJson } from './records';

/** How a helper knows itself: by a name that is always it, or by being registered as it is made. */
export type Identity =
  | { kind: 'name'; name: string }
  | { kind: 'default' }
  | { kind: 'expression'; inferredName: string | undefined }
  | { kind: 'object'; holder: Node; key: string }
  | { kind: 'class'; holder: Node; target: string };

export interface TakePlan {
  signature: string;
  identity: Identity;
  isSought: boolean;
}

function contains(root: Node, isWanted: (node: Node) => boolean): boolean {
  let isFound = isWanted(root);
  if (!isFunction(root)) forEachChild(root, (child) => (isFound ||= contains(child, isWanted)));
  return isFound;
}

function isDecorated(node: Node): boolean {
  return ((node as { decorators?: unknown[] }).decorators?.length ?? 0) > 0;
}

/** The node that uses the value of `node`, and the outermost wrapper between them. */
function userOf(module: Module, node: Node): [Node, Node] {
  const parent = module.parents.get(node)!;
  return isWrapper(parent) ? userOf(module, parent) : [parent, node];
}

/** The `name` that the language gives an anonymous function. Null if it is known only when the program runs. */
function inferredNameOf(user: Node, operand: Node): string | null | undefined {
  switch (user.type) {
    case 'VariableDeclarator':
      return user.id.type === 'Identifier' ? user.id.name : undefined;
    case 'AssignmentExpression':
    case 'AssignmentPattern': {
      const stores = user.type === 'AssignmentPattern' || ['=', '??=', '||=', '&&='].includes(user.operator);
      return stores && user.left.type === 'Identifier' ? user.left.name : undefined;
    }
    case 'Property':
    case 'PropertyDefinition': {
      const key = staticKey(user.key, user.computed) ?? null;
      return user.value !== operand ? undefined : key === '__proto__' ? null : key;
    }
    default:
      return user.type === 'ExportDefaultDeclaration' ? 'default' : undefined;
  }
}

function identityOfMethod(
  module: Module,
  member: Extract<Node, { type: 'Property' | 'MethodDefinition' }>,
): Identity | undefined {
  const holder = module.parents.get(member)!;
  const key = staticKey(member.key, member.computed);
  if (key === undefined || member.kind === 'get' || member.kind === 'set') return undefined;
  const siblings: Node[] = holder.type === 'ObjectExpression' ? holder.properties : (holder as { body: Node[] }).body;
  const isStatic = (node: Node): boolean => 'static' in node && node.static;
  // A later member could take the key, and a decorator could put another function under it.
  const mayReplace = (other: Node): boolean => {
    if (other.type !== 'Property' && other.type !== 'MethodDefinition') return other.type === 'SpreadElement';
    const otherKey = staticKey(other.key, other.computed) ?? (isSymbol(other.key) ? '' : key);
    return otherKey === key && isStatic(other) === isStatic(member);
  };
  if (siblings.slice(siblings.indexOf(member) + 1).some(mayReplace)) return undefined;
  if (member.type === 'Property') return { kind: 'object', holder, key };
  if (isDecorated(member) || isDecorated(module.parents.get(holder)!)) return undefined;
  // A private method cannot be replaced, and can be read only from an object that has it.
  if (member.key.type === 'PrivateIdentifier') {
    return { kind: 'name', name: `${key} in({}).constructor(this)?this.${key}:1` };
  }
  const target = member.kind === 'constructor' ? 'this' : `this${member.static ? '' : '.prototype'},${toJson(key)}`;
  return { kind: 'class', holder, target };
}

function isSymbol(key: Node): boolean {
  return key.type === 'MemberExpression' && isIdentifier(key.object, 'Symbol');
}

/** Undefined for a function that cannot take a mark. The body of a generator runs long after its call. */
export function identityOf(module: Module, fn: FunctionNode): Identity | undefined {
  if (fn.generator) return undefined;
  const [user, operand] = userOf(module, fn);
  const isMethod =
    user.type === 'MethodDefinition' || (user.type === 'Property' && (user.method || user.kind !== 'init'));
  if (isMethod && user.value === fn) return identityOfMethod(module, user);
  if (fn.type === 'FunctionDeclaration' && !fn.id) return { kind: 'default' };

  const isConstant =
    user.type === 'VariableDeclarator' && (module.parents.get(user) as { kind?: string }).kind === 'const';
  const name = fn.id ?? (isConstant ? user.id : undefined);
  const variable = name?.type === 'Identifier' ? module.variableOf(name) : undefined;
  if (variable && module.isStable(variable) && !module.declaresInside(fn, variable.name)) {
    return { kind: 'name', name: variable.name };
  }
  if (fn.type === 'FunctionDeclaration') return undefined;
  const inferredName = fn.id ? undefined : inferredNameOf(user, operand);
  return inferredName === null ? undefined : { kind: 'expression', inferredName };
}

function defaultsOf(fn: FunctionNode): Node[] {
  const defaults: Node[] = [];
  const visit = (node: Node): void => {
    if (node.type === 'AssignmentPattern') defaults.push(node.right);
    if (node.type === 'AssignmentPattern') visit(node.left);
    else if (node.type === 'Property') visit(node.value);
    else if (node.type.endsWith('Pattern') || node.type === 'RestElement') forEachChild(node, visit);
  };
  parametersOf(fn).forEach(visit);
  return defaults;
}

/** The defaults that make calls, and so run with the helper's mark put aside. */
export function busyDefaultsOf(fn: FunctionNode): Node[] {
  const isEval = (node: Node): boolean => isIdentifier(node, 'eval');
  return defaultsOf(fn).filter(
    (node) => unwrap(node).type !== 'ClassExpression' && contains(node, isCall) && !contains(node, isEval),
  );
}

/** Whether something can throw between the call and the body, and so leave the mark for a later call. */
export function needsGuard(module: Module, fn: FunctionNode): boolean {
  const isSafe = (written: Node): boolean => {
    const node = unwrap(written);
    const isEmpty =
      (node.type === 'ArrayExpression' && !node.elements.length) ||
      (node.type === 'ObjectExpression' && !node.properties.length);
    return node.type === 'Literal' || isNothing(node) || isFunction(node) || isEmpty;
  };
  const busy = busyDefaultsOf(fn);
  const isPattern = (node: Node): boolean => node.type === 'ObjectPattern' || node.type === 'ArrayPattern';
  const member = module.parents.get(fn)!;
  // Fields are set before a constructor's body runs, and a class throws if it is called without `new`.
  const isConstructor = member.type === 'MethodDefinition' && member.kind === 'constructor';
  return (
    isConstructor ||
    parametersOf(fn).some((node) => contains(node, isPattern)) ||
    defaultsOf(fn).some((node) => !isSafe(node) && !busy.includes(node))
  );
}

/** Whether the body means the same inside `try`, where a function declaration belongs to the block. */
function canBeInBlock(module: Module, fn: FunctionNode): boolean {
  const member = module.parents.get(fn)!;
  if (fn.async || (member.type === 'MethodDefinition' && member.kind === 'constructor')) return false;
  const statements = fn.body.type === 'BlockStatement' ? fn.body.body : [];
  const clashes = (node: Node): boolean =>
    node.type === 'FunctionDeclaration' && !module.isStable(module.variableOf(node.id!)!);
  return !statements.some(clashes) && !contains(fn.body, (node) => isIdentifier(node, 'eval'));
}

/** The edits around a helper's object or class. They come before those inside it. */
export function register(editor: Editor, { signature, identity }: TakePlan): void {
  if (identity.kind === 'object') {
    editor.wrap(identity.holder, `/*#__PURE__*/${editor.use('own')}(${signature},`, `,${toJson(identity.key)})`);
  } else if (identity.kind === 'class') {
    editor.close(identity.holder.start + 1, `static{${editor.use('own')}(${signature},${identity.target})}`);
  }
}

/** Gives the code for the function itself, if it has a name. */
function identify(editor: Editor, fn: FunctionNode, { signature, identity }: TakePlan): string | undefined {
  if (identity.kind === 'expression') {
    const key = identity.inferredName === undefined ? undefined : toJson(identity.inferredName);
    // An object literal gives the function the name that its place did.
    const [before, after] = key ? [`{${key}:`, `},${key})[${key}]`] : ['', ')'];
    const isConstructed = editor.module.parents.get(fn)!.type === 'NewExpression';
    if (isConstructed) editor.wrap(fn, '(', ')');
    editor.wrap(fn, `/*#__PURE__*/${editor.use('own')}(${signature},${before}`, after);
  }
  if (identity.kind !== 'default') return identity.kind === 'name' ? identity.name : undefined;
  // It stays a declaration, which is hoisted.
  const name = editor.variable();
  const { text } = editor.module;
  const keyword = fn.async ? nextToken(text, fn.start + 'async'.length) : fn.start;
  editor.close(keyword + 'function'.length, ` ${name}`);
  editor.close(fn.end, `({}).constructor.defineProperty(${name},"name",{value:"default"});`);
  return name;
}

/** Also declares the variables that the calls in a function need, so it is for functions that take no mark too. */
export function rewriteFunction(editor: Editor, fn: FunctionNode, plan: TakePlan | undefined): void {
  const { module, ownMark } = editor;
  let [before, after] = [editor.declarationsIn(fn), ''];
  if (plan) {
    const self = identify(editor, fn, plan);
    const helper = plan.signature + (needsGuard(module, fn) ? `,${self ?? 0},1` : self ? `,${self}` : '');
    for (const node of busyDefaultsOf(fn)) editor.wrap(node, `${editor.use('during')}(${ownMark}=>(`, `),${helper})`);
    const isTracked = plan.isSought && canBeInBlock(module, fn);
    before += `const ${ownMark}=${editor.use(isTracked ? 'enter' : 'take')}(${helper});${isTracked ? 'try{' : ''}`;
    after = isTracked ? `}finally{${editor.use('leave')}(${ownMark})}` : '';
  }
  if (before === '') return;
  if (fn.body.type !== 'BlockStatement') return editor.wrap(fn.body, `{${before}return `, `${after}}`);
  editor.startWith(fn.body, before);
  editor.open(fn.body.end - 1, after);
}
