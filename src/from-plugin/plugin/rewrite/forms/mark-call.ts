// Marks a call that may reach a helper: decides whether to, and what the mark says. `wrap-arguments.ts` writes it.
import { describeCall, type Reading } from '../../../../syntax/calls/call';
import { subjectsOf } from '../../../../syntax/calls/subjects';
import { calleeOf, isIdentifier, lastName, unwrap, type CallNode, type Node } from '../../../../syntax/tree/nodes';
import type { CallRecord } from '../../../marks/format';
import { recordOf } from '../../describe/records';
import { headOf, rootOf, startsFromGlobal } from '../../module/expressions';
import { importedBy, isOfVirtualModule } from '../../module/imports';
import { forwardedCallee } from '../../names/analysis';
import { LIBRARY } from '../../names/origins';
import { isReadyMadeHelper } from '../../names/questions';
import { isEmpty, joinReach, NOTHING, type Reach } from '../../names/reach';
import { isHookCall } from '../../tools/react';
import { holdsServerCode } from '../../tools/server-functions';
import { isJudged } from '../assertions';
import { holdReceiver } from '../chains';
import type { Context } from '../context';
import { isOfPlatform, isReadByTools } from '../off-limits';
import { recordLiteral } from '../record-literal';
import { canWrap, wrapArguments, type Marking } from '../wrap-arguments';
import { ownMarkAt } from './claim-mark';
import { recordValues } from './values';

/** What the user's word, or `calls: 'all'`, says of a callee that the search knows nothing of. */
const LISTED: Reach = { ...NOTHING, helpers: ['*'], follow: true, startsLate: true };
const UNKNOWN: Reach = { ...NOTHING, helpers: ['.'], follow: true, startsLate: true };

/** What a callee may be. Empty if it gets no mark. */
function reachOfCallee(context: Context, call: CallNode, callee: Node): Reach {
  const { module, analysis, settings } = context;
  const name = lastName(callee);
  const isListed = settings.calls !== 'all' && name !== undefined && settings.calls.includes(name);
  // A bundler knows some calls of the platform to be pure, but a program may well replace a method of the console.
  const isFixed = isOfPlatform(module, callee) && lastName(rootOf(callee)) !== 'console';
  if (isListed && !isFixed) return joinReach(analysis.reachOf(callee), { ...LISTED, parts: settings.values });
  const found = analysis.reachOf(callee);
  const isVirtual = isOfVirtualModule(module, callee);
  if (isEmpty(found) && settings.calls !== 'all' && !isVirtual) return NOTHING;
  if (analysis.isOfBuiltIn(callee)) return NOTHING;
  if (isOfPlatform(module, callee) && !analysis.isPatched(`${lastName(rootOf(callee))}.${name}`)) return NOTHING;
  if ((settings.calls !== 'all' && !isVirtual) || analysis.certainNameOf(callee) !== undefined) return found;
  // Compilers look for calls of globals, of other packages and of tags by their exact form.
  const imported = importedBy(module, headOf(callee));
  const isOfTools =
    startsFromGlobal(module, callee) ||
    lastName(headOf(callee)) === 'require' ||
    (imported && analysis.isForeign(imported.specifier));
  if (isOfTools || call.type === 'TaggedTemplateExpression') return found;
  return joinReach(found, { ...UNKNOWN, helpers: ['.', name ?? '.'] });
}

/** The callee as code, if reading it again has no effect and hides nothing from a bundler. */
export function variableFor(context: Context, written: Node): string | undefined {
  const { module, analysis } = context;
  const node = unwrap(written);
  if (node.type === 'Identifier') return module.variableOf(node) && node.name;
  if (node.type !== 'MemberExpression' || node.computed || node.optional) return undefined;
  const isOfModule =
    (module.variableOf(unwrap(node.object))?.defs[0]?.node as Node | undefined)?.type === 'ImportNamespaceSpecifier';
  const object = (isOfModule || analysis.certainNameOf(node) !== undefined) && variableFor(context, node.object);
  return object ? `${object}.${lastName(node)}` : undefined;
}

/** An import may be a namespace, all of whose members a bundler keeps once it is used as a value. */
function receiverFor({ module }: Context, object: Node): string | undefined {
  if (object.type === 'ThisExpression' || object.type === 'Super') return 'this';
  return object.type === 'Identifier' && module.variableOf(object) && !importedBy(module, object)
    ? object.name
    : undefined;
}

type Evidence = Pick<Marking, 'callee' | 'receiver' | 'isUrgent'> & Pick<CallRecord, 'isMethod'>;

/** What the helper is told of the callee. */
function evidenceOf(context: Context, call: CallNode, reach: Reach): Evidence {
  const { module, editor } = context;
  const callee = unwrap(calleeOf(call));
  if (callee.type === 'Super') return { callee: reach.isOfVersion1 ? parentOf(context, call) : undefined };
  // A bundler may take a second read of a member for an effect, and keep a call that it would have dropped.
  const mustDrop = module.isAnnotated(call) && callee.type === 'MemberExpression';
  const variable = isHookCall(call) || mustDrop ? undefined : variableFor(context, callee);
  const isOldGlobal = reach.isOfVersion1 && callee.type === 'Identifier';
  if (variable || isOldGlobal || callee.type !== 'MemberExpression') {
    return { callee: variable ?? (isOldGlobal ? callee.name : undefined) };
  }
  const receiver = receiverFor(context, unwrap(callee.object));
  const key = lastName(callee);
  if (
    reach.isOfVersion1 &&
    key !== undefined &&
    call.type !== 'TaggedTemplateExpression' &&
    !module.isAnnotated(call)
  ) {
    const holder = callee.object.type === 'Super' ? undefined : (receiver ?? holdReceiver(editor, call));
    if (holder) return { callee: `${editor.use('methodOf')}(${holder},${editor.string(key)})`, isUrgent: !receiver };
  }
  // A bundler calls the member of a namespace with no receiver.
  const isMethod = call.type !== 'NewExpression' && !reach.isBound && !importedBy(module, rootOf(callee));
  return { receiver: isMethod && !editor.isInTemplate ? receiver : undefined, isMethod };
}

function parentOf(context: Context, call: CallNode): string | undefined {
  const holder = [...context.module.ancestorsOf(call)].find((node) => 'superClass' in node) as
    { superClass?: Node } | undefined;
  return holder?.superClass && variableFor(context, holder.superClass);
}

/** Where the list of `apply` or `construct` stands. Empty for `call`. */
function listPositionOf(call: CallNode): string {
  const callee = unwrap(calleeOf(call)) as Extract<Node, { type: 'MemberExpression' }>;
  return lastName(callee) === 'call'
    ? ''
    : isIdentifier(callee.object, 'Reflect') && lastName(callee) === 'apply'
      ? ',2'
      : ',1';
}

/** The library's own `assert` explains itself, once it has its values. */
function isAssertOfTest(context: Context, call: CallNode): boolean {
  return context.isTest && context.analysis.originOf(calleeOf(call))?.module === LIBRARY && !isJudged(context, call);
}

export function markCall(context: Context, call: CallNode): void {
  const { editor, describer, settings, root } = context;
  const target = forwardedCallee(call);
  const direct = reachOfCallee(context, call, calleeOf(call));
  const forwarded = target ? reachOfCallee(context, call, target) : NOTHING;
  const reach = joinReach(direct, forwarded);
  if (reach.helpers.length === 0 && !reach.library.some(isReadyMadeHelper)) return;
  const original = isReadByTools(context, call) || !canWrap(context, call) ? undefined : describer.originalOf(call);
  if (!original || holdsServerCode(context.module, call)) return;

  const written = describeCall(original.source.outline, original.row, original.fragment);
  // A compiler writes `f.call(self, a)` for `self.f?.(a)`. The second reading is then the call as it was written.
  const isLowered = !!target && !written.forwarded;
  const second = isEmpty(forwarded) || written.forwarded?.isShifted ? undefined : (written.forwarded ?? written.direct);
  const isDirect = !isEmpty(direct) && !isLowered;
  if (!isDirect && !second) return;
  const outer = ownMarkAt(context, call);
  const showsAssert = reach.library.includes('assert') && (settings.values || isAssertOfTest(context, call));
  const recording = reach.parts || showsAssert ? recordValues(context, call, original, !reach.parts) : undefined;
  const passedOn = outer && reach.follow ? describer.forwardedAt(call) : [];
  const literalFor = (reading: Reading, { helpers, library }: Reach, isMethod?: boolean): string => {
    const reaches = [...helpers, ...library];
    return recordLiteral(
      context,
      call,
      recordOf(root, original, written, reading, {
        forwarded: passedOn.length > 0 ? passedOn : undefined,
        subjects: library.some((name) => name.startsWith('nameof')) ? subjectsOf(original.fragment) : undefined,
        parts: recording?.parts,
        sides: reading === written.direct && showsAssert ? recording?.sides : undefined,
        reaches: reaches.join() === reading.callee ? undefined : reaches,
        isMethod,
      }),
    );
  };

  const { isMethod, ...evidence } = isDirect ? evidenceOf(context, call, direct) : { isMethod: false };
  const around: Marking['around'] = [];
  if (second) {
    const record = literalFor(second, forwarded);
    around.push([editor.use('forwarding'), `,${record},${variableFor(context, target!) ?? 0}${listPositionOf(call)}`]);
  }
  if (recording && showsAssert) around.push([editor.use('showing'), '']);
  const record = isDirect ? literalFor(written.direct, direct, isMethod) : '0';
  wrapArguments(context, call, {
    ...evidence,
    record,
    outer,
    around,
    values: recording?.values,
    reads: reach.reads,
    isClaimedAtOnce: !reach.startsLate && !reach.isOfVersion1,
  });
}
