// Decides which names, keys and texts stand for secrets.
import { misuse } from '../../../base/errors';
import { tagOf } from '../reflection';

export type IsSecret = (key: unknown) => boolean;

export const REDACTED: string = '[redacted]';

// These are strings, since the engine builds the Unicode tables for a literal while it loads the library.
const NAME = '#?[\\p{ID_Continue}$]+';
/** A string that can hide no code, even if a quote in a comment has put the pairs out of step. */
const PLAIN_STRING = '([\'"`])[\\p{ID_Continue} .-]*\\1';
const KEY = '(?<![\\p{ID_Continue}$-])([\\p{ID_Continue}$-]+)';
/** In a rendered value, what follows a key, or the first of a pair, if its value is not masked yet. */
const BEFORE_VALUE = /(?:['"\])]*\s*(?::|=>|=(?!>))|',)(?!\s*['"]?\[redacted\])/;
// eslint-disable-next-line no-control-regex -- an inspector may colour its text unasked
const COLOR = /\x1b\[[\d;]*m/g;

const everywhere = (pattern: string): RegExp => new RegExp(pattern, 'gu');

/** It keeps nothing of the caller's: neither the array nor a regular expression, whose `lastIndex` a test may move. */
export function matcherOf(entries: readonly unknown[]): IsSecret {
  const names = new Set<string>();
  const patterns: RegExp[] = [];
  for (const entry of entries) {
    if (typeof entry === 'string' && entry !== '') names.add(entry.toLowerCase());
    else if (tagOf(entry) === 'RegExp') {
      patterns.push(new RegExp(entry as RegExp, (entry as RegExp).flags.replace(/[gy]/g, '')));
    } else throw misuse('Each entry of "redact" must be a non-empty string or a regular expression', entry);
  }
  const matches = (name: string): boolean =>
    names.has(name.toLowerCase()) || patterns.some((pattern) => pattern.test(name));
  return (key) => {
    const name = typeof key === 'symbol' ? key.description : typeof key === 'number' ? String(key) : key;
    return typeof name === 'string' && (matches(name) || (name.startsWith('#') && matches(name.slice(1))));
  };
}

/** Whether the text of an expression holds a secret's name, or its key in quotes. */
export function namesSecret(source: string, isSecret: IsSecret): boolean {
  const quoted = ["'", '"', '`'].flatMap((quote) => source.split(quote).slice(1, -1));
  const names = source.replace(everywhere(PLAIN_STRING), ' ').match(everywhere(NAME)) ?? [];
  return quoted.some(isSecret) || names.some(isSecret);
}

/** Whether a text that other code has rendered holds something like `password: …` or `token=…`. */
export function showsSecret(rendering: string, isSecret: IsSecret): boolean {
  for (const [, key] of rendering.replace(COLOR, '').matchAll(everywhere(KEY + BEFORE_VALUE.source))) {
    if (isSecret(key)) return true;
  }
  return false;
}
