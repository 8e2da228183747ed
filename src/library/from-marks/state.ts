// What marked calls and helpers share. Each copy of the library in a program finds the same object.
import type { Follow, Invocation } from '../answer/invocation';

/** One run of a marked call. It is also the record of a helper's run, once the helper has claimed it. */
export interface Mark {
  /** The description of the call. Absent for a question, and for a run that no marked call started. */
  record?: string;
  /** The function that it was left for, where the callee is a variable. */
  callee?: unknown;
  /** The receiver of a method, in an array, where that is a variable or `this`. */
  on?: unknown;
  /** The values that the call passes, until the mark is claimed. */
  args?: ArrayLike<unknown>;
  /** Whether the next call may write over it while it waits. */
  isSpare?: boolean;
  /** The same call, read as `f.call(…)` or `f.apply(…)` reads it. */
  forwarded?: Mark;
  /** The run of the function that holds the call. */
  outer?: Mark;
  /** The values of the parts of the arguments, with holes for those that were skipped. */
  values?: unknown[];
  /** On a question: that the stack must not be read if there is no mark to answer from. */
  isFinal?: boolean;
  /** On a question that may have `follow`: the code for that. */
  follow?: Follow;
  /** On a question whose `follow` may stop at a file or folder: a description with the `file` that it is in. */
  home?: string;
  /** On a call of `assert` whose values are recorded: the code that shows them. */
  valuesOf?: (mark: Mark) => ShownValues;
  /** On a run that a built-in such as `map` started: the code that describes it. */
  describe?: () => Invocation;
  /** The description of the function that claimed it, and that function if it knows itself. */
  signature?: string;
  self?: unknown;
  /** The next entry in `running`. */
  below?: Mark;
}

export interface State {
  /** Set after the last argument of a marked call, so that nothing comes between it and the function's start. */
  waiting?: Mark;
  /** The last mark that another displaced. A call in the default of a parameter does that to the mark of its function. */
  displaced?: Mark;
  /** Finds the mark of a built-in such as `map`, from the values that it gave its callback. */
  claimLoop?: (signature: string, given: ArrayLike<unknown>, self: unknown) => Mark | undefined;
  /** The runs in progress of the functions that `of` may name, innermost first. */
  running?: Mark;
  /** The values of the assertions in progress that judge an error, such as `assert.throws`. */
  judges?: Set<unknown[]>;
  /** The values so far of the calls that have no variable for them, innermost last. */
  recordings?: { site: number; values: unknown[] }[];
  isDisabled?: boolean;
  /** Set once a test has an option by which its runner reads the message of a failure. */
  keepsErrors?: boolean;
  /** Set by `argname/register`: a helper that the plugin has seen never reads the stack. */
  isMarksOnly?: boolean;
  /** Set by `configure({ redact })`, so that only a bundle with `configure` has the code. */
  redaction?: Redactor;
  /** Set by `configure({ redact: false })`. */
  showsSecrets?: boolean;
}

/** The `source` of a value whose text is out of reach for the moment, and may name a secret. */
export const UNREAD: string = '?';

export interface ShownValues {
  /** A message with the lines of the values below it, and without their secrets. */
  after(message: string): string;
  /** For `assert(a === b)`: what a test runner needs to show a diff. */
  sides: object | undefined;
}

/** The list of `configure({ redact })`. `source` is the text of a value. */
export interface Redactor {
  isListed(key: unknown): boolean;
  /** What stands for a value whose text or key is listed. Undefined for any other. */
  hidden(value: unknown, source: string, key: string): string | undefined;
  forValues(values: readonly unknown[], sources: readonly string[]): Redaction;
}

/** Knows the secrets of the values of one line or failure. */
export interface Redaction {
  /** What `render` makes of the value without its secrets. */
  show(value: unknown, source: string, render: (value: unknown) => string): string;
  /** The value without its secrets, for other code to print. */
  mask(value: unknown, source: string): unknown;
  /** A text without the strings that these values hide. */
  clean(text: string): string;
}

const KEY = /* @__PURE__ */ Symbol.for('argname.marks.v1');

let state: State | undefined;

/** Undefined in a program that has no marks, where nothing is added to the global object. */
export function existingState(): State | undefined {
  return (state ??= (globalThis as { [KEY]?: State })[KEY]);
}

export function sharedState(): State {
  if (!existingState()) {
    // A package may carry a copy of release 0.5, which throws without these two.
    Reflect.defineProperty(globalThis, KEY, {
      value: (state = { signatures: new WeakMap(), aliases: new WeakMap() } as State),
    });
  }
  return state!;
}
