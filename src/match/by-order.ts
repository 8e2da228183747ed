// Finds the original of a call where a tool leaves no usable mapping, but keeps calls in their order. If a stretch of
// running code and its original have equally many calls of one name, the second of those is the second, and so on.
// The comparison of the two calls still decides.
import type { Source } from '../source/source';
import { decoratorsIn } from '../syntax/decorators';
import { parseCall } from '../syntax/fragment';
import { callWithArgumentAt } from '../syntax/lookup';
import { argumentsOf, isIdentifier, lastName, staticKey, unwrap } from '../syntax/nodes';
import type { CallRow, Outline } from '../syntax/outline';
import { wordAt } from '../syntax/tokens';
import { Agreement } from './agreement';
import { Comparison } from './comparison';
import type { ParsedCall } from './find-original';
import type { Overlay } from './overlay';

type Span = readonly [start: number, end: number];
type Stretches = readonly [running: Span, original: readonly Span[]];

const ISTANBUL_COUNTER = /\bcov_\w+\(\)\.[sfb]\[\d/;
const DECORATING_HELPER = /\b_ts_decorate(\._)?\)?$/;
/** Enough for `(0, _some_module.name)`. */
const LONGEST_CALLEE = 100;

/** The name that is called. An import goes by the name that it is exported by, which module systems keep. */
function nameCalled({ text, imports }: Outline, { start, anchor, open }: CallRow): string {
  const callee = text.slice(Math.max(start, open - LONGEST_CALLEE), open);
  const name =
    start < anchor && anchor < open ? wordAt(text, anchor) : (/([\w$]+)\)?(<.*>)?$/s.exec(callee)?.[1] ?? '');
  return (anchor === start && imports.get(name)) || name;
}

const instrumented = new WeakMap<Source, boolean>();

/** Vitest composes istanbul's map wrongly where no compiler ran before it. Counters only add to a file. */
function underCoverage({ running, original }: Overlay): Stretches | undefined {
  const { whole } = running;
  if (!instrumented.has(whole)) {
    instrumented.set(whole, whole.text.includes('__vite_ssr_') && ISTANBUL_COUNTER.test(whole.text));
  }
  return instrumented.get(whole) && /\.[cm]?js$/.test(original.file) ? [[0, Infinity], [[0, Infinity]]] : undefined;
}

/**
 * The decorators of one class or member stay together and in order, with those of its parameters.
 * SWC: `@f(user as object) class Shop {}` as `_ts_decorate([ f(user) ], Shop)`.
 */
function inDecorators({ running, original }: Overlay, call: CallRow): Stretches | undefined {
  if (!running.mentions('_ts_decorate')) return undefined;
  const { outline } = running;
  let row = callWithArgumentAt(outline, call.start);
  while (row && !DECORATING_HELPER.test(outline.text.slice(row.start, row.open))) {
    row = callWithArgumentAt(outline, row.start);
  }
  const fragment = row && parseCall(outline, row);
  const [, target, key] = fragment ? argumentsOf(fragment.node).map(unwrap) : [];
  if (!target) return undefined;
  const isOfInstance = target.type === 'MemberExpression' && isIdentifier(target.property, 'prototype');
  const className = lastName(isOfInstance ? target.object : target);
  const [only, ...others] = decoratorsIn(original.outline).filter(
    (group) =>
      group.className === className &&
      group.isOfInstance === isOfInstance &&
      group.key === (key && staticKey(key, true)),
  );
  return only && others.length === 0 ? [[row!.open, row!.end], only.spans] : undefined;
}

/** Undefined if the call is in no such stretch, or its counterpart disagrees. `overlay` has no pointers. */
export function findByOrder(overlay: Overlay, call: ParsedCall): ParsedCall | undefined {
  const stretches = underCoverage(overlay) ?? inDecorators(overlay, call.row);
  if (!stretches) return undefined;
  const [running, original] = [overlay.running.whole.outline, overlay.original.outline];
  const name = nameCalled(running, call.row);
  const namesakesIn = (outline: Outline, spans: readonly Span[]): CallRow[] =>
    spans.flatMap((span) => [...outline.calls.between(...span)]).filter((row) => nameCalled(outline, row) === name);
  const [ran, written] = [namesakesIn(running, [stretches[0]]), namesakesIn(original, stretches[1])];
  const row =
    ran.length === written.length ? written[ran.findIndex(({ anchor }) => anchor === call.row.anchor)] : undefined;
  const fragment = row && parseCall(original, row);
  const agreement = fragment && new Comparison({ overlay, running: call.fragment, original: fragment }).ofCalls();
  return agreement === Agreement.full ? { row: row!, fragment: fragment! } : undefined;
}
