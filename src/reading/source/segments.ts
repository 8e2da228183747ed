// The segments of a source map, in the order of the generated text. Each counts from the one before, so the mappings
// are scanned once for the totals at every few kilobytes, and a piece is decoded only when a question falls in it.
import type { Lines, Position } from '../tree/lines';
import { firstIndex, Table } from '../tree/table';

/** `source` is -1 for generated code with no original, and `name` is -1 where there is none. */
const FIELDS = ['offset', 'source', 'line', 'column', 'name', 'generatedLine', 'generatedColumn'] as const;
export type Segment = Record<(typeof FIELDS)[number], number>;

/** One map, or one section of an index map. `start` is where its first line and column are in the generated text. */
export interface Section {
  mappings: string;
  start: Position;
  /** The line of the mappings that is the first of the text, and what its columns are shifted by. */
  indent: { line: number; columns: number };
  firstSource: number;
  firstName: number;
}

/** A place in the mappings, with the totals up to it. */
interface Cursor {
  at: number;
  generatedLine: number;
  /** The generated column, source, line, column and name. */
  totals: Int32Array;
}

interface Piece {
  section: Section;
  cursor: Cursor;
  end: number;
  firstIndex: number;
  firstOffset: number;
  table?: Table<keyof Segment>;
}

const PIECE_LENGTH = 2048;
const [COMMA, SEMICOLON, CONTINUES] = [44, 59, 32];
const DIGITS = /* @__PURE__ */ digitValues();

function digitValues(): Int8Array {
  const values = new Int8Array(128).fill(-1);
  const alphabet = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';
  for (let value = 0; value < alphabet.length; value++) values[alphabet.charCodeAt(value)] = value;
  return values;
}

export class Segments {
  length: number = 0;
  /** Whether every segment is at a position that the generated text has. */
  fits: boolean = true;
  private pieces: Piece[] = [];
  private lastOffset: number = 0;
  private isInOrder: boolean = true;
  private readonly lines: Lines;

  /** Throws if the mappings are not Base64 VLQ. */
  constructor(sections: readonly Section[], lines: Lines) {
    this.lines = lines;
    for (const section of sections) {
      const cursor: Cursor = { at: 0, generatedLine: 0, totals: new Int32Array(5) };
      while (cursor.at < section.mappings.length) {
        const start = { ...cursor, totals: cursor.totals.slice() };
        const piece = {
          section,
          cursor: start,
          end: cursor.at + PIECE_LENGTH,
          firstIndex: this.length,
          firstOffset: 0,
        };
        this.length += this.scan(piece, cursor);
        if (this.length > piece.firstIndex) this.pieces.push(piece);
      }
    }
    if (!this.isInOrder) this.pieces = [{ ...this.pieces[0]!, firstOffset: 0, table: this.decode(this.pieces) }];
  }

  row(index: number): Segment | undefined {
    const piece = this.pieces[firstIndex(this.pieces.length, (at) => this.pieces[at]!.firstIndex > index) - 1];
    return piece && this.tableOf(piece).row(index - piece.firstIndex);
  }

  /** The index of the first segment that starts at or after an offset. */
  indexFrom(offset: number): number {
    const piece = this.pieces[firstIndex(this.pieces.length, (at) => this.pieces[at]!.firstOffset >= offset) - 1];
    return piece ? piece.firstIndex + this.tableOf(piece).indexFrom(offset) : 0;
  }

  /** The segments that start in `[from, to)`. */
  *between(from: number, to: number): Generator<Segment> {
    for (let index = this.indexFrom(from), end = this.indexFrom(to); index < end; index++) yield this.row(index)!;
  }

  count(from: number, to: number): number {
    return this.indexFrom(to) - this.indexFrom(from);
  }

  private tableOf(piece: Piece): Table<keyof Segment> {
    return (piece.table ??= this.decode([piece]));
  }

  private decode(pieces: readonly Piece[]): Table<keyof Segment> {
    const table = new Table(FIELDS);
    for (const piece of pieces) this.scan(piece, { ...piece.cursor, totals: piece.cursor.totals.slice() }, table);
    return table.seal();
  }

  /** Moves the cursor over a piece, and counts its segments. */
  private scan(piece: Piece, cursor: Cursor, table?: Table<keyof Segment>): number {
    const { mappings, start, indent, firstSource, firstName } = piece.section;
    const { totals } = cursor;
    const { length } = mappings;
    let { at, generatedLine } = cursor;
    let count = 0;
    while (at < piece.end && at < length) {
      const line = start.line + generatedLine;
      const shift = (generatedLine === 0 ? start.column : 0) - (generatedLine === indent.line ? indent.columns : 0);
      const lineStart = line < 0 ? 0 : this.lines.startOf(line);
      const width = line < 0 ? 0 : this.lines.startOf(line + 1) - lineStart;
      let code = COMMA;
      while (code === COMMA && at < piece.end) {
        let fields = 0;
        for (let value = 0, bits = 0; ;) {
          code = at < length ? mappings.charCodeAt(at) : SEMICOLON;
          at++;
          if (code === COMMA || code === SEMICOLON) break;
          const digit = DIGITS[code] ?? -1;
          if (digit < 0 || fields > 4) throw new SyntaxError('The mappings are not Base64 VLQ');
          value |= (digit & ~CONTINUES) << bits;
          bits += 5;
          if (digit & CONTINUES) continue;
          totals[fields++]! += value & 1 ? -(value >>> 1) : value >>> 1;
          value = bits = 0;
        }
        if (fields === 0) continue;
        const column = totals[0]! + shift;
        const isInside = column >= 0 && column < width;
        const offset = lineStart + (isInside ? column : column < 0 || width === 0 ? 0 : width - 1);
        if (count++ === 0) piece.firstOffset = offset;
        if (table) {
          const source = fields > 1 && isInside ? firstSource + totals[1]! : -1;
          const name = fields > 4 ? firstName + totals[4]! : -1;
          table.add(offset, source, totals[2]!, totals[3]!, name, line, fields > 1 ? column : -1);
        } else {
          if (fields > 1 && !isInside) this.fits = false;
          if (offset < this.lastOffset) this.isInOrder = false;
          this.lastOffset = offset;
        }
      }
      if (code === SEMICOLON) {
        generatedLine++;
        totals[0] = 0;
      }
    }
    cursor.at = at;
    cursor.generatedLine = generatedLine;
    return count;
  }
}
