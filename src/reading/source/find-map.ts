import { cached } from '../../base/collections';
import { Failure, NO_SOURCE } from '../../base/failure';
import { noteIfStackIsFull } from '../../base/passing-faults';
import { isInline, jsonIn, lookalikeUrlIn, mapUrlAtEnd, MARKER } from '../parsing/map-comment';
import type { Outline } from '../parsing/outline';
import { offsetsOfWord } from '../tree/tokens';
import { host } from './current-host';
import type { Source } from './source';
import { SourceMap } from './source-map';

/** The parser found the comment, so one inside a string is no decoy. One with code after it is left from another file. */
function urlByParsing(source: Source): string | undefined {
  const { text } = source;
  const startsComment = (offset: number): boolean =>
    /\/[/*][#@]\s*$/.test(text.slice(Math.max(0, offset - 20), offset));
  const mentions = offsetsOfWord(text, MARKER.slice(0, -1)).filter(startsComment);
  const near = mentions.length > 0 ? source.around(mentions.map((offset) => [offset, offset])).outline : undefined;
  const comment = near?.mapComment;
  if (!comment) return undefined;
  const hasCodeAfter = ({ calls }: Outline): boolean => calls.count(comment.start, Infinity) > 0;
  if (hasCodeAfter(near) || hasCodeAfter(source.around([[comment.start, text.length]]).outline)) return undefined;
  return comment.url;
}

function urlInComment(source: Source): string | undefined {
  // A search from the end is quick only where it succeeds.
  if (!source.text.includes(MARKER)) return undefined;
  return (mapUrlAtEnd(source.text) ?? urlByParsing(source)) || undefined;
}

/** The JSON of the map that a script names, and where that is. An inline map has no location. */
export function mapTextOf(
  { text, content, location: script }: Pick<Source, 'text' | 'content' | 'location'>,
  url: string,
): { json: string | Failure; location?: string } {
  if (isInline(url)) return { json: jsonIn(url, host().decodeBase64) };
  const location = host().resolve(url, content.finalUrl ?? script);
  // source-map-support takes the last thing in the file that looks like such a comment.
  const isRetrievable = content.stored && text.startsWith(url, text.lastIndexOf(MARKER) + MARKER.length);
  const file = isRetrievable ? host().readMap(location, script, url) : host().read(location, script);
  if (file instanceof Failure) return { json: file, location };
  // A minified call may agree with the map of the next build, whose original says something else.
  return { json: content.isReplaced ? NO_SOURCE : file.text, location };
}

function namedMap(source: Source, url: string): SourceMap | Failure {
  const { json, location } = mapTextOf(source, url);
  return json instanceof Failure ? (givenMap(source) ?? json) : new SourceMap(json, location, source);
}

/** The own handler of source-map-support would answer with the map that a comment in a string names, or wait for ever if that is a pipe. */
function givenMap(source: Source): SourceMap | undefined {
  const { text, location, isScript, content } = source;
  if (!isScript || !content.stored) return undefined;
  const url = lookalikeUrlIn(text);
  const given = isInline(url) ? undefined : host().givenMap(location, url && host().resolve(url, location));
  return given && new SourceMap(given.json, host().resolve(given.url, location), source);
}

function loadMap(source: Source): SourceMap | Failure | undefined {
  const { mapJson, mapUrl = mapJson ? undefined : urlInComment(source), hiddenMapUrl } = source.content;
  try {
    if (mapJson) return new SourceMap(mapJson, undefined, source);
    if (mapUrl !== undefined) return namedMap(source, mapUrl);
    return givenMap(source) ?? (hiddenMapUrl === undefined ? undefined : namedMap(source, hiddenMapUrl));
  } catch (error) {
    noteIfStackIsFull(error);
    return NO_SOURCE;
  }
}

const maps = new WeakMap<Source, SourceMap | Failure | undefined>();

/** The map of a source: undefined if it names none, a failure if the one it names is missing, broken or too large. */
export function mapOf({ whole: source }: Source): SourceMap | Failure | undefined {
  return cached(maps, source, () => loadMap(source));
}
