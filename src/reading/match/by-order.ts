// Finds the original of a call where a tool leaves no usable mapping, but keeps calls in their order. If a stretch of
// running code and its original have equally many calls of one name, the second of those is the second, and so on.
// The comparison of the two calls still decides.
import { decoratorsIn } from '../parsing/decorators';
import type { Span } from '../parsing/excerpt';
import { parseCall } from '../parsing/fragment';
import { callWithArgumentAt, functionAt } from '../parsing/lookup';
import { FunctionFlag, type CallRow, type Outline } from '../parsing/outline';
import type { Source } from '../source/source';
import { argumentsOf, isIdentifier, lastName, staticKey, unwrap } from '../tree/nodes';
import { wordAt } from '../tree/tokens';
import { Agreement } from './agreement';
import { Comparison } from './comparison';
import type { ParsedCall } from './find-original';
import type { Overlay } from './overlay';

type Stretches = readonly [running: Span, original: readonly Span[]];

const WHOLE_FILE: Span = [0, Infinity];
const ISTANBUL_COUNTER = /\bcov_\w+\(\)\.[sfb]\[\d/;
const DECORATING_HELPER = /(\b_ts_|__)decorate(Class|\._)?\)?$/;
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
  return instrumented.get(whole) && /\.[cm]?js$/.test(original.file) ? [WHOLE_FILE, [WHOLE_FILE]] : undefined;
}

/**
 * The decorators of one class or member stay together and in order, with those of its parameters.
 * SWC: `@f(user as object) class Shop {}` as `_ts_decorate([ f(user) ], Shop)`.
 */
function inDecorators({ running, original }: Overlay, call: CallRow): Stretches | undefined {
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

function namesakesIn(outline: Outline, spans: readonly Span[], name: string): CallRow[] {
  return spans
    .flatMap((span) => [...outline.calls.between(...span)])
    .filter((row) => nameCalled(outline, row) === name);
}

function agreeing(overlay: Overlay, call: ParsedCall, row: CallRow | undefined): ParsedCall | undefined {
  const fragment = row && parseCall(overlay.original.outline, row);
  const agreement = fragment && new Comparison({ overlay, running: call.fragment, original: fragment }).ofCalls();
  return agreement === Agreement.full ? { row: row!, fragment: fragment! } : undefined;
}

function counterpartIn(overlay: Overlay, call: ParsedCall, [ranSpan, writtenSpans]: Stretches): ParsedCall | undefined {
  const { outline } = overlay.running.outline.extent ? overlay.running.whole : overlay.running;
  const name = nameCalled(outline, call.row);
  const [ran, written] = [
    namesakesIn(outline, [ranSpan], name),
    namesakesIn(overlay.original.outline, writtenSpans, name),
  ];
  const place = ran.findIndex(({ anchor }) => anchor === call.row.anchor);
  return ran.length === written.length ? agreeing(overlay, call, written[place]) : undefined;
}

/** Undefined if the call is in no such stretch, or its counterpart disagrees. `overlay` has no pointers. */
export function findByOrder(overlay: Overlay, call: ParsedCall): ParsedCall | undefined {
  const isOfSwc = overlay.running.mentions('_ts_decorate');
  const stretches = underCoverage(overlay) ?? (isOfSwc ? inDecorators(overlay, call.row) : undefined);
  return stretches && counterpartIn(overlay, call, stretches);
}

/** The same for a whole file that some tool has changed, leaving no map. Compilers move only decorators and fields. */
export function findWithNoMap(overlay: Overlay, call: ParsedCall): ParsedCall | undefined {
  const stretches = inDecorators(overlay, call.row);
  if (stretches) return counterpartIn(overlay, call, stretches);
  const { outline } = overlay.original;
  const written = namesakesIn(outline, [WHOLE_FILE], nameCalled(overlay.running.outline, call.row));
  const decorators = outline.text.includes('@') ? decoratorsIn(outline).flatMap(({ spans }) => spans) : [];
  const mayHaveMoved = ({ anchor }: CallRow): boolean =>
    ((functionAt(outline, anchor)?.flags ?? 0) & FunctionFlag.initializer) !== 0 ||
    decorators.some(([start, end]) => start <= anchor && anchor < end);
  if (!written.some(mayHaveMoved)) return counterpartIn(overlay, call, [WHOLE_FILE, [WHOLE_FILE]]);
  const [only, ...others] = written.flatMap((row) => agreeing(overlay, call, row) ?? []);
  return others.length === 0 ? only : undefined;
}
