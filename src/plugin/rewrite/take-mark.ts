// Rewrites a helper so that it takes the mark that was left for it. Its name, length and parameters stay.
import { isIdentifier, type FunctionNode, type Node } from '../../syntax/nodes';
import { nextToken } from '../../syntax/tokens';
import type { Module } from '../graph/module';
import { busyDefaultsOf, classOfConstructor, contains, needsGuard } from './before-body';
import type { Editor } from './editor';
import type { Identity } from './identity';
import { toJson } from './records';

export interface TakePlan {
  signature: string;
  identity: Identity;
  isSought: boolean;
}

/** Whether the body means the same inside `try`, where a function declaration belongs to the block. */
function canBeInBlock(module: Module, fn: FunctionNode): boolean {
  if (fn.async || classOfConstructor(module, fn)) return false;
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
