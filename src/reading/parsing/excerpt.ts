// Outlines what some places in a file need, and no more. The parser starts at the top and jumps over every
// part that holds none of them, so it still sees each place inside all the code that gives it its meaning.
import { OutlineBuilder } from './build-outline';
import type { Outline } from './outline';
import { parserClass, type Dialect } from './parser';
import { readWhole } from './read-file';
import { skim, type Skimmed } from './skim';

export type Span = readonly [start: number, end: number];

/** In characters parsed, of which a jump costs one. Once the excerpts add up to the file, that is better parsed whole. */
const [COST_OF_EXCERPT, COST_OF_TOKEN] = [1500, 6];
/** Each part is checked against every span. */
const MOST_SPANS = 256;

export class Excerpts {
  private readonly text: string;
  private readonly dialect: Dialect;
  private readonly skimmed: Skimmed | undefined;
  private budget: number;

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
    const { text, dialect, skimmed } = this;
    if (!skimmed || this.budget < 0 || spans.length > MOST_SPANS) return undefined;
    const wanted = [...spans, ...skimmed.imports.map((offset): Span => [offset, offset])].sort((a, b) => a[0] - b[0]);
    const { parts } = skimmed;
    let cost = COST_OF_EXCERPT;
    class Jumping extends parserClass(dialect) {
      override skipSpace(): void {
        super.skipSpace();
        cost += COST_OF_TOKEN;
        if (!parts.has(this.pos)) return;
        const next = wanted.find((span) => span[1] >= this.pos)?.[0] ?? Infinity;
        for (let end; (end = parts.get(this.pos)) !== undefined && end <= next; cost++) this.pos = end;
      }
    }
    const builder = new OutlineBuilder(text, dialect);
    try {
      readWhole(text, dialect, builder, Jumping);
    } catch {
      return undefined;
    }
    this.budget -= cost;
    return builder.outline.damage ? undefined : builder.finish();
  }
}
