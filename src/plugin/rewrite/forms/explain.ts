// Adds the text of a call to the error that someone else's assertion throws. The callee is called as before, from the
// same place, and `v` shows whether the error came from an argument.
//
//   ok(a);         { const v = []; try { ok(kept(v, 0, a)); } catch (e) { throw explained(e, R, v); } finally { forget(v); } }
//   x = must(a)    x = explaining((v) => must(kept(v, 0, a)), R)        where no statement can stand
//   return ok(a)   return settling(ok(kept(v, 0, a)), R, v)             in a test, inside either of those
//   catch (e) {…}  catch (e) { caught(e); … }                           in a test that looks at the error
import type { ExplainedRecord } from '../../../library/from-marks/format';
import { textOf } from '../../../reading/parsing/fragment';
import {
  argumentsOf,
  contains,
  isCall,
  isFunction,
  isIdentifier,
  isWrapper,
  suspends,
  unwrap,
} from '../../../reading/tree/nodes';
import type { CallNode, FunctionNode, Node } from '../../../reading/tree/nodes';
import type { OriginalCall } from '../../describe/describer';
import { descriptionOf } from '../../describe/records';
import { headOf, withoutSpread } from '../../module/expressions';
import type { Module } from '../../module/module';
import type { Span } from '../../module/parse';
import { isHookCall, mayBeInComponent } from '../../tools/react';
import { holdsServerCode } from '../../tools/server-functions';
import { isWatchedBySvelte } from '../../tools/svelte';
import { assertionOf, type Assertion } from '../assertions';
import { canEnclose } from '../chains';
import type { Context } from '../context';
import { errorLookedAtIn, isJudged, isQuotedByNode } from '../judges';
import { isLiteral, planParts } from '../plan-parts';
import { Recording } from './values';

/** What the forms write: the variable for the values, the record, and the last argument, which shows values. */
interface Pieces {
  values: string;
  record: string;
  lines: string;
}

function operandsOf(call: CallNode): Node[] {
  return argumentsOf(call).map(withoutSpread);
}

/** A literal or a function can neither throw nor be the error. */
function mayThrow(argument: Node): boolean {
  return !isLiteral(argument) && !isFunction(unwrap(argument));
}

/** `ok(a > b)` or `ok(a, 'message')`, whose first argument needs no line to say that it was false. */
function isCondition([first, ...others]: Node[]): boolean {
  const isMessage = (node: Node): boolean =>
    node.type === 'TemplateLiteral' || (node.type === 'Literal' && typeof node.value === 'string');
  return !!first && mayThrow(first) && (/^(Binary|Logical|Unary)/.test(unwrap(first).type) || others.every(isMessage));
}

function recordOf(context: Context, assertion: Assertion, original: OriginalCall, name: string): ExplainedRecord {
  const { module, describer, settings, isTest } = context;
  const { calls, whole, isJudge, runsCode } = assertion;
  const call = calls.at(-1)!;
  const passed = calls.flatMap(operandsOf);
  // An argument that only repeats its parts, and a matcher such as `expect.any(Number)`.
  const saysNothingNew = (node: Node): boolean =>
    (/^(Array|Object)Expression$|^JSX/.test(node.type) && passed.some((each) => unwrap(each) === node)) ||
    isIdentifier(headOf(node), 'expect');
  const planned = settings.values || isTest ? planParts(context, passed, passed.length) : [];
  const parts = planned.map((part) => ({ ...part, isBase: part.isBase || saysNothingNew(part.node) }));
  const recording = new Recording(context, name, call, original, parts);
  const slotsOf = (link: CallNode): number[] =>
    operandsOf(link)
      .filter(mayThrow)
      .map((node) => recording.slotOf(node));
  const links = calls.flatMap((link, index) => {
    const end = slotsOf(link).at(-1);
    const first = operandsOf(link).find(mayThrow);
    return first ? { start: index > 0 ? recording.slotBefore(first) : undefined, end: end! } : [];
  });
  const tail = describer.isAsWritten(call) && !isWrapper(whole) ? module.text.slice(call.end, whole.end) : '';
  return {
    text: textOf(original.fragment, original.fragment.node) + tail,
    parts: recording.parts.length > 0 ? recording.parts : undefined,
    passed: calls.flatMap(slotsOf),
    links,
    condition: planned.length > 0 && isCondition(passed) ? recording.slotOf(passed[0]!) : undefined,
    hasOneArgument: passed.length === 1,
    isQuoted: isQuotedByNode(context, call),
    isJudge,
    runsCode,
  };
}

/** Whether a node gives its value to the caller of its function. */
function isResultOf(user: Node, node: Node): boolean {
  return user.type === 'ReturnStatement' || (user.type === 'ArrowFunctionExpression' && user.body.start <= node.start);
}

function canBeInFunction(module: Module, call: CallNode): boolean {
  const callsHook = contains(call, (node) => isCall(node) && isHookCall(node));
  const needsItsOwner = suspends(call) || callsHook || isWatchedBySvelte(module, call);
  return !needsItsOwner && canEnclose(module, call);
}

/** The statement, or the arrow function, that can go in a `try` for an assertion. */
function holderOf({ module, editor, isTest }: Context, { calls, whole }: Assertion): Node | undefined {
  if (editor.isInTemplate || (!isTest && mayBeInComponent(module, calls.at(-1)!))) return undefined;
  const user = module.userOf(whole);
  const holder = isTest && user.type === 'AwaitExpression' ? module.userOf(user) : user;
  return holder.type === 'ExpressionStatement' || isResultOf(holder, whole) ? holder : undefined;
}

function putInTry({ editor }: Context, holder: Node, { values, record, lines }: Pieces, isJudge: boolean): void {
  const { uncounted } = editor;
  const error = `${editor.prefix}error`;
  const before = `{${uncounted}const ${values}=${isJudge ? `${editor.use('judging')}()` : '[]'};try{`;
  const rethrow = `${uncounted}throw ${editor.use('explained')}(${error},${record},${values}${lines})`;
  const after = `}catch(${error}){${rethrow}}finally{${uncounted}${editor.use('forget')}(${values})}}`;
  if (isFunction(holder)) editor.surround(holder as FunctionNode, before, after);
  else editor.wrap(holder, before, after);
}

function startsOrEndsIn(spans: readonly Span[], node: Node): boolean {
  return spans.some(({ start, end }) => [node.start, node.end].some((offset) => start <= offset && offset <= end));
}

/** `fixed` are the spans in which nothing may be added. */
export function explain(context: Context, call: CallNode, fixed: readonly Span[]): void {
  const { module, editor, describer, settings, isTest } = context;
  const assertion = assertionOf(context, call);
  if (!assertion || isJudged(context, call) || startsOrEndsIn(fixed, assertion.whole)) return;
  const original = describer.originalOf(call);
  if (!original || holdsServerCode(module, call)) return;
  const holder = holderOf(context, assertion);
  if (!holder && !canBeInFunction(module, call)) return;

  const { whole, isJudge } = assertion;
  const values = editor.variable();
  const record = editor.string(descriptionOf(recordOf(context, assertion, original, values)));
  const lines = settings.values || isTest ? `,${editor.use('linesOf')}` : '';
  if (holder) putInTry(context, holder, { values, record, lines }, isJudge);
  else editor.wrap(whole, `${editor.use('explaining')}(${values}=>`, `,${record}${lines})`);
  const subject = isJudge && argumentsOf(assertion.calls[0]!)[0];
  if (subject && subject.type !== 'SpreadElement' && mayThrow(subject)) {
    editor.at(subject, () => editor.enclose(subject, `${editor.use('judged')}(`, `,${values})`), true);
  }
  // Only a test's assertion is known to reject for its own failure. A `try` already sees one that is awaited.
  const user = module.userOf(whole);
  const rejectsUnseen = user.type === 'AwaitExpression' ? !holder : isResultOf(user, whole);
  if (isTest && rejectsUnseen) {
    editor.wrap(whole, `${editor.use('settling')}(`, `,${record},${values}${lines})`);
  }
}

/** Takes the explanation out of an error where a test catches it to look at it. */
export function unexplain(context: Context, handler: Node): void {
  const { editor } = context;
  const error = errorLookedAtIn(context, handler);
  if (!error) return;
  const statement = `${editor.uncounted}${editor.use('caught')}(${error});`;
  if (handler.type === 'CatchClause') editor.close(handler.body.start + 1, statement);
  else editor.surround(handler, statement);
}
