// Adds the text of a call to the error that a function from `explain` throws. The callee is called as before, from the
// same place, and `v` shows whether all the arguments had been worked out.
//
//   ok(a);          { let v; try { ok((v = [], v[0] = a)); } catch (error) { throw explained(error, R, v); } }
//   x = must(a)     x = explaining((v) => must(v[0] = a), R)
import { textOf } from '../../../../syntax/parsing/fragment';
import {
  argumentsOf,
  calleeOf,
  contains,
  isCall,
  isFunction,
  isWrapper,
  lastName,
  suspends,
  unwrap,
} from '../../../../syntax/tree/nodes';
import type { CallNode, FunctionNode, Node } from '../../../../syntax/tree/nodes';
import type { ExplainedRecord } from '../../../marks/format';
import { descriptionOf } from '../../describe/records';
import { rootOf } from '../../module/expressions';
import type { Module } from '../../module/module';
import { LIBRARY } from '../../names/origins';
import { isHookCall, mayBeInComponent } from '../../tools/react';
import { holdsServerCode } from '../../tools/server-functions';
import { startOf } from '../chains';
import type { Context } from '../context';
import { isLiteral, planParts } from '../plan-parts';
import { Recording } from './values';

/** These judge the error of a function that they are given, or pass it on, so that error must stay as it is. */
const JUDGES_ERRORS = /^(throws|rejects|doesNotThrow|doesNotReject)$/;

/** The calls of an assertion, from the first: one, or the links of `expect(a).to.equal(b)`. Empty for any other call. */
function callsOf({ analysis }: Context, call: CallNode): CallNode[] {
  const calls = [call];
  for (let root = rootOf(calleeOf(call)); isCall(root) && !analysis.originOf(root); root = rootOf(calleeOf(root))) {
    calls.unshift(root);
  }
  const origin = analysis.originOf(calleeOf(calls[0]!));
  const isAssertion = origin && origin.module !== LIBRARY && calls.every(({ type }) => type === 'CallExpression');
  return isAssertion && (calls.length === 1 || origin.path.at(-1) === 'expect') ? calls : [];
}

function isJudged({ module, analysis }: Context, call: CallNode): boolean {
  const judges = (node: Node): boolean =>
    isCall(node) &&
    JUDGES_ERRORS.test(analysis.originOf(calleeOf(node))?.path.at(-1) ?? lastName(calleeOf(node)) ?? '');
  return judges(call) || [...module.ancestorsOf(call)].some(judges);
}

/** The call with the members that are read from its result, as in `expect(a).to.be.true`. Undefined for an inner link. */
function wholeOf(module: Module, call: CallNode, isChain: boolean): Node | undefined {
  let whole: Node = call;
  for (const parent of module.ancestorsOf(call)) {
    if (isChain && isCall(parent) && calleeOf(parent) === whole) return undefined;
    if (!isWrapper(parent) && !(isChain && parent.type === 'MemberExpression' && parent.object === whole)) break;
    whole = parent;
  }
  return whole;
}

export function explain(context: Context, call: CallNode): void {
  const { module, editor, describer, settings, analysis } = context;
  const calls = settings.explain.length > 0 ? callsOf(context, call) : [];
  if (calls.length === 0 || isJudged(context, call)) return;
  const whole = wholeOf(module, call, analysis.originOf(calleeOf(calls[0]!))!.path.at(-1) === 'expect');
  const original = whole && describer.originalOf(call);
  if (!whole || !original || holdsServerCode(module, call)) return;
  const user = module.parents.get(whole)!;
  const isBody = user.type === 'ArrowFunctionExpression' && user.body === whole;
  const canBeInTry =
    (isBody || user.type === 'ExpressionStatement' || user.type === 'ReturnStatement') && !editor.isInTemplate;
  const canBeInFunction =
    !suspends(call) &&
    user.type !== 'Decorator' &&
    startOf(module, call) === call.start &&
    !contains(call, (node) => isCall(node) && isHookCall(node));
  const usesTry = canBeInTry && !mayBeInComponent(module, call);
  if (!usesTry && !canBeInFunction) return;

  const passed = calls.flatMap(argumentsOf).map((node) => (node.type === 'SpreadElement' ? node.argument : node));
  const name = editor.variable();
  const repeatsParts = (node: Node): boolean =>
    passed.some((each) => unwrap(each) === node) && /^(Array|Object)Expression$/.test(node.type);
  const planned = settings.values ? planParts(context, passed, passed.length) : [];
  const recording = new Recording(
    context,
    name,
    call,
    original,
    planned.map((part) => ({ ...part, isBase: part.isBase || repeatsParts(part.node) })),
  );
  const mayBeError = (node: Node): boolean => !isLiteral(node) && !isFunction(unwrap(node));
  const [first, ...others] = passed;
  const isCondition =
    first &&
    mayBeError(first) &&
    (/^(Binary|Logical|Unary)/.test(unwrap(first).type) ||
      others.every((node) => /^(Literal|TemplateLiteral)$/.test(node.type) && /^['"`]/.test(module.text[node.start]!)));
  const tail = describer.isAsWritten(call) && !isWrapper(whole) ? module.text.slice(call.end, whole.end) : '';
  const record: ExplainedRecord = {
    text: textOf(original.fragment, original.fragment.node) + tail,
    parts: recording.parts.length > 0 ? recording.parts : undefined,
    passed: passed.filter((node) => mayBeError(node) || node === passed.at(-1)).map((node) => recording.slotOf(node)),
    hasOneArgument: passed.length === 1,
    condition: isCondition && settings.values ? recording.slotOf(first) : undefined,
  };
  const [literal, lines] = [editor.string(descriptionOf(record)), settings.values ? `,${editor.use('linesOf')}` : ''];
  if (!usesTry) {
    return editor.wrap(
      isWrapper(whole) ? call : whole,
      `${editor.use('explaining')}(${name}=>`,
      `,${literal}${lines})`,
    );
  }
  if (first) recording.startAt(first);
  const error = `${editor.prefix}error`;
  const rethrow = `${editor.uncounted}throw ${editor.use('explained')}(${error},${literal},${first ? name : '[]'}${lines})`;
  const [before, after] = [
    `{let ${name};try{`,
    `}catch(${error}){${rethrow}}finally{${editor.uncounted}${editor.use('forget')}(${name})}}`,
  ];
  if (isBody) editor.surround(user as FunctionNode, before, after);
  else editor.wrap(user, before, after);
}
