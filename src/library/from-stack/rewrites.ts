// What the plugin has written into a call that is read from the stack.
import type { Source } from '../../reading/source/source';
import { argumentsOf, nodesIn, staticKey, unwrap, type CallNode, type Node } from '../../reading/tree/nodes';
import { FORMAT, PREFIX } from '../from-marks/format';

/** `_an_1` and `_an_call`. Jest's mocks and React's hooks need a word before the prefix. */
const NAME_OF_PLUGIN = new RegExp(`^(useAn)?(mock)?${PREFIX}+_`);

/** The plugin wraps the last argument, or all of them, in calls. The first argument of the innermost is the record. */
export function recordIn(node: CallNode): string | undefined {
  const last = argumentsOf(node).at(-1);
  let inner = last && unwrap(last.type === 'SpreadElement' ? last.argument : last);
  const isWrapped = inner?.type === 'CallExpression';
  while (inner?.type === 'CallExpression') inner = inner.arguments[0];
  const text = isWrapped && inner ? staticKey(inner, true) : undefined;
  return text?.startsWith(FORMAT) ? text : undefined;
}

function isRewrite(node: Node): boolean {
  if (node.type === 'Identifier') return NAME_OF_PLUGIN.test(node.name);
  const [first, second] = node.type === 'CallExpression' ? node.arguments : [];
  return !!second && !!staticKey(first!, true)?.startsWith(`${FORMAT}{"`);
}

/** Whether a call has a record or one of the plugin's names in it, so that its text is not the author's. */
export function hasRewrites(source: Source, call: CallNode): boolean {
  return source.mentions(FORMAT) && nodesIn(call).some(isRewrite);
}
