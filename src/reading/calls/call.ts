// Describes one call as plain data.
import type { Callsite } from '../../base/types';
import { textOf, withUnixLineEnds, type Fragment } from '../parsing/fragment';
import { functionAt, nameOfFunction } from '../parsing/lookup';
import { CallFlag, type CallRow, type Outline } from '../parsing/outline';
import { termOf, termsOf, UNKNOWN, type Passed, type Term } from '../scopes/terms';
import {
  argumentsOf,
  calleeOf,
  hasSpread,
  isCall,
  isFunction,
  lastName,
  partiallyApplied,
  resultOf,
  unwrap,
} from '../tree/nodes';
import type { CallNode, Node } from '../tree/nodes';
import { forwardingOf, type Forwarding } from './indirect';
import { valueOf, type Value } from './value';

/** One way to read a call: which function it calls, and with what. */
export interface Reading {
  kind: Callsite['kind'];
  /** The last name of the callee, if it has one. */
  name: string | undefined;
  /** That name, or else the text of the callee. */
  callee: string;
  /** Whether the callee is a property, and so could run a getter or a trap at the position of the call. */
  readsProperty: boolean;
  receiver?: Value;
  root?: string;
  values: readonly Value[];
  /** The callee, for finding out what it holds. */
  term: Term;
  /** The same for its receiver and its arguments. */
  passed: Passed;
  /** Whether the callee is a function that is written in its place. */
  isLiteral: boolean;
  /** Whether the call itself shows that other arguments come first: `f.bind(null, a)(b)`. */
  isShifted: boolean;
}

export interface WrittenCall {
  text: string;
  row: CallRow;
  direct: Reading;
  /** How to read `f.call(...)`, `f.apply(...)` and `Reflect.apply(...)` if these are the built-in ones. */
  viaBuiltIn?: Reading;
  assignedTo?: string;
  caller?: string;
}

function headOfChain(receiver: Node): Node {
  const node = unwrap(receiver);
  const link = isCall(node) && node.type !== 'NewExpression' ? unwrap(calleeOf(node)) : node;
  if (link.type === 'MemberExpression') return headOfChain(link.object);
  return node.type === 'Identifier' || node.type === 'ThisExpression' ? node : receiver;
}

function targetText({ text }: Outline, row: CallRow): string | undefined {
  const target = withUnixLineEnds(text.slice(row.targetStart, row.targetEnd));
  const isQuoted = row.flags & CallFlag.targetIsKey && /^['"`]/.test(target);
  return (isQuoted ? target.slice(1, -1) : target) || undefined;
}

export function describeCall(outline: Outline, row: CallRow, fragment: Fragment<CallNode>): WrittenCall {
  const { node } = fragment;

  function read(
    kind: Reading['kind'],
    written: Node,
    receiver: Node | undefined,
    values: readonly Value[],
    given?: Node[],
  ): Reading {
    const callee = resultOf(written);
    const name = lastName(callee);
    return {
      kind,
      name,
      callee: name ?? textOf(fragment, callee),
      readsProperty: callee.type === 'MemberExpression' && !callee.computed,
      receiver: receiver && valueOf(fragment, receiver),
      root: receiver && textOf(fragment, headOfChain(receiver)),
      values,
      term: termOf(callee, fragment.shift),
      passed: {
        self: receiver ? termOf(receiver, fragment.shift) : UNKNOWN,
        given: given ? termsOf(given, fragment.shift) : [UNKNOWN],
      },
      isLiteral: isFunction(callee),
      isShifted: partiallyApplied(callee) !== undefined,
    };
  }

  /** The arguments that `apply` makes of a list. */
  function listed(list: Value | undefined): readonly Value[] {
    if (!list || list.nothing) return [];
    return list.elements ?? [{ text: list.text, kind: 'spread', offset: list.offset, tight: false, operand: list }];
  }

  function readForwarded({ callee, listPosition: list }: Forwarding): Reading {
    const [constructs, selfAt] = [direct.name === 'construct', (list ?? 1) - 1];
    const self = constructs || values[selfAt]?.nothing ? undefined : passed[selfAt];
    const received = list ? listed(values[list]) : values.slice(1);
    const reading = read(constructs ? 'new' : 'call', callee, self, received, list ? undefined : passed.slice(1));
    // A spread among the leading arguments shifts the others by an unknown count, as bound arguments do.
    return { ...reading, isShifted: reading.isShifted || hasSpread(passed.slice(0, (list ?? 0) + 1)) };
  }

  const passed = argumentsOf(node);
  const values = passed.map((argument) => valueOf(fragment, argument));
  const callee = unwrap(calleeOf(node));
  const object = callee.type === 'MemberExpression' ? callee.object : undefined;
  const constructs = node.type === 'NewExpression' || callee.type === 'Super';
  const kind = constructs ? 'new' : node.type === 'TaggedTemplateExpression' ? 'tag' : 'call';
  const direct = read(kind, callee, object, values, passed);
  const [owner, forwarding] = [functionAt(outline, row.anchor), forwardingOf(node)];
  return {
    text: textOf(fragment, node),
    row,
    direct,
    viaBuiltIn: forwarding && readForwarded(forwarding),
    assignedTo: targetText(outline, row),
    caller: owner && nameOfFunction(outline, owner),
  };
}
