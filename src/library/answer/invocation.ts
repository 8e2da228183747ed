// What both ways in, the stack and the plugin's marks, hand to the code that answers.
import type { Failure } from '../../base/failure';
import type { Callsite } from '../../base/types';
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
  /** Where a value was written, and by the call of which invocation. */
  origin(written: Value | undefined): [Value | undefined, Invocation];
}

export type Follow = (invocation: Invocation, values: ArrayLike<unknown> | undefined) => Received | undefined;

/** A part of an argument whose value the program recorded. `StoredPart` explains the flags. */
export interface RecordedPart {
  text: string;
  offset: number;
  value: unknown;
  isBase?: boolean;
  guardsMember?: boolean;
  method?: string;
  mayChange?: boolean;
}

/** A call expression, as it reached one function. */
export interface Call extends Pick<Callsite, 'kind' | 'text' | 'callee' | 'root' | 'assignedTo' | 'caller' | 'file'> {
  compiled: boolean;
  receiver?: Value;
  values: readonly Value[];
  /** The arguments, with spreads of array literals opened. */
  slots: readonly Slot[];
  /** Where it starts, on the same scale as the offsets of its values. */
  offset: number;
  coordinatesOf(offset: number): Coordinates;
  /** The parameter of this name of the function that holds the call, if it is passed on as it came. */
  forwarded(name: string): Forwarded | undefined;
  subjects(): Subjects | undefined;
  /** The answer of `callsite`, once it has been given. */
  callsite?: Callsite;
}

export interface ParameterNames {
  bindings: readonly Binding[];
  /** False if a compiler may have renamed them, so that asking for another name is no mistake. */
  asWritten: boolean;
}

/** One run of a function, with the call that started it. */
export interface Invocation {
  call: Call | Failure;
  /** The call as a minifier left it, where that is why there is none. */
  minified?: Call;
  parts?: readonly RecordedPart[];
  /** Those of the function that was called. */
  parameters(): ParameterNames | undefined;
  /** The invocation of the function that holds the call. */
  outer(): Invocation;
  /** The code for `follow`. It comes with the question, so that a bundle has it only if some question needs it. */
  follow?: Follow;
  /** With no call: the place in user code that led here, if there is one. */
  near?(): (Coordinates & { file: string }) | undefined;
  /** If a built-in method such as `map` passed these values: the call of that method, with a slot for each. */
  asCallback?(values: ArrayLike<unknown>): Invocation | undefined;
}

export function failed(failure: Failure): Invocation {
  const invocation: Invocation = { call: failure, parameters: () => undefined, outer: () => invocation };
  return invocation;
}
