// Secrets inside strings: the fields of a URL or of a raw HTTP head, and a string that is hidden elsewhere.
import { isObject } from '../reflection';
import { REDACTED, type IsSecret } from './names';

/** A shorter string, such as `admin` or `true`, stands in too many places that are no secret. */
const SHORTEST = 6;
/** How much of a hidden object is read for its strings. */
const [MOST_MEMBERS, DEEPEST] = [100, 3];

/** Each has the text before a value, with the name in it, and then the value. */
const FIELDS: readonly RegExp[] = [
  // `?token=…`, `#token=…`, and the same in a form's body, a cookie, a connection string or a `.env` file.
  /((?:^|[?&#\n]|; ?)([^\s=?&#;]{1,100})=)("[^"\n]*"|[^\s&#;]+)/g,
  // A line of an HTTP head.
  /((?:^|\n)([\w-]{1,100}):[ \t]+)([^\r\n]+)/g,
  // A string in JSON.
  /([{,]\s*"([^"\\\n]{1,100})"\s*:\s*")((?:[^"\\\n]|\\.){1,10000})/g,
];
const USER_INFO = /:\/\/([^\s/?#:@]{0,200})(?::([^\s/?#]{1,2000}))?@/g;

function decoded(text: string): string {
  return text.includes('%') || text.includes('+') ? new URLSearchParams(`=${text}`).get('')! : text;
}

/** The secrets of one line or failure. */
export class Secrets {
  readonly isKey: IsSecret;
  private readonly strings = new Set<string>();
  private longestFirst?: string[];
  /** A long text is searched, and then copied. */
  private last?: [text: string, withoutFields: string];

  constructor(isKey: IsSecret) {
    this.isKey = isKey;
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
        if (!this.isKey(member)) this.add(member, depth + 1);
      }
    } catch {
      // A proxy.
    }
  }

  /** A text without the values of its secret fields, which it takes note of. */
  withoutFields(text: string): string {
    if (text !== this.last?.[0]) this.last = [text, this.hideFields(text)];
    return this.last[1];
  }

  private hideFields(text: string, depth: number = 0): string {
    const verdicts = new Map<string, boolean>();
    const isSecretName = (name: string): boolean => {
      // A form spells a nested key as `user[password]`.
      if (!verdicts.has(name)) verdicts.set(name, decoded(name).split(/[[\]]/).some(this.isKey));
      return verdicts.get(name)!;
    };
    const hidden = (name: string, value: string): string => {
      if (value !== '' && isSecretName(name)) {
        for (const form of [value, decoded(value)]) this.add(form);
        return REDACTED;
      }
      // `?next=/cb?token=…`
      if (depth > 1 || !/=|%3D/i.test(value)) return value;
      const [plain, kept] = [decoded(value), this.hideFields(decoded(value), depth + 1)];
      return kept === plain ? value : plain === value ? kept : REDACTED;
    };
    return FIELDS.reduce(
      (kept, field) => kept.replace(field, (_all, lead, name, value) => lead + hidden(name, value)),
      text.replace(USER_INFO, (_all, user, password) => {
        const rest = password === undefined ? '' : `:${hidden('password', password)}`;
        return `://${hidden('username', user)}${rest}@`;
      }),
    );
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
