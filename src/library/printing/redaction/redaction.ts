// The way into redaction. `dbg` finds it on the shared state, so that a bundle has it only with `configure` or `values`.
import { misuse } from '../../../base/errors';
import { UNREAD, type Redaction, type Redactor } from '../../from-marks/state';
import { isObject } from '../reflection';
import { maskedCopy } from './copy';
import { listedRules, matcherOf, REDACTED, type Rules } from './names';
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
export function redactionAmong(values: readonly unknown[], sources: readonly string[], rules: Rules): Redaction {
  const secrets = new Secrets(rules);
  const searched = new Map<unknown, Findings>();
  function hides(source: string, value: unknown): boolean {
    try {
      return rules.hidesSource(source, value);
    } catch {
      // A revoked proxy.
      return true;
    }
  }
  values.forEach((value, index) => {
    if (hides(sources[index]!, value)) secrets.add(value);
    else if (typeof value === 'string') secrets.withoutFields(value);
    else if (isObject(value) && !searched.has(value)) searched.set(value, search(value, secrets, new WeakSet()));
  });
  const masked = (value: unknown, source: string, marker: unknown): unknown =>
    hides(source, value) || (source === UNREAD && !isObject(value))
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
export function redactorFor(entries: unknown): Redactor | undefined {
  if (!Array.isArray(entries)) throw misuse('The setting "redact" must be an array or false', entries);
  if (entries.length === 0) return undefined;
  const isListed = matcherOf(entries);
  const rules = listedRules(isListed);
  return {
    isListed,
    hidden: (value, source, key) => ((key && isListed(key)) || rules.hidesSource(source, value) ? REDACTED : undefined),
    forValues: (values, sources) => redactionAmong(values, sources, rules),
  };
}
