// The answer of `argparts`: the recorded parts that lie inside one argument.
import { isFailure } from '../failure';
import type { Options, Part } from '../types';
import type { Invocation } from './invocation';
import { findValue } from './labels';

/** The parts that are there only for one of their members. `assert` keeps them out of its message. */
export const bases: WeakSet<Part> = /* @__PURE__ */ new WeakSet();

export function partsOf(invocation: Invocation, options: Options, which: number | string): Part[] {
  const [argument, { call, parts = [] } = invocation] = findValue(invocation, options, which);
  // An element of a spread has a text that is written nowhere.
  if (!argument || isFailure(call) || !call.text.startsWith(argument.text, argument.offset)) return [];
  // A tag gets the strings of its template, which are no expression.
  if (call.kind === 'tag' && argument === call.slots[0]) return [];
  const end = argument.offset + argument.text.length;
  const inside = parts.filter(({ offset, text }) => offset >= argument.offset && offset + text.length <= end);
  return inside.map(({ text, value, isBase }, index) => {
    const part = { text: index === inside.length - 1 ? argument.text : text, value };
    if (isBase) bases.add(part);
    return part;
  });
}
