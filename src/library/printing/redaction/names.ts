// Decides which names, keys and texts stand for secrets.
import { misuse } from '../../../base/errors';
import { tagOf } from '../reflection';

export type IsListed = (key: unknown) => boolean;

/** What counts as a secret. */
export interface Rules {
  /** Whether a value is one under a key. With no value, whether a string would be. */
  hidesKey(key: unknown, ...value: [unknown?]): boolean;
  /** The same for the value of an expression. */
  hidesSource(source: string, value: unknown): boolean;
  /** Strings that are secrets wherever they stand. */
  strings?: readonly string[];
  /** Whether only `util.inspect` or its stand-in will print the values, so that no `toJSON` need be called. */
  isInspectedOnly?: boolean;
}

export const REDACTED: string = '[redacted]';

// These are strings, since the engine builds the Unicode tables for a literal while it loads the library.
const NAME = '#?[\\p{ID_Continue}$]+';
/** A string that can hide no code, even if a quote in a comment has put the pairs out of step. */
const PLAIN_STRING = '([\'"`])[\\p{ID_Continue} .-]*\\1';
const everywhere = (pattern: string): RegExp => new RegExp(pattern, 'gu');

/** It keeps nothing of the caller's: neither the array nor a regular expression, whose `lastIndex` a test may move. */
export function matcherOf(entries: readonly unknown[]): IsListed {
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

/** The names and the quoted keys in the text of an expression. `after` is the code that follows a name. */
export function wordsIn(source: string): { word: string; after: string }[] {
  const quoted = ["'", '"', '`'].flatMap((quote) => source.split(quote).slice(1, -1));
  const code = source.replace(everywhere(PLAIN_STRING), ' ');
  return [
    ...quoted.map((word) => ({ word, after: '' })),
    ...Array.from(code.matchAll(everywhere(NAME)), ({ 0: word, index }) => ({
      word,
      after: code.slice(index + word.length),
    })),
  ];
}

export function listedRules(isListed: IsListed): Rules {
  return {
    hidesKey: (key) => isListed(key),
    hidesSource: (source) => wordsIn(source).some(({ word }) => isListed(word)),
  };
}
