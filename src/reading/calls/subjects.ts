// What the arguments of a call to `nameof` name, as plain data.
import { textOf, type Fragment } from '../parsing/fragment';
import { FORM_OF_NAMEOF } from '../tree/known-names';
import {
  isFunction,
  isIdentifier,
  lastName,
  resultOf,
  suspends,
  unwrap,
  type CallNode,
  type Node,
  type CallExpression,
} from '../tree/nodes';
import { pathOf, typePathOf, type Path } from './path';

/** A key or root that is known only when the program runs, from `nameof.interpolate`, is null. */
export interface NamedStep {
  key?: string | null;
  text: string | null;
}

/** One argument. It has no name if all fields are absent. */
export interface Subject {
  /** The first step is the root, but in a selector, whose parameter is left out. */
  steps?: NamedStep[];
  /** Whether the steps are inside a function, which is never run. */
  isSelector?: boolean;
  /** Whether an interpolation may be skipped, or another call may come between it and its `nameof`. */
  isUnsteady?: boolean;
  /** The items of a selector that gives an array. */
  items?: Subject[];
  /** A nested call of `nameof`: which form, and what it is given. */
  nested?: { form: string } & Subjects;
  /** The value of a whole number that is written out. */
  index?: number;
}

export interface Subjects {
  type?: Subject;
  args: Subject[];
}

function isInterpolation(expression: Node): boolean {
  const node = unwrap(expression);
  const callee = node.type === 'CallExpression' ? resultOf(node.callee) : undefined;
  return callee !== undefined && lastName(callee) === 'interpolate' && (node as CallExpression).arguments.length === 1;
}

/** The calls of `nameof.interpolate` that are keys along a path, in the order in which they run. */
export function interpolationsIn(expression: Node): (Node | undefined)[] {
  const node = unwrap(expression);
  if (node.type !== 'MemberExpression') return [];
  return [
    ...interpolationsIn(node.object),
    node.computed && isInterpolation(node.property) ? node.property : undefined,
  ];
}

/** The expression that a selector gives. */
export function resultOfSelector(node: Node): Node | undefined {
  if (!isFunction(node) || node.params.length > 1) return undefined;
  if (node.body.type !== 'BlockStatement') return unwrap(node.body);
  const [only, ...others] = node.body.body;
  return only?.type === 'ReturnStatement' && only.argument && others.length === 0 ? unwrap(only.argument) : undefined;
}

function stepsOf({ root, steps }: Path): NamedStep[] {
  return [{ key: root, text: root }, ...steps.map(({ key, text }) => ({ key, text }))];
}

function wholeNumber(node: Node): number | undefined {
  const isNegative = node.type === 'UnaryExpression' && node.operator === '-';
  const literal = isNegative ? node.argument : node;
  if (literal.type !== 'Literal' || !Number.isInteger(literal.value)) return undefined;
  return isNegative ? -(literal.value as number) : (literal.value as number);
}

export function subjectsOf(fragment: Fragment<CallNode>): Subjects {
  /** The form that a callee stands for, and the text of the `nameof` that it is a form of. */
  function formOf(written: Node): [form: string, library: string] {
    const callee = resultOf(written);
    const isForm = callee.type === 'MemberExpression' && FORM_OF_NAMEOF.test(lastName(callee) ?? '');
    return isForm ? [lastName(callee)!, textOf(fragment, callee.object)] : ['last', textOf(fragment, callee)];
  }

  function pathSubject(node: Node, parameter: Node | undefined): Subject {
    const path = pathOf(fragment, node);
    if (!path) return { index: wholeNumber(node) };
    const interpolations = interpolationsIn(node);
    const steps = stepsOf(path).map((step, index) => (interpolations[index - 1] ? { key: null, text: null } : step));
    const last = interpolations.findLastIndex(Boolean);
    const isUnsteady = last >= 0 && (suspends(node) || path.steps.slice(0, last + 1).some(({ optional }) => optional));
    if (!parameter) return { steps, isUnsteady };
    return isIdentifier(parameter, path.root) && path.steps.length > 0 ? { steps: steps.slice(1) } : {};
  }

  function item(written: Node, parameter: Node | undefined): Subject {
    const node = unwrap(written);
    if (node.type !== 'CallExpression') return pathSubject(node, parameter);
    const [form, library] = formOf(node.callee);
    return library === formOf(outermost)[1] ? { nested: { form, ...subjects(node) } } : {};
  }

  function subject(written: Node): Subject {
    const node = unwrap(written);
    const result = resultOfSelector(node);
    if (!result || !isFunction(node)) return item(node, undefined);
    const [parameter] = node.params;
    if (result.type !== 'ArrayExpression') return { ...item(result, parameter), isSelector: true };
    return { items: result.elements.map((element) => (element ? item(element, parameter) : {})), isSelector: true };
  }

  function subjects(call: CallNode): Subjects {
    const type = call.typeArguments?.params[0];
    const path = type && typePathOf(fragment, type);
    return {
      type: type && { steps: path && stepsOf(path) },
      args: call.type === 'TaggedTemplateExpression' ? [{}] : call.arguments.map(subject),
    };
  }

  const { node } = fragment;
  const outermost = node.type === 'TaggedTemplateExpression' ? node.tag : node.callee;
  return subjects(node);
}
