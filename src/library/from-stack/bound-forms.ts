// Looks from a function outwards: for the names that some files give it, and the arguments that they bind to it.
import { FunctionFlag } from '../../reading/parsing/outline';
import { LARGEST_MODULE } from '../../reading/source/limits';
import { Resolver, STEPS_FOR_USE, type Meaning } from '../../reading/source/resolver';
import { nameOfTerm, NO_FUNCTION, type Term } from '../../reading/scopes/terms';
import type { Source } from '../../reading/source/source';
import { hasMoreMentions } from '../../reading/tree/tokens';
import { isNamed, type Callee } from './callee';

/** `const warn = log.bind(null, 'warn')` is a bound form of `log`, stored as `warn`. */
export interface BoundForm {
  hasReceiver: boolean;
  storedAs?: string;
  source?: Source;
}

const [LONGEST_SHORT_NAME, LONG_LINE, MOST_MENTIONS] = [2, 400, 300];

/** A bundle has thousands of things named `get`, and a minifier calls as many `e`. Each would lead to more such names. */
function isTooCommon(name: string, { text, lines }: Source): boolean {
  const isDense = text.length > LONG_LINE * (lines.positionOf(text.length).line + 1);
  const mayBeCommon = (isDense && name.length <= LONGEST_SHORT_NAME) || text.length > LARGEST_MODULE;
  return mayBeCommon && hasMoreMentions(text, name, MOST_MENTIONS);
}

export function isCallee(meaning: Meaning, callee: Callee): boolean {
  if (meaning.kind !== 'function') return meaning.kind === 'library';
  const { written } = callee;
  if (written?.source.text !== meaning.source.text) return isNamed(callee, meaning.name);
  const { start, end, flags } = written.row;
  return flags & FunctionFlag.constructor ? meaning.start < start && end < meaning.end : meaning.end === end;
}

/** For the function `log`: true of `alias` after `const alias = log`, and of `options.log`, whose value no file shows. */
export function mayStandFor(term: Term, source: Source, callee: Callee): boolean {
  return new Resolver(callee.written?.source)
    .calledBy(term, source, STEPS_FOR_USE)
    .some((meaning) => (meaning.kind === 'unknown' ? isNamed(callee, meaning.name) : isCallee(meaning, callee)));
}

interface CalleeUses {
  names: string[];
  forms: BoundForm[];
  /** The names that had too many mentions to follow. */
  skipped: string[];
}

/** By file, name and function. A file may call one function at a thousand places, and each would search all the others. */
const knownUses = new WeakMap<Source, Map<string, CalleeUses>>();

/** The other names and the bound forms that one file gives to the function, where it calls that by one name. */
function findUses(name: string, source: Source, callee: Callee): CalleeUses {
  if (isTooCommon(name, source)) return { names: [], forms: [], skipped: [name] };
  const uses: CalleeUses = { names: [], forms: [], skipped: [] };
  for (const { value, gives, storedAs } of source.definitions.usagesOf(name)) {
    if ((!gives && uses.names.includes(storedAs!)) || !mayStandFor(value, source, callee)) continue;
    if (!gives) uses.names.push(storedAs!);
    for (const made of gives ? new Resolver(callee.written?.source).calledBy(gives, source, STEPS_FOR_USE) : []) {
      if (made.kind === 'bound' && !made.isGuess) uses.forms.push({ hasReceiver: made.hasReceiver, storedAs, source });
    }
  }
  return uses;
}

export function usesOfCallee(sources: readonly Source[], callee: Callee): CalleeUses {
  const { factory, written } = callee;
  const identity = [written?.source.location, written?.source.text.length, written?.row.end, ...callee.names].join();
  const names = new Set(factory === undefined ? callee.names : [...callee.names, factory]);
  const found: CalleeUses[] = [];
  for (const name of names) {
    for (const source of sources) {
      const [known, key] = [knownUses.get(source.whole) ?? new Map<string, CalleeUses>(), `${name} ${identity}`];
      const uses = known.get(key) ?? findUses(name, source, callee);
      knownUses.set(source.whole, known.set(key, uses));
      found.push(uses);
      for (const other of uses.names) names.add(other);
    }
  }
  names.delete('default');
  return {
    names: [...names],
    forms: found.flatMap(({ forms }) => forms),
    skipped: found.flatMap(({ skipped }) => skipped),
  };
}

/**
 * A look at what a bundle stores under a key, which is far quicker than following its helpers for modules. It is false for
 * `exports.log = log`, and true for `exports.log = partial(log, 'warn')` and `exports.log = levels.warn`.
 */
export function mayExportBoundForm({ definitions }: Source, key: string, callee: Callee): boolean {
  const nameOf = (term: Term): string | undefined => nameOfTerm(term)?.replace('.', '');
  const isNamesake = (term: Term): boolean => nameOf(term) === key || isNamed(callee, nameOf(term));
  return definitions.storedUnder(key).some(({ holder, value }) => {
    const isExported = holder.kind === 'module' || /exports/.test(nameOf(holder) ?? '');
    // `__export(exports, { log: () => log })`
    const given = value.kind === 'result' && value.of.kind === 'function' ? definitions.returnsOf(value.of) : [value];
    return given
      .flatMap((term) => (term.kind === 'variable' ? definitions.valuesOf(term.name, term.at).values : term))
      .some((term) => {
        if (term.kind === 'bound' || (term.kind === 'result' && term.given.some(isNamesake))) return true;
        return isExported && term.kind !== 'function' && term !== NO_FUNCTION && !isNamesake(term);
      });
  });
}

/** webpack and esbuild: `export function log() {}` as `n.d(t, { Rm: () => log })`. */
export function isExportedUnder(key: string, callee: Callee): boolean {
  const script = callee.factory === undefined ? callee.script() : undefined;
  if (!script || isTooCommon(key, script)) return false;
  const { definitions } = script;
  return definitions
    .storedUnder(key)
    .flatMap(({ value }) => (value.kind === 'function' ? definitions.returnsOf(value) : []))
    .some((term) => term.kind === 'variable' && isNamed(callee, term.name));
}
