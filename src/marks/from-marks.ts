// The way in from the plugin: an invocation, read from the marks that the running code has left.
import { failed, type Call, type Invocation } from '../answer/invocation';
import { UNMARKED } from '../failure';
import { openSpreads } from '../syntax/select';
import type { AnyFunction, Options } from '../types';
import { decode, type CallRecord, type SignatureRecord } from './format';
import { existingState, type Mark } from './state';

const calls = /* @__PURE__ */ new WeakMap<CallRecord, Call>();

function callOf(record: CallRecord): Call {
  if (!calls.has(record)) {
    calls.set(record, {
      ...record,
      compiled: !!record.compiled,
      slots: openSpreads(record.values),
      offset: 0,
      coordinatesOf(offset) {
        const lines = record.text.slice(0, offset).split(/[\n\u2028\u2029]/);
        return {
          line: record.line + lines.length - 1,
          column: lines.pop()!.length + (lines.length ? 1 : record.column),
        };
      },
      forwarded: (name) => record.forwarded?.find((parameter) => parameter.name === name),
      subjects: () => record.subjects,
    });
  }
  return calls.get(record)!;
}

export function invocationOfMark(mark: Mark | undefined): Invocation {
  if (!mark?.record) return failed(UNMARKED);
  const { values, signature, outer } = mark;
  const record = decode<CallRecord>(mark.record);
  return {
    call: callOf(record),
    parts: values && record.parts?.flatMap((part, index) => (index in values ? { ...part, value: values[index] } : [])),
    parameters() {
      const { bindings, compiled } = signature ? decode<SignatureRecord>(signature) : ({} as SignatureRecord);
      return bindings && { bindings, asWritten: !compiled };
    },
    outer: () => invocationOfMark(outer),
  };
}

/** A chain of marks has no gaps, so it is searched first. A run with no mark does not know which closure it is of. */
function nearestRunOf(of: AnyFunction, start: Mark | undefined): Mark | undefined {
  const state = existingState();
  const leadsThere = (callee: unknown): boolean =>
    !!callee && (callee === of || leadsThere(state!.aliases.get(callee)));
  const isRunOf = ({ callee, signature }: Mark): boolean =>
    callee ? leadsThere(callee) : signature === state!.signatures.get(of);
  let mark = start;
  while (mark && !isRunOf(mark)) mark = mark.outer;
  if (!mark) for (mark = state?.running; mark && !isRunOf(mark);) mark = mark.below;
  return mark;
}

/** The mark of the call that a question is about. `question` is the mark on the call of the public function. */
export function markAskedAbout(question: Mark | undefined, { of, depth = 0 }: Options): Mark | undefined {
  let mark = of ? nearestRunOf(of, question?.outer) : question?.outer;
  for (let step = 0; mark && step < depth; step++) mark = mark.outer;
  return mark?.record ? mark : undefined;
}
