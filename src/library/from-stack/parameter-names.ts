// The parameters of the function that is asked about, by the names that its author gave them.
import { mayBeMadeUp } from '../../reading/match/made-up-names';
import { ownerIn } from '../../reading/match/to-original';
import { parseFunction } from '../../reading/parsing/fragment';
import { bindingsOf } from '../../reading/scopes/bindings';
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
  const bindings = bindingsOf(fragment.node).filter(({ name }) => !owner.compiled || !mayBeMadeUp(name, owner.source));
  const isCompact = !/\s/.test(owner.source.text.slice(owner.row.body - 1, owner.row.body + 2));
  const mayBeMinified = isCompact && bindings.every(({ name }) => name.length <= 2);
  return { bindings, asWritten: !owner.compiled && !mayBeMinified };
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
