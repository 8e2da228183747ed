// Rewrites one call so that it leaves a mark. The callee is evaluated once, and gets the same `this` and arguments.
import { calleeOf, isIdentifier, unwrap, type CallNode, type Node } from '../../syntax/nodes';
import { nextToken } from '../../syntax/tokens';
import type { Module } from '../graph/module';
import { startOf } from './chains';
import type { Editor } from './editor';

export interface MarkPlan {
  /** The description as code: a string, or 0 for a question. */
  record: string;
  /** The description of `f.call(…)` and the like, as a call of `f`. */
  forwardedRecord?: string;
  /** Whether the function that holds the call has a mark of its own to pass on. */
  passesOuter: boolean;
  isGuarded: boolean;
  /** What brings the code that a bundle needs only for such a call. */
  brings?: 'following' | 'showing';
  /** The variable that holds the values of the parts, and whether it has no scope to be declared in. */
  recorder?: { name: string; isInline: boolean };
}

/** How the mark learns the callee: by reading its name again, by holding its value, or by holding it with its receiver. */
type Form = { kind: 'name'; name: string; isStable: boolean } | { kind: 'value' } | { kind: 'method' };

function nameForm(module: Module, written: Node): Form | undefined {
  const node = unwrap(written);
  const isOfModule = node.type === 'MemberExpression' && !node.computed && !node.optional;
  const variable = module.variableOf(isOfModule ? unwrap(node.object) : node);
  if (!variable || (isOfModule && (variable.defs[0]?.node as Node)?.type !== 'ImportNamespaceSpecifier')) {
    return undefined;
  }
  const name = isOfModule
    ? `${variable.name}.${module.text.slice(node.property.start, node.property.end)}`
    : variable.name;
  // Another module can reassign what it exports, but hardly while the arguments are worked out.
  return { kind: 'name', name, isStable: module.isStable(variable) };
}

function formOf(module: Module, call: CallNode): Form | undefined {
  const written = calleeOf(call);
  const callee = unwrap(written);
  if (callee.type === 'Super') {
    const parent = [...module.ancestorsOf(call)].find((node) => 'superClass' in node);
    const form =
      parent && 'superClass' in parent && parent.superClass ? nameForm(module, parent.superClass) : undefined;
    return form?.kind === 'name' && form.isStable ? form : undefined;
  }
  const byName = nameForm(module, callee);
  if (byName) return byName;
  let isInOwnChain = false;
  for (let node = written; node !== callee; node = (node as { expression: Node }).expression) {
    isInOwnChain ||= node.type === 'ChainExpression';
  }
  // A call in the place of a tag would take the arguments of a `new` before it.
  const isConstructed = call.type === 'TaggedTemplateExpression' && isInCalleeOfNew(module, call);
  if (isInOwnChain || isConstructed || startOf(module, callee) === undefined) return undefined;
  return { kind: callee.type === 'MemberExpression' && call.type !== 'NewExpression' ? 'method' : 'value' };
}

function isInCalleeOfNew(module: Module, node: Node): boolean {
  return [...module.ancestorsOf(node)].some(
    (parent) => parent.type === 'NewExpression' && parent.callee.start === node.start,
  );
}

export function canMark(module: Module, call: CallNode): boolean {
  if (call.type === 'TaggedTemplateExpression' && isInCalleeOfNew(module, call)) return false;
  // Any other form of call would make a direct `eval` an indirect one.
  return !isIdentifier(calleeOf(call), 'eval') && formOf(module, call) !== undefined;
}

/** Whether the marking starts at the callee, so that an optional chain around it has to be opened. */
export function wrapsCallee(module: Module, call: CallNode, plan: MarkPlan): boolean {
  return plan.isGuarded || plan.recorder?.isInline || formOf(module, call)?.kind !== 'name';
}

/** The offset of the token before the arguments or the template, past any `?.` and type arguments. */
function openingOf({ text }: Module, call: CallNode): { optional?: number; open: number } {
  const next = nextToken(text, calleeOf(call).end);
  const optional = call.type === 'CallExpression' && call.optional ? next : undefined;
  return { optional, open: nextToken(text, call.typeArguments?.end ?? (optional === undefined ? next : next + 2)) };
}

function holdMethod(editor: Editor, call: CallNode, member: Extract<Node, { type: 'MemberExpression' }>): void {
  const { module } = editor;
  const [method, hold, held] = [editor.use('method'), () => editor.use('hold'), editor.use('held')];
  const start = startOf(module, member)!;
  const { optional } = openingOf(module, call);
  if (optional !== undefined) editor.replace(optional, optional + 2, '');
  editor.close(member.end, optional === undefined ? ').apply' : ',1)?.apply');
  if (member.object.type === 'Super') return editor.open(start, `${method}(this,`);
  // In an opened chain, the object has become `held()`.
  if (member.optional) return editor.open(start, `${method}(${hold()}(${held}()),`);
  editor.open(start, `${method}(${hold()}(`);
  editor.close(member.object.end, `),${held}()`);
}

/** Puts `before` and `after` around an array of all the arguments, and spreads the result. */
function wrapAllArguments(editor: Editor, call: CallNode, before: string, after: string): void {
  if (call.type === 'TaggedTemplateExpression') {
    return editor.wrap(call.quasi, `(...${before}((...all)=>all)`, `${after})`);
  }
  const { open } = openingOf(editor.module, call);
  if (open < call.end) editor.wrap({ start: open + 1, end: call.end - 1 }, `...${before}[`, `]${after}`);
  else editor.close(call.end, `(...${before}[]${after})`);
}

export function markCall(editor: Editor, call: CallNode, plan: MarkPlan): void {
  const { module } = editor;
  const form = formOf(module, call)!;
  const callee = unwrap(calleeOf(call));
  const { record, forwardedRecord, recorder } = plan;
  const start = startOf(module, call);
  const isGuarded = plan.isGuarded && start !== undefined;
  const extras = [
    plan.passesOuter ? editor.ownMark : undefined,
    isGuarded ? editor.use('guard') : undefined,
    // The variable lets go of the values as it hands them over.
    recorder && `${recorder.name},${recorder.name}=0`,
  ];
  const marking = (name: 'mark' | 'markMethod'): string =>
    `${plan.brings ? `${editor.use(plan.brings)}(` : ''}${editor.use(name)}`;
  const after = `${extras
    .slice(0, extras.findLastIndex(Boolean) + 1)
    .map((extra) => `,${extra ?? 'void 0'}`)
    .join('')})${plan.brings ? ')' : ''}`;

  if (recorder?.isInline) editor.wrap({ start: start!, end: call.end }, `(${recorder.name}=>`, ')()');
  if (isGuarded) {
    const guard = editor.use('guard');
    editor.wrap({ start, end: call.end }, `${editor.use('result')}([${guard}.value=`, `]=${guard})`);
  }
  const passed = call.type === 'TaggedTemplateExpression' ? call.quasi.expressions : call.arguments;
  const last = passed.at(-1);
  if (form.kind === 'method' && callee.type === 'MemberExpression') {
    const byReflect = isIdentifier(callee.object, 'Reflect') ? ',1' : '';
    const records = forwardedRecord ? `[${record},${forwardedRecord}${byReflect}]` : record;
    wrapAllArguments(editor, call, `${marking('markMethod')}(${records},${editor.use('held')}(),`, after);
    holdMethod(editor, call, callee);
  } else if (form.kind !== 'name') {
    wrapAllArguments(editor, call, `${marking('mark')}(${record},${editor.use('held')}(),`, after);
    const [before, end] = call.type === 'NewExpression' ? ['(', '))'] : ['', ')'];
    editor.wrap(
      { start: startOf(module, calleeOf(call))!, end: calleeOf(call).end },
      `${before}${editor.use('hold')}(`,
      end,
    );
  } else if (last && last.type !== 'SpreadElement' && (form.isStable || passed.length === 1)) {
    const [before, end] = last.type === 'SequenceExpression' ? ['(', ')'] : ['', ''];
    editor.wrap(last, `${marking('mark')}(${record},${form.name},${before}`, end + after);
  } else {
    wrapAllArguments(editor, call, `${marking('mark')}(${record},${form.name},`, after);
  }
  const [first] = passed;
  if (recorder && first) {
    editor.wrap(first.type === 'SpreadElement' ? first.argument : first, `(${recorder.name}=[],`, ')');
  }
}
