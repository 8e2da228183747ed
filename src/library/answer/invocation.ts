// What both ways in, the stack and the plugin's marks, hand to the code that answers.
import type { Failure } from '../../base/failure';
import type { AnyFunction, Callsite, Options } from '../../base/types';
import type { Subjects } from '../../reading/calls/subjects';
import type { Value } from '../../reading/calls/value';
import type { Binding } from '../../reading/scopes/bindings';
import type { Forwarded } from '../../reading/scopes/forwarding';

/** Counted from 1. */
export interface Coordinates {
  line: number;
  column: number;
}

/** An argument as written. Undefined for a value that has no text, such as the index in an array callback. */
export type Slot = Value | undefined;

/** The arguments as written, lined up with the values received. */
export interface Alignment {
  slots: readonly Slot[];
  /** How many values each slot gave. Undefined for a spread of unknown length. */
  sizes: readonly (number | undefined)[];
  count: number | undefined;
}

export interface Received {
  alignment: Alignment;
  /** For `value` in `inner(value)`, with `follow`: the `user` of `outer(user)`, and the invocation of `outer`. */
  origin(written: Value | undefined): [Value | undefined, Invocation];
}

export type Follow = (
  invocation: Invocation,
  values: ArrayLike<unknown> | undefined,
  extent?: Options['follow'],
  only?: number,
) => Received | undefined;

/** A part of an argument whose value the program recorded. `StoredPart` explains the flags. */
export interface RecordedPart {
  text: string;
  offset: number;
  value: unknown;
  isBase?: boolean;
  isImported?: boolean;
  isArgument?: boolean;
  guardsMember?: boolean;
  method?: string;
  mayChange?: boolean;
}

/** A call expression, as it reached one function. */
export interface Call extends Pick<Callsite, 'kind' | 'text' | 'callee' | 'root' | 'assignedTo' | 'caller' | 'file'> {
  compiled: boolean;
  /** True for `check2(x)` in a bundle, where the arguments are as written and `text` is not. */
  hasMadeUpCallee?: boolean;
  /** The original file, where `file` may be a bundle. Null if the bundle does not show it. */
  module?: string | null;
  /** True at the top level, and where no function around the call has a parameter. */
  isOutsideGuards?: boolean;
  receiver?: Value;
  values: readonly Value[];
  /** The arguments, with spreads of array literals opened. */
  slots: readonly Slot[];
  /** Where it starts, on the same scale as the offsets of its values. */
  offset: number;
  coordinatesOf(offset: number): Coordinates;
  /** `forwarded('user')` in `function outer(user) { inner(user); }`. Undefined if `user` is reassigned, or is no parameter. */
  forwarded(name: string): Forwarded | undefined;
  subjects(): Subjects | undefined;
  /** The answer of `callsite`, once it has been given. */
  callsite?: Callsite;
}

export interface ParameterNames {
  bindings: readonly Binding[];
  /** False if a compiler may have renamed `quality` to `e`, so that `argname('quality')` is no misuse. */
  asWritten: boolean;
}

/** One run of a function, with the call that started it. */
export interface Invocation {
  call: Call | Failure;
  /** `t(e.total)`, where `call` is a failure only because the code is minified. `nameof` can still give `total`. */
  minified?: Call;
  /**
   * Whether no bound arguments come before those of the call, which has at least `written`. `isFirstAlone`: the question
   * is about the first value, and no other. Absent for a mark, which has been checked against the values.
   */
  isProven?(written: number, isFirstAlone: boolean): boolean;
  /** Whether the callee is known to have bound arguments. */
  isBound?(): boolean;
  parts?: readonly RecordedPart[];
  /** The parameters of `check`, for the call `check(order.total)`. */
  parameters(): ParameterNames | undefined;
  /** The invocation of the function that holds the call. */
  outer(): Invocation;
  /** The code for `follow`. It comes with the question, so that a bundle has it only if some question needs it. */
  follow?: Follow;
  /** The original file in which the question is written. */
  home?: () => string | undefined;
  /** For a callback of `rows.map(check)`, which has no call of its own: the place of `rows.map(check)`. */
  near?(): (Coordinates & { file: string }) | undefined;
  /** If a built-in method such as `map` passed these values: the call of that method, with a slot for each. */
  asCallback?(values: ArrayLike<unknown>): Invocation | undefined;
}

/** A question that has been put. */
export interface Inquiry {
  /**
   * Call this first, with `of` or else the public function, and from that function itself: each frame above it adds a
   * sixth to the cost of a capture.
   */
  capture?: ((below: AnyFunction) => void) | undefined;
  answer(): Invocation;
}

export function failed(failure: Failure): Invocation {
  const invocation: Invocation = { call: failure, parameters: () => undefined, outer: () => invocation };
  return invocation;
}
