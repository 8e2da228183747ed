// A part of an optional chain cannot be put in parentheses, which would end its short circuit. So a chain that has
// to be edited is opened: `a?.b.c` becomes `ifPresent(a)?.(held().b.c)`, whose rest is an ordinary expression.
import { calleeOf, isCall, unwrap, type CallNode, type Node, type MemberExpression } from '../../reading/tree/nodes';
import { nextToken } from '../../reading/tree/tokens';
import type { Module } from '../module/module';
import type { Editor } from './editor';

/** For `a?.b.c()`: the call, `a?.b.c`, `a?.b` and `a`. */
function* linksOf(last: Node): Generator<Node> {
  for (let node: Node | undefined = last; node;) {
    yield node;
    if (node.type === 'MemberExpression') node = node.object;
    else if (node.type === 'CallExpression') node = node.callee;
    else node = node.type === 'TSNonNullExpression' ? node.expression : undefined;
  }
}

/** The offset of the dot in the `?.` of a member. */
function dotOf(module: Module, member: MemberExpression): number {
  return nextToken(module.text, member.object.end) + 1;
}

/** `(a?.b)()` and `delete a?.b` need the member itself, and not its value. */
function isReference(module: Module, chain: Node): boolean {
  const user = module.userOf(chain);
  if (isCall(user)) return unwrap(calleeOf(user)) === unwrap(chain);
  return user.type === 'UnaryExpression' && user.operator === 'delete';
}

/**
 * Where text before a node goes: its start, or for `a?.b.c`, the dot of `?.`. Undefined for `f?.().c`, which cannot be
 * wrapped.
 */
export function startOf(module: Module, node: Node): number | undefined {
  const link = [...linksOf(node)].find((part) => 'optional' in part && part.optional);
  if (!link) return node.start;
  const chain = [...module.ancestorsOf(link)].find(({ type }) => type === 'ChainExpression');
  return link.type === 'MemberExpression' && chain && !isReference(module, chain) ? dotOf(module, link) : undefined;
}

/** Whether a whole call can go inside other code: it is no decorator or `super()`, and no optional chain runs through it. */
export function canEnclose(module: Module, call: CallNode): boolean {
  if (module.userOf(call).type === 'Decorator' || unwrap(calleeOf(call)).type === 'Super') return false;
  return startOf(module, call) === call.start;
}

const opened = new WeakSet<Node>();

function openChain(editor: Editor, chain: Extract<Node, { type: 'ChainExpression' }>): void {
  const { module } = editor;
  if (opened.has(chain)) return;
  opened.add(chain);
  let start = chain.start;
  for (const link of [...linksOf(chain.expression)].reverse()) {
    if (link.type !== 'MemberExpression' || !link.optional) continue;
    const dot = dotOf(module, link);
    editor.open(start, `${editor.use('ifPresent')}(`);
    editor.replace(dot - 1, dot, ')?.(');
    editor.replace(dot, dot + 1, `${editor.use('held')}()${link.computed ? '' : '.'}`);
    editor.close(chain.end, ')');
    start = dot;
  }
}

/** Wraps a node, which may be a link in an optional chain. `startOf` must have a place for it. */
export function wrapLink(editor: Editor, node: Node, before: string, after: string): void {
  const { module } = editor;
  const start = startOf(module, node)!;
  if (start === node.start) return editor.enclose(node, before, after);
  openChain(
    editor,
    [...module.ancestorsOf(node)].find((each) => each.type === 'ChainExpression')!,
  );
  editor.wrap({ start, end: node.end }, before, after);
}

/** `order.lines.map(f)` as `hold(order.lines).map(f)`. Gives `held()`, which must be the first thing in the parentheses. */
export function holdReceiver(editor: Editor, call: CallNode): string | undefined {
  const { module } = editor;
  const { object } = unwrap(calleeOf(call)) as MemberExpression;
  // `@hold(a).b()` is no decorator.
  const isDecorator = module.userOf(call).type === 'Decorator';
  if (isDecorator || startOf(module, object) === undefined) return undefined;
  wrapLink(editor, object, `${editor.use('hold')}(`, ')');
  return `${editor.use('held')}()`;
}
