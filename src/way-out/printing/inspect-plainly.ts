// A small stand-in for `util.inspect`, for runtimes that lack it. It writes one line, and runs no getter.

export const DEPTH: number = 4;
export const MOST_ITEMS: number = 100;
export const LONGEST_STRING: number = 10_000;
const MOST_ITEMS_IN_ALL = 2000;

function quote(text: string): string {
  const cut = text.length > LONGEST_STRING ? `... ${text.length - LONGEST_STRING} more characters` : '';
  return `'${JSON.stringify(text.slice(0, LONGEST_STRING)).slice(1, -1).replaceAll('\\"', '"').replaceAll("'", "\\'")}'${cut}`;
}

export function inspectPlainly(root: unknown): string {
  const ancestors: unknown[] = [];
  let itemsLeft = MOST_ITEMS_IN_ALL;

  function list<Item>(items: Iterable<Item>, size: number, renderItem: (item: Item) => string): string {
    const parts: string[] = [];
    for (const item of items) {
      if (parts.length === MOST_ITEMS || itemsLeft-- <= 0) break;
      parts.push(renderItem(item));
    }
    if (size > parts.length) parts.push(`... ${size - parts.length} more items`);
    return parts.length === 0 ? '' : ` ${parts.join(', ')} `;
  }

  function property(object: object, key: PropertyKey): string {
    const descriptor = Object.getOwnPropertyDescriptor(object, key);
    return descriptor?.get ? '[Getter]' : render(descriptor?.value);
  }

  function contents(value: object, name: string, tag: string): string {
    if (Array.isArray(value)) return `[${list(value.keys(), value.length, (index) => property(value, index))}]`;
    const { size, length } = (tag === 'Object' ? {} : value) as { size: number; length: number };
    if (/^(Map|URLSearchParams|Headers|FormData)$/.test(tag)) {
      const entries = tag === 'Map' ? (value as Map<unknown, unknown>) : [...(value as Headers)];
      const count = size ?? (entries as unknown[]).length;
      return `${tag}(${count}) {${list<unknown[]>(entries, count, ([key, item]) => `${render(key)} => ${render(item)}`)}}`;
    }
    if (tag === 'Set') return `Set(${size}) {${list(value as Set<unknown>, size, render)}}`;
    if (ArrayBuffer.isView(value) && length >= 0) {
      return `${name}(${length}) [${list(value as Uint8Array, length, render)}]`;
    }
    const keys = Reflect.ownKeys(value);
    const listed = keys.filter((key) => Object.prototype.propertyIsEnumerable.call(value, key));
    // Its contents are hidden: in the engine, in private fields, or under keys that are not listed.
    const mayHide = (): boolean => tag !== 'Object' || keys.length > 0 || /#\w/.test(String(value.constructor));
    if (listed.length === 0 && mayHide()) return `[${name}]`;
    const spell = (key: string | symbol): string =>
      typeof key === 'symbol' || /^[A-Za-z_$][\w$]*$/.test(key) ? String(key) : quote(key);
    const body = list(listed, listed.length, (key) => `${spell(key)}: ${property(value, key)}`);
    return `${name === 'Object' ? '' : `${name} `}{${body}}`;
  }

  function render(value: unknown): string {
    if (typeof value === 'string') return quote(value);
    if (typeof value === 'bigint') return `${value}n`;
    if (typeof value === 'function') return `[Function: ${value.name || '(anonymous)'}]`;
    if (typeof value !== 'object' || value === null) return Object.is(value, -0) ? '-0' : String(value);
    // Unlike `instanceof`, this knows the objects of another realm.
    const tag = Object.prototype.toString.call(value).slice('[object '.length, -1);
    if (tag === 'Date') return (value as Date).toJSON() ?? 'Invalid Date';
    if (tag === 'RegExp' || tag === 'Error' || value instanceof Error) return String(value);
    if (/^(URL|Number|String|Boolean)$/.test(tag)) return `[${tag}: ${value}]`;
    if (ancestors.includes(value)) return '[Circular]';
    const name: string = Object.getPrototypeOf(value)?.constructor?.name || 'Object';
    if (ancestors.length > DEPTH) return `[${name}]`;
    ancestors.push(value);
    const text = contents(value, name, tag);
    ancestors.pop();
    return text;
  }
  return render(root);
}
