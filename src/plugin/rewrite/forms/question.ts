// A question learns which run of its helper is asking.
//
//   argnames(options)    argnames(marked(0, argnames, options, 0, call))
//   argname(0)           text(call, 0)        in a bundle, which then needs nothing else of the library
import { Question } from '../../../library/from-marks/format';
import { calleeOf, lastName, resultOf, type CallNode } from '../../../reading/tree/nodes';
import { descriptionOf, fileFrom } from '../../describe/records';
import { isLabel, questionIn } from '../../names/questions';
import { variableFor } from '../callees';
import type { Context } from '../context';
import { canWrap, wrapArguments, type Around } from '../wrap-arguments';
import { ownMarkAt } from './claim-mark';
import { isReplaceable } from './nameof';

/** The position in `argname()` or `argname(1)`. */
function plainPositionIn(call: CallNode): number | undefined {
  if (!isReplaceable(call) || call.arguments.length > 1) return undefined;
  const [first] = call.arguments;
  return !first ? 0 : first.type === 'Literal' && Number.isInteger(first.value) ? (first.value as number) : undefined;
}

/** The file that `follow` stops at, as the records of its calls spell it. */
function homeOf({ module, describer, editor, root }: Context, call: CallNode): string {
  return editor.string(descriptionOf({ file: fileFrom(root, describer.originalOf(call)?.source.file ?? module.file) }));
}

/** Says what became of the call, if it is a question. */
export function askQuestion(context: Context, call: CallNode): 'replaced' | 'marked' | undefined {
  const { module, editor, analysis, tool } = context;
  const reach = analysis.reachOf(calleeOf(call));
  const label = reach.library.find(isLabel);
  if (!label || reach.helpers.length > 0 || !canWrap(context, call)) return undefined;
  const outer = ownMarkAt(context, call);
  const position =
    tool.isBundler && analysis.certainNameOf(calleeOf(call)) === 'argname' ? plainPositionIn(call) : undefined;
  if (outer && position !== undefined) {
    editor.wrap(call, `${editor.use('text')}(`, ')');
    editor.replace(call.start, call.end, `${outer},${position}`);
    return 'replaced';
  }
  // In `marked(0, argnames, …)`, the second argument keeps a later `argname()` from taking this mark.
  const callee = resultOf(calleeOf(call));
  const isOfModule =
    callee.type === 'MemberExpression' &&
    analysis.originOf(callee) &&
    !module.text.slice(callee.start, callee.end).includes('\n');
  const who =
    callee.type === 'Identifier'
      ? lastName(callee)
      : (variableFor(context, callee) ?? (isOfModule && module.text.slice(callee.start, callee.end)));
  if (!who) return 'marked';
  const { follow, followsAll } = questionIn(module, call, label);
  const around: Around[] = follow ? [{ name: 'following', more: followsAll ? [] : [homeOf(context, call)] }] : [];
  wrapArguments(context, call, {
    record: tool.isFinal ? Question.Final : Question.Open,
    callee: who,
    outer,
    around,
    reads: 0,
  });
  return 'marked';
}
