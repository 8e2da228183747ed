// Records the value of each part of an argument, as the program itself works it out.
//
//   f(a.b > c)    f(marked(R, f, (v = [], kept(v, 3, kept(v, 1, kept(v, 0, a).b) > kept(v, 2, c))), …, v, v = 0))
//
// `v` is a variable of the function that holds the call, so that two runs never mix. Where no variable
// can be added, the runtime keeps the array: `opened(site)` makes it, `recorded(site)` is `v`, and `closed(site)` ends it.
import type { CallRecord, StoredPart } from '../../../library/from-marks/format';
import { isFunction, suspends, unwrap, type CallNode, type Node } from '../../../reading/tree/nodes';
import type { OriginalCall } from '../../describe/describer';
import { offsetsIn } from '../../describe/records';
import { expressionsPassedBy, withoutSpread } from '../../module/expressions';
import { mayBeInComponent } from '../../tools/react';
import { wrapLink } from '../chains';
import type { Context } from '../context';
import { counterpartsOf } from '../counterparts';
import { planParts, type PlannedPart } from '../plan-parts';

/** The values that one call records, in one array. */
export class Recording {
  readonly parts: StoredPart[];
  private readonly context: Context;
  private readonly name: string;
  private readonly nodes: Node[] = [];

  /** `planned` are parts of the call that runs. Those with no counterpart in the `original` are left out. */
  constructor(context: Context, name: string, call: CallNode, original: OriginalCall, planned: readonly PlannedPart[]) {
    this.context = context;
    this.name = name;
    const counterparts = counterpartsOf(context, call, original);
    const relativeOffset = offsetsIn(original);
    const { shift } = original.fragment;
    this.parts = planned.flatMap(({ node, copyBefore, ...flags }) => {
      const written = counterparts(node);
      if (!written) return [];
      this.slotOf(node, copyBefore);
      return {
        offset: relativeOffset(written.start + shift),
        end: relativeOffset(written.end + shift),
        ...flags,
      } as never;
    });
  }

  /** Where the value of a node goes. Those that are no parts come after the parts. */
  slotOf(written: Node, copyBefore?: Node): number {
    const known = this.nodes.findIndex((node) => unwrap(node) === unwrap(written));
    if (known >= 0) return known;
    const { module, editor } = this.context;
    const slot = `${editor.use('kept')}(${this.name},${this.nodes.length},`;
    const text = module.text.slice(written.start, written.end);
    if (copyBefore) editor.at(copyBefore, () => editor.wrap(copyBefore, `(${slot}${text}),`, ')'));
    else editor.at(written, () => this.store(written, slot));
    return this.nodes.push(written) - 1;
  }

  /** A slot that is filled just before a node is worked out. */
  slotBefore(node: Node): number {
    const { editor, module } = this.context;
    const slot = this.nodes.push(module.program) - 1;
    editor.at(node, () => editor.enclose(node, `(${editor.use('kept')}(${this.name},${slot},0),`, ')'), true);
    return slot;
  }

  private store(node: Node, slot: string): void {
    const { module, editor } = this.context;
    const parent = module.parents.get(node);
    if (parent?.type === 'Property' && parent.shorthand) editor.spellKey(node);
    wrapLink(editor, node, slot, ')');
  }
}

/** In `try { f(a, boom()); } catch {}`, the variable would keep `a` alive. So the `catch` starts with `forget(v)`. */
function forgetOnError({ module, editor }: Context, call: CallNode, name: string): void {
  for (const [parent, child] of module.stepsUpFrom(call)) {
    if (isFunction(parent)) return;
    if (parent.type === 'TryStatement' && child !== parent.finalizer) {
      const landing = (child === parent.block && parent.handler?.body) || parent.finalizer;
      if (landing) return editor.close(landing.start + 1, `${editor.uncounted}${editor.use('forget')}(${name});`);
    }
  }
}

/** Where the values of one call go, as code. */
interface Store {
  name: string;
  /** Goes around the first argument, and makes the array before that is worked out. */
  start: [before: string, after: string];
  /** Hands the array to the mark, and lets go of it. */
  end: string;
}

function storeFor(context: Context, call: CallNode): Store | undefined {
  const { module, editor } = context;
  const owner = module.ownerOf(call);
  // Parameters, fields and templates have no place for a variable, and Svelte would watch one at the top of a component.
  const hasBody = owner ? isFunction(owner) && call.start >= owner.body.start : !module.component;
  const canHaveVariable = hasBody && !editor.isInTemplate;
  if (!suspends(call) && (!canHaveVariable || mayBeInComponent(module, call))) {
    const ofSite = (name: 'opened' | 'recorded' | 'closed'): string => `${editor.use(name)}(${call.start})`;
    return {
      name: ofSite('recorded'),
      start: [`${editor.use('kept')}(${ofSite('opened')},-1,`, ')'],
      end: ofSite('closed'),
    };
  }
  if (!canHaveVariable && (owner || editor.isInTemplate)) return undefined;
  const name = editor.variable(owner ?? module.program);
  forgetOnError(context, call, name);
  return { name, start: [`(${name}=[],`, ')'], end: `${name},${name}=0` };
}

/** `assert` shows nothing of its message, so only its condition is recorded. */
export function recordValues(
  context: Context,
  call: CallNode,
  original: OriginalCall,
  which: 'all' | 'condition',
): (Pick<CallRecord, 'parts' | 'sides'> & { values: string }) | undefined {
  const { module, editor } = context;
  const passed = expressionsPassedBy(call);
  // In `/*#__PURE__*/ check(a)`, a bundler could not drop `v = []` along with the call.
  const planned = module.isAnnotated(call) ? [] : planParts(context, passed, which === 'condition' ? 1 : passed.length);
  const store = planned.length > 0 && storeFor(context, call);
  if (!store) return undefined;
  const recording = new Recording(context, store.name, call, original, planned);
  const first = withoutSpread(passed[0]!);
  editor.at(first, () => editor.enclose(first, ...store.start), true);
  const condition = unwrap(passed[0]!);
  const isEquality =
    condition.type === 'BinaryExpression' && /^===?$/.test(condition.operator) && recording.parts.length > 0;
  const sides = isEquality
    ? ([recording.slotOf(condition.left), recording.slotOf(condition.right)] as [number, number])
    : undefined;
  return { values: store.end, parts: recording.parts, sides };
}
