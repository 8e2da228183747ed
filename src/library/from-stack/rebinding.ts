// Looks for code that puts a bound function in the place of a method. `logger.warn(x)` then runs with its usual receiver
// and under its usual key, and `x` is no longer its first argument.
import type { PartialCall } from '../../reading/scopes/facts';
import type { Term } from '../../reading/scopes/terms';
import { Resolver, STEPS_FOR_USE, type Meaning } from '../../reading/source/resolver';
import type { Source } from '../../reading/source/source';
import { isCallee } from './bound-forms';
import type { Callee } from './callee';

function meaningsOf(terms: readonly Term[], source: Source): Meaning[] {
  return terms.flatMap((term) => new Resolver(undefined).calledBy(term, source, STEPS_FOR_USE));
}

function bindingsIn(functions: readonly Meaning[]): PartialCall[] {
  return functions.flatMap((fn) =>
    fn.kind === 'function' && fn.source.mentions('bind') ? fn.source.definitions.bindingsIn(fn) : [],
  );
}

/**
 * `setLevel(logger)` may put a bound function in the place of `logger.log`, and so may a decorator of `log`. `takers` are
 * the functions that the logger came through.
 */
export function mayBeRebound(term: Term, source: Source, { method, written }: Callee, takers: Meaning[]): boolean {
  if (term.kind !== 'member' || term.name === undefined) return false;
  const { name: key, of: holder } = term;
  const isThis = holder.kind === 'variable' && holder.name === 'this';
  const handedTo = isThis ? [] : meaningsOf(source.definitions.takersOf(holder), source);
  const mayReplaceIt = ({ target, storedAs }: PartialCall): boolean =>
    (storedAs ?? (target.kind === 'member' ? target.name : undefined) ?? key) === key;
  if (bindingsIn([...handedTo, ...takers]).some(mayReplaceIt)) return true;
  if (method === key || !written?.source.text.includes('@')) return false;
  return bindingsIn(meaningsOf(written.source.definitions.decoratorsOf(key), written.source)).length > 0;
}

/** For `request.log.warn(x)`: whether a file has `logger[level].bind(logger, id)`, where `logger` may hold the method. */
export function mayBeBoundByKey(term: Term, files: readonly Source[], callee: Callee): boolean {
  if (term.kind !== 'member' || callee.hasReceiver === false) return false;
  const name = term.name ?? callee.method;
  const mayHoldIt = (of: Term, file: Source): boolean =>
    meaningsOf([of], file).every(({ kind }) => kind === 'unknown') ||
    new Resolver(callee.written?.source)
      .calledBy({ kind: 'member', name, of }, file, STEPS_FOR_USE)
      .some((meaning) => isCallee(meaning, callee));
  const bindsIt = (file: Source): boolean =>
    file.mentions('bind') &&
    file.definitions
      .bindingsOfComputedMembers()
      .some(({ target }) => target.kind === 'member' && mayHoldIt(target.of, file));
  return files.some(bindsIt);
}
