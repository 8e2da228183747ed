// Marks a call that may reach a helper: decides whether to, and what the mark says. `wrap-arguments.ts` writes it.
import { Flag, type CallRecord } from '../../../library/from-marks/format';
import { describeCall, type Reading, type WrittenCall } from '../../../reading/calls/call';
import { forwardingOf, type Forwarding } from '../../../reading/calls/indirect';
import { subjectsOf } from '../../../reading/calls/subjects';
import { isOutsideGuards } from '../../../reading/scopes/forwarding';
import { calleeOf, type CallNode } from '../../../reading/tree/nodes';
import type { OriginalCall } from '../../describe/describer';
import { recordOf } from '../../describe/records';
import { isReadyMadeHelper } from '../../names/questions';
import { isEmpty, joinReach, NOTHING, type Reach } from '../../names/reach';
import { holdsServerCode } from '../../tools/server-functions';
import { evidenceOf, reachOfCallee, variableFor } from '../callees';
import type { Context } from '../context';
import { isReadByTools } from '../off-limits';
import { recordLiteral } from '../record-literal';
import { canWrap, wrapArguments, type Around } from '../wrap-arguments';
import { ownMarkAt } from './claim-mark';
import { recordValues } from './values';

/** One way to take a call, with the helpers that it would then reach. `f.call(a)` has two. */
interface Way {
  reading: Reading;
  reach: Reach;
}

/** A call that gets a mark. */
interface Target {
  call: CallNode;
  original: OriginalCall;
  written: WrittenCall;
  direct: Way | undefined;
  indirect: (Way & Forwarding) | undefined;
  /** What both ways may reach. */
  reach: Reach;
}

function targetOf(context: Context, call: CallNode): Target | undefined {
  const forwarding = forwardingOf(call);
  const ofCallee = reachOfCallee(context, call, calleeOf(call));
  const ofForwarded = forwarding ? reachOfCallee(context, call, forwarding.callee) : NOTHING;
  const reach = joinReach(ofCallee, ofForwarded);
  if (reach.helpers.length === 0 && !reach.library.some(isReadyMadeHelper)) return undefined;
  if (isReadByTools(context, call) || !canWrap(context, call) || holdsServerCode(context.module, call)) {
    return undefined;
  }
  const original = context.describer.originalOf(call);
  if (!original) return undefined;

  const written = describeCall(original.source.outline, original.row, original.fragment);
  // A compiler writes `f.call(self, a)` for `self.f?.(a)`. The indirect way is then the call as it was written.
  const isLowered = !!forwarding && !written.viaBuiltIn;
  const direct = isEmpty(ofCallee) || isLowered ? undefined : { reading: written.direct, reach: ofCallee };
  const indirect =
    isEmpty(ofForwarded) || written.viaBuiltIn?.isShifted
      ? undefined
      : { ...forwarding!, reading: written.viaBuiltIn ?? written.direct, reach: ofForwarded };
  return (direct ?? indirect) && { call, original, written, direct, indirect, reach };
}

function showsValues({ settings }: Context, { reach }: Target): boolean {
  return settings.values && reach.library.includes('assert');
}

function recordFor(context: Context, target: Target, { reading, reach }: Way, fields: Partial<CallRecord>): string {
  const { call, original, written } = target;
  const reaches = [...reach.helpers, ...reach.library];
  const record = recordOf(
    context.root,
    { original, written, reading, hasPaths: reach.paths },
    {
      ...fields,
      subjects: reach.library.some((name) => name.startsWith('nameof')) ? subjectsOf(original.fragment) : undefined,
      sides: reading === written.direct ? fields.sides : undefined,
      reaches: reaches.join() === reading.callee ? undefined : reaches,
    },
  );
  return recordLiteral(context, call, record);
}

export function markCall(context: Context, call: CallNode): void {
  const target = targetOf(context, call);
  if (!target) return;
  const { direct, indirect, reach, original } = target;
  const outer = ownMarkAt(context, call);
  const isShown = showsValues(context, target);
  const recorded = reach.parts ? 'all' : isShown ? 'condition' : undefined;
  const recording = recorded && recordValues(context, call, original, recorded);
  const passedOn = outer && reach.follow ? context.describer.forwardedAt(call) : [];
  const start = reach.follow ? (reach.followsIn ?? '') : reach.climbsIn;
  const mayBeInside = start !== undefined && context.module.file.startsWith(start);
  const fields = {
    forwarded: passedOn.length > 0 ? passedOn : undefined,
    isOutsideGuards: mayBeInside && isOutsideGuards(original.source.outline, original.row),
    parts: recording?.parts,
    sides: isShown ? recording?.sides : undefined,
  };

  const { isMethod, ...evidence } = direct ? evidenceOf(context, call, direct.reach) : {};
  const around: Around[] = [];
  if (indirect) {
    const callee = variableFor(context, indirect.callee) ?? Flag.Unknown;
    const more = [recordFor(context, target, indirect, fields), callee, indirect.listPosition ?? []].flat();
    around.push({ name: 'forwarding', more });
  }
  if (recording && isShown) around.push({ name: 'showing', more: [] });
  wrapArguments(context, call, {
    ...evidence,
    record: direct ? recordFor(context, target, direct, { ...fields, isMethod }) : Flag.Unknown,
    outer,
    around,
    values: recording?.values,
    reads: reach.reads,
    isClaimedAtOnce: !reach.startsLate,
  });
}
