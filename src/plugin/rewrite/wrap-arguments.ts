// Puts a mark inside the parentheses of a call. The callee stays as it was written, for the tools that look for it.
//
//   o.f(a, b)        o.f(argument(a), noted(R, 0, o, b, 2))     the cheap form, for a mark that carries nothing more
//   f(a, b)          f(argument(a), marked(R, f, b, earlier(1), call))
//   f(...a)          f(...marked(R, f, [...a], 1))
//   useStore()       (marked(R, 0, [], 1), useStore())        a hook takes no spread, and a bare tag has no parentheses
import { Earlier, Flag, type Question } from '../../library/from-marks/format';
import { argumentsOf, calleeOf, hasSpread, isCall, rootOf, suspends, type CallNode } from '../../reading/tree/nodes';
import { expressionsPassedBy } from '../module/expressions';
import { isHookCall } from '../tools/react';
import type { CalleeEvidence } from './callees';
import { canEnclose } from './chains';
import type { Context } from './context';

/** A function of the runtime that goes around a mark, with its further arguments. */
export interface Around {
  name: 'forwarding' | 'following' | 'showing';
  more: (string | number)[];
}

export interface Marking extends Omit<CalleeEvidence, 'isMethod'> {
  /** The record as code, or what stands in its place. */
  record: string | Question | Flag.Unknown;
  /**
   * False for `function check(value = other())`, where `other` is marked before `check` can claim. Else the cheap form will
   * do.
   */
  isClaimedAtOnce?: boolean;
  /** The mark of the function that holds the call. */
  outer?: string | undefined;
  /** The code that hands over the values of the parts. */
  values?: string | undefined;
  /** From the outside in. */
  around?: Around[];
  /** 1 for `(value) => …`. A bundler may drop the second argument of `check(a, b)`, and with it a mark that is pure. */
  reads: number;
}

function isMarkedBefore(call: CallNode): boolean {
  return expressionsPassedBy(call).length === 0 && (call.type === 'TaggedTemplateExpression' || isHookCall(call));
}

export function canWrap({ module }: Context, call: CallNode): boolean {
  const passed = expressionsPassedBy(call);
  if (isMarkedBefore(call)) return canEnclose(module, call) && !isCall(rootOf(calleeOf(call)));
  if (call.type === 'TaggedTemplateExpression') return !passed.slice(1).some(suspends);
  if (passed.length > 0 || !module.isAnnotated(call)) return true;
  return canEnclose(module, call) && !suspends(call);
}

/** The code that goes before and after the last argument, or around an array of all of them. */
type Wrapping = [before: string, after: string];

function cheapMark(name: string, { record, callee, receiver }: Marking, count: number): Wrapping {
  return [`${name}(${record},${callee ?? Flag.Unknown},${receiver ?? Flag.Unknown},`, `,${count})`];
}

/** `earlier` is the code for the arguments before the last. */
function fullMark(name: string, marking: Marking, earlier: string | Earlier | undefined): Wrapping {
  const { record, callee = Flag.Unknown, receiver, outer, values } = marking;
  const more = [earlier, outer, values];
  const given = more.slice(0, more.findLastIndex(Boolean) + 1).map((code) => `,${code ?? 'void 0'}`);
  return [`${name}(${record},${receiver ? `[${receiver}]` : callee},`, `${given.join('')})`];
}

/**
 * True for `f()`, `f(...a)` and `f(a, await b)`. While `b` waits, other calls would take `a` off the list of earlier
 * arguments.
 */
function isPassedAsList(call: CallNode): boolean {
  const passed = expressionsPassedBy(call);
  if (call.type === 'TaggedTemplateExpression') return false;
  return passed.length === 0 || hasSpread(passed) || passed.slice(1).some(suspends);
}

export function wrapArguments(context: Context, call: CallNode, marking: Marking): void {
  const { module, editor } = context;
  const { outer, values, around = [] } = marking;
  const passed = expressionsPassedBy(call);
  const isTag = call.type === 'TaggedTemplateExpression';
  const isAnnotated = module.isAnnotated(call);
  const isDroppable = !isMarkedBefore(call) && (isAnnotated || argumentsOf(call).length <= marking.reads);
  const pure = isDroppable ? editor.pureIn(call) : '';
  const use = (name: 'argument' | 'earlier' | 'marked' | 'noted'): string => pure + editor.use(name, isHookCall(call));
  const isList = isMarkedBefore(call) || isPassedAsList(call);

  function mark(): Wrapping {
    const carriesMore = isTag || outer || values || around.length > 0;
    const hasKnownCount = !isList || passed.length === 0;
    if (marking.isClaimedAtOnce && hasKnownCount && !carriesMore) {
      return cheapMark(use('noted'), marking, passed.length);
    }
    const count = passed.length - 1;
    const earlier = (): string => `${use('earlier')}(${count}${isTag ? `,${Flag.Yes}` : ''})`;
    return around.reduceRight<Wrapping>(
      ([before, after], { name, more }) => [`${pure}${editor.use(name)}(${before}`, `${[after, ...more].join()})`],
      fullMark(use('marked'), marking, isList ? Earlier.InList : count > 0 || isTag ? earlier() : undefined),
    );
  }

  const [start, end] = mark();
  if (isMarkedBefore(call)) {
    editor.wrap(call, `(${start}${isTag ? '[,]' : '[]'}${end},`, ')');
  } else if (isList) {
    // `/*#__PURE__*/ f()` as `/*#__PURE__*/ (() => f(...marked(…)))()`, since a bundler would keep the bare spread.
    if (isAnnotated && passed.length === 0) editor.wrap(call, '(()=>', ')()');
    const [before, after] = [`...${start}[`, `]${end}`];
    const open = editor.parenthesisFrom((call.typeArguments ?? calleeOf(call)).end);
    if (open < call.end) editor.wrap({ start: open + 1, end: call.end - 1 }, before, after);
    else editor.close(call.end, `(${before}${after})`);
  } else {
    for (const node of passed.slice(0, -1)) editor.enclose(node, `${use('argument')}(`, ')');
    editor.enclose(passed.at(-1)!, start, end);
  }
}
