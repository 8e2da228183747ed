// What a callee may be, and what a mark can tell the helper of it.
import { Wildcard } from '../../library/from-marks/format';
import { calleeOf, lastName, rootOf, unwrap, type CallNode, type Node } from '../../reading/tree/nodes';
import { headOf, startsFromGlobal } from '../module/expressions';
import { importedBy, isOfVirtualModule } from '../module/imports';
import { isEmpty, joinReach, NOTHING, type Reach } from '../names/reach';
import { isHookCall } from '../tools/react';
import type { Context } from './context';
import { isOfPlatform } from './off-limits';

export interface CalleeEvidence {
  /** The callee or its receiver as code, where that can be read again. */
  callee?: string | undefined;
  receiver?: string | undefined;
  /** Whether a helper that has a `this` must have got the receiver as that. */
  isMethod?: boolean;
  /** Whether `callee` must be worked out before the arguments. */
  isUrgent?: boolean;
}

/** A helper that the search has not seen may ask anything. */
function unseen(...helpers: string[]): Reach {
  return { ...NOTHING, helpers, follow: true, startsLate: true };
}

/** A bundler knows some calls of the platform to be pure, but a program may well replace a method of the console. */
function isListed({ module, settings }: Context, callee: Node): boolean {
  if (settings.calls === 'all' || !settings.calls.includes(lastName(callee) ?? '')) return false;
  return !isOfPlatform(module, callee) || lastName(rootOf(callee)) === 'console';
}

/** Whether the file shows that a callee only shares the name of a helper. */
function isNamesake({ module, analysis }: Context, callee: Node): boolean {
  const isPatched = analysis.isPatched(`${lastName(rootOf(callee))}.${lastName(callee)}`);
  return analysis.isOfBuiltIn(callee) || (isOfPlatform(module, callee) && !isPatched);
}

/** Compilers look for calls of globals, of other packages and of tags by their exact form. */
function mayBeKnownToTools({ module, analysis }: Context, call: CallNode, callee: Node): boolean {
  if (call.type === 'TaggedTemplateExpression' || startsFromGlobal(module, callee)) return true;
  const head = headOf(callee);
  return lastName(head) === 'require' || !!analysis.foreignPathOf(head);
}

/** Empty if the callee gets no mark. */
export function reachOfCallee(context: Context, call: CallNode, callee: Node): Reach {
  const { module, analysis, settings } = context;
  const found = analysis.reachOf(callee);
  if (isListed(context, callee)) return joinReach(found, { ...unseen(Wildcard.Helper), parts: settings.values });
  const mayBeAnything = settings.calls === 'all' || isOfVirtualModule(module, callee);
  if ((isEmpty(found) && !mayBeAnything) || isNamesake(context, callee)) return NOTHING;
  if (!mayBeAnything || analysis.certainNameOf(callee) !== undefined) return found;
  if (mayBeKnownToTools(context, call, callee)) return found;
  return joinReach(found, unseen(Wildcard.Method, lastName(callee) ?? Wildcard.Method));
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
export function receiverFor({ module }: Context, object: Node): string | undefined {
  if (object.type === 'ThisExpression' || object.type === 'Super') return 'this';
  return object.type === 'Identifier' && module.variableOf(object) && !importedBy(module, object)
    ? object.name
    : undefined;
}

export function evidenceOf(context: Context, call: CallNode, reach: Reach): CalleeEvidence {
  const { module, editor } = context;
  const callee = unwrap(calleeOf(call));
  if (callee.type !== 'MemberExpression') {
    return { callee: isHookCall(call) ? undefined : variableFor(context, callee) };
  }
  // A bundler may take a second read of a member for an effect, and keep a call that it would have dropped.
  const variable = isHookCall(call) || module.isAnnotated(call) ? undefined : variableFor(context, callee);
  if (variable) return { callee: variable };
  // A bundler calls the member of a namespace with no receiver.
  const isMethod = call.type !== 'NewExpression' && !reach.isBound && !importedBy(module, rootOf(callee));
  const canRead = isMethod && !editor.isInTemplate;
  return { receiver: canRead ? receiverFor(context, unwrap(callee.object)) : undefined, isMethod };
}
