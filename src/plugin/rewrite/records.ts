// Writes the descriptions that marks carry.
import { isAbsolute, relative } from 'node:path';
import { FORMAT, type CallRecord } from '../../marks/format';
import type { Reading, WrittenCall } from '../../syntax/call';
import { withUnixLineEnds } from '../../syntax/fragment';
import type { Value } from '../../syntax/value';
import type { OriginalCall } from '../analysis/describer';
import { withSlashes } from '../options';

/** What could end an inline script or a line, or be taken for code by a tool that replaces text. */
const HAZARD = /<(?=[/!])|[\u2028\u2029]|(?<=process|import)\.(?=env|meta)|_(?=_)|(?<=source(Mapping)?URL)=/g;

/** JSON that is also safe as code. The escapes are JSON's own, so that they outlive a minifier. */
export function toJson(value: unknown, replacer?: (key: string, item: unknown) => unknown): string {
  const escape = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return JSON.stringify(value, replacer).replace(HAZARD, escape);
}

/** A description as a string literal. Fields that are false are left out. */
export function literalOf(record: object): string {
  const json = toJson(record, (_key, item) => (item === false ? undefined : item));
  return `'${FORMAT}${json.replace(/['\\]/g, '\\$&')}'`;
}

export function fileFrom(root: string, file: string): string {
  return isAbsolute(file) ? withSlashes(relative(root, file)) : file;
}

/** Turns an offset in the file into one in the text of a call, whose line ends are all `\n`. */
export function offsetsIn({ source, row }: OriginalCall): (offset: number) => number {
  const hasCarriageReturn = source.text.slice(row.start, row.end).includes('\r');
  return (offset) =>
    hasCarriageReturn ? withUnixLineEnds(source.text.slice(row.start, offset)).length : offset - row.start;
}

export function recordOf(
  root: string,
  original: OriginalCall,
  call: WrittenCall,
  reading: Reading,
  more: Pick<CallRecord, 'forwarded' | 'subjects' | 'parts'>,
): string {
  const relativeOffset = offsetsIn(original);
  const span = ({ offset, text }: Value): object => ({
    offset: relativeOffset(offset),
    end: relativeOffset(offset) + text.length,
  });
  const store = (value: Value): object => ({
    kind: value.kind,
    tight: value.tight,
    nothing: value.nothing,
    // Only `follow` reads a path.
    path: more.forwarded?.some(({ name }) => name === value.path?.root) ? value.path : undefined,
    elements: value.elements?.map(store),
    entries: value.entries?.map(({ key, value: item }) => ({ key, value: item && store(item) })),
    operand: value.operand && store(value.operand),
    ...span(value),
  });
  return literalOf({
    text: call.text,
    ...original.source.coordinatesOf(call.row.start),
    file: fileFrom(root, original.source.file),
    kind: reading.kind,
    callee: reading.callee,
    receiver: reading.receiver && span(reading.receiver),
    root: reading.root,
    assignedTo: call.assignedTo,
    caller: call.caller,
    compiled: original.compiled,
    values: reading.values.map(store),
    ...more,
  });
}
