// Renders values for `dbg`.
import { builtin, hasBuiltins } from '../../base/builtin';
import { DEPTH, inspectPlainly, LONGEST_STRING, MOST_ITEMS } from './inspect-plainly';
import { escapeControls } from './text';

/** Limits on depth and items still allow a value of many megabytes. */
const LONGEST_RENDERING = 50_000;
/** Each line is indented after its label, which adds to the length. */
const MOST_LINES = 800;
/** The work allowed for each character that can be shown. An item costs its length and `WORK_FOR_AN_ITEM`. */
const WORK_FOR_A_CHARACTER = 40;
const WORK_FOR_AN_ITEM = 50;
/** For values whose items are slow to get at, such as objects with a million keys. */
const MOST_MILLISECONDS = 500;
const COLOR = '\x1b[';

/**
 * `util.inspect` has no bound of its own on objects that share members. It hands each item to `stylize`, so that can
 * count them and give up. The next try goes one level less deep, and shows what lies below as `[Object]`.
 */
function inspectValue(value: unknown, colors: boolean, longest: number): string {
  const deadline = Date.now() + MOST_MILLISECONDS;
  for (let depth = DEPTH; hasBuiltins() && depth >= 0 && Date.now() <= deadline; depth--) {
    const { inspect } = builtin('util');
    const options = { depth, maxArrayLength: MOST_ITEMS, maxStringLength: LONGEST_STRING };
    let workLeft = WORK_FOR_A_CHARACTER * longest;
    const stylize = (text: string): string => {
      workLeft -= Date.now() > deadline ? Infinity : WORK_FOR_AN_ITEM + text.length;
      if (workLeft < 0) throw new RangeError();
      return text;
    };
    try {
      const text = inspect(value, { ...options, colors: false, stylize } as object);
      // With colours, it uses a `stylize` of its own.
      if (workLeft >= 0) return colors ? inspect(value, { ...options, colors }) : text;
    } catch (error) {
      if (workLeft >= 0) throw error;
    }
  }
  return inspectPlainly(value);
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
    text = custom ? String(custom(value)) : inspectValue(value, colors, longest);
  } catch {
    return '[value could not be inspected]';
  }
  const kept = text.slice(0, longest).split('\n', MOST_LINES).join('\n');
  const extra = text.length - kept.length;
  if (extra > 0) text = `${kept}${colors ? `${COLOR}0m` : ''}... ${extra} more characters`;
  return colors || custom ? escapeAllButColors(text) : escapeControls(text);
}
