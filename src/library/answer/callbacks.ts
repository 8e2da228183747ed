// Names the element that a built-in array or Map method hands to its callback.
import { TAKES_CALLBACK } from '../../reading/tree/known-names';
import { elementAt } from '../../reading/tree/member';
import { append, select } from '../../reading/calls/select';
import type { Value } from '../../reading/calls/value';
import type { Call, Slot } from './invocation';

/** Reads no property, so that no getter or trap runs. */
function kindOf(collection: unknown): 'array' | 'map' | undefined {
  try {
    if (Array.isArray(collection) || ArrayBuffer.isView(collection)) return 'array';
    Map.prototype.has.call(collection, undefined);
    return 'map';
  } catch {
    return undefined;
  }
}

function literalOf(key: unknown): string | undefined {
  if (typeof key === 'string') return JSON.stringify(key);
  if (typeof key === 'bigint') return `${key}n`;
  return typeof key === 'symbol' || Object(key) === key ? undefined : String(key);
}

function entryOf(map: Value, key: unknown): Value | undefined {
  const literal = literalOf(key);
  return literal === undefined ? undefined : append(map, { key: 'get', text: `.get(${literal})` });
}

/** The slots for the values that `method`, called as in `call`, passed to its callback. */
export function callbackSlots(method: string, call: Call, values: ArrayLike<unknown>): Slot[] | undefined {
  const { receiver } = call;
  const leading = !TAKES_CALLBACK.test(method) ? undefined : method.startsWith('reduce') ? [undefined] : [];
  if (!leading || !receiver || receiver.text === 'super' || values.length !== leading.length + 3) return undefined;
  const key = values[leading.length + 1];
  const kind = kindOf(values[leading.length + 2]);
  if (kind === 'map') return [entryOf(receiver, key), undefined, receiver];
  if (kind !== 'array' || typeof key !== 'number') return undefined;
  return [...leading, select(receiver, elementAt(key)), undefined, receiver];
}
