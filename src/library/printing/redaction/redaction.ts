// The code behind `configure({ redact })`. Printing finds it on the shared state, and never imports it.
import { misuse } from '../../../base/errors';
import { sharedState, UNREAD, type Redaction } from '../../from-marks/state';
import { isObject } from '../reflection';
import { maskedCopy } from './copy';
import { matcherOf, namesSecret, REDACTED, type IsSecret } from './names';
import { search, type Findings } from './search';
import { Secrets } from './strings';

/** Reads `[redacted]`, with no quotes, to `util.inspect` and its stand-in, and likewise to `String` and JSON. */
function newMarker(): object {
  const text = (): string => REDACTED;
  return Object.create({
    // The stand-in shows an object with only inherited keys as its class's name in brackets.
    constructor: { name: REDACTED.slice(1, -1) },
    [Symbol.for('nodejs.util.inspect.custom')]: text,
    toString: text,
    toJSON: text,
  });
}

/** All the values are searched before any is shown, so that a string that one of them hides is hidden in all. */
function redactionAmong(values: readonly unknown[], sources: readonly string[], isKey: IsSecret): Redaction {
  const secrets = new Secrets(isKey);
  const searched = new Map<unknown, Findings>();
  values.forEach((value, index) => {
    if (namesSecret(sources[index]!, isKey)) secrets.add(value);
    else if (typeof value === 'string') secrets.withoutFields(value);
    else if (isObject(value) && !searched.has(value)) searched.set(value, search(value, secrets, new WeakSet()));
  });
  const masked = (value: unknown, source: string, marker: unknown): unknown =>
    namesSecret(source, isKey) || (source === UNREAD && !isObject(value))
      ? marker
      : maskedCopy(
          value,
          { secrets, marker, safe: new WeakSet(isObject(marker) ? [marker] : []) },
          searched.get(value),
        );
  return {
    show(value, source, render) {
      const marker = newMarker();
      const copy = masked(value, source, marker);
      return copy === marker ? REDACTED : render(copy);
    },
    // A string, since a runner may send the error to another process before it prints it.
    mask: (value, source) => masked(value, source, REDACTED),
    clean: (text) => secrets.withoutCopies(text),
  };
}

/** Undefined for an empty list. */
export function redactionFor(entries: unknown): Redaction | undefined {
  if (!Array.isArray(entries)) throw misuse('The setting "redact" must be an array', entries);
  if (entries.length === 0) return undefined;
  const isKey = matcherOf(entries);
  const redaction: Redaction = {
    show: (value, source, render) => redactionAmong([], [], isKey).show(value, source, render),
    mask: (value, source) => redactionAmong([], [], isKey).mask(value, source),
    among(values, sources, print) {
      const [state, own] = [sharedState(), redactionAmong(values, sources, isKey)];
      state.redaction = own;
      try {
        return own.clean!(print());
      } finally {
        // An inspector may have called `configure`.
        if (state.redaction === own) state.redaction = redaction;
      }
    },
  };
  return redaction;
}
