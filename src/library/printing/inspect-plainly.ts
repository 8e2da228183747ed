// A small stand-in for `util.inspect`, for runtimes that lack it. It writes one line, and runs no getter.
import { Limit } from './limits';

function quote(text: string): string {
  const extra = text.length - Limit.StringLength;
  const escaped = JSON.stringify(text.slice(0, Limit.StringLength)).slice(1, -1);
  return `'${escaped.replaceAll('\\"', '"').replaceAll("'", "\\'")}'${extra > 0 ? `... ${extra} more characters` : ''}`;
}

/** `hidden` is given the class of each object whose contents it does not list, and which `util.inspect` may show as empty. */
export function inspectPlainly(root: unknown, hidden: string[] = []): string {
  let itemsLeft: number = Limit.ItemsInAll;

  function list<Item>(items: Iterable<Item>, size: number, renderItem: (item: Item) => string): string {
    const parts: string[] = [];
    for (const item of items) {
      if (parts.length === Limit.Items || itemsLeft-- <= 0) break;
      parts.push(renderItem(item));
    }
    if (size > parts.length) parts.push(`... ${size - parts.length} more items`);
    return parts.length ? ` ${parts.join(', ')} ` : '';
  }

  function render(value: unknown, ancestors: unknown[]): string {
    if (typeof value === 'string') return quote(value);
    if (typeof value === 'bigint') return `${value}n`;
    if (typeof value === 'function') return `[Function: ${value.name || '(anonymous)'}]`;
    if (typeof value !== 'object' || value === null) return Object.is(value, -0) ? '-0' : String(value);
    // Unlike `instanceof`, this knows the objects of another realm.
    const tag = Object.prototype.toString.call(value).slice(8, -1);
    const prototype = Object.getPrototypeOf(value) ?? {};
    const name: string = prototype.constructor?.name || 'Object';
    if (tag === 'Date') return (value as Date).toJSON() ?? 'Invalid Date';
    if (/^(RegExp|Error)$/.test(tag) || value instanceof Error) return String(value);
    if (/^(URL|Number|String|Boolean)$/.test(tag)) return `[${tag}: ${value}]`;
    if (ancestors.includes(value)) return '[Circular]';
    if (ancestors.length > Limit.Depth) return (name !== 'Object' && hidden.push(name), `[${name}]`);

    const member = (item: unknown): string => render(item, [...ancestors, value]);
    const entry = ([key, item]: unknown[]): string => `${member(key)} => ${member(item)}`;
    const property = (key: PropertyKey): string => {
      const descriptor = Object.getOwnPropertyDescriptor(value, key);
      return descriptor?.get ? '[Getter]' : member(descriptor?.value);
    };
    // An array with no items may still have keys.
    if (Array.isArray(value) && (value.length || !Object.keys(value).length)) {
      return `[${list(value.keys(), value.length, property)}]`;
    }
    if (/^(Map|Set|URLSearchParams|Headers|FormData)$/.test(tag)) {
      const items = value as Set<unknown[]>;
      const size = items.size ?? [...items].length;
      // Bun writes `Headers {}`.
      if (size > 0) hidden.push(tag);
      return `${tag}(${size}) {${list(items, size, tag === 'Set' ? member : entry)}}`;
    }
    if (ArrayBuffer.isView(value) && 'length' in value) {
      const items = value as Uint8Array;
      return `${name}(${items.length}) [${list(items, items.length, member)}]`;
    }
    const keys = Reflect.ownKeys(value);
    const listed = keys.filter((key) => Object.getOwnPropertyDescriptor(value, key)?.enumerable);
    // It may have contents: in the engine, under unlisted or inherited keys, in private fields, or behind getters.
    const mayHide = (): unknown =>
      tag !== 'Object' || keys.length || Object.keys(prototype).length || /#|extends|get /.test(prototype.constructor);
    if (!listed.length && mayHide()) return (hidden.push(name), `[${name}]`);
    const spell = (key: string | symbol): string =>
      typeof key === 'string' && !/^[A-Za-z_$][\w$]*$/.test(key) ? quote(key) : String(key);
    const body = list(listed, listed.length, (key) => `${spell(key)}: ${property(key)}`);
    return `${name === 'Object' ? '' : `${name} `}{${body}}`;
  }
  return render(root, []);
}
