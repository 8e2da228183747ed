// A part of an optional chain cannot be put in parentheses, which would end its short circuit. So a chain that has
// to be edited is opened: `a?.b.c` becomes `ifPresent(a)?.(held().b.c)`, whose rest is an ordinary expression.
import { calleeOf, isCall, isWrapper, type Node } from '../../syntax/nodes';
import { nextToken } from '../../syntax/tokens';
import type { Module } from '../graph/module';
import type { Editor } from './editor';

type Member = Extract<Node, { type: 'MemberExpression' }>;

/** A node and the links before it in its chain, from the last to the first. */
export function* linksOf(last: Node): Generator<Node> {
  for (let node: Node | undefined = last; node;) {
    yield node;
    if (node.type === 'MemberExpression') node = node.object;
    else if (node.type === 'CallExpression') node = node.callee;
    else node = node.type === 'TSNonNullExpression' ? node.expression : undefined;
  }
}

/** The offset of the dot in the `?.` of a member. */
function dotOf(module: Module, member: Member): number {
  return nextToken(module.text, member.object.end) + 1;
}

/** A chain whose last member gives a call its `this`, or is deleted, must stay a reference. */
function isReference(module: Module, chain: Node): boolean {
  let child = chain;
  for (const parent of module.ancestorsOf(chain)) {
    if (!isWrapper(parent)) {
      return (
        (isCall(parent) && calleeOf(parent) === child) ||
        (parent.type === 'UnaryExpression' && parent.operator === 'delete')
      );
    }
    child = parent;
  }
  return false;
}

/** Where text that is put before a node goes. Undefined if the node cannot be wrapped. */
export function startOf(module: Module, node: Node): number | undefined {
  const link = [...linksOf(node)].find((part) => 'optional' in part && part.optional);
  if (!link) return node.start;
  const chain = [...module.ancestorsOf(link)].find(({ type }) => type === 'ChainExpression');
  return link.type === 'MemberExpression' && chain && !isReference(module, chain) ? dotOf(module, link) : undefined;
}

export function openChain(editor: Editor, chain: Extract<Node, { type: 'ChainExpression' }>): void {
  const { module } = editor;
  if (isReference(module, chain)) return;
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
