// Source maps for rewritten code.
import { dirname, join, relative } from 'node:path';
import remapping from '@jridgewell/remapping';
import type MagicString from 'magic-string';
import { inlineUrlOf, MARKER } from '../reading/parsing/map-comment';
import { mapTextOf } from '../reading/source/find-map';
import { firstIndex } from '../reading/tree/table';
import { withSlashes } from './options';

export interface RawMap {
  version: number;
  sources: (string | null)[];
  sourcesContent?: (string | null)[] | undefined;
  sourceRoot?: string | undefined;
  names: string[];
  mappings: string;
}

/** A map from the output of `later` to the input of `earlier`. */
export function composed(later: RawMap, earlier: object | string | undefined): RawMap {
  try {
    return earlier ? (remapping([later, earlier] as never, () => null) as unknown as RawMap) : later;
  } catch {
    // The earlier map is broken, which is not for us to report.
    return later;
  }
}

/** The map that a file names, with its sources given from the folder of that file. */
export function mapNamedBy(path: string, url: string): RawMap | undefined {
  try {
    const { json, location: file } = mapTextOf({ location: path, text: '', content: { text: '' } }, url);
    const map = JSON.parse(json as string) as RawMap;
    const folder = file ? withSlashes(relative(dirname(path), dirname(file))) : '';
    return folder && !/^(\w+:|\/)/.test(map.sourceRoot ?? '')
      ? { ...map, sourceRoot: withSlashes(join(folder, map.sourceRoot ?? '')) }
      : map;
  } catch {
    return undefined;
  }
}

/** Tools take the last such comment of a file. */
export function withInlineMap(code: string, map: RawMap): string {
  return `${code}\n//# ${MARKER}${inlineUrlOf(JSON.stringify(map))}\n`;
}

function lineStartsOf(text: string): number[] {
  return [0, ...Array.from(text.matchAll(/\n/g), ({ index }) => index + 1)];
}

/** For tools that count in offsets. Gives the part of the original that a span of the output holds, if it holds any. */
export function spanMapperOf(edited: MagicString): (start: number, end: number) => [number, number] | undefined {
  const [lines, originalLines] = [lineStartsOf(edited.toString()), lineStartsOf(edited.original)];
  const [from, to]: [number[], number[]] = [[], []];
  for (const [line, segments] of edited.generateDecodedMap({ hires: true }).mappings.entries()) {
    for (const [column, , originalLine, originalColumn] of segments) {
      from.push(lines[line]! + column);
      to.push(originalLines[originalLine!]! + originalColumn!);
    }
  }
  const indexFrom = (offset: number): number => firstIndex(from.length, (index) => from[index]! >= offset);
  return (start, end) => {
    const [first, last] = [indexFrom(start), indexFrom(end) - 1];
    return first <= last ? [to[first]!, to[last]! + 1] : undefined;
  };
}
