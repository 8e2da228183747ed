// A source map (ECMA-426), laid over the text that it was made for: segments are keyed by offset in that text.
import { cached } from '../../base/collections';
import { Failure, NO_SOURCE } from '../../base/failure';
import { dialectsOf } from '../parsing/parser';
import type { Position } from '../tree/lines';
import { host } from './current-host';
import { isAt } from './host';
import { DEEPEST_MAP_NESTING } from './limits';
import { Segments, type Section, type Segment } from './segments';
import { Source, TOP, type Originals } from './source';

interface Listed {
  reference: string | undefined;
  content: string | undefined;
  /** Null once it has proved unreadable. */
  source?: Source | null;
}

function listOf(value: unknown): unknown[] {
  return Array.isArray(value) ? value : [];
}

function textOr(value: unknown): string | undefined {
  return typeof value === 'string' ? value : undefined;
}

export class SourceMap implements Originals {
  readonly generated: Source;
  /** Whether it came inside the generated text, and so is from the same build. */
  readonly inline: boolean;
  readonly segments: Segments;
  private readonly sections: Section[] = [];
  private names: unknown[] = [];
  private readonly listed: Listed[] = [];
  private readonly byLocation = new Map<string, Listed | undefined>();
  private readonly base: string;

  /** Throws if `json` is no source map. `location` is undefined for an inline map. */
  constructor(json: string, location: string | undefined, generated: Source) {
    this.generated = generated;
    this.inline = location === undefined;
    this.base = location ?? generated.content.finalUrl ?? generated.location;
    // A server may put this line first, so that a browser cannot run the map as a script.
    this.addSection(JSON.parse(json.startsWith(")]}'") ? json.slice(json.search(/[\r\n]/)) : json), TOP, 0);
    this.segments = new Segments(this.sections, generated.lines);
    generated.charge(json.length * 2);
  }

  private addSection(map: Record<string, unknown>, start: Position, depth: number): void {
    if (depth > DEEPEST_MAP_NESTING) throw new RangeError('The index map nests too deeply');
    if (Array.isArray(map.sections)) {
      for (const { offset, map: section } of map.sections) {
        const column = offset.column + (offset.line === 0 ? start.column : 0);
        this.addSection(section, { line: start.line + offset.line, column }, depth + 1);
      }
      return;
    }
    if (typeof map.mappings !== 'string') throw new TypeError('The map has no mappings');

    const [firstSource, firstName] = [this.listed.length, this.names.length];
    const root = textOr(map.sourceRoot) ?? '';
    for (const [index, value] of listOf(map.sources).entries()) {
      const name = textOr(value);
      const reference = name && (root === '' || root.endsWith('/') ? root + name : `${root}/${name}`);
      this.listed.push({ reference, content: textOr(listOf(map.sourcesContent)[index]) });
    }
    // Most maps have one section, whose many names need no copy.
    if (firstName === 0) this.names = listOf(map.names);
    else for (const name of listOf(map.names)) this.names.push(name);

    const { origin } = this.generated;
    const indent = { line: origin.line - start.line, columns: origin.column };
    const inText = { line: start.line - origin.line, column: start.column };
    this.sections.push({ mappings: map.mappings, start: inText, indent, firstSource, firstName });
  }

  nameOf(segment: Segment): string | undefined {
    return textOr(this.names[segment.name]);
  }

  /**
   * Whether an original is the very text that this map was made from: because the map carries it, or because this
   * process compiled it and the file is older than the process.
   */
  wasMadeFrom({ content, location }: Source): boolean {
    const { generated } = this;
    const wasCompiledHere = this.inline && !generated.content.stored && location === generated.location;
    return !content.stored || (wasCompiledHere && !content.isNewer);
  }

  /** Whether an original has not been written since the build, as far as the times of the files show. */
  isNewerThan(original: Source): boolean {
    return (
      this.wasMadeFrom(original) || host().versionOf(original.location) <= host().versionOf(this.generated.location)
    );
  }

  /** The name of the original file at an offset, whether or not it can be read. */
  locationAt(offset: number): string | undefined {
    const reference = this.listed[this.segments.row(this.indexAt(offset))?.source ?? -1]?.reference;
    return reference && this.locationOf(reference);
  }

  sourceOf(segment: Segment): Source | undefined {
    return this.opened(this.listed[segment.source]);
  }

  private opened(listed: Listed | undefined): Source | undefined {
    if (listed && listed.source === undefined) listed.source = this.open(listed);
    return listed?.source ?? undefined;
  }

  /** A `#` in a source is part of its name, though a URL would end there. */
  private locationOf(reference: string): string {
    const location = host().resolve(reference, this.base);
    const isCut = reference.includes('#') && !location.includes('#');
    return isCut ? host().resolve(reference.replaceAll('#', '%23'), this.base) : location;
  }

  private open({ reference, content }: Listed): Source | null {
    const location = reference ? this.locationOf(reference) : '<anonymous>';
    const file = content === undefined && reference ? host().read(location, this.generated.location) : NO_SOURCE;
    const found = file instanceof Failure ? content !== undefined && { text: content } : { ...file, stored: true };
    if (!found) return null;
    const dialects = dialectsOf(location.replace(/(\.\w+)\?.*$/, '$1'));
    const source = new Source(location, found, dialects, this.generated.charge);
    source.siblings = this;
    return source.isTooLarge ? null : source;
  }

  /** Bundlers list an original by its path from the map, or by a URL of their own. Either has the name of the file. */
  sourceAt(location: string): Source | undefined {
    const name = location.slice(Math.max(location.lastIndexOf('/'), location.lastIndexOf('\\')) + 1);
    const isThere = ({ reference }: Listed): boolean =>
      !!reference?.includes(name) && isAt(this.locationOf(reference), location);
    return this.opened(cached(this.byLocation, location, () => this.listed.find(isThere)));
  }

  /** The index of the last segment that starts at or before an offset, or -1. */
  indexAt(offset: number): number {
    return this.segments.indexFrom(offset + 1) - 1;
  }
}
