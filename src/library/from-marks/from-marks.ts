// The way in from the plugin: an invocation, read from the marks that the running code has left.
import { UNMARKED } from '../../base/failure';
import type { AnyFunction, Options } from '../../base/types';
import { openSpreads } from '../../reading/calls/select';
import { failed, type Call, type Invocation, type RecordedPart } from '../answer/invocation';
import { decode, type CallRecord, type SignatureRecord, type StoredPart } from './format';
import { holdsHelper } from './identity';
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

/** The parts that were evaluated, with their values. */
export function partsWith(values: readonly unknown[], parts: readonly StoredPart[] = []): RecordedPart[] {
  const lastChange = parts.findLastIndex(({ changes }, index) => changes && index in values);
  return parts.flatMap((part, index) =>
    index in values ? { ...part, value: values[index], mayChange: part.mayChange || index < lastChange } : [],
  );
}

export function invocationOfMark(mark: Mark | undefined): Invocation {
  if (!mark?.record) return mark?.describe?.() ?? failed(UNMARKED);
  const { values, signature, outer } = mark;
  const record = decode<CallRecord>(mark.record);
  return {
    call: callOf(record),
    parts: values && partsWith(values, record.parts),
    parameters() {
      const { bindings, compiled } = signature ? decode<SignatureRecord>(signature) : ({} as SignatureRecord);
      return bindings && { bindings, asWritten: !compiled };
    },
    outer: () => invocationOfMark(outer),
  };
}

/** A chain of marks has no gaps, so it is searched first. A run with no mark does not know which closure it is of. */
function nearestRunOf(of: AnyFunction, start: Mark | undefined): Mark | undefined {
  const isRunOf = ({ callee, self, signature = '' }: Mark): boolean =>
    self === of || callee === of || (signature.includes('"isSought"') && holdsHelper(of, signature));
  let mark = start;
  // The run that made a generator need not be the one that advances it.
  while (mark && !isRunOf(mark)) mark = mark.signature?.includes('"isGenerator"') ? undefined : mark.outer;
  if (!mark) for (mark = existingState()?.running; mark && !isRunOf(mark);) mark = mark.below;
  return mark;
}

/** The mark of the call that a question is about. `question` is the mark on the call of the public function. */
export function markAskedAbout(question: Mark | undefined, { of, depth = 0 }: Options): Mark | undefined {
  let mark = of ? nearestRunOf(of, question?.outer) : question?.outer;
  for (let step = 0; mark && step < depth; step++) mark = mark.outer;
  return mark?.record || mark?.describe ? mark : undefined;
}
