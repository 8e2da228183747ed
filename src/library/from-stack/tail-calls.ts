// Where an engine drops the frames of tail calls, the frame below a function may be that of a call to some other
// function, which then called it last. A frame counts there only if its callee is provably the function itself.
import type { Reading } from '../../reading/calls/call';
import { functionAt, nameOfFunction } from '../../reading/parsing/lookup';
import { CallFlag, FunctionFlag } from '../../reading/parsing/outline';
import { nameOfTerm, UNKNOWN, type Term } from '../../reading/scopes/terms';
import { moduleAt } from '../../reading/source/makers';
import type { Source } from '../../reading/source/source';
import { containsWord, wordAt } from '../../reading/tree/tokens';
import { isCallee, isNamed, type Callee } from './callee';
import type { SiteCall } from './site';
import { meaningsOf } from './verdict';

function bareNameOf(term: Term): string | undefined {
  return nameOfTerm(term)?.replace('.', '');
}

function valuesOf({ definitions }: Source, term: Term): readonly Term[] {
  if (term.kind === 'variable') return definitions.valuesOf(term.name, term.at);
  return term.kind === 'member' && term.name ? definitions.storedUnder(term.name) : [];
}

/**
 * The name of the one function that a term stands for, through the aliases in its file. A value that the file does not
 * show keeps its name. Undefined for a wrapper, as `check` is in `check = logged(() => …)`.
 */
export function functionBehind(source: Source, term: Term, seen: Set<string> = new Set()): string | undefined {
  const [key, name] = [nameOfTerm(term), bareNameOf(term)];
  if (key === undefined || seen.has(key)) return name;
  const values = valuesOf(source, term);
  const isWrapped = (given: Term): boolean => given.kind === 'function' || bareNameOf(given) === name;
  if (values.some((value) => value.kind === 'result' && !value.isNew && value.given.some(isWrapped))) return undefined;
  const [alias, ...others] = values.filter((value) => ![undefined, key, '.default'].includes(nameOfTerm(value)));
  if (!alias) return name;
  const isOne = others.every((other) => bareNameOf(other) === bareNameOf(alias));
  return isOne ? functionBehind(source, alias, seen.add(key)) : undefined;
}

type Graph = Map<string | undefined, Set<string | undefined>>;
const graphs = new WeakMap<Source, Map<string | undefined, Graph>>();

/** For each function name in the file at an offset, which may be one of a bundle's, the names that it calls last. */
function graphOf(source: Source, offset: number): Graph {
  const [known, module] = [graphs.get(source) ?? new Map<string | undefined, Graph>(), moduleAt(source, offset)];
  let graph = known.get(module);
  if (graph) return graph;
  graphs.set(source, known.set(module, (graph = new Map())));
  const { outline } = source;
  for (const { anchor, flags } of outline.calls.between(0, Infinity)) {
    const owner =
      flags & CallFlag.tail && moduleAt(source, anchor) === module ? functionAt(outline, anchor) : undefined;
    const from = owner && nameOfFunction(outline, owner);
    if (from === undefined) continue;
    let to = wordAt(source.text, anchor);
    if (to === 'call' || to === 'apply') {
      to = /[\w$]*(?=\.$)/.exec(source.text.slice(Math.max(0, anchor - 100), anchor))?.[0] ?? to;
    }
    const targets = graph.get(from) ?? new Set();
    targets.add(functionBehind(source, { kind: 'variable', name: to, at: anchor }));
    targets.add(functionBehind(source, { kind: 'member', name: to, of: UNKNOWN }));
    graph.set(from, targets);
  }
  return graph;
}

/** Whether, in one file, a function called `name` leads through tail calls to a function that `target` names. */
function reachesByTailCalls(graph: Graph, name: string | undefined, target: string): boolean {
  const reached = new Set(graph.get(name));
  for (const next of reached) for (const further of graph.get(next) ?? []) reached.add(further);
  return reached.has(target);
}

/** Bun has no frame for the fields of a class, and shows their calls at the `super` of its constructor. */
function isMadeInField({ outline, text }: Source, { names }: Callee): boolean {
  return [...outline.functions.between(0, Infinity)].some(
    ({ flags, start, end }) =>
      flags & FunctionFlag.initializer && names.some((name) => containsWord(text.slice(start, end), name)),
  );
}

/** Whether the call started the function itself, and not another that then called it last. */
export function survivesTailCalls(found: SiteCall, reading: Reading, callee: Callee): boolean {
  const source = found.source.whole;
  const { written } = callee;
  const { row } = found.call;
  if (reading.kind === 'new') return reading.callee !== 'super' || !isMadeInField(source, callee);
  const files = [graphOf(source, row.anchor), ...(written ? [graphOf(written.source.whole, written.row.start)] : [])];
  const isReachedFrom = (start: string | undefined, target: string): boolean =>
    files.some((file) => reachesByTailCalls(file, start, target));
  if (reading.isLiteral) {
    const isInCallee =
      written?.source.whole === source && row.start <= written.row.start && written.row.end <= row.open;
    const isOutermost = isInCallee && written.row.parent < row.start;
    return isOutermost && !callee.names.some((name) => isReachedFrom(name, name));
  }

  const meanings = meaningsOf(reading.term, source, callee);
  const isItself = meanings.length > 0 && meanings.every((meaning) => isCallee(meaning, callee));
  if (isItself) return !callee.names.some((name) => isReachedFrom(name, name));
  // An alias is known by name alone, so a function may also have the name that was called.
  const starts = [bareNameOf(reading.term), functionBehind(source, reading.term)];
  const target = starts.findLast((name) => isNamed(callee, name));
  return target !== undefined && !starts.includes(undefined) && !starts.some((start) => isReachedFrom(start, target));
}
