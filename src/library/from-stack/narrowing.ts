// Decides when the code around a frame can be read without the rest of its script.
import { Failure } from '../../base/failure';
import { outlineOfBareFunction, outlineOfNamedFunction } from '../../reading/parsing/one-function';
import { firstStatementsOf, outlineOfStatement } from '../../reading/parsing/one-statement';
import type { Outline } from '../../reading/parsing/outline';
import { mapOf } from '../../reading/source/find-map';
import type { Source } from '../../reading/source/source';
import type { SourceMap } from '../../reading/source/source-map';
import type { Node } from '../../reading/tree/nodes';
import { positionOf, type Frame } from './frames/frame';
import type { Located } from './script';

/** A smaller script is parsed in about the time that it takes to load the parser. */
const SMALLEST_SCRIPT = 8 * 1024;
/** What a function costs beyond its length. Once the functions add up to the script, that is parsed whole. */
const CHARACTERS_PER_ATTEMPT = 1000;
/** How far into a script its wrapper may start. */
const LONGEST_PRELUDE = 1000;
/** Enough, on each side of a call, to reach other segments of the map. */
const REACH_OF_EXCERPT = 200;

interface PartsRead {
  length: number;
  byStart: Map<number, Outline | undefined>;
  head?: Node[];
}

const partsRead = new WeakMap<Source, PartsRead>();

/** The engine says that the top level starts at the very top. So would a function that the script starts with. */
function isAtTopLevel({ source: { text } }: Located, frame: Frame): boolean {
  const startsAtTop = frame.getEnclosingLineNumber?.() === 1 && frame.getEnclosingColumnNumber?.() === 1;
  return startsAtTop && !frame.getFunctionName() && !/^(async\b|function\b|class\b|\(|[\w$]+\s*=>)/.test(text);
}

/** Counts back from the frame, which spares an index of all lines. If that is wrong, no function parses there. */
function startOfFunction({ source: { text }, offset }: Located, frame: Frame): number | undefined {
  const [line, column] = [frame.getEnclosingLineNumber?.(), frame.getEnclosingColumnNumber?.()];
  if (!line || !column || (line === 1 && column === 1)) return undefined;
  const own = positionOf(frame);
  let lineStart = offset - own.column;
  for (let up = own.line - (line - 1); up > 0 && lineStart > 0; up--) {
    lineStart = text.lastIndexOf('\n', lineStart - 2) + 1;
  }
  return lineStart + column - 1;
}

/** In a coarse map, the calls of one stretch are told apart by counting, and a stretch may leave the function. */
function isFinelyMapped(map: SourceMap, extent: Outline['extent'], offset: number): boolean {
  const own = map.segments.row(map.indexAt(offset));
  const pointsElsewhere = (from: number, to: number): boolean => {
    for (const { line, column } of map.segments.between(from, to)) {
      if (line !== own?.line || column !== own.column) return true;
    }
    return false;
  };
  return pointsElsewhere(extent!.start, offset) && pointsElsewhere(offset, extent!.end + 1);
}

/** A loader or test runner puts a module in a function, which is no smaller than the script. */
function isWrapper({ text }: Source, start: number, frame: Frame): boolean {
  const isNameless = /^(.*<anonymous>)?$/.test(frame.getFunctionName() ?? '');
  return isNameless && start < LONGEST_PRELUDE && text.lastIndexOf('\n', start) < 0;
}

function outlineOfPart(located: Located, frame: Frame, hasMap: boolean): Outline | undefined {
  const { source, offset } = located;
  const { text, whole } = source;
  const read: PartsRead = partsRead.get(whole) ?? { length: 0, byStart: new Map() };
  partsRead.set(whole, read);
  const isTopLevel = isAtTopLevel(located, frame);
  const start = isTopLevel ? offset : startOfFunction(located, frame);
  if (start === undefined || read.length > text.length) return undefined;
  if (hasMap && !isTopLevel && isWrapper(source, start, frame)) return undefined;
  if (!read.byStart.has(start)) {
    // With a map, the name and kind of the function come from its original.
    const outline = isTopLevel
      ? outlineOfStatement(text, offset, (read.head ??= firstStatementsOf(text)))
      : (outlineOfNamedFunction(text, start, offset) ??
        (hasMap ? outlineOfBareFunction(text, start, offset) : undefined));
    read.byStart.set(start, outline);
    read.length += CHARACTERS_PER_ATTEMPT + (outline ? outline.extent!.end - outline.extent!.start : 0);
  }
  return read.byStart.get(start);
}

/** This is only for following a map: with so much left out, it cannot show who named the variables. */
function excerptAround({ source, offset }: Located, map: SourceMap): Outline | undefined {
  const extent = { start: offset - REACH_OF_EXCERPT, end: offset + REACH_OF_EXCERPT };
  if (!isFinelyMapped(map, extent, offset)) return undefined;
  const outline = source.excerpts.around([[extent.start, extent.end]]);
  return outline && { ...outline, extent, renaming: { spans: [], needsWholeModule: true } };
}

/** A view of the running text in which only the code around the frame is outlined. */
export function narrowed(located: Located, frame: Frame): Source | undefined {
  const { source, offset, precision } = located;
  if (precision === 'mapped') return undefined;
  // The runtime has only blanked out the types.
  if (source.isTypeScript) return mapOf(source) ? undefined : source.around([[offset, offset]]);
  if (precision !== 'exact' || source.text.length < SMALLEST_SCRIPT) return undefined;
  const map = mapOf(source);
  if (source.isOutlined) return undefined;
  const hasMap = map !== undefined && !(map instanceof Failure);
  const part = outlineOfPart(located, frame, hasMap);
  const outline = !hasMap || (part && isFinelyMapped(map, part.extent, offset)) ? part : excerptAround(located, map);
  return outline && source.view(outline);
}
