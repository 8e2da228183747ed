/**
 * Any function or class.
 *
 * @example
 * const labelFor = (helper: AnyFunction) => argname(0, { of: helper });
 */
// eslint-disable-next-line @typescript-eslint/no-unsafe-function-type -- it must admit `this.constructor`
export type AnyFunction = Function;

/**
 * Each parameter name with the text of its argument. A rest parameter has an array.
 *
 * @example
 * const texts: TextsByName = argsByName();
 */
export type TextsByName = Record<string, string | (string | undefined)[] | undefined>;

/**
 * A part of an argument, with the value that it had.
 *
 * @example
 * const lines = argparts(0).map(({ text, value }: Part) => `${text} = ${value}`);
 */
export type Part = {
  text: string;
  value: unknown;
};

/**
 * One parameter of a function.
 *
 * @example
 * const optional = parameters(plot)?.filter((parameter: Parameter) => parameter.default !== undefined);
 */
export type Parameter = {
  /** Absent for a destructured parameter. */
  name?: string;
  /** The text of its default value. */
  default?: string;
  rest: boolean;
  /** The keys that an object pattern takes. */
  keys?: string[];
};

/**
 * Chooses the call to describe, and how far to trace its arguments.
 *
 * @example
 * function check(...values: unknown[]) {
 *   return argnames({ args: values, follow: true });
 * }
 */
export interface Options {
  /** Describe the nearest running call to this function, however far up the stack it is. */
  of?: AnyFunction;
  /** Go this many calls further up (default 0). Counts from `of` when that is given. */
  depth?: number;
  /**
   * Trace a forwarded parameter. `true` goes to where the value was first written. `'file'` stops at the first call
   * outside the file that asks, and `'folder'` at the first outside that file's folder.
   */
  follow?: boolean | 'file' | 'folder';
  /** The values received. They prove that none were bound, place spreads and name callback elements. */
  args?: ArrayLike<unknown>;
}

/**
 * One argument, as its author wrote it.
 *
 * @example
 * const site = callsite();
 * const literals = site.ok ? site.args.filter((argument) => argument.kind === 'literal') : [];
 */
export interface Argument {
  readonly text: string;
  readonly kind: 'name' | 'member' | 'literal' | 'call' | 'function' | 'array' | 'object' | 'spread' | 'expression';
  readonly line: number;
  readonly column: number;
  /** The elements of an array literal. */
  readonly elements?: readonly Argument[];
  /** The properties of an object literal. */
  readonly properties?: Readonly<Record<string, Argument>>;
}

/**
 * Everything that is known of a call.
 *
 * @example
 * const site = callsite();
 * if (site.ok) console.log(`${site.file}:${site.line}: ${site.text}`);
 */
export interface Callsite {
  readonly ok: true;
  /** Declared so that both kinds of result can be read without `strictNullChecks`, where `ok` narrows one way only. */
  readonly reason?: undefined;
  readonly message?: undefined;
  readonly kind: 'call' | 'new' | 'tag';
  /** The whole call: `describe(user.name, 42)`. */
  readonly text: string;
  /** The name that the function was called by. */
  readonly callee: string;
  /** `orders.where(x)` in `orders.where(x).describe()`. */
  readonly receiver?: string;
  /** The head of the chain: `orders` in `orders.where(x).describe()`. */
  readonly root?: string;
  /** The arguments as written, spreads included. */
  readonly args: readonly Argument[];
  /** The variable, member, property or class field that takes the result. */
  readonly assignedTo?: string;
  /** The original name of the function that holds the call. */
  readonly caller?: string;
  /** The original file: a path where there is one, else a URL without its query. */
  readonly file: string;
  /** Where the call expression starts, from 1. */
  readonly line: number;
  readonly column: number;
  /** True when the original could not be used, so that this is the compiled text. */
  readonly compiled: boolean;
}

/**
 * Why a call could not be described.
 *
 * @example
 * const site = callsite();
 * if (!site.ok) console.warn(`${site.reason}: ${site.message}`);
 */
export interface Unresolved {
  readonly ok: false;
  readonly reason: Reason;
  /** The reason in words, with what to do about it. */
  readonly message: string;
  readonly file?: string;
  readonly line?: number;
  readonly column?: number;
}

/**
 * The reasons for giving no answer.
 *
 * @example
 * const site = callsite();
 * const calledByTheRuntime = !site.ok && site.reason === 'no-caller';
 */
export type Reason =
  | 'no-caller'
  | 'indirect-call'
  | 'no-source'
  | 'stale-source'
  | 'syntax'
  | 'too-large'
  | 'ambiguous'
  | 'unsupported'
  | 'disabled';
