// Copies a value without its secrets. Whatever leads to none is shared with the original.
import { Limit } from '../limits';
import { isObject } from '../reflection';
import { isSecretAt, type Contents } from './contents';
import { REDACTED } from './names';
import { flagCopies, search, type Finding, type Findings } from './search';
import type { Secrets } from './strings';

export interface Masking {
  secrets: Secrets;
  /** What stands for a secret. */
  marker: unknown;
  /** The copies that have been made. */
  safe: WeakSet<object>;
}

function define(object: object, key: PropertyKey, value: unknown, enumerable: boolean = false): void {
  Reflect.defineProperty(object, key, { value, enumerable, writable: true, configurable: true });
}

/** These hold only strings and files, so their copies are whole at once. */
function maskedFields(fields: URLSearchParams | Headers | FormData, { entries }: Contents, secrets: Secrets): object {
  for (const [key, value] of entries) {
    const kept = typeof value === 'string' ? secrets.cleaned(value) : value;
    fields.append(secrets.cleaned(key as string), secrets.rules.hidesKey(key, value) ? REDACTED : (kept as string));
  }
  return fields;
}

/** An object of the same kind and class, to be filled once all the copies exist. */
function blankFor(original: object, contents: Contents, secrets: Secrets): object {
  const like = (blank: object): object => Object.setPrototypeOf(blank, Object.getPrototypeOf(original));
  switch (contents.kind) {
    case 'URL':
      return new URL(secrets.cleaned((original as URL).href));
    case 'String':
      return Object(secrets.cleaned(contents.entries[0]![1] as string));
    case 'Message':
      // The methods of its own class would throw on a copy.
      return new (Object.defineProperty(class {}, 'name', { value: original.constructor.name }))();
    case 'URLSearchParams':
    case 'Headers':
    case 'FormData':
      return maskedFields(new globalThis[contents.kind](), contents, secrets);
    case 'Array':
      return like(new Array((original as unknown[]).length));
    case 'Map':
      return like(new Map());
    case 'Set':
      return like(new Set());
    case 'Function':
      return Object.defineProperty(() => {}, 'name', {
        value: Object.getOwnPropertyDescriptor(original, 'name')?.value,
      });
    case 'Error': {
      // The engine may keep these behind getters that work only on the original.
      const error = new Error();
      for (const key of ['name', 'message', 'stack'] as const) {
        const text: unknown = (original as Error)[key];
        define(error, key, typeof text === 'string' ? secrets.cleaned(text) : text);
      }
      if (secrets.rules.hidesKey('message')) define(error, 'stack', `${error.name}: ${REDACTED}`);
      return like(error);
    }
    case 'Object':
      return like({});
  }
}

/** A printer that calls the copy's inspector or `toJSON` gets a masked result. */
function guardViews(original: object, copy: object, { contents, leadsToSecret }: Finding, masking: Masking): void {
  // Only the original has the private fields, but it may be asked only if its keys hold no secret.
  const receiver = leadsToSecret === 'data' ? copy : original;
  for (const [key, view] of contents!.kind === 'Message' ? [] : contents!.views) {
    define(copy, key, (...args: unknown[]): unknown => {
      try {
        const result = Reflect.apply(view, receiver, args);
        return result === original ? copy : maskedCopy(result, masking);
      } catch {
        return masking.marker;
      }
    });
  }
}

function maskedString(text: string, { secrets, marker }: Masking): unknown {
  const kept = secrets.cleaned(text);
  return kept === REDACTED && text !== REDACTED ? marker : kept;
}

/** Keys that differ only in their secrets are numbered, so that none is lost. */
function maskedKey(key: PropertyKey, secrets: Secrets, isTaken: (key: string) => boolean): PropertyKey {
  const kept = typeof key === 'string' ? secrets.cleaned(key) : key;
  let [distinct, count] = [kept as string, 1];
  while (kept !== key && isTaken(distinct) && count < Limit.Items) distinct = `${kept as string} (${++count})`;
  return distinct;
}

/** `searched` is what an earlier search of the same value has found. */
export function maskedCopy(root: unknown, masking: Masking, searched?: Findings): unknown {
  const { secrets, marker, safe } = masking;
  if (typeof root === 'string') return maskedString(root, masking);
  if (!isObject(root) || safe.has(root)) return root;
  const findings = searched ?? search(root, secrets, safe);
  flagCopies(findings, secrets);
  const copies = new Map<unknown, object>();
  for (const [original, { contents, leadsToSecret }] of findings) {
    try {
      if (contents && leadsToSecret) copies.set(original, blankFor(original as object, contents, secrets));
    } catch {
      // With no copy, it is hidden whole.
    }
  }
  const masked = (value: unknown): unknown => {
    if (typeof value === 'string') return maskedString(value, masking);
    return findings.get(value)?.leadsToSecret ? (copies.get(value) ?? marker) : value;
  };

  for (const [original, copy] of copies) {
    const finding = findings.get(original)!;
    const { kind, properties, entries } = finding.contents!;
    for (const [written, descriptor] of properties) {
      const { value, get, set, enumerable = false } = descriptor;
      const key = maskedKey(written, secrets, (other) => Object.hasOwn(copy, other));
      if (isSecretAt(finding.contents!, written, descriptor, secrets.rules)) define(copy, key, marker, enumerable);
      else if (kind === 'Error' && key === 'stack') continue;
      else if (!get && !set) define(copy, key, masked(value), enumerable);
      else if (!Object.hasOwn(copy, key)) {
        Reflect.defineProperty(copy, key, {
          // On the copy, so that it cannot work a secret into its result.
          get: get && (() => maskedCopy(get.call(copy), masking)),
          set: set && (() => {}),
          enumerable,
          configurable: true,
        });
      }
    }
    for (const [key, value] of entries) {
      const Collection = kind === 'Map' ? Map : kind === 'Set' ? Set : undefined;
      const has = (other: unknown): boolean => Collection!.prototype.has.call(copy, other);
      const distinct = (item: unknown): unknown =>
        typeof item === 'string' ? maskedKey(item, secrets, has) : masked(item);
      if (kind === 'Map') {
        Map.prototype.set.call(copy, distinct(key), secrets.rules.hidesKey(key, value) ? marker : masked(value));
      }
      if (kind === 'Set') Set.prototype.add.call(copy, distinct(value));
    }
    guardViews(original as object, copy, finding, masking);
    safe.add(copy);
  }
  return masked(root);
}
