// Puts a mark inside the parentheses of a call. The callee stays as it was written, for the tools that look for it.
//
//   f(a, b)          f(argument(a), marked(R, f, b, earlier(1)))
//   f(), f(...a)     f(...marked(R, f, [...a], 1))
//   useStore()       (marked(R, 0, [], 1), useStore())        a hook takes no spread, and a bare tag has no parentheses
import {
  argumentsOf,
  calleeOf,
  hasSpread,
  isCall,
  isWrapper,
  lastName,
  suspends,
  unwrap,
  type CallNode,
  type Node,
} from '../../../syntax/tree/nodes';
import { isHookName, rootOf } from '../module/expressions';
import { startOf } from './chains';
import type { Context } from './context';

export interface Marking {
  /** The first two arguments of `marked`, as code. */
  record: string;
  who: string;
  /** The mark of the function that holds the call. */
  outer?: string | undefined;
  /** The variable for the values of the parts. An inline one has no scope to be declared in. */
  recorder?: { name: string; isInline: boolean } | undefined;
  /** Calls that go around the mark, from the outside in: a function, and its further arguments. */
  around?: [fn: string, more: string][];
  /** Whether `who` must be worked out before the arguments. */
  isUrgent?: boolean;
  /** How many arguments the callee is sure to read. */
  reads: number;
}

/** `useStore(…)` or `Store.useItems(…)`, which the React Compiler calls on every render. */
export function isHookCall(call: CallNode): boolean {
  const callee = unwrap(calleeOf(call));
  const isPlain = callee.type !== 'MemberExpression' || /^[A-Z]/.test(lastName(callee.object) ?? '');
  return call.type === 'CallExpression' && isPlain && isHookName(lastName(callee));
}

function passedBy(call: CallNode): Node[] {
  return call.type === 'TaggedTemplateExpression' ? call.quasi.expressions : argumentsOf(call);
}

function isMarkedBefore(call: CallNode): boolean {
  return passedBy(call).length === 0 && (call.type === 'TaggedTemplateExpression' || isHookCall(call));
}

/** Whether the whole call can go inside other code: it is no decorator, and no optional chain runs through it. */
function canEnclose({ module }: Context, call: CallNode): boolean {
  const user = [...module.ancestorsOf(call)].find((node) => !isWrapper(node));
  return user?.type !== 'Decorator' && startOf(module, call) === call.start && unwrap(calleeOf(call)).type !== 'Super';
}

export function canWrap(context: Context, call: CallNode): boolean {
  const passed = passedBy(call);
  if (isMarkedBefore(call)) return canEnclose(context, call) && !isCall(rootOf(calleeOf(call)));
  if (call.type === 'TaggedTemplateExpression') return !passed.slice(1).some(suspends);
  return passed.length > 0 || !context.module.isAnnotated(call) || (canEnclose(context, call) && !suspends(call));
}

export function wrapArguments(context: Context, call: CallNode, marking: Marking): void {
  const { module, editor } = context;
  const { record, who, outer, recorder, around = [] } = marking;
  const passed = passedBy(call);
  const isTag = call.type === 'TaggedTemplateExpression';
  const isHook = isHookCall(call);
  const isAnnotated = module.isAnnotated(call);
  const isDroppable = !isMarkedBefore(call) && (isAnnotated || argumentsOf(call).length <= marking.reads);
  const pure = isDroppable ? editor.pure : '';
  const start = `${around.map(([fn]) => `${pure}${fn}(`).join('')}${pure}${editor.use('marked', isHook)}(${record},${who},`;
  function end(before: string | undefined): string {
    // The variable lets go of the values as it hands them over.
    const values = recorder && (recorder.isInline ? recorder.name : `${recorder.name},${recorder.name}=0`);
    const own = values
      ? `,${before ?? 0},${outer ?? 'void 0'},${values}`
      : outer
        ? `,${before ?? 0},${outer}`
        : before
          ? `,${before}`
          : '';
    return around.reduceRight((text, [, rest]) => `${text}${rest})`, `${own})`);
  }
  const enclose = (node: Node, before: string, after: string): void =>
    node.type === 'SequenceExpression'
      ? editor.wrap(node, `${before}(`, `)${after}`)
      : editor.wrap(node, before, after);

  // While a call waits in a later argument, other calls would take the earlier ones off their shared list.
  const isAllAtOnce =
    passed.length === 0 ||
    hasSpread(passed) ||
    passed.slice(1).some(suspends) ||
    marking.isUrgent ||
    recorder?.isInline;
  if (isMarkedBefore(call)) {
    editor.wrap(call, `(${start}${isTag ? '[,]' : '[]'}${end('1')},`, ')');
  } else if (isAllAtOnce && !isTag) {
    // A bundler keeps a spread, so the annotation is given a call that it can drop whole.
    if (isAnnotated && passed.length === 0) editor.wrap(call, '(()=>', ')()');
    const [before, after] = recorder?.isInline
      ? [`...(${recorder.name}=>${start}[`, `]${end('1')})()`]
      : [`...${start}[`, `]${end('1')}`];
    const open = editor.parenthesisFrom((call.typeArguments ?? calleeOf(call)).end);
    if (open < call.end) editor.wrap({ start: open + 1, end: call.end - 1 }, before, after);
    else editor.close(call.end, `(${before}${after})`);
  } else {
    for (const node of passed.slice(0, -1)) enclose(node, `${pure}${editor.use('argument', isHook)}(`, ')');
    const count = passed.length - 1;
    const earlier =
      count > 0 || isTag ? `${pure}${editor.use('earlier', isHook)}(${count}${isTag ? ',1' : ''})` : undefined;
    enclose(passed.at(-1)!, start, end(earlier));
  }
}
