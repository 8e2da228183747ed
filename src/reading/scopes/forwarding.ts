// Scope analysis for `follow`: which names in a call still hold what the function around it was given.
import type { Scope } from 'eslint-scope';
import { loadScopeAnalysis } from '../../base/dependencies';
import { noteIfStackIsFull } from '../../base/passing-faults';
import { parseFunction, type Fragment } from '../parsing/fragment';
import { isInStrictCode } from '../parsing/lookup';
import type { CallRow, FunctionRow, Outline } from '../parsing/outline';
import { isCall, isFunction, type FunctionNode, type Node } from '../tree/nodes';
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

/** What has been done with a variable by the time of a call. */
interface Uses {
  inCall: boolean;
  effects: Set<Use['effect']>;
  lent: Keys[];
}

/** A function, parsed and with its variables resolved. */
export interface Analysed {
  fragment: Fragment<FunctionNode>;
  scope: Scope;
  parents: ReadonlyMap<Node, Node>;
  isStrict: boolean;
}

/** Undefined if `eval` or `with` could reach its variables. */
function analyse(outline: Outline, owner: FunctionRow): Analysed | undefined {
  const fragment = parseFunction(outline, owner);
  if (!fragment) return undefined;
  const manager = loadScopeAnalysis().analyze(fragment.program as never, { ecmaVersion: 2022, fallback: 'iteration' });
  const scope = manager.acquire(fragment.node as never, true);
  const isDynamic = manager.scopes.some(
    ({ type, through }) => type === 'with' || through.some(({ identifier }) => identifier.name === 'eval'),
  );
  if (!scope || isDynamic) return undefined;
  return { fragment, scope, parents: parentsIn(fragment.node), isStrict: isInStrictCode(outline, owner) };
}

/** Spares the analysis of a function around a whole bundle, which has no parameter of the name that is asked for. */
export function mayHaveParameter({ text }: Outline, { start, body }: FunctionRow, name: string): boolean {
  const head = text.slice(start, body);
  return name === 'arguments' || containsWord(head, name) || head.includes('\\');
}

/**
 * The parameters of a function that a call in it mentions, and that are never reassigned. `known` keeps the trees of
 * functions, for a caller that asks about many calls.
 */
export function forwardedIn(
  outline: Outline,
  owner: FunctionRow,
  call: CallRow,
  known: Map<number, Analysed | undefined> = new Map(),
): Map<string, Forwarded> {
  try {
    if (!known.has(owner.start)) known.set(owner.start, analyse(outline, owner));
    const analysed = known.get(owner.start);
    return analysed ? forwardedBy(analysed, call) : new Map();
  } catch (error) {
    noteIfStackIsFull(error);
    // Syntax that the scope analysis does not know, or nesting too deep for it.
    return new Map();
  }
}

function forwardedBy(
  { fragment, scope, parents, isStrict }: Analysed,
  { start, end }: CallRow,
): Map<string, Forwarded> {
  const forwarded = new Map<string, Forwarded>();
  const fn = fragment.node;
  const isInCall = (node: Node): boolean => start <= node.start + fragment.shift && node.end + fragment.shift <= end;

  /** Code below the call can still run before it: in a loop, or in a hoisted function. */
  function canRunBeforeCall(reference: Node): boolean {
    if (reference.start + fragment.shift < end) return true;
    for (let node = parents.get(reference); node && node !== fn; node = parents.get(node)) {
      if (isFunction(node) || /^(For|While|DoWhile)/.test(node.type)) return true;
    }
    return false;
  }

  /** Handing a value to the call itself cannot have changed it yet, but handing it to a call among the arguments can. */
  function isHandedToCall(reference: Node): boolean {
    let node = parents.get(reference);
    while (node && !isCall(node)) node = parents.get(node);
    return node !== undefined && isInCall(node) && node.end + fragment.shift === end;
  }

  function usesOf(name: string): Uses {
    const variable = scope.set.get(name);
    const uses: Uses = { inCall: false, effects: new Set(), lent: [] };
    const declarations = name === 'arguments' ? 0 : 1;
    if (variable && variable.defs.length !== declarations) uses.effects.add('reassigned');
    for (const reference of variable?.references ?? []) {
      const node = reference.identifier as Node;
      if (variable!.identifiers.includes(reference.identifier as never)) continue;
      const { effect, lends } = useOf(node, parents);
      uses.inCall ||= isInCall(node) && reference.from.variableScope === scope;
      if (effect !== 'reassigned' && !canRunBeforeCall(node)) continue;
      if (effect !== 'shared' || !isHandedToCall(node)) uses.effects.add(effect);
      if (lends && !isHandedToCall(node)) uses.lent.push(lends);
    }
    return uses;
  }

  const bindings = bindingsOf(fn);
  const all = bindings.map((binding) => ({ binding, uses: usesOf(binding.name) }));
  // In sloppy mode `arguments[0]` and the first parameter are one variable.
  const argumentsUses = usesOf('arguments');
  const mayBeSloppy = fn.params.every(({ type }) => type === 'Identifier') && !isStrict;
  if (argumentsUses.effects.has('changed') || (argumentsUses.effects.has('shared') && mayBeSloppy)) return forwarded;
  if (!all.some(({ uses }) => uses.effects.has('reassigned'))) {
    const binding = { name: 'arguments', position: 0, rest: true, steps: [], defaultsAfter: [] };
    all.push({ binding, uses: argumentsUses });
  }
  for (const { binding, uses } of all) {
    const { inCall, effects, lent } = uses;
    if (!inCall || effects.has('reassigned')) continue;
    forwarded.set(binding.name, { ...binding, changed: effects.has('changed'), shared: effects.has('shared'), lent });
  }
  return forwarded;
}
