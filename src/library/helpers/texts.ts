import type { AnyFunction, Callsite, Unresolved } from '../../base/types';
import { argnames } from '../api/labels';

/** The text of each value that `helper` received. Only spreads and callbacks need a second look at the stack. */
export function textsAt(
  site: Callsite | Unresolved,
  helper: AnyFunction,
  args: ArrayLike<unknown>,
): (string | undefined)[] {
  if (READS_STACK) {
    if (!site.ok && site.reason !== 'indirect-call') return [];
    const isCounted = site.ok && site.args.length === args.length && site.args.every(({ kind }) => kind !== 'spread');
    if (isCounted) return site.args.map(({ text }) => text);
  }
  return argnames({ of: helper, args });
}
