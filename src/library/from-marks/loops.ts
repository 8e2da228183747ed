// The mark of `rows.map(check)`. It serves each run of the callback, and is kept under the collection, which the
// built-in hands to every run. So a method of the same name that loops over something else gets no label.
import { INDIRECT_CALL } from '../../base/failure';
import { callbackSlots } from '../answer/callbacks';
import { failed, type Call, type Invocation } from '../answer/invocation';
import { invocationOfMark } from './from-marks';
import { isSameFunction } from './identity';
import { sweepSoon } from './leave';
import { sharedState, type Mark } from './state';

interface Loop extends Mark {
  callee: object;
  /** A key that comes again is of a later loop, which has no mark. */
  keysSeen: Set<unknown>;
}

let loops: WeakMap<object, Loop>;

function invocationOfRun(loop: Loop, signature: string): Invocation {
  const ofMethod = invocationOfMark({ ...loop, signature });
  const call = ofMethod.call as Call;
  return {
    ...failed(INDIRECT_CALL),
    parameters: ofMethod.parameters,
    near: () => ({ file: call.file, ...call.coordinatesOf(0) }),
    asCallback(values) {
      const slots = callbackSlots(call.callee, call, values);
      return slots && { ...ofMethod, call: { ...call, slots } };
    },
  };
}

function claimLoop(signature: string, given: ArrayLike<unknown>, self: unknown): Mark | undefined {
  const loop = loops.get(given[given.length - 1] as object);
  if (!loop || isSameFunction(loop.callee, signature, self) === false) return undefined;
  const { keysSeen } = loop;
  if (keysSeen.size < keysSeen.add(given[given.length - 2]).size) {
    return { signature, self, describe: () => invocationOfRun(loop, signature) };
  }
  loops.delete(given[given.length - 1] as object);
  return undefined;
}

/** Runs around the callback, and gives it back. */
export function looping<Callback>(record: string, collection: unknown, callback: Callback, outer?: Mark): Callback {
  const state = sharedState();
  if (state.claimLoop !== claimLoop) loops = new WeakMap();
  state.claimLoop = claimLoop;
  state.waiting = undefined;
  sweepSoon();
  if (Object(collection) === collection && typeof callback === 'function') {
    loops.set(collection as object, { record, callee: callback, outer, keysSeen: new Set() });
  }
  return callback;
}
