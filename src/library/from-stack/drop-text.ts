// Lets a site outlive the text of its script. Its links, which hold the answers, are small.
import { Lines } from '../../reading/tree/lines';
import type { Call } from '../answer/invocation';
import type { SiteCall, Site } from './site';

const FROM_TEXT = ['found', 'ownership'] as const;

function coordinatesWithin(
  start: number,
  first: ReturnType<Call['coordinatesOf']>,
  lines: Lines,
): Call['coordinatesOf'] {
  return (offset) => {
    const { line, column } = lines.positionOf(offset - start);
    return { line: first.line + line, column: column + (line === 0 ? first.column : 1) };
  };
}

function coordinatesIn({ source, call: { row } }: SiteCall): Call['coordinatesOf'] {
  return coordinatesWithin(
    row.start,
    source.coordinatesOf(row.start),
    new Lines(source.text.slice(row.start, row.end)),
  );
}

/**
 * `argname(0)` then answers from the links, and a first `argsByName()` reads the site again. Says whether the site can be
 * kept.
 */
export function dropText(site: Site, readAgain: () => Site): boolean {
  if (site.isInWrapper) return false;
  // Reading `found` through an earlier getter would bring the text back.
  const found = Object.getOwnPropertyDescriptor(site, 'found')?.value as SiteCall | undefined;
  if (found) site.coordinatesOf = coordinatesIn(found);
  let again: Site | undefined;
  for (const key of FROM_TEXT) {
    Reflect.defineProperty(site, key, { get: () => (again ??= readAgain())[key], configurable: true });
  }
  return true;
}
