// No function here ends in a call: a runtime with proper tail calls would drop its frame, which we count from.
import { isFailure } from '../../base/failure';
import type { Callsite, Options, Part, TextsByName, Unresolved } from '../../base/types';
import { findValue, textsByName, valuesOf } from '../answer/labels';
import { recordedPartsOf } from '../answer/parts';
import { callsiteOf } from '../answer/report';
import { askForLabel } from './ask';
import { checkWhich, NO_OPTIONS } from './options';

/**
 * The text of an argument of the running function, as its caller wrote it, or `undefined` if that cannot be known.
 *
 * It describes the innermost function around it: inside a callback, that is the callback. Ask before the first `await`,
 * and keep the text. After one, only the plugin still knows the call.
 *
 * @param which A position, a negative position from the end, or the name of a parameter.
 * @example
 * function checkPositive(value: number) {
 *   if (value <= 0) throw new RangeError(`${argname(0) ?? 'value'} must be positive`);
 * }
 * checkPositive(order.total - discount); // RangeError: order.total - discount must be positive
 */
export function argname(which: number | string = 0, options: Options = NO_OPTIONS): string | undefined {
  const inquiry = askForLabel(argname, options);
  inquiry.capture?.(options.of ?? argname);
  return findValue(inquiry.answer(), options, checkWhich(which))[0]?.text;
}

/**
 * The texts of all arguments, index for index with the values received. Without `args`, the list stops at the first
 * spread of unknown length, and is empty when nothing is known. `args` must hold every value that was received.
 *
 * @example
 * function log(...values: unknown[]) {
 *   console.log(argnames({ args: values }));
 * }
 * log(user.id, ...totals); // ['user.id', 'totals[0]', 'totals[1]']
 */
export function argnames(options: Options = NO_OPTIONS): (string | undefined)[] {
  const inquiry = askForLabel(argnames, options);
  inquiry.capture?.(options.of ?? argnames);
  const values = valuesOf(inquiry.answer(), options) ?? [...new Array<undefined>(options.args?.length ?? 0)];
  return values.map((value) => value?.text);
}

/**
 * Each parameter name with the text of its argument; a rest parameter has an array. Empty when nothing is known.
 *
 * @example
 * function resize(image: Image, { quality }: { quality: number }) {
 *   console.log(argsByName());
 * }
 * resize(logo, { quality: limit }); // { image: 'logo', quality: 'limit' }
 */
export function argsByName(options: Options = NO_OPTIONS): TextsByName {
  const inquiry = askForLabel(argsByName, options);
  inquiry.capture?.(options.of ?? argsByName);
  const texts = textsByName(inquiry.answer(), options);
  return texts;
}

/**
 * What the result of the call to the running function is assigned to: a variable, member, property or class field.
 *
 * @example
 * function createStore() {
 *   return { name: varname() };
 * }
 * const cart = createStore(); // { name: 'cart' }
 */
export function varname(options: Options = NO_OPTIONS): string | undefined {
  const inquiry = askForLabel(varname, options);
  inquiry.capture?.(options.of ?? varname);
  const { call } = inquiry.answer();
  return isFailure(call) ? undefined : call.assignedTo;
}

/**
 * Everything that is known of the call to the running function, or why it cannot be known. Check `ok` first. With
 * `follow: 'file'` or `'folder'`, it is the first call outside that.
 *
 * @example
 * function describe(..._values: unknown[]) {
 *   const site = callsite();
 *   console.log(site.ok ? `${site.file}:${site.line} ${site.text}` : site.reason);
 * }
 */
export function callsite(options: Options = NO_OPTIONS): Callsite | Unresolved {
  const inquiry = askForLabel(callsite, options);
  inquiry.capture?.(options.of ?? callsite);
  const site = callsiteOf(inquiry.answer(), options);
  return site;
}

/**
 * Each part of an argument with the value that it had, in the order of evaluation, and the whole last. It needs the
 * plugin, and is empty without it.
 *
 * @param which A position, a negative position from the end, or the name of a parameter.
 * @example
 * function check(ok: boolean) {
 *   if (!ok) for (const { text, value } of argparts(0)) console.log(text, value);
 * }
 * check(user.age >= limit); // user {…}, user.age 12, limit 18, user.age >= limit false
 */
export function argparts(which: number | string = 0, options: Options = NO_OPTIONS): Part[] {
  const parts = recordedPartsOf(askForLabel(argparts, options, false).answer(), options, checkWhich(which));
  return parts.map(({ text, value }) => ({ text, value }));
}
