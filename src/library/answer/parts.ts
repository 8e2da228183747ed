// The answer of `argparts`: the recorded parts that lie inside one argument.
import { isFailure } from '../../base/failure';
import type { Options } from '../../base/types';
import type { Invocation, RecordedPart } from './invocation';
import { findValue } from './labels';

export function recordedPartsOf(invocation: Invocation, options: Options, which: number | string): RecordedPart[] {
  const [argument, { call, parts = [] } = invocation] = findValue(invocation, options, which);
  // An element of a spread has a text that is written nowhere.
  if (!argument || isFailure(call) || !call.text.startsWith(argument.text, argument.offset)) return [];
  // A tag gets the strings of its template, which are no expression.
  if (call.kind === 'tag' && argument === call.slots[0]) return [];
  const end = argument.offset + argument.text.length;
  const inside = parts.filter(({ offset, text }) => offset >= argument.offset && offset + text.length <= end);
  return inside.map((part, index) => (index === inside.length - 1 ? { ...part, text: argument.text } : part));
}
