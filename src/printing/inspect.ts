// Renders values for `dbg`.
import { builtin, hasBuiltins } from '../platform/builtin';
import { escapeControls } from './text';

const DEPTH = 4;
const MOST_ITEMS = 100;
const LONGEST_STRING = 10_000;
/** Limits on depth and items still allow a value of many megabytes. */
const LONGEST_RENDERING = 50_000;
const COLOR = '\x1b[';

function quote(text: string): string {
  const cut = text.length > LONGEST_STRING ? `... ${text.length - LONGEST_STRING} more characters` : '';
  return `'${JSON.stringify(text.slice(0, LONGEST_STRING)).slice(1, -1).replaceAll('\\"', '"').replaceAll("'", "\\'")}'${cut}`;
}

/** A small stand-in for `util.inspect`, on one line. It runs no getter. */
export function inspectPlainly(root: unknown): string {
  const ancestors: unknown[] = [];
  let itemsLeft = 20 * MOST_ITEMS;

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

  function contents(value: object, name: string): string {
    if (Array.isArray(value)) return `[${list(value.keys(), value.length, (index) => property(value, index))}]`;
    if (value instanceof Map) {
      return `Map(${value.size}) {${list(value, value.size, ([key, item]) => `${render(key)} => ${render(item)}`)}}`;
    }
    if (value instanceof Set) return `Set(${value.size}) {${list(value, value.size, render)}}`;
    if (ArrayBuffer.isView(value) && 'length' in value) {
      const numbers = value as Uint8Array;
      return `${name}(${numbers.length}) [${list(numbers, numbers.length, render)}]`;
    }
    const keys = Object.keys(value);
    const body = list(
      keys,
      keys.length,
      (key) => `${/^[A-Za-z_$][\w$]*$/.test(key) ? key : quote(key)}: ${property(value, key)}`,
    );
    return `${name === 'Object' ? '' : `${name} `}{${body}}`;
  }

  function render(value: unknown): string {
    if (typeof value === 'string') return quote(value);
    if (typeof value === 'bigint') return `${value}n`;
    if (typeof value === 'function') return `[Function: ${value.name || '(anonymous)'}]`;
    if (typeof value !== 'object' || value === null) return Object.is(value, -0) ? '-0' : String(value);
    if (value instanceof Date) return value.toJSON() ?? 'Invalid Date';
    if (value instanceof RegExp || value instanceof Error) return String(value);
    if (ancestors.includes(value)) return '[Circular]';
    const name: string = Object.getPrototypeOf(value)?.constructor?.name || 'Object';
    if (ancestors.length > DEPTH) return `[${name}]`;
    ancestors.push(value);
    const text = contents(value, name);
    ancestors.pop();
    return text;
  }
  return render(root);
}

function inspectValue(value: unknown, colors: boolean): string {
  if (!hasBuiltins()) return inspectPlainly(value);
  return builtin('util').inspect(value, {
    colors,
    depth: DEPTH,
    maxArrayLength: MOST_ITEMS,
    maxStringLength: LONGEST_STRING,
  });
}

/** Error messages, symbols and custom inspectors reach the rendering unescaped. Only colour codes may stay. */
function escapeAllButColors(text: string): string {
  const [first, ...rest] = text.split(COLOR);
  return (
    escapeControls(first!) +
    rest.map((part) => (/^\d+m/.test(part) ? COLOR + escapeControls(part) : escapeControls(COLOR + part))).join('')
  );
}

/** Never throws, and never gives more than a terminal can take. */
export function render(
  value: unknown,
  colors: boolean,
  custom?: (value: unknown) => string,
  longest: number = LONGEST_RENDERING,
): string {
  let text: string;
  try {
    text = custom ? String(custom(value)) : inspectValue(value, colors);
  } catch {
    return '[value could not be inspected]';
  }
  const extra = text.length - longest;
  if (extra > 0) text = `${text.slice(0, longest)}${colors ? `${COLOR}0m` : ''}... ${extra} more characters`;
  return colors || custom ? escapeAllButColors(text) : escapeControls(text);
}
