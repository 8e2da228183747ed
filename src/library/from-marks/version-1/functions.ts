// The helper's side of a mark, as code of version 1 calls it.
import { sharedState, type Mark, type State } from '../state';

const state: State = /* @__PURE__ */ sharedState();

/**
 * The first thing that a helper does. It gets the mark only if that was left for this very function, which it knows by
 * `self` or else by the signature that `own` gave it. `needsGuard`: its parameters may throw before it gets here.
 */
export function take(signature: string, self?: unknown, needsGuard?: 1): Mark | undefined {
  for (let mark = state.waiting; mark; mark = mark.forwarded) {
    if (needsGuard && !mark.guard?.depth) return undefined;
    for (let callee = mark.callee as object | undefined; callee; callee = state.aliases.get(callee)) {
      if (self ? callee === self : state.signatures.get(callee) === signature) {
        state.waiting = undefined;
        mark.signature = signature;
        return mark;
      }
    }
  }
  return undefined;
}

/** Runs the default of a parameter with the mark out of reach of the calls in it. If that throws, the mark is gone. */
export function during<Result>(body: (mark: Mark | undefined) => Result, ...helper: Parameters<typeof take>): Result {
  const mark = take(...helper);
  const value = body(mark);
  state.waiting = mark;
  return value;
}

/** Gives a signature to a function, or to the method under `key`, as soon as it exists. */
export function own<Holder extends object>(signature: string, holder: Holder, key?: keyof Holder): Holder {
  state.signatures.set((key === undefined ? holder : holder[key]) as object, signature);
  return holder;
}

/** Notes that `passing` only hands its arguments to `target`: as a bound function, or with none, as an implicit constructor. */
export function alias<Passing>(target: unknown, passing: Passing): Passing {
  const isPassage = target === undefined || (typeof target === 'function' && target.bind === Function.prototype.bind);
  if (isPassage) state.aliases.set(passing as object, target ?? Object.getPrototypeOf(passing));
  return passing;
}

/** Like `take`, for a function that `of` may name. `leave` follows in a `finally`. */
export function enter(...helper: Parameters<typeof take>): Mark {
  const run = take(...helper) ?? { callee: helper[1], signature: helper[0] };
  run.below = state.running;
  return (state.running = run);
}
