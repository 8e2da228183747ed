// Adds text to the message and the stack of someone else's error, and takes it out again.
import { currentProcess } from '../../base/builtin';

type AssertionFailure = Error & { generatedMessage?: boolean };

/** Node's `assert.ok` quotes the call by itself, from a text or at a place that the plugin has changed. */
const NODE_QUOTES = 'The expression evaluated to a falsy value:';

const changes = /* @__PURE__ */ new WeakMap<Error, { extended: string; message: string; stack: string | undefined }>();

function write(error: Error, key: string, value: unknown): boolean {
  return (
    Reflect.set(error, key, value) || Reflect.defineProperty(error, key, { value, writable: true, configurable: true })
  );
}

export function isExtended(error: Error): boolean {
  return changes.has(error) && changes.get(error)!.extended === error.message;
}

/** One error object may be thrown again and again, and must not show the values of an earlier failure. */
export function restore(error: Error): void {
  if (!isExtended(error)) return;
  const { extended, message, stack } = changes.get(error)!;
  changes.delete(error);
  write(error, 'message', message);
  if (error.stack?.includes(extended)) write(error, 'stack', stack);
}

/** Older releases look for the call on disk. Where it has moved they may find none, and say "false == true". */
function isQuote({ message, generatedMessage }: AssertionFailure, mayBeLost: boolean | undefined): boolean {
  return !!generatedMessage && (message.startsWith(NODE_QUOTES) || (!!mayBeLost && message.endsWith(' == true')));
}

/** Only V8 starts a stack with the message. */
function withMessage(stack: string, message: string, extended: string): string {
  const start = message ? stack.indexOf(`: ${message}`) : -1;
  if (start >= 0) return `${stack.slice(0, start)}: ${extended}${stack.slice(start + 2 + message.length)}`;
  return !message && stack.includes('\n    at ') ? stack.replace(/(: )?\n/, () => `: ${extended}\n`) : stack;
}

/**
 * Gives an `assert.ok` the message that Node makes of the call as it was written, for a test that compares it. Node 20
 * quotes only code that runs as it is on disk, so `false == true` is otherwise the message with no plugin too.
 */
export function requote(error: AssertionFailure, call: string, runsFromDisk: boolean | undefined): void {
  const { message, stack } = error;
  const quoted = `${NODE_QUOTES}\n\n  ${call.split('\n', 1)[0]}\n`;
  if (isQuote(error, runsFromDisk) && write(error, 'message', quoted) && typeof stack === 'string') {
    write(error, 'stack', withMessage(stack, message, quoted));
  }
}

export function extend(error: AssertionFailure, addition: string, hasOneArgument: boolean | undefined): void {
  const { message, stack, generatedMessage } = error;
  if (typeof message !== 'string') return;
  const extended = `${isQuote(error, hasOneArgument) ? NODE_QUOTES : message.trimEnd()}\n\n${addition}`.trimStart();
  if (!write(error, 'message', extended)) return;
  changes.set(error, { extended, message, stack });
  // Jest prints a layout of its own in the place of a message that Node generated.
  if (generatedMessage && currentProcess()?.env?.JEST_WORKER_ID) write(error, 'generatedMessage', false);
  if (typeof stack === 'string') write(error, 'stack', withMessage(stack, message, extended));
}
