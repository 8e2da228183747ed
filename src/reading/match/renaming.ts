import type { CallRow } from '../parsing/outline';
import type { SourceMap } from '../source/source-map';
import { wordAt } from '../tree/tokens';
import { isMinifiedAt } from './overlay';

/**
 * Whether the map shows that the running text of a call has names that its author did not write.
 * esbuild: `f(clash)` as `f(o)`.
 */
export function hasRenamedNames(map: SourceMap, call: CallRow): boolean {
  const { text } = map.generated;
  const minified = isMinifiedAt(map, call.anchor);
  for (const segment of map.segments.between(call.start, call.end)) {
    const word = wordAt(text, segment.offset);
    const name = map.nameOf(segment);
    if (word === '' || /^\d/.test(word)) continue;
    // Some minifiers list no names.
    if (name === undefined ? minified && word.length <= 2 && text[segment.offset - 1] !== '.' : name !== word) {
      return true;
    }
  }
  return false;
}
