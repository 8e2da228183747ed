// Asks the host where a frame is in the original source. This is the way round when the inspector cannot be used.
import { builtin } from '../../../base/builtin';
import { fileOf, positionOf, type Frame } from './frame';

export interface MappedPosition {
  file: string;
  line: number;
  column: number;
}

/** Node keeps the maps of the modules that it compiled while its source map support was on, as under tsx. */
export function fromNodeMaps(frame: Frame): MappedPosition | undefined {
  const { line, column } = positionOf(frame);
  const entry = builtin('module').findSourceMap?.(fileOf(frame))?.findEntry(line, column);
  if (!entry || !('originalSource' in entry) || entry.generatedLine !== line) return undefined;
  return { file: entry.originalSource, line: entry.originalLine, column: entry.originalColumn };
}

/** ts-node, Vitest and Jest install a formatter that maps each frame as it prints it. */
function fromFormatter(frame: Frame): MappedPosition | undefined {
  // Jest's is on the `Error` outside its sandbox.
  const format =
    Error.prepareStackTrace ?? (builtin('vm').runInThisContext('Error') as ErrorConstructor).prepareStackTrace;
  const printed: unknown = format?.(new Error(), [frame as NodeJS.CallSite]);
  if (typeof printed !== 'string') return undefined;
  const place = /:(\d+):(\d+)\)?$/.exec(printed);
  if (!place) return undefined;
  const before = printed.slice(printed.lastIndexOf('\n'), place.index);
  const own = fileOf(frame);
  const named = before.slice(place[0].endsWith(')') ? before.indexOf(' (') + 2 : before.indexOf('at ') + 3);
  return { file: before.endsWith(own) ? own : named, line: Number(place[1]) - 1, column: Number(place[2]) - 1 };
}

/** Undefined when the host has no map, or its map leaves the position as it is, which looks the same. */
export function mappedPositionOf(frame: Frame): MappedPosition | undefined {
  try {
    const fromMap = fromNodeMaps(frame);
    if (fromMap) return fromMap;
    const printed = fromFormatter(frame);
    const raw = positionOf(frame);
    return printed && (printed.line !== raw.line || printed.column !== raw.column) ? printed : undefined;
  } catch {
    return undefined;
  }
}
