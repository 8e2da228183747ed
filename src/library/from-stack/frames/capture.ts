// Captures stack frames. Where there is `vm`, the `Error` of a spare context does it, and the program's own is never
// touched: a `vm` timeout can end a capture at any point, without running `finally`.
import { builtin, hasBuiltins, isBuildingSnapshot } from '../../../base/builtin';
import { hasRoomOnStack, Room } from '../../../base/passing-faults';
import type { AnyFunction } from '../../../base/types';
import type { Frame } from './frame';

interface Capturer {
  prepareStackTrace?: unknown;
  stackTraceLimit?: number;
  captureStackTrace(holder: object, below: AnyFunction): void;
}

interface SpareRealm {
  Error: Capturer;
  /** One serves every capture: giving a new object a `stack` costs a tenth of the whole. */
  holder: { stack?: unknown };
  /** Captures into the holder. */
  start(below: AnyFunction): void;
}

let kept: Frame[] | undefined;

/** Returns nothing, or `holder.stack` would keep the receivers of the frames alive. */
function keepFrames(_error: unknown, frames: Frame[]): void {
  kept = frames;
}

/** V8 calls the formatter when the stack is first read, but not from inside another formatter. */
function framesIn(holder: { stack?: unknown }): Frame[] | undefined {
  const frames = holder.stack === undefined ? kept : undefined;
  kept = undefined;
  return frames;
}

function createSpareRealm(): SpareRealm | null {
  try {
    const vm = builtin('vm');
    // Node looks up `Error` in it for each capture, which is slow in a context that wraps an object.
    const context = vm.createContext(vm.constants?.DONT_CONTEXTIFY as never);
    const realm = vm.runInContext('({ Error, holder: {} })', context) as SpareRealm;
    realm.Error.prepareStackTrace = keepFrames;
    // The stack can overflow in a function of that context, and the program must know the error for what it is.
    Object.setPrototypeOf(vm.runInContext('RangeError.prototype', context), RangeError.prototype);
    realm.start = realm.Error.captureStackTrace.bind(undefined, realm.holder);
    realm.start(createSpareRealm);
    // Deno and Bun map the positions of frames only for their own `Error`.
    return framesIn(realm.holder)?.[0]?.getScriptHash ? realm : null;
  } catch {
    return null;
  }
}

let knownSpareRealm: SpareRealm | null | undefined;

function spareRealm(): SpareRealm | null {
  if (knownSpareRealm !== undefined) return knownSpareRealm;
  if (!hasBuiltins()) return (knownSpareRealm = null);
  return isBuildingSnapshot() || !hasRoomOnStack(Room.ToStart) ? null : (knownSpareRealm = createSpareRealm());
}

/** Sets a property of `Error` and gives what undoes that. A setter is not run: it may not give back what it was given. */
function override(key: 'prepareStackTrace' | 'stackTraceLimit', value: unknown): () => void {
  const before = Object.getOwnPropertyDescriptor(Error, key);
  const target: Record<string, unknown> = Error as never;
  if (before?.writable) {
    target[key] = value;
    return () => void (target[key] = before.value);
  }
  Object.defineProperty(Error, key, { value, configurable: true });
  return () => void (before ? Object.defineProperty(Error, key, before) : delete target[key]);
}

function captureInOwnRealm(below: AnyFunction, limit: number): Frame[] | undefined {
  const undo: (() => void)[] = [];
  try {
    undo.push(override('stackTraceLimit', limit));
    undo.push(override('prepareStackTrace', keepFrames));
    const holder = {};
    Error.captureStackTrace(holder, below);
    return framesIn(holder);
  } catch {
    // `Error` is frozen, or has no such function.
    return undefined;
  } finally {
    for (const step of undo) step();
  }
}

/** The first half of a capture, as a built-in that leaves no frame. Undefined where a capture has no halves. */
export function startOfCapture(limit: number): SpareRealm['start'] | undefined {
  const realm = spareRealm();
  if (realm) realm.Error.stackTraceLimit = limit;
  return realm?.start;
}

export function endOfCapture(): Frame[] | undefined {
  return framesIn(knownSpareRealm!.holder);
}

/**
 * Up to `limit` frames, starting with the one that called `below`: none if `below` is not running, and undefined on
 * an engine without structured frames.
 */
export function capture(below: AnyFunction, limit: number): Frame[] | undefined {
  const start = startOfCapture(limit);
  start?.(below);
  // Not a tail call: `below` may be this function.
  const frames = start ? endOfCapture() : captureInOwnRealm(below, limit);
  return frames;
}

let tailCallsDropFrames: boolean | undefined;

function callLast(last: () => boolean): boolean {
  return last();
}

/** Whether `return f()` removes the frame of the function that says it, as it does in Bun. */
export function dropsTailCalls(): boolean {
  return (tailCallsDropFrames ??= callLast(() => capture(callLast, 10)?.length === 0));
}
