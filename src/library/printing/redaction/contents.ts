// Reads what one object holds, as far as a printer could show it.
import { builtin, hasBuiltins } from '../../../base/builtin';
import type { AnyFunction } from '../../../base/types';
import { inspectValue } from '../inspect';
import { Limit } from '../limits';
import { chainOf, methodOf, tagOf } from '../reflection';
import type { Rules } from './names';
import type { Secrets } from './strings';

const INSPECT: symbol = /* @__PURE__ */ Symbol.for('nodejs.util.inspect.custom');
/** The methods by which an object says how it is to be printed. They can show what no key leads to. */
const VIEWS: readonly PropertyKey[] = [INSPECT, 'toJSON'];

/** One that is longer would use up the time before its first items were searched. */
const LONGEST_ARRAY = 10_000;

/** What a `Request` or a `Response` shows. It keeps these behind getters, and prints them to a string by itself. */
const OF_MESSAGE = [
  'method',
  'url',
  'status',
  'statusText',
  'headers',
  'referrer',
  'bodyUsed',
  'ok',
  'redirected',
  'type',
];

/** `util.inspect` reads these, also from a getter of the class. */
const OF_ERROR = ['message', 'cause', 'errors'];

/** A message is a `Request` or a `Response`. */
export type Kind =
  | 'Object'
  | 'Message'
  | 'Array'
  | 'Error'
  | 'Function'
  | 'String'
  | 'Map'
  | 'Set'
  | 'URL'
  | 'URLSearchParams'
  | 'Headers'
  | 'FormData';

export interface Contents {
  kind: Kind;
  properties: [key: PropertyKey, descriptor: PropertyDescriptor][];
  /** Of a collection. Those of a Set have no key. */
  entries: [key: unknown, value: unknown][];
  /** Each method in `VIEWS`, with what it gave. */
  views: [key: PropertyKey, method: AnyFunction, result: unknown][];
  /** The keys whose values follow a secret's name, as in `['token', value]` and `{ name: 'token', value }`. */
  secretItems?: Set<PropertyKey>;
  /** Whether a printer could see more of it than is listed here, so that only a copy is safe. */
  isPartial?: boolean;
}

export interface Allowance {
  /** How many more keys and entries may be read. */
  items: number;
  deadline: number;
}

function kindOf(value: object, tag: string): Kind {
  if (Array.isArray(value)) return 'Array';
  if (typeof value === 'function') return 'Function';
  if (value instanceof Error) return 'Error';
  if (value instanceof Map) return 'Map';
  if (value instanceof Set) return 'Set';
  if (tag === 'Request' || tag === 'Response') return 'Message';
  return /^(Error|Map|Set|String|URL|URLSearchParams|Headers|FormData)$/.test(tag) ? (tag as Kind) : 'Object';
}

function spend(allowance: Allowance, items: number): void {
  if (items > allowance.items || Date.now() > allowance.deadline) throw new RangeError('too large to search');
  allowance.items -= items;
}

function entriesOf(value: object, kind: Kind, allowance: Allowance): Contents['entries'] {
  // The built-in methods, since a subclass may leave entries out of its own.
  if (kind === 'Map') {
    spend(allowance, Reflect.get(Map.prototype, 'size', value));
    return [...Map.prototype.entries.call(value)];
  }
  if (kind === 'Set') {
    spend(allowance, Reflect.get(Set.prototype, 'size', value));
    return Array.from(Set.prototype.values.call(value), (item) => [undefined, item]);
  }
  return [];
}

/** `util.inspect` sees a proxy's target, whatever its traps say. */
function isProxy(value: object): boolean {
  return hasBuiltins() && builtin('util').types.isProxy(value);
}

/** Keys such as `get password()` on a class, through which a reader of the object gets a private field. */
function inheritedSecrets(value: object, rules: Rules): Contents['properties'] {
  // The last link is `Object.prototype`, of whichever realm, unless it has no methods.
  const prototypes = chainOf(value).filter((link) => link !== value && !Object.hasOwn(link, 'isPrototypeOf'));
  return prototypes
    .flatMap((link) => Reflect.ownKeys(link).filter((key) => rules.hidesKey(key)))
    .filter((key) => !Object.hasOwn(value, key) && !methodOf(value, key))
    .map((key) => [key, { enumerable: false }]);
}

function secretItemsOf({ properties }: Contents, length: number, rules: Rules): Set<PropertyKey> | undefined {
  const items = properties.filter(([key], index) => key === String(index)).map(([, { value }]) => value as unknown);
  const isNameAt = (index: number): boolean => index % 2 === 1 || typeof items[index] === 'string';
  if (length % 2 === 1 || !items.every((_item, index) => isNameAt(index))) return undefined;
  return new Set(
    items.flatMap((item, index) =>
      index % 2 === 0 && rules.hidesKey(item, items[index + 1]) ? String(index + 1) : [],
    ),
  );
}

/** Calls an inspector as `util.inspect` does, but with an end to its time. */
function viewOf(value: object, key: PropertyKey, method: AnyFunction, allowance: Allowance): unknown {
  const stylize = (text: string): string => (spend(allowance, 0), text);
  const args =
    key === INSPECT ? [Limit.Depth, { depth: Limit.Depth, colors: false, stylize }, builtin('util').inspect] : [''];
  return Reflect.apply(method, value, args);
}

/** Throws if the object cannot be searched, or holds a secret that no copy could leave out. */
export function contentsOf(value: object, secrets: Secrets, allowance: Allowance): Contents {
  const { rules } = secrets;
  spend(allowance, 0);
  const tag = tagOf(value);
  const kind = kindOf(value, tag);
  const contents: Contents = { kind, properties: [], entries: [], views: [] };

  // Only the engine can look into these, or list the keys of a typed array without each index.
  if (ArrayBuffer.isView(value) || /^(Promise|WeakRef|(Map|Set|URLSearchParams|Headers) Iterator)$/.test(tag)) {
    const rendering = inspectValue(value, false, Limit.Characters);
    const isCut = hasBuiltins() && !ArrayBuffer.isView(value) && /\[[A-Z]\w*\]|\.\.\. \d+ more item/.test(rendering);
    // The first of a pair is read as a key.
    const fields = rendering.replaceAll("',", "':");
    if (isCut || secrets.cleaned(fields) !== fields) throw new RangeError('may hold a secret');
    return contents;
  }
  // Their own keys are the runtime's, and repeat the entries.
  if (kind === 'String') return { ...contents, entries: [[undefined, String.prototype.valueOf.call(value)]] };
  if (kind === 'URL') return { ...contents, entries: [[undefined, (value as URL).href]] };
  if (/^(URLSearchParams|Headers|FormData)$/.test(kind)) {
    for (const entry of value as Headers) {
      spend(allowance, 1);
      contents.entries.push(entry);
    }
    return contents;
  }

  contents.entries = entriesOf(value, kind, allowance);
  // No more of a long array is printed than its start.
  const isLong = Array.isArray(value) && value.length > Math.max(Math.min(allowance.items, LONGEST_ARRAY), Limit.Items);
  const start = isLong ? Array.from({ length: Limit.Items }, (_, index) => String(index)) : undefined;
  const keys = start ?? (kind === 'Function' || kind === 'Message' ? Object.keys(value) : Reflect.ownKeys(value));
  // They have been listed, so they count even if they are too many.
  allowance.items -= keys.length;
  spend(allowance, 0);
  for (const key of keys) {
    const descriptor = Object.getOwnPropertyDescriptor(value, key);
    if (descriptor && !(kind === 'Array' && key === 'length')) contents.properties.push([key, descriptor]);
  }
  const shown = kind === 'Message' ? OF_MESSAGE : kind === 'Error' ? OF_ERROR : [];
  for (const key of shown.filter((each) => each in value && !keys.includes(each))) {
    contents.properties.push([key, { value: Reflect.get(value, key), enumerable: kind === 'Message' }]);
  }
  if (kind === 'Array') contents.secretItems = secretItemsOf(contents, (value as unknown[]).length, rules);
  // A cookie, or a header in a HAR file.
  else if (contents.properties.some(([key, { value }]) => (key === 'name' || key === 'key') && rules.hidesKey(value))) {
    contents.secretItems = new Set(['value']);
  }
  contents.isPartial = isLong || isProxy(value);
  if (kind === 'Object' || kind === 'Error') contents.properties.push(...inheritedSecrets(value, rules));

  for (const key of VIEWS) {
    if (key === INSPECT ? !hasBuiltins() : rules.isInspectedOnly) continue;
    const method: unknown = Reflect.get(value, key);
    if (typeof method !== 'function') continue;
    try {
      contents.views.push([key, method as AnyFunction, viewOf(value, key, method as AnyFunction, allowance)]);
    } catch {
      // It may work for a printer, so the copy must watch over it.
      contents.views.push([key, method as AnyFunction, undefined]);
      contents.isPartial = true;
    }
  }
  return contents;
}

/** A getter may give a string. */
export function isSecretAt(
  { secretItems }: Contents,
  key: PropertyKey,
  descriptor: PropertyDescriptor,
  rules: Rules,
): boolean {
  return (
    ('value' in descriptor ? rules.hidesKey(key, descriptor.value) : rules.hidesKey(key)) || !!secretItems?.has(key)
  );
}
