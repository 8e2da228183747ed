import { ArgnameError, misuse } from '../../base/errors';
import { existingState, sharedState } from '../from-marks/state';
import { redactorFor } from '../printing/redaction/redaction';
import { engine } from './engine';

/**
 * Forgets every script, map and call site that has been read, which frees their memory. Answers stay right without
 * this: a reloaded module is read afresh.
 *
 * @example
 * clearCache();
 */
export function clearCache(): void {
  engine()?.forgetAll();
}

/**
 * Changes the settings that are given, for this thread.
 *
 * @example
 * configure({ enabled: process.env.NODE_ENV !== 'production' });
 * configure({ redact: ['password', /token/i] });
 */
export function configure(changes: {
  /** `false` makes every label answer `'disabled'` at no cost, so that no source reaches a log through them. */
  enabled?: boolean;
  /** `false` never opens the in-process inspector. */
  inspector?: boolean;
  /**
   * The names and keys whose values are printed as `[redacted]`. A string matches a whole name in any letter case.
   * The list replaces the one before. The values under a failed assertion hide the usual secrets too, unless this is `false`.
   */
  redact?: readonly (string | RegExp)[] | false;
}): void {
  if (typeof changes !== 'object' || changes === null) throw misuse('configure takes an object', changes);
  for (const [key, value] of Object.entries(changes)) {
    if (key === 'redact') continue;
    if (key !== 'enabled' && key !== 'inspector') {
      throw new ArgnameError(
        'misuse',
        `The settings are "enabled", "inspector" and "redact", got ${JSON.stringify(key)}.`,
      );
    }
    if (value !== undefined && typeof value !== 'boolean') {
      throw misuse(`The setting "${key}" must be true or false`, value);
    }
  }
  // This checks the list, so it comes before any change.
  const redaction = changes.redact === undefined || changes.redact === false ? undefined : redactorFor(changes.redact);
  // Shared, since a bundle with the plugin and a package outside it have a copy of the library each.
  const state = changes.enabled === false || changes.redact === false || redaction ? sharedState() : existingState();
  if (state && changes.enabled !== undefined) state.isDisabled = !changes.enabled;
  if (state && changes.redact !== undefined) {
    Object.assign(state, { redaction, showsSecrets: changes.redact === false });
  }
  // What a script gave, or failed to give, depends on whether the inspector could be used.
  if (changes.inspector !== undefined && engine()?.allowInspector(changes.inspector)) clearCache();
}
