// Adds the text of a call to the error that someone else's assertion throws. The callee is called as before, from the
// same place, and `v` shows whether the error came from an argument.
//
//   ok(a);         { const v = []; try { ok(kept(v, 0, a)); } catch (e) { throw explained(e, R, v); } finally { forget(v); } }
//   x = must(a)    x = explaining((v) => must(kept(v, 0, a)), R)        where no statement can stand
//   return ok(a)   return settling(ok(kept(v, 0, a)), R, v)             in a test, inside either of those
import type { ExplainedRecord } from '../../../library/from-marks/format';
import { textOf, type Fragment } from '../../../reading/parsing/fragment';
import {
  argumentsOf,
  calleeOf,
  contains,
  isCall,
  isFunction,
  isIdentifier,
  isWrapper,
  lastName,
  rootOf,
  suspends,
  unwrap,
  type Extent,
} from '../../../reading/tree/nodes';
import type { CallNode, FunctionNode, Node } from '../../../reading/tree/nodes';
import type { OriginalCall } from '../../describe/describer';
import { descriptionOf } from '../../describe/records';
import { headOf, withoutSpread } from '../../module/expressions';
import type { Module } from '../../module/module';
import { isHookCall, mayBeInComponent } from '../../tools/react';
import { holdsServerCode } from '../../tools/server-functions';
import { isWatchedBySvelte } from '../../tools/svelte';
import { assertionOf, type Assertion } from '../assertions';
import { canEnclose } from '../chains';
import { isCompared, isQuotedByNode, startsOrEndsIn } from '../compared-errors';
import type { Context } from '../context';
import { isLiteral, planParts } from '../plan-parts';
import { endsTest } from '../runner-calls';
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

/** `assert.deepEqual(order, {…})`. Undefined if no argument is a literal of several lines. */
function shortTextOf({ fragment }: OriginalCall): string | undefined {
  const edits: NonNullable<Fragment['edits']>[number][] = [];
  for (let link: Node = fragment.node; isCall(link); link = rootOf(calleeOf(link))) {
    const long = argumentsOf(link)
      .map(unwrap)
      .filter((node) => /^(Object|Array|Template)/.test(node.type) && textOf(fragment, node).includes('\n'));
    edits.unshift(...long.map(({ start, end }) => ({ start: start + 1, end: end - 1, name: '…' })));
  }
  return edits.length > 0 ? textOf({ ...fragment, edits }, fragment.node) : undefined;
}

function recordOf(context: Context, assertion: Assertion, original: OriginalCall, name: string): ExplainedRecord {
  const { module, describer, settings, isTest } = context;
  const { calls, whole, expectsError, runsCode } = assertion;
  const call = calls.at(-1)!;
  const passed = calls.flatMap(operandsOf);
  const isOfSnapshot = /Snapshot$/.test(lastName(calleeOf(call)) ?? '');
  // An argument that only repeats its parts or a snapshot's diff, and a matcher such as `expect.any(Number)`.
  const saysNothingNew = (node: Node): boolean =>
    (/^(Array|Object)Expression$|^JSX/.test(node.type) && (isTest || passed.some((each) => unwrap(each) === node))) ||
    (isOfSnapshot && passed.some((each) => unwrap(each) === node)) ||
    isIdentifier(headOf(node), 'expect');
  const planned = settings.values || isTest ? planParts(context, passed, passed.length) : [];
  const parts = planned.map((part) => ({
    ...part,
    isBase: part.isBase || saysNothingNew(part.node),
    isArgument: isTest && passed.some((each) => unwrap(each) === unwrap(part.node)),
  }));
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
  const [text, isQuoted] = [textOf(original.fragment, original.fragment.node) + tail, isQuotedByNode(context, call)];
  const shortText = isTest ? shortTextOf(original) : undefined;
  return {
    text,
    shortText: shortText && shortText + tail,
    parts: recording.parts.length > 0 ? recording.parts : undefined,
    passed: calls.flatMap(slotsOf),
    links,
    condition: planned.length > 0 && isCondition(passed) ? recording.slotOf(passed[0]!) : undefined,
    hasOneArgument: passed.length === 1,
    isQuoted,
    quotedColumn:
      isQuoted && text.includes('\n') ? original.source.lines.positionOf(original.row.anchor).column : undefined,
    isOfTest: isTest,
    endsTest: isTest && endsTest(context, call),
    isJudge: expectsError,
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

/** `ok(a);`, `return ok(a);` or `() => ok(a)`, which can go in a `try`. Undefined for `x = ok(a)`. */
function holderOf({ module, editor, isTest }: Context, { calls, whole }: Assertion): Node | undefined {
  if (editor.isInTemplate || (!isTest && mayBeInComponent(module, calls.at(-1)!))) return undefined;
  const user = module.userOf(whole);
  const holder = isTest && user.type === 'AwaitExpression' ? module.userOf(user) : user;
  return holder.type === 'ExpressionStatement' || isResultOf(holder, whole) ? holder : undefined;
}

function putInTry({ editor }: Context, holder: Node, { values, record, lines }: Pieces, expectsError: boolean): void {
  const { uncounted } = editor;
  const error = `${editor.prefix}error`;
  const before = `{${uncounted}const ${values}=${expectsError ? `${editor.use('judging')}()` : '[]'};try{`;
  const rethrow = `${uncounted}throw ${editor.use('explained')}(${error},${record},${values}${lines})`;
  const after = `}catch(${error}){${rethrow}}finally{${uncounted}${editor.use('forget')}(${values})}}`;
  if (isFunction(holder)) editor.surround(holder as FunctionNode, before, after);
  else editor.wrap(holder, before, after);
}

/** `fixed` are the spans in which nothing may be added. */
export function explain(context: Context, call: CallNode, fixed: readonly Extent[]): void {
  const { module, editor, describer, settings, isTest } = context;
  const assertion = assertionOf(context, call);
  if (!assertion || (!isTest && isCompared(context, call)) || startsOrEndsIn(fixed, assertion.whole)) return;
  const original = describer.originalOf(call);
  if (!original || holdsServerCode(module, call)) return;
  const holder = holderOf(context, assertion);
  if (!holder && !canBeInFunction(module, call)) return;

  const { whole } = assertion;
  // Only `explain` changes an error before `assert.throws` can see it.
  const expectsError = assertion.expectsError && settings.explain.length > 0;
  const values = editor.variable();
  const record = editor.string(descriptionOf(recordOf(context, { ...assertion, expectsError }, original, values)));
  const lines = settings.values || isTest ? `,${editor.use(isTest ? 'testLinesOf' : 'linesOf')}` : '';
  if (holder) putInTry(context, holder, { values, record, lines }, expectsError);
  else editor.wrap(whole, `${editor.use('explaining')}(${values}=>`, `,${record}${lines})`);
  const subject = expectsError && argumentsOf(assertion.calls[0]!)[0];
  if (subject && subject.type !== 'SpreadElement' && mayThrow(subject)) {
    editor.at(subject, () => editor.enclose(subject, `${editor.use('judged')}(`, `,${values})`), true);
  }
  // In a test, `return expect(p).resolves.toBe(1)` fails by rejecting, which no `try` sees. One that is awaited needs
  // nothing more.
  const user = module.userOf(whole);
  const rejectsUnseen = user.type === 'AwaitExpression' ? !holder : isResultOf(user, whole);
  if (isTest && rejectsUnseen) {
    editor.wrap(whole, `${editor.use('settling')}(`, `,${record},${values}${lines})`);
  }
}
