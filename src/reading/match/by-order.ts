// Finds the original of a call where a tool leaves no usable mapping, but keeps calls in their order. If a range of
// running code and its original have equally many calls of one name, the second of those is the second, and so on.
// The comparison of the two calls still decides.
import { cached } from '../../base/collections';
import { decoratorsIn } from '../parsing/decorators';
import type { Span } from '../tree/lines';
import { parseCall } from '../parsing/fragment';
import { callWithArgumentAt, functionAt } from '../parsing/lookup';
import { FunctionFlag, type CallRow, type Outline } from '../parsing/outline';
import type { Source } from '../source/source';
import { argumentsOf, isIdentifier, lastName, staticKey, unwrap } from '../tree/nodes';
import { wordAt } from '../tree/tokens';
import { Agreement } from './agreement';
import { Comparison } from './comparison';
import type { ParsedCall } from './find-original';
import type { Mapping } from './mapping';

type Ranges = readonly [running: Span, original: readonly Span[]];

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
function underCoverage({ running, original }: Mapping): Ranges | undefined {
  const { whole } = running;
  const hasCounters = (): boolean => whole.text.includes('__vite_ssr_') && ISTANBUL_COUNTER.test(whole.text);
  const isCovered = /\.[cm]?js$/.test(original.file) && cached(instrumented, whole, hasCounters);
  return isCovered ? [WHOLE_FILE, [WHOLE_FILE]] : undefined;
}

/**
 * The decorators of one class or member stay together and in order, with those of its parameters.
 * SWC: `@f(user as object) class Shop {}` as `_ts_decorate([ f(user) ], Shop)`.
 */
function inDecorators({ running, original }: Mapping, call: CallRow): Ranges | undefined {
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

function agreeing(mapping: Mapping, call: ParsedCall, row: CallRow | undefined): ParsedCall | undefined {
  const fragment = row && parseCall(mapping.original.outline, row);
  const agreement = fragment && new Comparison({ mapping, running: call.fragment, original: fragment }).ofCalls();
  return agreement === Agreement.full ? { row: row!, fragment: fragment! } : undefined;
}

function counterpartIn(mapping: Mapping, call: ParsedCall, [ranSpan, writtenSpans]: Ranges): ParsedCall | undefined {
  const { outline } = mapping.running.outline.spans ? mapping.running.whole : mapping.running;
  const name = nameCalled(outline, call.row);
  const [ran, written] = [
    namesakesIn(outline, [ranSpan], name),
    namesakesIn(mapping.original.outline, writtenSpans, name),
  ];
  const place = ran.findIndex(({ anchor }) => anchor === call.row.anchor);
  return ran.length === written.length ? agreeing(mapping, call, written[place]) : undefined;
}

/** Undefined if the call is in no such range, or its counterpart disagrees. `mapping` has no pointers. */
export function findByOrder(mapping: Mapping, call: ParsedCall): ParsedCall | undefined {
  const isOfSwc = mapping.running.mentions('_ts_decorate');
  const ranges = underCoverage(mapping) ?? (isOfSwc ? inDecorators(mapping, call.row) : undefined);
  return ranges && counterpartIn(mapping, call, ranges);
}

/** The same for a whole file that some tool has changed, leaving no map. Compilers move only decorators and fields. */
export function findWithNoMap(mapping: Mapping, call: ParsedCall): ParsedCall | undefined {
  const ranges = inDecorators(mapping, call.row);
  if (ranges) return counterpartIn(mapping, call, ranges);
  const { outline } = mapping.original;
  const written = namesakesIn(outline, [WHOLE_FILE], nameCalled(mapping.running.outline, call.row));
  const decorators = outline.text.includes('@') ? decoratorsIn(outline).flatMap(({ spans }) => spans) : [];
  const mayHaveMoved = ({ anchor }: CallRow): boolean =>
    ((functionAt(outline, anchor)?.flags ?? 0) & FunctionFlag.initializer) !== 0 ||
    decorators.some(([start, end]) => start <= anchor && anchor < end);
  if (!written.some(mayHaveMoved)) return counterpartIn(mapping, call, [WHOLE_FILE, [WHOLE_FILE]]);
  const [only, ...others] = written.flatMap((row) => agreeing(mapping, call, row) ?? []);
  return others.length === 0 ? only : undefined;
}
