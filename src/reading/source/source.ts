import { outlineOf } from '../parsing/build-outline';
import { Excerpts, type Span } from '../parsing/excerpt';
import type { Outline } from '../parsing/outline';
import { isTypeScript, type Dialect } from '../parsing/parser';
import { Definitions } from '../scopes/definitions';
import { Lines, type Position } from '../tree/lines';
import { containsWords, containsWordsNear } from '../tree/tokens';
import type { RunningText } from './host';
import { LARGEST_CODE } from './limits';

/** Reports memory that has been taken, in bytes, to the cache that owns it. */
export type Charge = (bytes: number) => void;

export const TOP: Position = { line: 0, column: 0 };

/** A text, running or original, with what is worked out from it on first need. */
export class Source {
  readonly location: string;
  readonly content: RunningText;
  readonly charge: Charge;
  /** The source that this is a view of, or else itself. */
  whole: Source = this;
  private readonly dialects: readonly Dialect[];
  private findOrigin?: () => Position;
  private knownOutline?: Outline;
  private knownExcerpts?: Excerpts;
  private knownMentions?: Map<string, boolean>;
  private knownLines?: Lines;
  private knownDefinitions?: Definitions;

  constructor(location: string, content: RunningText, dialects: readonly Dialect[], charge: Charge) {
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
    if (this.text.length <= LARGEST_CODE) return false;
    const inlineMap = this.text.lastIndexOf('sourceMappingURL=data:');
    return inlineMap < 0 || inlineMap > LARGEST_CODE;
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
    if (!whole.knownDefinitions) whole.charge(this.text.length * 2);
    return (whole.knownDefinitions ??= new Definitions(whole.outline));
  }

  /** Whether the text has these whole words. With `near`, only close to a mention of that. Each search is made once. */
  mentions(words: string, near?: string): boolean {
    const known = (this.whole.knownMentions ??= new Map());
    const key = `${near} ${words}`;
    if (!known.has(key)) {
      known.set(key, near ? containsWordsNear(this.text, words, near) : containsWords(this.text, words));
    }
    return known.get(key)!;
  }

  /** The file's name for users. */
  get file(): string {
    const isUrl = /^[a-z][\w+.-]+:/i.test(this.location);
    return isUrl ? this.location.split('?', 1)[0]! : this.location;
  }

  /** The same text with another outline, such as that of one function, or as it runs at another place in its file. */
  view(outline: Outline | undefined, findOrigin: Source['findOrigin'] = this.findOrigin): Source {
    const view = new Source(this.location, this.content, this.dialects, () => {});
    view.whole = this.whole;
    view.knownOutline = outline;
    view.findOrigin = findOrigin;
    return view;
  }

  /**
   * A view whose outline is complete only where it touches `spans`. That is for TypeScript alone, since it takes all of a
   * JavaScript file to judge whether it is minified.
   */
  around(spans: readonly Span[]): Source {
    return this.view(this.isTypeScript && !this.isOutlined ? this.excerpts.around(spans) : undefined);
  }

  /** The line and column of an offset, from 1, as an editor shows them. */
  coordinatesOf(offset: number): { line: number; column: number } {
    const { line, column } = this.lines.positionOf(offset);
    const indent = line > 0 ? 0 : this.origin.column - (this.text.startsWith('\ufeff') ? 1 : 0);
    return { line: line + this.origin.line + 1, column: column + indent + 1 };
  }
}
