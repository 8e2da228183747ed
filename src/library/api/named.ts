import { Failure, isFailure } from '../../base/failure';
import { valuesOf } from '../answer/labels';
import { askAboutSelf, unreadable } from './ask';

/**
 * An object of the given values, each under the text that it was written as. A repeated text gets ` #2`, ` #3`.
 * Throws an `ArgnameError` if the call cannot be read.
 *
 * @example
 * named(limit, user.name); // { limit: 3, 'user.name': 'Ada' }
 */
export function named<Values extends unknown[]>(...values: Values): Record<string, Values[number]> {
  const invocation = askAboutSelf(named, 'named', values);
  const texts = valuesOf(invocation, { args: values })?.map((value) => value?.text);
  const counts = new Map<string, number>();
  const result = Object.fromEntries(
    values.map((value, position) => {
      const text = texts?.[position];
      if (text === undefined) {
        const { call } = invocation;
        const unclear = new Failure(texts ? 'ambiguous' : 'indirect-call', 'Pass every value with no spread or bind.');
        throw unreadable(named, 'named', isFailure(call) ? call : unclear);
      }
      const count = (counts.get(text) ?? 0) + 1;
      counts.set(text, count);
      return [count === 1 ? text : `${text} #${count}`, value];
    }),
  );
  return result;
}
