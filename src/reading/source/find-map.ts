import { Failure, NO_SOURCE } from '../../base/failure';
import { noteIfStackIsFull } from '../../base/passing-faults';
import type { Outline } from '../parsing/outline';
import { offsetsOfWord } from '../tree/tokens';
import { host } from './current-host';
import type { Source } from './source';
import { SourceMap } from './source-map';

const MARKER = 'sourceMappingURL=';

/** The usual case needs no parse: nothing that could close a string or a comment follows the last mention. */
function urlAtEnd(text: string, mention: number): string | undefined {
  const startsLine = /(^|\n)\/\/[#@] ?$/.test(text.slice(Math.max(0, mention - 5), mention));
  const [url = '', ...later] = text.slice(mention + MARKER.length).split('\n');
  // A test runner closes the function that it wraps a module in.
  const isLast = later.every((line) => /^[\s});]*$/.test(line) || line.startsWith('//#'));
  return startsLine && isLast && ![url, ...later].some((line) => /['"`]|\*\//.test(line)) ? url : undefined;
}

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
  return comment.content.slice(comment.content.indexOf('=') + 1);
}

function urlInComment(source: Source): string | undefined {
  // A search from the end is quick only where it succeeds.
  if (!source.text.includes(MARKER)) return undefined;
  const mention = source.text.lastIndexOf(MARKER);
  return (urlAtEnd(source.text, mention) ?? urlByParsing(source))?.trim() || undefined;
}

function decodeDataUrl(url: string): string {
  const comma = url.indexOf(',');
  const data = url.slice(comma + 1);
  const decoded = data.includes('%') ? decodeURIComponent(data) : data;
  return /;base64$/i.test(url.slice(0, comma)) ? host().decodeBase64(decoded) : decoded;
}

/** The JSON of the map that a script names, and where that is. An inline map has no location. */
export function mapTextOf(
  { text, content, location: script }: Pick<Source, 'text' | 'content' | 'location'>,
  url: string,
): { json: string | Failure; location?: string } {
  if (/^data:/i.test(url)) return { json: decodeDataUrl(url) };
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

/** What source-map-support takes for the comment, also inside a string. */
const ANY_COMMENT = /\/[/*][@#]\s*sourceMappingURL=([^\s'"*]+)[\s*/]*$/gm;

/** Its own handler would answer with the map that such a comment names, or wait for ever if that is a pipe. */
function givenMap(source: Source): SourceMap | undefined {
  const { text, location, isScript, content } = source;
  if (!isScript || !content.stored) return undefined;
  const url = text.includes(MARKER) ? [...text.matchAll(ANY_COMMENT)].at(-1)?.[1] : undefined;
  const given = /^data:/.test(url ?? '') ? undefined : host().givenMap(location, url && host().resolve(url, location));
  return given && new SourceMap(given.json, host().resolve(given.url, location), source);
}

function loadMap(source: Source): SourceMap | Failure | undefined {
  const { mapUrl = urlInComment(source), hiddenMapUrl } = source.content;
  try {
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
  if (!maps.has(source)) maps.set(source, loadMap(source));
  return maps.get(source);
}
