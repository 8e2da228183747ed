// Takes calls of the library out of a build.
//
//   dbg(a)       (0, a)        the comma keeps `a` from giving a later call its receiver
//   dbg(a, b)    ([a, b])
//   assert(a)    (void 0)
import { calleeOf, hasSpread, type CallNode, type Node } from '../../../reading/tree/nodes';
import type { Context } from '../context';

export function isStripped({ analysis, settings }: Context, call: CallNode): boolean {
  return (
    settings.strip.length > 0 &&
    call.type === 'CallExpression' &&
    settings.strip.includes(analysis.certainNameOf(calleeOf(call)) ?? '')
  );
}

/** Gives the arguments that stay, if the call is one to strip. */
export function strip(context: Context, call: CallNode): readonly Node[] | undefined {
  if (call.type !== 'CallExpression' || !isStripped(context, call)) return undefined;
  const { editor, analysis } = context;
  const kept = analysis.certainNameOf(call.callee) === 'dbg' ? call.arguments : [];
  if (hasSpread(kept)) editor.wrap(call, '((...all)=>all.length>1?all:all[0])(', ')');
  else editor.wrap(call, ['(', '(0,'][kept.length] ?? '([', kept.length > 1 ? '])' : ')');
  editor.keepOnly(call, kept, kept.length === 0 ? 'void 0' : '');
  return kept;
}
