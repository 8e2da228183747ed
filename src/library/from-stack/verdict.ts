// What the trace of a callee says of the function that runs above its call.
import type { Reading } from '../../reading/calls/call';
import { ownerIn } from '../../reading/match/to-original';
import type { Term } from '../../reading/scopes/terms';
import type { Source } from '../../reading/source/source';
import { Tracer, type Meaning, type Activation } from '../../reading/tracing/trace';
import { isCallee, type Callee } from './callee';
import type { Site, Verdict } from './site';

export function meaningsOf(term: Term, source: Source, callee: Callee, run?: Activation): Meaning[] {
  const files = [callee.written, callee.running].flatMap((owner) => owner?.source.whole ?? []);
  return new Tracer({ ...callee, files }).trace(term, { source: source.whole, run });
}

function verdictOf(meanings: Meaning[], callee: Callee): Verdict {
  const isFunction = (meaning: Meaning): boolean => typeof meaning === 'object' || meaning === 'library';
  // With no place to compare, any function will do: one that had called the callee would have a frame.
  const isReached = meanings.some((meaning) => !callee.written || isCallee(meaning, callee));
  if (isReached && meanings.every(isFunction)) return 'direct';
  return (['bound', 'trap', 'handed-in'] as const).find((verdict) => meanings.includes(verdict)) ?? 'unknown';
}

/** `passed` is what the function around the call was given, if that has been looked at. */
export function traceCallee(caller: Site, reading: Reading, callee: Callee, passed?: Activation['passed']): Verdict {
  // A bound function has no prototype, so no class extends one.
  if (reading.callee === 'super') return 'direct';
  const [{ source, running, call }, owner] = [caller.found!, ownerIn(caller.ownership)];
  // The receiver of `check.call(other)` is not where `check` came from.
  const seen = reading === call.direct ? callee : { ...callee, isHeld: callee.isHeld || undefined };
  const meanings = meaningsOf(reading.term, source, seen, owner && { owner: owner.row.start, passed });
  const verdict = verdictOf(meanings, callee);
  // Where an import of the original leads nowhere, the script that runs shows what its build made of that import.
  const triesScript = verdict === 'unknown' && meanings.includes('unresolved') && reading === call.direct;
  return triesScript && running.source.whole !== source.whole
    ? verdictOf(meaningsOf(running.term, running.source, callee), callee)
    : verdict;
}
