// Secrets inside strings: all that follows a secret's name, the password of a URL, and a string that is hidden elsewhere.
import { isObject } from '../reflection';
import { REDACTED, type Rules } from './names';

/** A shorter string, such as `admin` or `true`, stands in too many places that are no secret. */
const SHORTEST = 6;
/** How much of what is hidden is read for its strings. */
const [MOST_MEMBERS, DEEPEST, LONGEST_NOTED] = [100, 3, 2000];

/** These are read as what they stand for: `%3D` as `=`, and any other escape or colour as space. */
// eslint-disable-next-line no-control-regex -- an inspector may colour its text unasked
const ESCAPE = /%(?:25)*(3[ad])|%(?:25)*[\da-f]{2}|\\[nrt]|\x1b\[[\d;]*m/gi;
/** A quoted key or a word before `=` or `:`, as a string, since the engine builds Unicode tables for a literal while it loads. */
const FIELD =
  '(?:(?<=["\'])([^"\'\\\\\\n=:]{1,100})(?=\\\\*["\'])|(?<![\\p{ID_Continue}$-])-*([\\p{ID_Continue}$][\\p{ID_Continue}$-]*))' +
  '[\\s"\'\\\\\\])]*(?:=>?|:)\\s*';
const MASKED = /^[\s'"]*\[redacted\]/;
const FIRST_WORD = /^[\s"'\\[{]*([^\s"'\\&#;,\]}]*)/;
/** The password of a URL, which is no port. */
const PASSWORD = /(:\/\/[^\s/?#:[]{0,200}:)(?!\d+(?:[\s/"',]|$))(.{1,500}?(?:@[^\s/@]{0,200})*)@/g;

/** The secrets of one line or failure. */
export class Secrets {
  readonly rules: Rules;
  private readonly strings = new Set<string>();
  private longestFirst?: string[];
  /** A long text is searched, and then copied. */
  private last?: [text: string, withoutFields: string];

  constructor(rules: Rules) {
    this.rules = rules;
    for (const text of rules.strings ?? []) this.add(text);
  }

  get isEmpty(): boolean {
    return this.strings.size === 0;
  }

  /** Takes note of a value that is hidden. */
  add(value: unknown, depth: number = 0): void {
    if (typeof value === 'string' && value.length >= SHORTEST && !REDACTED.includes(value)) {
      this.strings.add(value);
      this.longestFirst = undefined;
    }
    if (!isObject(value) || depth === DEEPEST || ArrayBuffer.isView(value)) return;
    try {
      // An instance, such as a socket under `session`, is full of strings that are no secret.
      const isPlain = Object.getPrototypeOf(Object.getPrototypeOf(value) ?? Object.prototype) === null;
      const keys = Array.isArray(value) ? Array.prototype.keys.call(value) : isPlain ? Object.keys(value) : [];
      let left = MOST_MEMBERS >> (2 * depth);
      for (const key of keys) {
        if (left-- === 0) break;
        // Node keeps a header as `['Authorization', value]`.
        const member: unknown = Object.getOwnPropertyDescriptor(value, key)?.value;
        if (!this.rules.hidesKey(member)) this.add(member, depth + 1);
      }
    } catch {
      // A proxy.
    }
  }

  /** A text without what follows a secret's name, which it takes note of. */
  withoutFields(text: string): string {
    if (text !== this.last?.[0]) this.last = [text, this.hideFields(text)];
    return this.last[1];
  }

  private hideFields(whole: string): string {
    if (!/[=:%]/.test(whole)) return whole;
    const text = whole.replace(PASSWORD, (_all, lead, password) => (this.add(password), `${lead}${REDACTED}@`));
    const plain = text.replace(ESCAPE, (escape, sign) => (sign ? '=' : '').padStart(escape.length));
    let kept: string | undefined;
    for (const { 0: field, 1: quoted, 2: word, index } of plain.matchAll(new RegExp(FIELD, 'gu'))) {
      const end = index + field.length;
      const names = quoted === undefined ? [word] : [quoted, quoted.split(/[\s.[\]]/).findLast(Boolean)];
      const next = names.some((name) => this.rules.hidesKey(name)) ? text.slice(end, end + LONGEST_NOTED) : '';
      if (next === '' || MASKED.test(next)) continue;
      for (const secret of [next, FIRST_WORD.exec(next)![1]]) this.add(secret);
      kept ??= text.slice(0, end) + REDACTED;
      if (this.strings.size > MOST_MEMBERS) break;
    }
    return kept ?? text;
  }

  /** A text without the strings that are hidden elsewhere. */
  withoutCopies(text: string): string {
    if (text.length < SHORTEST) return text;
    this.longestFirst ??= [...this.strings].sort((a, b) => b.length - a.length);
    return this.longestFirst.reduce((kept, secret) => kept.replaceAll(secret, REDACTED), text);
  }

  cleaned(text: string): string {
    return this.withoutCopies(this.withoutFields(text));
  }
}
