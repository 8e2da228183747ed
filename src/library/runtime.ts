// What the code that the plugin writes calls. It is no public API. docs/internals.md shows each rewrite.
// `#library` is the installed package, or in the build for marks alone, the source beside this file.
import { argname } from '#library';
import { openSpreads } from '../reading/calls/select';
import { align, valueAt } from './answer/alignment';
import { follow } from './answer/following';
import { decode, type CallRecord } from './from-marks/format';
import { sharedState, type Mark, type State } from './from-marks/state';
import { shownValuesOf } from './helpers/values';

export { caught, explained, explaining, judged, settling } from './helpers/explain';
export { reporting } from './helpers/reports';
export { testLinesOf } from './helpers/test-lines';
export { linesOf } from './helpers/values';
export { claim, pattern, peek } from './from-marks/claim';
export { held, hold, ifPresent } from './from-marks/hold';
export { argument, earlier, forwarding, marked, noted } from './from-marks/leave';
export { looping } from './from-marks/loops';
export { closed, forget, judging, kept, opened, recorded } from './from-marks/recording';
export { begin, leave } from './from-marks/running';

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

/** Goes around the mark of a question that may have `follow`. `home` is given unless that is known to be `true`. */
export function following<Passed>(passed: Passed, home?: string): Passed {
  state.waiting!.home = home;
  if (!READS_STACK) state.waiting!.follow = follow;
  return passed;
}

/** Goes around the mark of a call that may reach `assert`, if its values are recorded. */
export function showing<Passed>(passed: Passed): Passed {
  state.waiting!.valuesOf = shownValuesOf;
  return passed;
}
