import type { Options } from '../../base/types';
import type { Value } from '../../reading/calls/value';
import { valuesOf } from '../answer/labels';
import { askForLabel } from '../api/ask';
import { checkValues, NO_OPTIONS } from '../api/options';
import { existingState } from '../from-marks/state';
import { isError } from '../printing/reflection';

type Fields = Record<string, unknown>;

const LONGEST_KEY = 60;
const OF_LOGGERS = /^(level|time|timestamp|msg|message)$/;

function firstKey(key: string): string {
  return OF_LOGGERS.test(key) ? `${key}_` : key;
}

/** The keys under which a value goes, by how it was written. */
function keysOf({ text, kind, path }: Value): string[] | undefined {
  if (kind === 'literal' || kind === 'array' || kind === 'object') return undefined;
  const isOfNames = path?.rootIsName && path.steps.every((step) => step.text.startsWith('.'));
  const names = isOfNames ? [path.root, ...path.steps.map(({ key }) => key!.replace('#', ''))] : [text];
  const [first, ...rest] = names.length > 1 && names[0] === 'this' ? names.slice(1) : names;
  return isOfNames || (text.length <= LONGEST_KEY && !text.includes('\n')) ? [firstKey(first!), ...rest] : undefined;
}

function shown(value: unknown, written: Value | undefined, key: string = ''): unknown {
  const text = written && written.kind !== 'literal' ? written.text : '';
  return existingState()?.redaction?.hidden(value, text, key) ?? value;
}

/** Undefined if a getter throws. */
function membersOf(literal: object, { entries = [] }: Value): [string, unknown][] | undefined {
  try {
    return Object.entries(literal).map(([key, value]) => [
      firstKey(key),
      shown(value, entries.findLast((entry) => entry.key === key)?.value, key),
    ]);
  } catch {
    return undefined;
  }
}

function entryOf(values: readonly unknown[], written: readonly (Value | undefined)[]): ReturnType<typeof logEntry> {
  const fields: Fields = {};
  const nests = new Set<unknown>();
  const messageAt = values.findIndex(
    (value, at) => typeof value === 'string' && (at === 0 || (at === 1 && written[0]?.kind === 'object')),
  );
  const errorAt = values.findIndex(isError);
  const isFree = (holder: Fields, key: string): boolean =>
    !Object.hasOwn(holder, key) && !(holder === fields && key === 'err' && errorAt >= 0);
  // Not an assignment, since a key may be `__proto__`.
  const define = (holder: Fields, key: string, value: unknown): Fields =>
    Object.defineProperty(holder, key, { value, enumerable: true, writable: true, configurable: true });

  /** Says whether the place was free. It never lies inside a value of the program's. */
  function put([key, ...rest]: string[], value: unknown, holder: Fields = fields): boolean {
    if (!isFree(holder, key!)) {
      return rest.length > 0 && nests.has(holder[key!]) && put(rest, value, holder[key!] as Fields);
    }
    if (rest.length === 0) return !!define(holder, key!, value);
    nests.add(define(holder, key!, {})[key!]);
    return put(rest, value, holder[key!] as Fields);
  }

  values.forEach((value, at) => {
    const own = written[at];
    if (at === messageAt) return;
    if (at === errorAt) return define(fields, 'err', shown(value, own));
    const members = own?.kind === 'object' ? membersOf(value as object, own) : undefined;
    // `level` and `level_` come to one key, and a symbol to none.
    const isWhole = new Set(members?.map(([key]) => key)).size === (members && Reflect.ownKeys(value as object).length);
    if (isWhole && members!.every(([key]) => isFree(fields, key))) {
      return members!.forEach(([key, item]) => put([key], item));
    }
    const keys = own && keysOf(own);
    if (keys && put(keys, shown(value, own))) return;
    for (let key = `arg${at}`; !put([key], shown(value, own));) key += '_';
  });
  return { message: shown(values[messageAt], written[messageAt]) as string | undefined, fields };
}

/**
 * Turns the values that a logging function received into a message and nested fields, for a structured logger.
 *
 * @param values All that the running function received.
 * @example
 * function warn(...values: unknown[]) {
 *   const { message, fields } = logEntry(values);
 *   logger.warn(fields, message);
 * }
 * warn('over the limit', user.id, total - 40, error); // { user: { id: 7 }, 'total - 40': 2.5, err: error }
 */
export function logEntry(
  values: ArrayLike<unknown>,
  options: Omit<Options, 'args'> = NO_OPTIONS,
): { message: string | undefined; fields: Record<string, unknown> } {
  const asked = checkValues(values, options);
  const inquiry = askForLabel(logEntry, asked);
  inquiry.capture?.(asked.of ?? logEntry);
  const entry = entryOf(Array.from(values), valuesOf(inquiry.answer(), asked) ?? []);
  return entry;
}
