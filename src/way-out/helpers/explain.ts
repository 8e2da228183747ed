// Adds the text of a call, and its values, to the error that someone else's assertion has thrown.
import { currentProcess } from '../../base/builtin';
import { decode, type ExplainedRecord } from '../../from-plugin/marks/format';
import { partsWith } from '../../from-plugin/marks/from-marks';
import { existingState } from '../../from-plugin/marks/state';
import type { RecordedPart } from '../answer/invocation';
import { printable } from '../printing/text';

/** Node's `assert.ok` quotes the call by itself, from a text or at a place that the plugin has changed. */
const NODE_QUOTES = 'The expression evaluated to a falsy value:';

/** The code that shows values. It comes with the call, so that a bundle has it only with `values: true`. */
type LinesOf = (parts: readonly RecordedPart[]) => string;

function wasPassed(error: unknown, { passed }: ExplainedRecord, values: unknown[]): boolean {
  return passed.some(
    (index) => values[index] === error || (Array.isArray(values[index]) && values[index].includes(error)),
  );
}

function shownParts({ parts = [], condition }: ExplainedRecord, values: unknown[]): RecordedPart[] {
  const hidden = parts.map((part, index) =>
    index === condition && values[index] === false ? { ...part, isBase: true } : part,
  );
  return partsWith(values, hidden);
}

function extend(error: Error & { generatedMessage?: boolean }, addition: string, hasOneArgument?: boolean): void {
  const { message, stack } = error;
  // One error object may be thrown again and again.
  if (typeof message !== 'string' || message.includes(addition)) return;
  // Older releases look for the call on disk. Where it has moved they find none, and say "false == true".
  const isQuoted =
    error.generatedMessage && (message.startsWith(NODE_QUOTES) || (hasOneArgument && message.endsWith(' == true')));
  const extended = `${isQuoted ? NODE_QUOTES : message.trimEnd()}\n\n${addition}`;
  const at = typeof stack === 'string' ? (message ? stack.indexOf(`: ${message}`) : -1) : -1;
  const write = (key: string, value: string): boolean =>
    Reflect.set(error, key, value) || Reflect.defineProperty(error, key, { value, writable: true, configurable: true });
  if (!write('message', extended.trimStart())) return;
  // Jest prints a layout of its own in the place of a message that Node generated.
  if (error.generatedMessage && currentProcess()?.env?.JEST_WORKER_ID) Reflect.set(error, 'generatedMessage', false);
  // Only V8 starts a stack with the message.
  if (at >= 0) write('stack', `${stack!.slice(0, at)}: ${extended}${stack!.slice(at + 2 + message.length)}`);
  else if (!message && stack?.includes('\n    at ')) {
    write(
      'stack',
      stack.replace('\n', () => `: ${addition}\n`),
    );
  }
}

/** Gives the error back. `values` is undefined, or lacks the last argument, if an argument threw. */
export function explained(
  error: unknown,
  description: string,
  values: unknown[] | undefined,
  linesOf?: LinesOf,
): unknown {
  try {
    const record = decode<ExplainedRecord>(description);
    const last = record.passed.at(-1);
    const hasStarted = values !== undefined && (last === undefined || last in values);
    if (hasStarted && typeof error === 'object' && !existingState()?.isDisabled && !wasPassed(error, record, values)) {
      extend(
        error as Error,
        printable(record.text) + (linesOf?.(shownParts(record, values)) ?? ''),
        record.hasOneArgument,
      );
    }
  } catch {
    // The error is the program's, and must reach it whatever it is made of.
  }
  return error;
}

/** The same for a call that cannot stand in a `try` of its own. The frames of `call` and of this function are taken out. */
export function explaining<Result>(
  call: (values: unknown[]) => Result,
  description: string,
  linesOf?: LinesOf,
): Result {
  const values: unknown[] = [];
  try {
    return call(values);
  } catch (error) {
    if (error instanceof Error && typeof error.stack === 'string') {
      const lines = error.stack.split('\n');
      const own = lines.findIndex((line) => /^\s+at /.test(line) && line.split(/[ .]/).includes(explaining.name));
      if (own > 1) {
        Reflect.set(error, 'stack', lines.filter((_, index) => index !== own && index !== own - 1).join('\n'));
      }
    }
    throw explained(error, description, values, linesOf);
  }
}
