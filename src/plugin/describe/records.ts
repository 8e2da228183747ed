// Writes the descriptions that marks carry.
import { isAbsolute, relative } from 'node:path';
import { FORMAT, type CallRecord } from '../../library/from-marks/format';
import type { Reading, WrittenCall } from '../../reading/calls/call';
import type { Value } from '../../reading/calls/value';
import { withUnixLineEnds } from '../../reading/parsing/fragment';
import { withSlashes } from '../options';
import type { OriginalCall } from './describer';

/** The start of each word, and what could end an inline script or a line. An escape is matched so that it stays. */
const HAZARD = /\\(?:u....|.)|[A-Za-z]+|<(?=!)|[\u2028\u2029]/g;

export function escapeFirst(text: string): string {
  return `\\u${text.charCodeAt(0).toString(16).padStart(4, '0')}${text.slice(1)}`;
}

/**
 * JSON in which a tool that replaces text finds none of the user's words. Fields that are false are left out. The
 * escapes are JSON's own, so that they outlive a minifier.
 */
export function toJson(value: unknown): string {
  if (typeof value === 'string') {
    return JSON.stringify(value).replace(HAZARD, (found) => (found[0] === '\\' ? found : escapeFirst(found)));
  }
  if (Array.isArray(value)) return `[${value.map(toJson).join()}]`;
  if (typeof value !== 'object' || value === null) return String(value ?? null);
  let fields = '';
  for (const key of Object.keys(value)) {
    const item: unknown = value[key as keyof object];
    // A kind and an id are the plugin's own words.
    if (item !== undefined && item !== false) {
      fields += `,"${key}":${key === 'kind' || key === 'id' ? `"${item}"` : toJson(item)}`;
    }
  }
  return `{${fields.slice(1)}}`;
}

export function descriptionOf(record: object): string {
  return FORMAT + toJson(record);
}

export function fileFrom(root: string, file: string): string {
  return isAbsolute(file)
    ? withSlashes(relative(root, file))
    : file.replaceAll(`${withSlashes(root)}/`, '').replace('\0', '');
}

/** Turns an offset in the file into one in the text of a call, whose line ends are all `\n`. */
export function offsetsIn({ source, row }: OriginalCall): (offset: number) => number {
  const hasCarriageReturn = source.text.slice(row.start, row.end).includes('\r');
  return (offset) =>
    hasCarriageReturn ? withUnixLineEnds(source.text.slice(row.start, offset)).length : offset - row.start;
}

export interface Described {
  original: OriginalCall;
  written: WrittenCall;
  reading: Reading;
  /** The call is of a method such as `map`, whose receiver is described as fully as an argument. */
  namesElements?: boolean;
  hasPaths?: boolean;
}

export function recordOf(root: string, described: Described, more: Partial<CallRecord>): { text: string } {
  const { original, written: call, reading, namesElements, hasPaths } = described;
  const relativeOffset = offsetsIn(original);
  const span = ({ offset, text }: Value): object => ({
    offset: relativeOffset(offset),
    end: relativeOffset(offset) + text.length,
  });
  const store = (value: Value): object => ({
    kind: value.kind,
    tight: value.tight,
    nothing: value.nothing,
    // Only `follow` and `logEntry` read a path.
    path: hasPaths || more.forwarded?.some(({ name }) => name === value.path?.root) ? value.path : undefined,
    elements: value.elements?.map(store),
    entries: value.entries?.map(({ key, value: item }) => ({ key, value: item && store(item) })),
    operand: value.operand && store(value.operand),
    ...span(value),
  });
  const record = {
    text: call.text,
    ...original.source.coordinatesOf(call.row.start),
    file: fileFrom(root, original.source.file),
    kind: reading.kind,
    callee: reading.callee,
    receiver: reading.receiver && (namesElements ? store : span)(reading.receiver),
    root: reading.root,
    assignedTo: call.assignedTo,
    caller: call.caller,
    compiled: original.compiled,
    hasMadeUpCallee: original.hasMadeUpCallee,
    values: reading.values.map(store),
    ...more,
  };
  return record;
}
