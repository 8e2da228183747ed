// Outlines what some places in a file need, and no more. The parser starts at the top and jumps over every
// part that holds none of them, so it still sees each place inside all the code that gives it its meaning.
import { isWithin, type Span } from '../tree/lines';
import { isFunction, unwrap, type Node } from '../tree/nodes';
import { firstIndex } from '../tree/table';
import { mayReadOtherwiseAsScript, OutlineBuilder } from './build-outline';
import type { Outline } from './outline';
import { parserClass, type Dialect } from './parser';
import { readWhole, type Reader } from './read-file';
import { skim, type Skimmed } from './skim';

/** In characters parsed, of which a jump costs one. Once the excerpts add up to the file, that is better parsed whole. */
const [COST_OF_EXCERPT, COST_OF_TOKEN] = [1500, 6];

const MOST_KEPT = 8;

/** More members than a proxy's handler or a descriptor has. */
const SMALLEST_TABLE = 64;

/** webpack keeps its modules in one object, `{ 12(e, t) {…}, 34(e, t) {…} }`. Once that has been read, each can be jumped over. */
function addPartsOfTable(parts: Skimmed['parts'], node: Node): void {
  if (node.type !== 'ObjectExpression' || node.properties.length < SMALLEST_TABLE) return;
  node.properties.slice(1, -1).forEach((member, index) => {
    if (member.type === 'Property' && isFunction(unwrap(member.value))) {
      parts.set(member.start, node.properties[index + 2]!.start);
    }
  });
}

/** All that the parser has not jumped over, so far. */
type Unskipped = [start: number, end: number][];

export class Excerpts {
  private readonly text: string;
  private readonly dialect: Dialect;
  private readonly skimmed: Skimmed | undefined;
  private budget: number;
  private known: Outline[] = [];

  constructor(text: string, dialect: Dialect) {
    this.text = text;
    this.dialect = dialect;
    this.skimmed = skim(text, dialect === 'tsx');
    this.budget = text.length;
  }

  /**
   * An outline with the imports, and with each call and function that touches one of the spans, as the outline of the
   * whole file has them. Undefined if that takes the whole file.
   */
  around(spans: readonly Span[]): Outline | undefined {
    const known = this.known.find((outline) => spans.every((span) => isWithin(span, outline.spans!)));
    const outline = known ?? this.outline(spans);
    if (outline && !known) this.known = [outline, ...this.known.slice(0, MOST_KEPT - 1)];
    return outline;
  }

  /** Whether more than a helper and one call of it have been asked about, so that more calls are likely. */
  get isBusy(): boolean {
    return this.known.length > 1;
  }

  private outline(spans: readonly Span[]): Outline | undefined {
    const parsed: Unskipped = [[-Infinity, Infinity]];
    const builder = new OutlineBuilder(this.text, this.dialect, parsed);
    const imports = this.skimmed?.imports.map((offset): Span => [offset, offset]) ?? [];
    const isRead = this.read([...spans, ...imports], builder, parsed) && !builder.outline.damage;
    return isRead && !mayReadOtherwiseAsScript(builder) ? builder.finish() : undefined;
  }

  /** Hands a reader the code that touches the spans. Says whether that could be done without the whole file. */
  read(spans: readonly Span[], reader: Reader, parsed?: Unskipped): boolean {
    const { text, dialect, skimmed } = this;
    if (!skimmed || this.budget < 0) return false;
    // Node 20 has no `toSorted` while it builds a snapshot.
    const wanted = [...spans].sort((a, b) => a[0] - b[0]);
    // How far the spans up to each one reach, since a long one may hold others.
    let furthest = -1;
    const reaches = wanted.map(([, end]) => (furthest = Math.max(furthest, end)));
    const { parts } = skimmed;
    let cost = COST_OF_EXCERPT;
    let opensObject = false;
    class Jumping extends parserClass(dialect) {
      // In `new Proxy(x, { get() {…} })`, the members say what the function is, so an object is never skipped whole.
      override parseObj(...rest: unknown[]): Node {
        opensObject = true;
        const node = super.parseObj(...rest);
        addPartsOfTable(parts, node);
        return node;
      }
      override skipSpace(): void {
        super.skipSpace();
        cost += COST_OF_TOKEN;
        const mayJump = !opensObject && parts.has(this.pos);
        opensObject = false;
        if (!mayJump) return;
        const next = wanted[firstIndex(wanted.length, (index) => reaches[index]! >= this.pos)]?.[0] ?? Infinity;
        const from = this.pos;
        for (let end; (end = skimmed!.endOfPart(this.pos, next)) !== undefined; cost++) this.pos = end;
        if (!parsed || this.pos === from) return;
        parsed.at(-1)![1] = from - 1;
        parsed.push([this.pos, Infinity]);
      }
    }
    try {
      readWhole(text, dialect, reader, Jumping);
      return true;
    } catch {
      return false;
    } finally {
      this.budget -= cost;
    }
  }
}
