// Adds text to the message and the stack of someone else's error, and takes it out again.
import { builtin, currentProcess } from '../../base/builtin';

type AssertionFailure = Error & { generatedMessage?: boolean };

/** Node's `assert.ok` quotes the call by itself, from a text or at a place that the plugin has changed. */
const NODE_QUOTES = 'The expression evaluated to a falsy value:';

const changes = /* @__PURE__ */ new WeakMap<
  Error,
  { addition: string; extended: string; message: string; stack: string | undefined }
>();

function write(error: Error, key: string, value: unknown): boolean {
  return (
    Reflect.set(error, key, value) || Reflect.defineProperty(error, key, { value, writable: true, configurable: true })
  );
}

export function isExtended(error: Error): boolean {
  return changes.has(error) && changes.get(error)!.extended === error.message;
}

/** Takes the addition out again, and gives it. One error object may be thrown again and again. */
export function restore(error: Error): string | undefined {
  if (!isExtended(error)) return undefined;
  const { addition, extended, message, stack } = changes.get(error)!;
  changes.delete(error);
  write(error, 'message', message);
  if (error.stack?.includes(extended)) write(error, 'stack', stack);
  return addition;
}

/** Takes the first frame of one of our functions out of a stack, with some of the frames above it. */
export function withoutOwnFrame(error: unknown, name: string, above: number): void {
  try {
    const lines = (error as Error).stack!.split('\n');
    const own = lines.findIndex((line) => /^\s+at /.test(line) && line.split(/[ .]/).includes(name));
    if (own > above) {
      Reflect.set(error as Error, 'stack', lines.filter((_, index) => index > own || index < own - above).join('\n'));
    }
  } catch {
    // It has no stack.
  }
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

/** Newer releases quote the first line of the code that runs. Older ones read the whole call from the disk. */
function quotesFromDisk(): boolean {
  try {
    builtin('vm').runInThisContext('(ok) => ok(0)')(builtin('assert').ok);
  } catch (error) {
    return !(error as Error).message.startsWith(NODE_QUOTES);
  }
  return false;
}

/**
 * Gives an `assert.ok` the message that Node makes of the call as it was written, for a test that compares it. Node 20
 * quotes only code that runs as it is on disk, so `false == true` is otherwise the message with no plugin too.
 */
export function requote(
  error: AssertionFailure,
  call: string,
  column: number | undefined,
  runsFromDisk: boolean | undefined,
): void {
  const { message, stack } = error;
  const isWhole = column !== undefined && quotesFromDisk();
  const lines = isWhole ? call.replace(new RegExp(`\\n[ \\t]{0,${column}}`, 'g'), '\n  ') : call.split('\n', 1)[0];
  const quoted = `${NODE_QUOTES}\n\n  ${lines}\n`;
  if (isQuote(error, runsFromDisk) && write(error, 'message', quoted) && typeof stack === 'string') {
    write(error, 'stack', withMessage(stack, message, quoted));
  }
}

export function extend(
  error: AssertionFailure,
  addition: string,
  hasOneArgument: boolean | undefined,
  isReported?: boolean,
): void {
  const { message, stack, generatedMessage } = error;
  if (typeof message !== 'string') return;
  // Jest prints a layout of its own in the place of a message that Node generated, and any other message below that.
  const isLaidOut = generatedMessage && currentProcess()?.env?.JEST_WORKER_ID;
  const kept = isLaidOut && isReported ? '' : isQuote(error, hasOneArgument) ? NODE_QUOTES : message.trimEnd();
  const extended = `${kept}\n\n${addition}`.trimStart();
  if (!write(error, 'message', extended)) return;
  changes.set(error, { addition, extended, message, stack });
  if (isLaidOut) write(error, 'generatedMessage', false);
  if (typeof stack === 'string') write(error, 'stack', withMessage(stack, message, extended));
}
