// Describes a call for which there is only compiled text, with no name in it that a tool made up.
import { Failure } from '../../base/failure';
import { describeCall, type Reading, type WrittenCall } from '../../reading/calls/call';
import { isLongerThanWritten, madeUpNamesIn, mayBeMadeUp, restoreNames } from '../../reading/match/made-up-names';
import { parseCall, parseExpression, textOf, type Fragment } from '../../reading/parsing/fragment';
import { CallFlag } from '../../reading/parsing/outline';
import { mapOf } from '../../reading/source/find-map';
import { moduleAt } from '../../reading/source/makers';
import type { Source } from '../../reading/source/source';
import { argumentsOf, lastName, type CallNode } from '../../reading/tree/nodes';

export interface CompiledCall {
  call: WrittenCall;
  fragment: Fragment<CallNode>;
  /** Whether a name that is in doubt stands among the arguments, or before them, and whether that one is a tool's. */
  doubts: { inArguments: boolean; inCallee: boolean; inText: boolean };
}

/** The original file of compiled code, by the map or by the headings of a bundle. */
export function originalFileAt(source: Source, offset: number): string | undefined {
  const map = mapOf(source);
  return (map instanceof Failure ? undefined : map?.locationAt(offset)) ?? moduleAt(source, offset);
}

function targetOf({ row, assignedTo }: WrittenCall, source: Source): string | undefined {
  if (!assignedTo || row.flags & CallFlag.targetIsKey) return assignedTo;
  const fragment = parseExpression(source.outline, row.targetStart, row.targetEnd);
  if (!fragment) return assignedTo;
  const names = madeUpNamesIn(fragment, source);
  const restored = restoreNames(fragment, names);
  const isAsWritten = names.every(({ written }) => written) && !isLongerThanWritten(restored, restored.node, source);
  return isAsWritten ? textOf(restored, restored.node) : undefined;
}

/** `ran` describes the call as it runs. Its terms stay, since a trace goes through the compiled text. */
export function compiledCallOf(ran: WrittenCall, source: Source): CompiledCall {
  const { row, caller } = ran;
  const parsed = parseCall(source.outline, row)!;
  const names = madeUpNamesIn(parsed, source);
  const doubtful = names.flatMap(({ node, written }) => (written ? [] : node));
  const inCallee = doubtful.filter(({ start }) => start + parsed.shift < row.open);
  const doubts = {
    inArguments: doubtful.length > inCallee.length,
    inCallee: inCallee.length > 0,
    inText: inCallee.some((node) => lastName(node) === 'default' || mayBeMadeUp(lastName(node) ?? '', source)),
  };
  const fragment = restoreNames(parsed, names);
  doubts.inArguments ||= argumentsOf(fragment.node).some((node) => isLongerThanWritten(fragment, node, source));
  const { text, direct, viaBuiltIn } = describeCall(source.outline, row, fragment);
  const withTerms = (reading: Reading, { term, passed }: Reading): Reading => ({ ...reading, term, passed });
  return {
    call: {
      text,
      row,
      direct: withTerms(direct, ran.direct),
      viaBuiltIn: viaBuiltIn && withTerms(viaBuiltIn, ran.viaBuiltIn!),
      assignedTo: targetOf(ran, source),
      caller: caller && !mayBeMadeUp(caller, source) ? caller : undefined,
    },
    fragment,
    doubts,
  };
}
