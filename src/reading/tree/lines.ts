import { firstIndex } from './table';

/** Counted from 0. */
export interface Position {
  line: number;
  column: number;
}

export type Span = readonly [start: number, end: number];

export function isWithin([start, end]: Span, spans: readonly Span[]): boolean {
  return spans.some(([from, to]) => from <= start && end <= to);
}

/** Converts between offsets and positions, with JavaScript's line ends. */
export class Lines {
  private readonly starts: number[] = [0];
  private readonly textLength: number;

  constructor(text: string) {
    if (text.includes('\u2028') || text.includes('\u2029') || (text.includes('\r') && /\r(?!\n)/.test(text))) {
      for (const end of text.matchAll(/\r\n?|[\n\u2028\u2029]/g)) this.starts.push(end.index + end[0].length);
    } else {
      // Several times quicker, which shows in a large bundle.
      for (let end = text.indexOf('\n'); end >= 0; end = text.indexOf('\n', end + 1)) this.starts.push(end + 1);
    }
    this.textLength = text.length;
  }

  /** The start of a line; past the last line, one more than the length of the text. */
  startOf(line: number): number {
    return this.starts[line] ?? this.textLength + 1;
  }

  /** Undefined for a position that the text does not have. */
  offsetOf({ line, column }: Position): number | undefined {
    const offset = this.startOf(line) + column;
    return line >= 0 && column >= 0 && offset < this.startOf(line + 1) ? offset : undefined;
  }

  positionOf(offset: number): Position {
    const line = firstIndex(this.starts.length, (index) => this.starts[index]! > offset) - 1;
    return { line, column: offset - this.startOf(line) };
  }
}
