// What the code that the plugin writes calls. People publish that code, so these names and their parameters never
// change. It is no public API. docs/internals.md shows each rewrite.
// The functions here stand in for the library, so that a bundle carries only what it uses. `#library` is the installed
// package, or in the build for marks alone, the source beside this file.
import { argname, argnames, argparts, argsByName, ArgnameError, assert, callsite, clearCache } from '#library';
import { configure, createDbg, dbg, named, nameof, required, varname } from '#library';
import { align, valueAt } from './answer/alignment';
import { follow } from './answer/following';
import { valueLinesOf } from './helpers/values';
import { openSpreads } from './syntax/select';
import { decode, type CallRecord } from './marks/format';
import { sharedState, type Mark, type State } from './marks/state';

export { guard, hold, held, ifPresent, mark, markMethod, method, result } from './marks/calls';
export { alias, during, enter, leave, own, take } from './marks/functions';

const state: State = /* @__PURE__ */ sharedState();
const textsByRecord = /* @__PURE__ */ new Map<string, (string | undefined)[]>();

/** `argname(position)`, with a number written out and no options. */
export function text(mark: Mark | undefined, position: number): string | undefined {
  if (state.isDisabled) return undefined;
  const record = mark?.record;
  if (!record) {
    // A helper that was published with the plugin is also called by programs that have none.
    const found = READS_STACK && !state.isMarksOnly ? argname(position, { of: text, depth: 1 }) : undefined;
    return found;
  }
  let texts = textsByRecord.get(record);
  if (!texts) textsByRecord.set(record, (texts = []));
  return (texts[position] ??= valueAt(align(openSpreads(decode<CallRecord>(record).values))!, position)?.text);
}

/** Goes around the `mark` of a question that may have `follow`. */
export function following<Passed>(passed: Passed): Passed {
  if (!READS_STACK) state.waiting!.follow = follow;
  return passed;
}

/** Goes around the `mark` of a call that may reach `assert`, if its values are recorded. */
export function showing<Passed>(passed: Passed): Passed {
  if (!READS_STACK) state.waiting!.valueLinesOf = valueLinesOf;
  return passed;
}

/** The library without the functions that need a parser, for `require`, which bundlers do not shake. */
export const labels: object = /* @__PURE__ */ (() => ({
  ...{ argname, argnames, argparts, argsByName, ArgnameError, assert, callsite, clearCache },
  ...{ configure, createDbg, dbg, named, nameof, required, varname },
}))();
