// The code behind `configure({ redact })`. Printing finds it on the shared state, and never imports it.
import { misuse } from '../../../base/errors';
import type { State } from '../../from-marks/state';
import { maskedCopy } from './copy';
import { matcherOf, namesSecret, REDACTED } from './names';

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

/** Undefined for an empty list. */
export function redactionFor(entries: unknown): State['redaction'] {
  if (!Array.isArray(entries)) throw misuse('The setting "redact" must be an array', entries);
  if (entries.length === 0) return undefined;
  const isSecret = matcherOf(entries);
  return {
    show(value, source, render) {
      if (namesSecret(source, isSecret)) return REDACTED;
      const marker = newMarker();
      const copy = maskedCopy(value, { isSecret, marker, safe: new WeakSet([marker]) });
      return copy === marker ? REDACTED : render(copy);
    },
    mask(value, source) {
      if (namesSecret(source, isSecret)) return REDACTED;
      // A string, since a runner may send the error to another process before it prints it.
      return maskedCopy(value, { isSecret, marker: REDACTED, safe: new WeakSet() });
    },
  };
}
