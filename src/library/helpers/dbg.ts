import { misuse } from '../../base/errors';
import type { AnyFunction } from '../../base/types';
import { callsite } from '../api/labels';
import { claimOwn, dropMark, whileRunning } from '../from-marks/running';
import { formatLine } from '../printing/line';
import { wantsColor, writeLine } from '../printing/terminal';
import { textsAt } from './texts';

/**
 * The settings of a `dbg` of your own.
 *
 * @example
 * const quiet: DbgOptions = { location: false, colors: false };
 */
export type DbgOptions = {
  /** Takes each finished line, without a line end. The default is standard error, or the console in a browser. */
  write?: (line: string) => void;
  /** Renders a value. The default is `util.inspect`, or a small stand-in in a browser. */
  inspect?: (value: unknown) => string;
  /** Goes at the start of each line, as it is. */
  prefix?: string | (() => string);
  /** Whether to show `[file:line:column]`. The default is true. */
  location?: boolean;
  /** The default is colour on a terminal, by Node's rule, and none with `write`. */
  colors?: boolean;
  enabled?: boolean;
};

/**
 * `dbg`, and what `createDbg` makes.
 *
 * @example
 * export const trace: Dbg = createDbg({ prefix: 'cart: ' });
 */
export type Dbg = {
  (): undefined;
  <Value>(value: Value): Value;
  <Values extends unknown[]>(...values: Values): Values;
  /** The line as a string, without colour. Nothing is written. */
  format(...values: unknown[]): string;
  /** Set it to false, and calls only return their values. */
  enabled: boolean;
};

const OPTION_TYPES: Readonly<Record<keyof DbgOptions, readonly string[]>> = {
  write: ['function'],
  inspect: ['function'],
  prefix: ['string', 'function'],
  location: ['boolean'],
  colors: ['boolean'],
  enabled: ['boolean'],
};

function check(options: DbgOptions): void {
  if (typeof options !== 'object' || options === null) throw misuse('createDbg takes an object', options);
  for (const [key, types] of Object.entries(OPTION_TYPES)) {
    const value = options[key as keyof DbgOptions];
    if (value !== undefined && !types.includes(typeof value)) {
      throw misuse(`The option "${key}" must be a ${types.join(' or a ')}`, value);
    }
  }
}

/** The line for the running call to `helper`. */
function lineFor(helper: AnyFunction, name: string, values: unknown[], options: DbgOptions, colors: boolean): string {
  const [site, texts] = whileRunning(helper, claimOwn(helper, name, values), () => {
    const site = callsite({ of: helper, args: values });
    return [site, textsAt(site, helper, values)] as const;
  });
  return formatLine(site, texts, values, options, colors);
}

function dbgWith(options: DbgOptions): Dbg {
  const { write = writeLine, colors, enabled = true } = options;
  // Methods, because a bundler leaves their names alone, and on Bun a frame is checked by its name.
  const forms = {
    dbg(...values: unknown[]): unknown {
      // A writer of the user's may go anywhere, so it gets colour only by asking for it.
      if (self.enabled) write(lineFor(self, 'dbg', values, options, colors ?? (write === writeLine && wantsColor())));
      else dropMark();
      return values.length > 1 ? values : values[0];
    },
    format(...values: unknown[]): string {
      // Not a tail call: `lineFor` needs this function's frame.
      return `${lineFor(forms.format, 'dbg.format', values, options, false)}`;
    },
  };
  const self = Object.assign(forms.dbg, { format: forms.format, enabled });
  return self as Dbg;
}

/**
 * Makes a `dbg` with settings of its own.
 *
 * @example
 * const trace = createDbg({ prefix: 'cart: ', location: false, write: (line) => logger.debug(line) });
 * trace(total); // cart: total = 42
 */
export function createDbg(options: DbgOptions = {}): Dbg {
  check(options);
  return dbgWith({ ...options });
}

/**
 * Prints each value with the text that it was written as, and where. Returns its argument, or an array of several,
 * so that it can wrap any expression.
 *
 * @example
 * const next = dbg(user.age + 1); // [src/app.ts:12:14] user.age + 1 = 13
 */
export const dbg: Dbg = /* @__PURE__ */ dbgWith({});
