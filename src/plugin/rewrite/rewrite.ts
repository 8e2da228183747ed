// Walks a file from the outside in, and gives each function and call its form. Each form has a file in `forms/`.
import type MagicString from 'magic-string';
import {
  calleeOf,
  forEachChild,
  isCall,
  isFunction,
  lastName,
  type CallNode,
  type Node,
} from '../../reading/tree/nodes';
import { isOfVirtualModule } from '../module/imports';
import { spansBeforeQuotes } from './compared-errors';
import type { Context } from './context';
import { claimMark } from './forms/claim-mark';
import { explain } from './forms/explain';
import { markCall } from './forms/mark-call';
import { markLoop } from './forms/mark-loop';
import { foldNameof, selectorKeysOf } from './forms/nameof';
import { askQuestion } from './forms/question';
import { report, unexplain } from './forms/report';
import { requireLabels } from './forms/require-labels';
import { strip } from './forms/strip';
import { addHead } from './head';
import { isCutOff, untouchableIn } from './off-limits';

/** False for most calls, which then skip the forms. */
function mayMatter({ analysis, settings, module, isTest }: Context, call: CallNode): boolean {
  if (isTest || settings.calls.length + settings.explain.length > 0) return true;
  const callee = calleeOf(call);
  return analysis.callsOfHelpers.has(call) || lastName(callee) === 'require' || isOfVirtualModule(module, callee);
}

/** Throws an `ArgnameError` for misuse of `nameof`. */
export function rewrite(context: Context): MagicString {
  const { module, editor, settings, isTest } = context;
  const explains = isTest || settings.explain.length > 0;
  const fixed = explains ? spansBeforeQuotes(context) : [];
  const untouchable = untouchableIn(context);
  const selectors = new Map<Node, Node[]>();

  /** Gives the nodes inside the call that are still there, if it was replaced. */
  function rewriteCall(call: CallNode): readonly Node[] | undefined {
    if (!mayMatter(context, call)) return undefined;
    const remaining = strip(context, call) ?? requireLabels(context, call) ?? foldNameof(context, call);
    if (remaining || isCutOff(context)) return remaining;
    for (const [selector, keys] of selectorKeysOf(context, call)) selectors.set(selector, keys);
    if (isTest) report(context, call, fixed);
    if (explains) explain(context, call, fixed);
    const asked = askQuestion(context, call);
    if (asked === 'replaced') return [];
    if (!asked && !markLoop(context, call)) markCall(context, call);
    return undefined;
  }

  function visit(node: Node): void {
    if (untouchable.has(node)) return editor.reach(node);
    if (module.component) editor.isInTemplate = module.isInTemplate(node.start);
    editor.reach(node);
    if (isTest && settings.explain.length > 0 && (node.type === 'CatchClause' || isFunction(node))) {
      unexplain(context, node);
    }
    let remaining: readonly Node[] | undefined = selectors.get(node);
    if (remaining) {
      // The selector `(row) => row.cells[nameof.interpolate(i)]` is never run, so it becomes `(nameof.interpolate(i),
      // null)`.
      editor.wrap(node, '(', ')');
      editor.keepOnly(node, remaining, 'null');
    } else if (isFunction(node) && node.body) {
      editor.enter(node, context.analysis.helpers.has(node));
      claimMark(context, node);
    } else if (isCall(node)) {
      remaining = rewriteCall(node);
    }
    if (remaining) return remaining.forEach(visit);
    if (node.type === 'Literal' || (node.type === 'Identifier' && !('decorators' in node))) return;
    forEachChild(node, (child, key) =>
      key === 'key' && 'shorthand' in node && node.shorthand ? undefined : visit(child),
    );
  }

  visit(module.program);
  editor.isInTemplate = false;
  const code = editor.apply();
  addHead(context, code);
  return code;
}
