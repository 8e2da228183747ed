// The names that a parameter list binds, and where in the arguments each one's value comes from.
import { memberAt, type Member } from '../tree/member';
import { isIdentifier, staticKey, type FunctionNode, type Node } from '../tree/nodes';

export interface Binding {
  name: string;
  /** The position of the argument; for a rest parameter, that of the first one it takes. */
  position: number;
  rest: boolean;
  /** The way into the argument. Undefined where no path leads: a computed key, or the rest of a pattern. */
  steps: readonly Member[] | undefined;
  /** For each default on the way, how many steps come before it. */
  defaultsAfter: readonly number[];
}

/** The plugin gives a generator a rest pattern with this key. A rest parameter that the author wrote comes second in it. */
export const HIDDEN_KEY: string = 'argname';

function asWritten(parameter: Node): Node | [] {
  if (parameter.type === 'TSParameterProperty') return parameter.parameter;
  const pattern = parameter.type === 'RestElement' ? parameter.argument : undefined;
  const [first, second] = pattern?.type === 'ObjectPattern' ? pattern.properties : [];
  if (first?.type !== 'Property' || staticKey(first.key, first.computed) !== HIDDEN_KEY) return parameter;
  return second?.type === 'Property' && second.value.type === 'AssignmentPattern'
    ? ({ ...parameter, argument: second.value.left } as Node)
    : [];
}

/** The parameters that take arguments: without TypeScript's `this`, and without access modifiers. */
export function parametersOf(node: FunctionNode): Node[] {
  return (node.params as Node[]).filter((parameter) => !isIdentifier(parameter, 'this')).flatMap(asWritten);
}

function* bind(pattern: Node, origin: Omit<Binding, 'name'>): Generator<Binding> {
  const into = (key: string | number | undefined): Omit<Binding, 'name'> => ({
    ...origin,
    steps: key === undefined ? undefined : origin.steps && [...origin.steps, memberAt(key)],
  });
  switch (pattern.type) {
    case 'Identifier':
      yield { ...origin, name: pattern.name };
      break;
    case 'AssignmentPattern':
      yield* bind(pattern.left, { ...origin, defaultsAfter: [...origin.defaultsAfter, origin.steps?.length ?? 0] });
      break;
    case 'RestElement':
      yield* bind(pattern.argument, into(undefined));
      break;
    case 'ArrayPattern':
      for (const [index, element] of pattern.elements.entries()) if (element) yield* bind(element, into(index));
      break;
    case 'ObjectPattern':
      for (const property of pattern.properties) {
        if (property.type === 'Property') yield* bind(property.value, into(staticKey(property.key, property.computed)));
        else yield* bind(property, origin);
      }
  }
}

function* bindList(patterns: readonly (Node | null)[], first: number): Generator<Binding> {
  for (const [index, pattern] of patterns.entries()) {
    const origin = { position: first + index, rest: false, steps: [], defaultsAfter: [] };
    if (pattern?.type !== 'RestElement') yield* pattern ? bind(pattern, origin) : [];
    else if (pattern.argument.type === 'Identifier') yield { ...origin, name: pattern.argument.name, rest: true };
    else if (pattern.argument.type === 'ArrayPattern') yield* bindList(pattern.argument.elements, origin.position);
    else yield* bind(pattern, origin);
  }
}

export function bindingsOf(node: FunctionNode): Binding[] {
  return [...bindList(parametersOf(node), 0)];
}
