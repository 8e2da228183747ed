import { Failure, NO_SOURCE } from '../../base/failure';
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
function urlByParsing({ outline: { mapComment, calls } }: Source): string | undefined {
  if (!mapComment || calls.count(mapComment.start, Infinity) > 0) return undefined;
  return mapComment.content.slice(mapComment.content.indexOf('=') + 1);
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

function loadMap(source: Source): SourceMap | Failure | undefined {
  const url = source.content.mapUrl ?? urlInComment(source);
  if (url === undefined) return undefined;
  try {
    if (/^data:/i.test(url)) return new SourceMap(decodeDataUrl(url), undefined, source);
    const location = host().resolve(url, source.content.finalUrl ?? source.location);
    // source-map-support takes the last thing in the file that looks like such a comment.
    const isLastMention = source.text.startsWith(url, source.text.lastIndexOf(MARKER) + MARKER.length);
    const isRetrievable = source.content.stored && isLastMention;
    const file = isRetrievable
      ? host().readMap(location, source.location, url)
      : host().read(location, source.location);
    return file instanceof Failure ? file : new SourceMap(file.text, location, source);
  } catch {
    return NO_SOURCE;
  }
}

const maps = new WeakMap<Source, SourceMap | Failure | undefined>();

/** The map of a source: undefined if it names none, a failure if the one it names is missing, broken or too large. */
export function mapOf({ whole: source }: Source): SourceMap | Failure | undefined {
  if (!maps.has(source)) maps.set(source, loadMap(source));
  return maps.get(source);
}
