// The lines under a failed assertion in a test file. They stand beside the runner's own report, and must add to it.
import { currentProcess } from '../../base/builtin';
import type { RecordedPart } from '../answer/invocation';
import { isObject, tagOf } from '../printing/reflection';
import type { Thrown } from './explain';
import { isCollection, partsToShow, printParts } from './values';

const [LONGEST_BESIDE_DIFF, LONGEST_OBJECT, LONGEST_IN_MAP] = [100, 400, 10];

/** Vitest, Jest and Playwright do, and so need no text of the call. */
function showsCodeFrame(): boolean {
  const { VITEST, JEST_WORKER_ID, TEST_WORKER_INDEX } = currentProcess()?.env ?? {};
  return !!(VITEST ?? JEST_WORKER_ID ?? TEST_WORKER_INDEX);
}

/** `false` against `true` is a failed condition, of which a diff says nothing. */
function sidesOf(error: Thrown): unknown[] {
  const holder = [error.matcherResult, error].find((each) => each && 'actual' in each && 'expected' in each);
  const isCondition =
    typeof holder?.actual === 'boolean' || holder?.expected === true || holder?.expected === undefined;
  return isCondition ? [] : [holder.actual, holder.expected];
}

/** Whether a part is the `results` of `results.length`, where that is a whole argument or is compared in one. */
function isCounted({ text, value }: RecordedPart, parts: readonly RecordedPart[]): boolean {
  const isItsCount = (other: RecordedPart): boolean =>
    other.text.startsWith(text) && /^[?!]?\.(length|size)$/.test(other.text.slice(text.length));
  const count = isCollection(value) ? parts.find(isItsCount) : undefined;
  // Not the `rows` of `rows[rows.length - 1]`.
  return !!count && !parts.some((other) => other.text.startsWith(`${text}[`));
}

/** Of a Map with a wrong size, the keys say which entries there are. */
function withKeysOnly(value: unknown): unknown {
  const isShort = (item: unknown): boolean => !isObject(item) && String(item).length <= LONGEST_IN_MAP;
  if (tagOf(value) !== 'Map') return value;
  const leftOut = { [Symbol.for('nodejs.util.inspect.custom')]: () => '…' };
  return new Map(Array.from(value as Map<unknown, unknown>, ([key, item]) => [key, isShort(item) ? item : leftOut]));
}

function onOneLine(text: string, longest: number): string {
  const line = text.replace(/\n\s*/g, ' ');
  return line.length > longest ? `${line.slice(0, longest)} ...` : line;
}

/** Undefined where the runner's report says it all. */
export function testLinesOf(all: readonly RecordedPart[], error: Thrown): string | undefined {
  const sides = sidesOf(error);
  const counted = new Set<unknown>();
  const parts = partsToShow(
    all.map((part) => {
      if (!part.isBase || !isCounted(part, all) || sides.includes(part.value)) return part;
      const value = withKeysOnly(part.value);
      counted.add(value);
      return { ...part, value, isBase: false };
    }),
  );
  const isInReport = ({ value, isArgument }: RecordedPart): boolean =>
    sides.includes(value) ||
    // Jest's matchers print what they were given.
    (!!isArgument && ('matcherResult' in error || (!isObject(value) && error.message.includes(String(value)))));
  /** Chai cuts a long string short, and has a diff only for two. */
  const isShownWhole = (text: string): boolean =>
    sides.every((side) => typeof side === 'string') || error.message.includes(text.split('\n').at(-1)!.trim());

  let isAnyNew = false;
  const lines = printParts(parts, (text, part) => {
    const { value } = part;
    const saysNothing = isObject(value)
      ? /^\[(?!redacted)\w+\]$/.test(text) || (showsCodeFrame() && isInReport(part))
      : (text.length > LONGEST_BESIDE_DIFF || text.includes('\n')) && isInReport(part) && isShownWhole(text);
    const isMessage = typeof value === 'string' && part.isArgument && value === error.message;
    if (saysNothing || isMessage) return undefined;
    isAnyNew ||= !isInReport(part);
    const isBesideDiff = sides.length > 0 && !counted.has(value);
    return isObject(value) ? onOneLine(text, isBesideDiff ? LONGEST_BESIDE_DIFF : LONGEST_OBJECT) : text;
  });
  return isAnyNew || !showsCodeFrame() ? lines : undefined;
}
