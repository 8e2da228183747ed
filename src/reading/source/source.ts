import { cached } from '../../base/collections';
import { outlineOf } from '../parsing/build-outline';
import { Excerpts } from '../parsing/excerpt';
import type { Outline } from '../parsing/outline';
import { isTypeScript, type Dialect } from '../parsing/parser';
import { readAroundErrors, readWhole, type Reader } from '../parsing/read-file';
import { Definitions } from '../scopes/definitions';
import type { Analysed } from '../scopes/forwarding';
import { Lines, type Position, type Span } from '../tree/lines';
import { containsWord } from '../tree/tokens';
import type { SourceText } from './host';
import { isLongerThan, LARGEST_CODE } from './limits';

/** Reports memory that has been taken, in bytes, to the cache that owns it. */
export type Charge = (bytes: number) => void;

export interface Originals {
  sourceAt(location: string): Source | undefined;
}

const BYTES_OF_FACTS_PER_CHARACTER = 8;
/** A smaller one is parsed in about the time that it takes to load the parser. */
const SMALL_SCRIPT = 8 * 1024;
const [BLOCK, MARGIN] = [512, 256];

export const TOP: Position = { line: 0, column: 0 };

/** A text, running or original, with what is worked out from it on first need. */
export class Source {
  readonly location: string;
  readonly content: SourceText;
  readonly charge: Charge;
  /** The source that this is a view of, or else itself. */
  whole: Source = this;
  /** For an original: the other originals of the same map. */
  siblings?: Originals;
  /** True for the running script, and not for an original. In a browser, only its imports are fetched. */
  isScript?: boolean;
  private readonly dialects: readonly Dialect[];
  private findOrigin?: () => Position;
  private knownFile?: string;
  private knownOutline?: Outline;
  private knownExcerpts?: Excerpts;
  private knownMentions?: Map<string, boolean>;
  private knownLines?: Lines;
  private knownDefinitions?: Definitions;
  private knownAnalysed?: Map<number, Analysed | undefined>;

  constructor(location: string, content: SourceText, dialects: readonly Dialect[], charge: Charge) {
    this.location = location;
    this.content = content;
    this.dialects = dialects;
    this.charge = charge;
    // The text, its outline and its line starts.
    charge(content.text.length * 2);
  }

  get text(): string {
    return this.content.text;
  }

  get origin(): Position {
    return this.findOrigin?.() ?? this.content.origin ?? TOP;
  }

  get isTooLarge(): boolean {
    return isLongerThan(LARGEST_CODE, this.text);
  }

  get isTypeScript(): boolean {
    return this.dialects.every(isTypeScript);
  }

  get isOutlined(): boolean {
    return this.whole.knownOutline !== undefined;
  }

  get outline(): Outline {
    return this.knownOutline ?? (this.whole.knownOutline ??= outlineOf(this.text, this.dialects));
  }

  get excerpts(): Excerpts {
    return (this.whole.knownExcerpts ??= new Excerpts(this.text, this.dialects[0]!));
  }

  get lines(): Lines {
    return (this.whole.knownLines ??= new Lines(this.text));
  }

  get definitions(): Definitions {
    const { whole } = this;
    return (whole.knownDefinitions ??= new Definitions(this.text, (reader, spans) => whole.read(reader, spans)));
  }

  /** What its functions do with their parameters, by their starts, as far as that has been asked. */
  get analysed(): Map<number, Analysed | undefined> {
    return (this.whole.knownAnalysed ??= new Map());
  }

  /** Whether the text has this word, in code or not. That can spare a parse, and decides nothing. */
  mentions(word: string): boolean {
    return cached((this.whole.knownMentions ??= new Map()), word, () => containsWord(this.text, word));
  }

  /** The file's name for users. */
  get file(): string {
    const { location } = this;
    return (this.knownFile ??= /^[a-z][\w+.-]+:/i.test(location) ? location.split('?', 1)[0]! : location);
  }

  /** The same text with the outline of an excerpt, or as it runs at another place in its page. */
  view(outline: Outline | undefined, findOrigin: Source['findOrigin'] = this.findOrigin): Source {
    const view = new Source(this.location, this.content, this.dialects, () => {});
    view.whole = this.whole;
    view.knownOutline = outline;
    view.findOrigin = findOrigin;
    return view;
  }

  /** A view whose outline is complete where it touches `spans`, and may lack the rest. */
  around(spans: readonly Span[]): Source {
    const isWorthIt = !this.isOutlined && (this.isTypeScript || this.text.length >= SMALL_SCRIPT);
    return this.view(isWorthIt ? this.excerpts.around(spans) : undefined);
  }

  /** The same with the code nearby, which shows whether JavaScript is minified. */
  near(spans: readonly Span[]): Source {
    // Whole blocks, so that neighbouring calls share an excerpt.
    const blockOf = (offset: number): number => Math.floor(offset / BLOCK) * BLOCK;
    const widened = ([start, end]: Span): Span => [blockOf(start) - MARGIN, blockOf(end) + BLOCK + MARGIN];
    return this.around(this.isTypeScript ? spans : spans.map(widened));
  }

  /** The cheaper of those two: the first calls are read with the top of the file, and later ones with their neighbours. */
  forCallAt(spans: readonly Span[]): Source {
    return this.whole.knownExcerpts?.isBusy ? this.near(spans) : this.around([[0, 0], ...spans]);
  }

  /** Hands a reader the code that touches some spans, if that is cheaper than all of it. With no spans, all of it. */
  private read(reader: Reader, spans?: readonly Span[]): boolean {
    if (spans) return this.excerpts.read(spans, reader);
    this.charge(this.text.length * BYTES_OF_FACTS_PER_CHARACTER);
    const { dialect, damage } = this.outline;
    (damage ? readAroundErrors : readWhole)(this.text, dialect, reader);
    return true;
  }

  /** The line and column of an offset, from 1, as an editor shows them. */
  coordinatesOf(offset: number): { line: number; column: number } {
    const { line, column } = this.lines.positionOf(offset);
    const indent = line > 0 ? 0 : this.origin.column - (this.text.startsWith('\ufeff') ? 1 : 0);
    return { line: line + this.origin.line + 1, column: column + indent + 1 };
  }
}
