// `nameof` becomes its result, where that is known at build time.
//
//   nameof(a.b)    (a.b, 'b')        the argument is still evaluated
import { ArgnameError } from '../../../base/errors';
import { nameOf, NEEDS_VALUES, survivesMinifier, type NameForm } from '../../../library/answer/names';
import { interpolationsIn, resultOfSelector, subjectsOf } from '../../../reading/calls/subjects';
import { textOf, type Fragment } from '../../../reading/parsing/fragment';
import {
  calleeOf,
  isFunction,
  lastName,
  unwrap,
  type CallNode,
  type Node,
  type CallExpression,
} from '../../../reading/tree/nodes';
import type { OriginalCall } from '../../describe/describer';
import { escapeFirst, fileFrom } from '../../describe/records';
import type { Module } from '../../module/module';
import { isNameof } from '../../names/questions';
import type { Context } from '../context';

/** True for `nameof(a)` and `lib.nameof(a)`. Not for `load().nameof(a)` or `lib?.nameof(a)`. */
export function isReplaceable(call: CallNode): call is CallExpression {
  const isPlain = (written: Node): boolean => {
    const node = unwrap(written);
    if (node.type === 'SequenceExpression') {
      return node.expressions.every((part) => part.type === 'Literal' || isPlain(part));
    }
    if (node.type === 'MemberExpression') return !node.optional && !node.computed && isPlain(node.object);
    return node.type === 'Identifier';
  };
  return call.type === 'CallExpression' && !call.optional && isPlain(call.callee);
}

function formOf(name: string): NameForm {
  return (name.split('.')[1] ?? 'last') as NameForm;
}

/** The result of a call of `nameof`, unless it depends on a value. Throws an `ArgnameError` for misuse. */
function resultOfNameof(name: string, { fragment, compiled }: OriginalCall): string | string[] | undefined {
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

/** In a minified package, members keep their names as they do without the plugin. */
function resultOfMinifiedNameof(name: string, fragment: Fragment<CallNode>): string | string[] | undefined {
  const subjects = subjectsOf(fragment);
  try {
    return survivesMinifier(formOf(name), subjects) ? nameOf(formOf(name), '', subjects) : undefined;
  } catch {
    // It is not this project's code, so its misuse is left to show when it runs.
    return undefined;
  }
}

/** Whether the program is written to get the error of a call: in a `try`, or in a test that expects it. */
function expectsError(module: Module, call: CallNode): boolean {
  for (const [parent, child] of module.stepsUpFrom(call)) {
    if (parent.type === 'TryStatement' && parent.handler && parent.block === child) return true;
    if (isFunction(parent)) {
      const user = module.userOf(parent);
      return user.type === 'CallExpression' && /throw|expect|reject/i.test(lastName(user.callee) ?? '');
    }
  }
  return false;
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

function selectorKeysIn(module: Module, call: CallNode): [selector: Node, keys: Node[]][] {
  const selectors = call.type === 'CallExpression' ? call.arguments.map(unwrap).filter(isFunction) : [];
  const entries = selectors.map((selector): [Node, Node[]] => [selector, interpolationsInSelector(module, selector)]);
  return entries.filter(([, keys]) => keys.length > 0);
}

/** Gives the result of `work`. Its misuse fails the build, with the place, unless the program is written to get the error. */
function checked<Result>(context: Context, call: CallNode, work: () => Result): Result | undefined {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof ArgnameError)) throw error;
    const original = context.describer.originalOf(call);
    if (!original || expectsError(context.module, call)) return undefined;
    const { line, column } = original.source.coordinatesOf(original.row.start);
    throw new ArgnameError(
      'misuse',
      `${fileFrom(context.root, original.source.file)}:${line}:${column}: ${error.message}`,
    );
  }
}

/** The calls of `nameof.interpolate` in each selector of a call of `nameof` that has any. */
export function selectorKeysOf(context: Context, call: CallNode): [selector: Node, keys: Node[]][] {
  const mayBeNameof = context.analysis.reachOf(calleeOf(call)).library.some(isNameof);
  return (mayBeNameof && checked(context, call, () => selectorKeysIn(context.module, call))) || [];
}

/** Gives the arguments that stay, if the call has been replaced. */
export function foldNameof(context: Context, call: CallNode): Node[] | undefined {
  const { editor, analysis, describer } = context;
  const name = analysis.certainNameOf(calleeOf(call)) ?? '';
  if (!isNameof(name)) return undefined;
  const original = describer.originalOf(call);
  const result = original
    ? checked(context, call, () => resultOfNameof(name, original))
    : describer.isMinified(call) && resultOfMinifiedNameof(name, describer.fragmentOf(call));
  if (result === undefined || result === false || !isReplaceable(call)) return undefined;
  // A tool that replaces text must not find a name in the result.
  const spell = (text: string): string =>
    editor.string('@').replace('@', () => text.replace(/[A-Za-z]+|[^\w.[\] ]/g, escapeFirst));
  const kept = call.arguments.filter((node) => !isFunction(unwrap(node)) && unwrap(node).type !== 'Literal');
  editor.wrap(call, '(', ')');
  editor.keepOnly(call, kept, typeof result === 'string' ? spell(result) : `[${result.map(spell).join(',')}]`);
  return kept;
}
