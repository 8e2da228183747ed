// A shebang or licence that is added after the map was made moves every line. In a run of look-alike statements each
// call then agrees with its neighbour's original, so the comparison of calls cannot show it.
import type { CallRow } from '../parsing/outline';
import type { Segment } from '../source/segments';
import type { SourceMap } from '../source/source-map';
import { stem } from '../tree/spellings';
import { isInsideWord } from '../tree/tokens';
import type { Mapping } from './mapping';

const SAMPLE = 48;
const MOST_LINES_ADDED = 300;
const MOST_LINES_REMOVED = 30;

/** The segments at the start, at the end and around an offset, but for those of a map that has one for each character. */
function sampleOf(map: SourceMap, offset: number): Segment[] {
  const starts = [0, map.indexAt(offset) - SAMPLE, map.indexAt(offset), map.segments.length - SAMPLE];
  const indexes = new Set(starts.flatMap((start) => Array.from({ length: SAMPLE }, (_, index) => start + index)));
  return [...indexes].flatMap((index) => {
    const [before, segment] = [map.segments.row(index - 1), map.segments.row(index)];
    return segment && segment.generatedColumn > 0 && before?.generatedColumn !== segment.generatedColumn - 1
      ? segment
      : [];
  });
}

/** The map then fits far better some lines further on. */
export function hasShiftedLines(map: SourceMap, offset: number): boolean {
  const { lines, text } = map.generated;
  const sample = sampleOf(map, offset);
  function misplacedCount(shift: number, most: number): number {
    let count = 0;
    for (const { generatedLine, generatedColumn } of sample) {
      const at = lines.offsetOf({ line: generatedLine + shift, column: generatedColumn });
      if ((at === undefined || isInsideWord(text, at)) && ++count > most) break;
    }
    return count;
  }
  const misplaced = misplacedCount(0, Infinity);
  const most = Math.floor(misplaced / 4);
  for (let shift = -MOST_LINES_REMOVED; misplaced >= 2 && shift <= MOST_LINES_ADDED; shift++) {
    if (misplacedCount(shift, most) <= most) return true;
  }
  return false;
}

/** A banner over a map of lines only: `const first = f(x)` is then mapped to `const second = f(x)`. */
export function hasOtherTarget({ running, original, minified }: Mapping, ran: CallRow, written: CallRow): boolean {
  const lastWord = (text: string, row: CallRow): string =>
    text.slice(row.targetStart, row.targetEnd).split('.').at(-1)!.replace(/\W/g, '');
  const [ranName, writtenName] = [lastWord(running.text, ran), lastWord(original.text, written)];
  if (minified || ranName.length <= 2 || writtenName === '') return false;
  return stem(ranName) !== stem(writtenName) && original.definitions.hasName(ranName);
}
