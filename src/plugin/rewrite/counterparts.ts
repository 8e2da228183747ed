// Pairs the parts of a compiled call with those that its author wrote, so that a value gets the right text.
import { stem } from '../../reading/tree/spellings';
import {
  argumentsOf,
  calleeOf,
  isCall,
  isFunction,
  lastName,
  resultOf,
  runtimeChildren,
  unwrap,
} from '../../reading/tree/nodes';
import type { CallNode, Node } from '../../reading/tree/nodes';
import type { OriginalCall } from '../describe/describer';
import { withoutCasts } from '../module/expressions';
import type { Context } from './context';

/**
 * Pairs `(0, shop_1.total)(x)` in the code that runs with `total(x)` in the original, node by node, until their shapes
 * differ.
 */
export function counterpartsOf(
  { module, describer }: Context,
  call: CallNode,
  original: OriginalCall,
): (node: Node) => Node | undefined {
  if (describer.isAsWritten(call)) return (node) => node;
  const pairs = new Map<Node, Node>();

  /** Says whether the two can be the same expression. */
  function pair(ranNode: Node, writtenNode: Node): boolean {
    const [ran, written] = [unwrap(ranNode), unwrap(writtenNode)];
    pairs.set(withoutCasts(ranNode), withoutCasts(writtenNode));
    if (ran.type === 'Identifier' && written.type === 'Identifier') return stem(ran.name) === stem(written.name);
    if (ran.type !== written.type || isFunction(ran)) return true;
    if ('operator' in ran && ran.operator !== (written as typeof ran).operator) return false;
    const childrenOf = (node: Node): Node[] =>
      isCall(node) ? [resultOf(calleeOf(node)), ...argumentsOf(node)] : runtimeChildren(node);
    if (isCall(ran) && lastName(calleeOf(ran)) !== lastName(calleeOf(written as CallNode))) return true;
    const [ranChildren, writtenChildren] = [childrenOf(ran), childrenOf(written)];
    return (
      ranChildren.length !== writtenChildren.length ||
      ranChildren.every((child, index) => pair(child, writtenChildren[index]!))
    );
  }

  // A minifier turns `a > b` into `b < a`, and `!a ? b : c` into `a ? c : b`.
  const isRenamed = module.outline.renaming!.renamed.some(([start, end]) => start <= call.start && call.start < end);
  const isPaired = !isRenamed && pair(call, original.fragment.node);
  return (node) => (isPaired ? pairs.get(node) : undefined);
}
