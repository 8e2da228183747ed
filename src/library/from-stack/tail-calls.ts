// Where an engine drops the frames of tail calls, the frame below a function may be that of a call to some other
// function, which then called it last. A frame counts there only if its callee is provably the function itself.
import type { Reading } from '../../reading/calls/call';
import { functionAt, nameOfFunction } from '../../reading/parsing/lookup';
import { CallFlag, FunctionFlag } from '../../reading/parsing/outline';
import type { Source } from '../../reading/source/source';
import { containsWords, wordAt } from '../../reading/tree/tokens';
import { isNamed, type Callee } from './callee';
import type { Found } from './site';

/** The name of the function that `name` stands for at an offset. A value that the file does not show keeps its name. */
export function functionBehind(source: Source, name: string | undefined, offset: number): string | undefined {
  return source.definitions.functionBehind(name, offset, ['computed', 'parameter']);
}

const graphs = new WeakMap<Source, Map<string | undefined, Set<string | undefined>>>();

/** For each function name in a file, the names that it calls last. */
function graphOf(source: Source): Map<string | undefined, Set<string | undefined>> {
  let graph = graphs.get(source);
  if (graph) return graph;
  graphs.set(source, (graph = new Map()));
  const { outline } = source;
  for (const { anchor, flags } of outline.calls.between(0, Infinity)) {
    const owner = flags & CallFlag.tail ? functionAt(outline, anchor) : undefined;
    const from = owner && nameOfFunction(outline, owner);
    if (from === undefined) continue;
    let to = wordAt(source.text, anchor);
    if (to === 'call' || to === 'apply') {
      to = /[\w$]*(?=\.$)/.exec(source.text.slice(Math.max(0, anchor - 100), anchor))?.[0] ?? to;
    }
    const targets = graph.get(from) ?? new Set();
    for (const name of [to, `.${to}`]) targets.add(functionBehind(source, name, anchor));
    graph.set(from, targets);
  }
  return graph;
}

/** Whether, in one file, a function called `name` leads through tail calls to a function that `target` names. */
function reachesByTailCalls(source: Source, name: string | undefined, target: string): boolean {
  const graph = graphOf(source);
  const reached = new Set(graph.get(name));
  for (const next of reached) for (const further of graph.get(next) ?? []) reached.add(further);
  return reached.has(target);
}

/** Bun has no frame for the fields of a class, and shows their calls at the `super` of its constructor. */
function isMadeInField({ outline, text }: Source, { names }: Callee): boolean {
  return [...outline.functions.between(0, Infinity)].some(
    ({ flags, start, end }) =>
      flags & FunctionFlag.initializer && names.some((name) => containsWords(text.slice(start, end), name)),
  );
}

/** Whether the call started the function itself, and not another that then called it last. */
export function survivesTailCalls(found: Found, reading: Reading, callee: Callee): boolean {
  const source = found.source.whole;
  const { written } = callee;
  const { row } = found.call;
  if (reading.kind === 'new') return reading.callee !== 'super' || !isMadeInField(source, callee);
  const sources = written ? [source, written.source.whole] : [source];
  const isReachedFrom = (start: string | undefined, target: string): boolean =>
    sources.some((file) => reachesByTailCalls(file, start, target));
  if (reading.isLiteral) {
    const isInCallee =
      written?.source.whole === source && row.start <= written.row.start && written.row.end <= row.open;
    const isOutermost = isInCallee && written.row.parent < row.start;
    return isOutermost && !callee.names.some((name) => isReachedFrom(name, name));
  }

  // An alias is known by name alone, so a function may also have the name that was called.
  const starts = reading.candidates.flatMap((name) => [
    name.replace(/^\./, ''),
    functionBehind(source, name, row.anchor),
  ]);
  const target = starts.findLast((name) => isNamed(callee, name));
  if (target === undefined || starts.includes(undefined)) return false;
  // Another arm of a condition must be a function of this file, whose last calls we can see.
  const isSeen = (name: string): boolean => {
    const behind = source.definitions.functionBehind(name, row.anchor);
    return isNamed(callee, behind) || namesOfFunctionsWithoutLastCall(source).has(behind);
  };
  if (reading.candidates.length > 1 && !reading.candidates.every(isSeen)) return false;
  return !starts.some((start) => isReachedFrom(start, target));
}

function namesOfFunctionsWithoutLastCall(source: Source): Set<string | undefined> {
  const { outline } = source;
  const names = [...outline.functions.between(0, Infinity)].map((row) => nameOfFunction(outline, row));
  return new Set(names.filter((name) => name !== undefined && !graphOf(source).has(name)));
}
