// Replaces calls of the library where the answer, or the way to it, is known at build time.
import { nameOf, NEEDS_VALUES, survivesMinifier, type NameForm } from '../../answer/names';
import { calleeOf, isFunction, isIdentifier, isWrapper, lastName, staticKey, unwrap } from '../../syntax/nodes';
import type { CallNode, Node } from '../../syntax/nodes';
import { interpolationsIn, resultOfSelector, subjectsOf } from '../../syntax/subjects';
import { ArgnameError } from '../../errors';
import { textOf, type Fragment } from '../../syntax/fragment';
import type { OriginalCall } from '../analysis/describer';
import type { Module } from '../graph/module';
import type { Editor } from './editor';
import { toJson } from './records';

type CallExpression = Extract<Node, { type: 'CallExpression' }>;

const NEEDS_PARSER = /^(parameters|callWith|splitOptions|default)$/;

/** A call that can be replaced whole, because reading its callee does nothing and no chain runs through it. */
export function isReplaceable(call: CallNode): call is CallExpression {
  const isPlain = (written: Node): boolean => {
    const node = unwrap(written);
    if (node.type === 'SequenceExpression') {
      return node.expressions.every((part) => part.type === 'Literal' || isPlain(part));
    }
    return (
      node.type === 'Identifier' ||
      (node.type === 'MemberExpression' && !node.optional && !node.computed && isPlain(node.object))
    );
  };
  return call.type === 'CallExpression' && !call.optional && isPlain(call.callee);
}

/** The position in `argname()` or `argname(1)`. */
export function plainPositionIn({ arguments: [first, ...others] }: CallExpression): number | undefined {
  if (!first) return 0;
  return others.length === 0 && first.type === 'Literal' && Number.isInteger(first.value)
    ? (first.value as number)
    : undefined;
}

export function replaceLabel(editor: Editor, call: CallExpression): void {
  editor.wrap(call, `${editor.use('text')}(`, ')');
  editor.replace(call.start, call.end, `${editor.ownMark},${plainPositionIn(call)}`);
}

function formOf(name: string): NameForm {
  return (name.split('.')[1] ?? 'last') as NameForm;
}

/** The result of a call of `nameof`, unless it depends on a value. Throws an `ArgnameError` for misuse. */
export function resultOfNameof(name: string, { fragment, compiled }: OriginalCall): string | string[] | undefined {
  const subjects = subjectsOf(fragment);
  // Compiled text has lost its type arguments.
  if (compiled && subjects.args.every(({ index }) => index !== undefined)) return undefined;
  try {
    return nameOf(formOf(name), textOf(fragment, fragment.node), subjects);
  } catch (error) {
    if (error === NEEDS_VALUES) return undefined;
    throw error;
  }
}

export function resultOfMinifiedNameof(name: string, fragment: Fragment<CallNode>): string | string[] | undefined {
  const subjects = subjectsOf(fragment);
  try {
    return survivesMinifier(formOf(name), subjects) ? nameOf(formOf(name), '', subjects) : undefined;
  } catch {
    // It is not this project's code, so its misuse is left to show when it runs.
    return undefined;
  }
}

/** Whether the program is written to get the error of a call: in a `try`, or in a test that expects it. */
export function expectsError(module: Module, call: CallNode): boolean {
  let child: Node = call;
  for (const parent of module.ancestorsOf(call)) {
    if (parent.type === 'TryStatement' && parent.handler && parent.block === child) return true;
    if (isFunction(child) && !isWrapper(parent)) {
      return parent.type === 'CallExpression' && /throw|expect|reject/i.test(lastName(parent.callee) ?? '');
    }
    if (!isFunction(child)) child = parent;
  }
  return false;
}

/** Leaves only `kept` of the text from `start` to `end`, as a list. */
function keepOnly(editor: Editor, start: number, end: number, kept: readonly Node[], last: string): void {
  let offset = start;
  for (const node of kept) {
    editor.replace(offset, node.start, offset === start ? '' : ',');
    offset = node.end;
  }
  editor.replace(offset, end, kept.length > 0 ? `,${last}` : last);
}

/** The arguments are still evaluated, as they are without the plugin. Gives those, whose insides are yet to be edited. */
export function replaceNameof(editor: Editor, call: CallExpression, result: string | string[]): Node[] {
  const kept = call.arguments.filter((node) => !isFunction(unwrap(node)) && unwrap(node).type !== 'Literal');
  editor.wrap(call, '(', ')');
  keepOnly(editor, call.start, call.end, kept, toJson(result));
  return kept;
}

function interpolationsInSelector(module: Module, selector: Node): Node[] {
  const result = resultOfSelector(selector);
  const items: (Node | null | undefined)[] = result?.type === 'ArrayExpression' ? result.elements : [result];
  const paths = items.flatMap((item): Node | Node[] => {
    const node = item && unwrap(item);
    return node?.type === 'CallExpression' ? node.arguments : (node ?? []);
  });
  const found = paths.flatMap(interpolationsIn).filter((node) => node !== undefined);
  const [parameter] = isFunction(selector) ? selector.params : [];
  const mentions = (parameter && module.variableOf(parameter)?.references) ?? [];
  if (
    mentions.some(({ identifier }) =>
      found.some(({ start, end }) => start <= (identifier as Node).start && (identifier as Node).end <= end),
    )
  ) {
    throw new ArgnameError(
      'misuse',
      "nameof.interpolate cannot read the selector's parameter, since a selector is never run.",
    );
  }
  return found;
}

/** The calls of `nameof.interpolate` in each selector that has any. */
export function selectorKeysIn(module: Module, call: CallNode): Map<Node, Node[]> {
  const selectors = call.type === 'CallExpression' ? call.arguments.map(unwrap).filter(isFunction) : [];
  const entries = selectors.map((selector) => [selector, interpolationsInSelector(module, selector)] as const);
  return new Map(entries.filter(([, keys]) => keys.length > 0));
}

/** A selector is never run, so it is replaced by its interpolations. */
export function replaceSelector(editor: Editor, selector: Node, keys: readonly Node[]): void {
  editor.wrap(selector, '(', ')');
  keepOnly(editor, selector.start, selector.end, keys, 'null');
}

/** Whether all that is taken from `require('argname')` is named there, and needs no parser. */
export function requiresOnlyLabels(module: Module, call: CallNode): boolean {
  const isLabel = (key: string | undefined): boolean => key !== undefined && !NEEDS_PARSER.test(key);
  const takesLabels = (node: Node): boolean => {
    const parent = module.parents.get(node)!;
    if (parent.type === 'MemberExpression') {
      return parent.object === node && isLabel(staticKey(parent.property, parent.computed));
    }
    if (parent.type !== 'VariableDeclarator') return false;
    if (parent.id.type === 'ObjectPattern') {
      return parent.id.properties.every(
        (part) => part.type === 'Property' && isLabel(staticKey(part.key, part.computed)),
      );
    }
    const variable = node === call ? module.variableOf(parent.id) : undefined;
    return !!variable && variable.references.every(({ identifier, init }) => init || takesLabels(identifier as Node));
  };
  return !module.usesImport && isIdentifier(calleeOf(call), 'require') && takesLabels(call);
}
