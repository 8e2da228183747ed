// The parts of a described value. These need no parser, so they also run in a bundle that has only marks.
import type { Member } from '../tree/member';
import type { Value } from './value';

/** Opens the spreads of array literals in a list. */
export function openSpreads(values: readonly Value[]): Value[] {
  return values.flatMap((value) => (value.operand?.elements ? openSpreads(value.operand.elements) : value));
}

/** `value` with a step written after it. */
export function append(value: Value, step: Member): Value {
  const base = value.tight ? value.text : `(${value.text})`;
  const optional = !step.optional ? '' : step.text.startsWith('.') ? '?' : '?.';
  const path = value.path && { ...value.path, steps: [...value.path.steps, step] };
  return { text: base + optional + step.text, kind: 'member', offset: value.offset, tight: true, path };
}

/** A part of a value: what a literal holds there, or else the path to it. Undefined if it is absent or unknown. */
export function select(value: Value, step: Member): Value | undefined {
  if (value.nothing || step.key === undefined) return undefined;
  if (value.entries) {
    const last = value.entries.findLast(({ key }) => key === undefined || key === step.key);
    return last?.key === undefined ? undefined : last.value;
  }
  const index = Number(step.key);
  if (value.elements && Number.isInteger(index) && String(index) === step.key) {
    const elements = openSpreads(value.elements);
    const isPlaced = !elements.slice(0, index + 1).some((element) => element.operand);
    if (isPlaced) return elements[index]?.text ? elements[index] : undefined;
  }
  return append(value, step);
}

export function selectAll(value: Value | undefined, steps: readonly Member[]): Value | undefined {
  return steps.reduce((part, step) => part && select(part, step), value);
}
