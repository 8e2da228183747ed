// Carries out a plan, from the outside in.
import { forEachChild, isCall, isFunction, unwrap, type Node } from '../../syntax/nodes';
import { linksOf, openChain, startOf } from './chains';
import type { Editor } from './editor';
import { markCall, wrapsCallee } from './mark-call';
import type { Plan } from './plan';
import { replaceLabel, replaceNameof, replaceSelector } from './shortcuts';
import { register, rewriteFunction, type TakePlan } from './take-mark';

type CallExpression = Extract<Node, { type: 'CallExpression' }>;

export function rewrite(editor: Editor, plan: Plan): void {
  const { module } = editor;
  const registered = new Map<Node, TakePlan[]>();
  for (const helper of plan.helpers.values()) {
    if (!('holder' in helper.identity)) continue;
    const { holder } = helper.identity;
    (registered.get(holder) ?? registered.set(holder, []).get(holder)!).push(helper);
  }

  function isEditedInside(link: Node): boolean {
    const call = plan.calls.get(link);
    return plan.parts.has(link) || (call?.kind === 'mark' && isCall(link) && wrapsCallee(module, link, call));
  }

  function record(node: Node, slot: string, isOutermost: boolean): void {
    const parent = module.parents.get(node);
    const key =
      isOutermost && parent?.type === 'Property' && parent.shorthand
        ? `${module.text.slice(node.start, node.end)}:`
        : '';
    const [before, after] = node.type === 'SequenceExpression' ? ['(', ')'] : ['', ''];
    editor.wrap({ start: startOf(module, node)!, end: node.end }, `${key}(${slot}=${before}`, `${after})`);
  }

  /** Gives the nodes inside the call that are still there, if not all are. */
  function rewriteCall(call: CallExpression): readonly Node[] | undefined {
    const planned = plan.calls.get(call)!;
    switch (planned.kind) {
      case 'mark':
        markCall(editor, call, planned);
        return undefined;
      case 'name':
        return replaceNameof(editor, call, planned.result);
      case 'label':
        replaceLabel(editor, call);
        return [];
      case 'require':
        editor.replace(call.arguments[0]!.start, call.arguments[0]!.end, '"argname/runtime"');
        editor.close(call.end, '.labels');
        return [];
      case 'bind': {
        const { object } = unwrap(call.callee) as Extract<Node, { type: 'MemberExpression' }>;
        editor.wrap(call, `${editor.use('alias')}(${editor.use('hold')}(`, ')');
        editor.close(object.end, `),${editor.use('held')}()`);
        return undefined;
      }
    }
  }

  function visit(node: Node): void {
    plan.parts.get(node)?.forEach((slot, index) => record(node, slot, index === 0));
    for (const helper of registered.get(node) ?? []) register(editor, helper);
    if (plan.passingClasses.has(node)) editor.close(node.start + 1, `static{${editor.use('alias')}(void 0,this)}`);
    if (node.type === 'ChainExpression' && [...linksOf(node.expression)].some(isEditedInside)) openChain(editor, node);

    let remaining: readonly Node[] | undefined = plan.selectors.get(node);
    if (remaining) replaceSelector(editor, node, remaining);
    else if (isFunction(node) && node.body) rewriteFunction(editor, node, plan.helpers.get(node));
    else if (plan.calls.has(node)) remaining = rewriteCall(node as CallExpression);
    if (remaining) remaining.forEach(visit);
    else {
      forEachChild(node, (child, key) =>
        key === 'key' && 'shorthand' in node && node.shorthand ? undefined : visit(child),
      );
    }
  }
  visit(module.program);
}
