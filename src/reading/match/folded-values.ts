// With no original to compare, the map still shows where a tool has put a value in the place of a name.
import type { Fragment } from '../parsing/fragment';
import type { Segment } from '../source/segments';
import type { SourceMap } from '../source/source-map';
import { argumentsOf, nodesIn, unwrap, type CallNode, type Node } from '../tree/nodes';

/** Whether the code of `segment` was written before that of `previous`, and so was moved here from a declaration. */
function isMoved(segment: Segment, previous: Segment): boolean {
  return segment.source !== previous.source || (segment.line - previous.line || segment.column - previous.column) < 0;
}

/**
 * A literal that the author wrote has a segment of its own, with no name, and is as wide as its original.
 * esbuild: `f(process.env.MODE, user)` as `f("test", user)`.
 */
export function hasFoldedValues(map: SourceMap, { node, shift }: Fragment<CallNode>): boolean {
  const passed = argumentsOf(node);
  const [first, last] = [map.indexAt(node.start + shift), map.indexAt(node.end + shift - 1)];
  const segments = Array.from({ length: last - first + 1 }, (_, index) => map.segments.row(first + index));
  const startsAt = (offset: number): boolean =>
    map.segments.row(map.indexAt(offset + shift))?.offset === offset + shift;
  // A map of whole lines or statements shows nothing of the arguments.
  if (passed.length === 0 || first < 0) return false;
  if (!segments.some((segment) => segment!.offset >= passed[0]!.start + shift)) return startsAt(node.end);
  if (passed.some((argument) => !startsAt(argument.start) && !startsAt(unwrap(argument).start))) return true;
  if (segments.some((segment, index) => index > 0 && isMoved(segment!, segments[index - 1]!))) return true;
  const listsNames = segments.some((segment) => map.nameOf(segment!) !== undefined);

  function isAsWritten({ start, end }: Node): boolean {
    const index = map.indexAt(start + shift);
    const [own, next] = [map.segments.row(index)!, map.segments.row(index + 1)];
    if (own.offset !== start + shift || map.nameOf(own) !== undefined) return false;
    const showsWidth = next?.line === own.line && next.generatedLine === own.generatedLine && next.column >= own.column;
    if (!showsWidth) return listsNames || map.generated.text.slice(start + shift, end + shift).includes('\n');
    return next.column - own.column === next.offset - own.offset;
  }
  return passed.flatMap((each) => nodesIn(each)).some((each) => each.type.endsWith('Literal') && !isAsWritten(each));
}
