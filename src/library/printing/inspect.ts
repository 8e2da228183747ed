// Renders values for `dbg`.
import { builtin, hasBuiltins } from '../../base/builtin';
import type { Redaction } from '../from-marks/state';
import { inspectPlainly } from './inspect-plainly';
import { Limit } from './limits';
import { escapeControls } from './text';

/** So much is allowed for each character that can be shown. An item costs its length and a fixed amount. */
const enum Work {
  ForACharacter = 40,
  ForAnItem = 50,
}

/** `util.inspect` writes `Safe {}` for an object whose contents it cannot list. The stand-in knows which those are. */
function markHiddenContents(text: string, value: unknown): string {
  const empty = /(?:\b(\w+) (?:\[\w+] )?)?{}/g;
  const [shown, hidden] = [Array.from(text.matchAll(empty), ([, name = 'Object']) => name), [] as string[]];
  if (shown.length > 0) inspectPlainly(value, hidden);
  const count = (names: string[], name: string): number => names.filter((each) => each === name).length;
  // Where one of a class is truly empty, the text does not show which.
  const marked = [...new Set(hidden)].filter((name) => count(hidden, name) >= count(shown, name));
  return text.replace(empty, (found, name = 'Object') => (marked.includes(name) ? `[${name}]` : found));
}

/**
 * `util.inspect` has no bound of its own on objects that share members. It hands each item to `stylize`, so that can
 * count them and give up. The next try goes one level less deep, and shows what lies below as `[Object]`.
 */
export function inspectValue(value: unknown, colors: boolean, longest: number): string {
  // The stand-in writes these as `util.inspect` does, and needs no watch over its time.
  if (!colors && (typeof value === 'number' || typeof value === 'boolean')) return inspectPlainly(value);
  const deadline = Date.now() + Limit.Milliseconds;
  for (let depth: number = Limit.Depth; hasBuiltins() && depth >= 0 && Date.now() < deadline; depth--) {
    let workLeft = Work.ForACharacter * longest;
    const stylize = (text: string): string => {
      workLeft -= Date.now() < deadline ? Work.ForAnItem + text.length : Infinity;
      if (workLeft < 0) throw new Error();
      return text;
    };
    // With colours, it uses a `stylize` of its own.
    const inspect = (colors: boolean): string =>
      builtin('util').inspect(value, {
        depth,
        maxArrayLength: Limit.Items,
        maxStringLength: Limit.StringLength,
        colors,
        stylize,
      } as object);
    try {
      const text = inspect(false);
      // An escape in the value's own text, as in an error's message, could not be told from our colours.
      if (workLeft >= 0) {
        return markHiddenContents(colors && !text.includes('\x1b') ? inspect(colors) : escapeControls(text), value);
      }
    } catch (error) {
      if (workLeft >= 0) throw error;
    }
  }
  return escapeControls(inspectPlainly(value));
}

/** Never throws, and never gives more than a terminal can take. `source` is the text of the value, or empty. */
export function render(
  value: unknown,
  source: string,
  redaction: Redaction | undefined,
  colors: boolean,
  custom?: (value: unknown) => string,
  longest: number = Limit.Characters,
): string {
  const show = (shown: unknown): string => (custom ? String(custom(shown)) : inspectValue(shown, colors, longest));
  try {
    const text = redaction?.show(value, source, show) ?? show(value);
    const kept = text.length < Limit.Lines ? text : text.slice(0, longest).split('\n', Limit.Lines).join('\n');
    // There is no count, since what is dropped may itself stand for more.
    const cut = kept === text ? text : `${kept}${colors ? '\x1b[0m' : ''}... more characters`;
    // Error messages, symbols and custom inspectors reach the rendering unescaped.
    return escapeControls(cut, colors || custom);
  } catch {
    return '[value could not be inspected]';
  }
}
