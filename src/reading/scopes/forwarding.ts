// Scope analysis for `follow`: which names in a call still hold what the function around it was given.
import type { Reference } from 'eslint-scope';
import { loadScopeAnalysis } from '../../base/dependencies';
import { noteIfStackIsFull } from '../../base/passing-faults';
import { parseFunction } from '../parsing/fragment';
import { functionAt, isInStrictCode, parentOf } from '../parsing/lookup';
import { FunctionFlag, type CallRow, type FunctionRow, type Outline } from '../parsing/outline';
import { isCall, isFunction, type Node } from '../tree/nodes';
import { containsWord } from '../tree/tokens';
import { bindingsOf, type Binding } from './bindings';
import { parentsIn, useOf, type Keys, type Use } from './uses';

export interface Forwarded extends Binding {
  /** A member of it is assigned to, so a path on it may no longer lead to what the caller passed. */
  changed: boolean;
  /** Other code has had the object, and may have changed it. */
  shared: boolean;
  /** The members that other code has had, or has had the contents of. */
  lent: readonly Keys[];
}

/** One mention of a parameter. Offsets are those in the file. */
interface Mention extends Use {
  start: number;
  /** False inside an inner function. */
  isOwn: boolean;
  /** Code below a call can still run before it: in a loop, or in a hoisted function. */
  mayRunEarly: boolean;
  /** The end of the innermost call around it. */
  callEnd: number | undefined;
}

/** What a function does with its parameters, and last with `arguments`. It holds no syntax tree. */
export interface Analysed {
  parameters: { binding: Binding; mentions: Mention[]; isReassigned: boolean }[];
  mayBeSloppy: boolean;
}

const ARGUMENTS: Binding = { name: 'arguments', position: 0, rest: true, steps: [], defaultsAfter: [] };

/** Undefined if `eval` or `with` could reach its variables. */
function analyse(outline: Outline, owner: FunctionRow): Analysed | undefined {
  const fragment = parseFunction(outline, owner);
  if (!fragment) return undefined;
  const { node: fn, program, shift } = fragment;
  const manager = loadScopeAnalysis().analyze(program as never, { ecmaVersion: 2022, fallback: 'iteration' });
  const scope = manager.acquire(fn as never, true);
  const isDynamic = manager.scopes.some(
    ({ type, through }) => type === 'with' || through.some(({ identifier }) => identifier.name === 'eval'),
  );
  if (!scope || isDynamic) return undefined;
  const parents = parentsIn(fn);

  function mentionOf({ identifier, from }: Reference): Mention {
    const around: Node[] = [];
    for (let node = parents.get(identifier as Node); node && node !== fn; node = parents.get(node)) around.push(node);
    const call = around.find(isCall);
    return {
      ...useOf(identifier as Node, parents),
      start: (identifier as Node).start + shift,
      isOwn: from.variableScope === scope,
      mayRunEarly: around.some((node) => isFunction(node) || /^(For|While|DoWhile)/.test(node.type)),
      callEnd: call && call.end + shift,
    };
  }

  const parameters = [...bindingsOf(fn), ARGUMENTS].map((binding) => {
    const { references = [], identifiers = [], defs } = scope.set.get(binding.name) ?? {};
    const mentions = references.filter(({ identifier }) => !identifiers.includes(identifier as never)).map(mentionOf);
    const isRedeclared = !!defs && defs.length !== (binding === ARGUMENTS ? 0 : 1);
    return { binding, mentions, isReassigned: isRedeclared || mentions.some(({ effect }) => effect === 'reassigned') };
  });
  const hasPlainList = fn.params.every(({ type }) => type === 'Identifier');
  return { parameters, mayBeSloppy: hasPlainList && !isInStrictCode(outline, owner) };
}

/** Spares the analysis of a function around a whole bundle, which has no parameter of the name that is asked for. */
export function mayHaveParameter({ text }: Outline, { start, body }: FunctionRow, name: string): boolean {
  const head = text.slice(start, body);
  return name === 'arguments' || containsWord(head, name) || head.includes('\\');
}

/** What has been done with a parameter by the time of a call. */
function stateAt({ end }: CallRow, binding: Binding, mentions: readonly Mention[]): Forwarded {
  const state = { ...binding, changed: false, shared: false, lent: [] as Keys[] };
  for (const { start, mayRunEarly, callEnd, effect, lends } of mentions) {
    if (start >= end && !mayRunEarly) continue;
    if (effect === 'changed') state.changed = true;
    // Handing a value to the call itself cannot have changed it yet, but handing it to a call among the arguments can.
    if (callEnd === end) continue;
    if (effect === 'shared') state.shared = true;
    if (lends) state.lent.push(lends);
  }
  return state;
}

/** The parameters of a function that a call in it mentions, and that are never reassigned. `known` is for one file. */
export function forwardedIn(
  outline: Outline,
  owner: FunctionRow,
  call: CallRow,
  known: Map<number, Analysed | undefined>,
): Map<string, Forwarded> {
  try {
    if (!known.has(owner.start)) known.set(owner.start, analyse(outline, owner));
  } catch (error) {
    // Syntax that the scope analysis does not know, or nesting too deep for it.
    noteIfStackIsFull(error);
  }
  const { parameters = [], mayBeSloppy } = known.get(owner.start) ?? {};
  const ofArguments = stateAt(call, ARGUMENTS, parameters.at(-1)?.mentions ?? []);
  // In sloppy mode `arguments[0]` and the first parameter are one variable.
  if (ofArguments.changed || (ofArguments.shared && mayBeSloppy)) return new Map();
  const isInCall = ({ start, isOwn }: Mention): boolean => isOwn && call.start <= start && start < call.end;
  const isKept = ({ binding, isReassigned }: Analysed['parameters'][number]): boolean =>
    binding === ARGUMENTS ? !parameters.some((each) => each.isReassigned) : !isReassigned;
  const passed = parameters.filter((parameter) => isKept(parameter) && parameter.mentions.some(isInCall));
  return new Map(passed.map(({ binding, mentions }) => [binding.name, stateAt(call, binding, mentions)]));
}

/** Whether no function around a call has a parameter, so that nobody has handed it a value to check. */
export function isOutsideGuards(outline: Outline, call: CallRow): boolean {
  for (let row = functionAt(outline, call.anchor); row; row = parentOf(outline, row)) {
    const head = outline.text.slice(row.start, row.body);
    if (!(row.flags & FunctionFlag.initializer) && !/^[^()]*\(\s*\)/.test(head)) return false;
  }
  return true;
}
