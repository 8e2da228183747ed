// A source map, seen from one running call towards one original file.
import type { CallRow } from '../parsing/outline';
import type { Segment } from '../source/segments';
import type { Source } from '../source/source';
import type { SourceMap } from '../source/source-map';
import { isInsideWord, wordAt } from '../tree/tokens';

/** How many segments on each side of a call show what kind of build it is in. */
const NEIGHBOURS = 48;

/** Where a segment points in the original, and the name that it says is written there. */
export interface Pointer {
  from: number;
  offset: number;
  name: string | undefined;
}

/** Whether the running line around an offset gathers several original lines, as only a minifier makes it do. */
export function isMinifiedAt(map: SourceMap, offset: number): boolean {
  const { lines, text } = map.generated;
  const { line } = lines.positionOf(offset);
  const middle = map.indexAt(offset);
  const originalLines = new Set<string>();
  let shortened = 0;
  for (let index = middle - NEIGHBOURS; index <= middle + NEIGHBOURS; index++) {
    const segment = map.segments.row(index);
    if (!segment || segment.offset < lines.startOf(line) || segment.offset >= lines.startOf(line + 1)) continue;
    if (segment.source >= 0) originalLines.add(`${segment.source}:${segment.line}`);
    const { length } = wordAt(text, segment.offset);
    if (length > 0 && length <= 2 && (map.nameOf(segment)?.length ?? 0) > 2) shortened++;
  }
  // Compilers also put the arguments of a call on one line, but with spaces between them.
  const around = text.slice(
    Math.max(lines.startOf(line), offset - 200),
    Math.min(lines.startOf(line + 1), offset + 200),
  );
  const isCompact = (around.match(/[,;=)][^\s,;=>)\].]/g)?.length ?? 0) > (around.match(/[,;=)] /g)?.length ?? 0);
  return isCompact && (originalLines.size >= 3 || shortened > 0);
}

export class Mapping {
  readonly map: SourceMap;
  readonly running: Source;
  readonly original: Source;
  readonly minified: boolean;
  /** Whether the original cannot have been edited since the map was made. */
  readonly unedited: boolean;
  private readonly sourceIndex: number | undefined;

  /** With no `segment`, the map is not trusted, and gives no pointers. */
  constructor(map: SourceMap, segment: Segment | undefined, running: Source, original: Source, offset: number) {
    this.map = map;
    this.running = running;
    this.original = original;
    this.minified = segment !== undefined && isMinifiedAt(map, offset);
    this.unedited = map.wasMadeFrom(original);
    this.sourceIndex = segment?.source;
  }

  pointerOf(segment: Segment | undefined): Pointer | undefined {
    const offset = segment && segment.source === this.sourceIndex ? this.original.lines.offsetOf(segment) : undefined;
    return offset === undefined ? undefined : { from: segment!.offset, offset, name: this.map.nameOf(segment!) };
  }

  /** The pointers of the segments that start in `[from, to)` of the running text. */
  *pointers(from: number, to: number = from + 1): Generator<Pointer> {
    for (const segment of this.map.segments.between(from, to)) {
      const pointer = this.pointerOf(segment);
      if (pointer) yield pointer;
    }
  }

  /** The range of running text that is mapped, like `offset`, to `target` in the original. `next` is the segment after it. */
  mappedRangeAt(offset: number): { start: number; end: number; target: number | undefined; next: number } {
    const { segments } = this.map;
    let first = this.map.indexAt(offset);
    let next = first + 1;
    const target = this.pointerOf(segments.row(first))?.offset;
    const isSame = (index: number): boolean =>
      target !== undefined && this.pointerOf(segments.row(index))?.offset === target;
    while (isSame(first - 1)) first--;
    while (isSame(next)) next++;
    return { start: segments.row(first)?.offset ?? 0, end: segments.row(next)?.offset ?? Infinity, target, next };
  }

  /** Whether each word that is mapped into `original`, up to the end of the running line, is the word that runs. */
  isWordForWord(running: CallRow, original: CallRow): boolean {
    const { lines, text } = this.running;
    const { imports } = this.original.outline;
    const lineEnd = lines.startOf(lines.positionOf(running.end).line + 1);
    for (const { from, offset, name } of this.pointers(running.open, lineEnd)) {
      const written = offset > original.open && offset < original.end ? wordAt(this.original.text, offset) : '';
      const ran = wordAt(text, from);
      const isConstant = /^([\d'"`-]|true|false|null|void)/.test(text.slice(from, from + 5));
      const isRenamed = ran !== '' && (ran.includes(written) || name === written || imports.has(written));
      if (written !== '' && !isConstant && !isRenamed) return false;
    }
    return this.map.segments.fits;
  }

  /** A map from another build of nearly the same code has segments that start in the middle of running words. */
  linesUpWith(call: CallRow): boolean {
    const { map, running, original } = this;
    const last = map.indexAt(call.end) + NEIGHBOURS;
    // Minifiers misplace the odd segment, though never one with a name. A shift would misplace most.
    let allowance = this.minified ? 2 : 0;
    for (let index = map.indexAt(call.start); index <= last; index++) {
      const pointer = this.pointerOf(map.segments.row(index));
      if (!pointer || !isInsideWord(running.text, pointer.from)) continue;
      // Some maps have a segment for every character.
      if (running.text[pointer.from] === original.text[pointer.offset]) continue;
      if (pointer.name !== undefined || allowance-- === 0) return false;
    }
    return map.segments.fits;
  }
}
