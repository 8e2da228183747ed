// The parameters of the function that is asked about, by the names that its author gave them.
import { mayBeMadeUp } from '../../reading/match/made-up-names';
import { ownerIn } from '../../reading/match/to-original';
import { parseFunction } from '../../reading/parsing/fragment';
import { bindingsOf } from '../../reading/scopes/bindings';
import { looksLikePattern, looksNumbered } from '../../reading/tree/spellings';
import type { ParameterNames } from '../answer/invocation';
import { siteOf } from './cache';
import type { Site } from './site';
import type { Stack } from './stack';

const known = new WeakMap<object, ParameterNames | undefined>();

function read({ ownership, found }: Site): ParameterNames | undefined {
  const owner = ownerIn(ownership);
  const fragment = owner && parseFunction(owner.source.outline, owner.row);
  // A minifier's names are nobody's.
  if (!fragment || found?.whyNotAsWritten) return undefined;
  const all = bindingsOf(fragment.node);
  const isMadeUp = (name: string): boolean => looksLikePattern(name) || mayBeMadeUp(name, owner.source);
  const bindings = all.filter(({ name }) => !owner.compiled || !isMadeUp(name));
  // A file that was compiled on its own may show no tool.
  const mayBeRenamed =
    !owner.source.isTypeScript && all.some(({ name }) => looksLikePattern(name) || looksNumbered(name));
  const isCompact = !/\s/.test(owner.source.text.slice(owner.row.body - 1, owner.row.body + 2));
  const mayBeMinified = isCompact && bindings.every(({ name }) => name.length <= 2);
  return { bindings, asWritten: !owner.compiled && !mayBeMinified && !mayBeRenamed };
}

/** `site` is a site in the function; without one, it is the function that the stack starts below. */
export function parameterNamesOf(stack: Stack, site: Site | undefined): ParameterNames | undefined {
  const key = site ?? stack.top;
  if (!known.has(key)) {
    const frame = site ? undefined : stack.topFrame();
    const inFunction = site ?? (frame && siteOf(frame));
    if (!inFunction) return undefined;
    known.set(key, read(inFunction));
  }
  return known.get(key);
}
