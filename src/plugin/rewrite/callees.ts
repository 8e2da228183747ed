// What a callee may be, and what a mark can tell the helper of it.
import { Wildcard } from '../../library/from-marks/format';
import { GLOBAL_OBJECT } from '../../reading/tree/known-names';
import { calleeOf, lastName, rootOf, unwrap, type CallNode, type Node } from '../../reading/tree/nodes';
import { headOf, startsFromGlobal } from '../module/expressions';
import { importedBy, isOfVirtualModule } from '../module/imports';
import { isEmpty, joinReach, NOTHING, type Reach } from '../names/reach';
import { isHookCall } from '../tools/react';
import type { Context } from './context';
import { isOfPlatform } from './off-limits';

export interface CalleeEvidence {
  /** `check` for `check(x)`, and the receiver `log` for `log.info(x)`. Neither for `make().info(x)`, which would run twice. */
  callee?: string | undefined;
  receiver?: string | undefined;
  /** True for `log.info(x)`, where the helper's `this` must be `log`. */
  isMethod?: boolean;
}

/** A name from the option `calls` may be any helper, so its mark carries all that one could ask for. */
function unseen(...helpers: string[]): Reach {
  return { ...NOTHING, helpers, follow: true, startsLate: true };
}

/** With `calls: ['max', 'log']`, `Math.max(a)` stays unmarked, since a bundler may drop it. `console.log(a)` is marked. */
function isListed({ module, settings }: Context, callee: Node): boolean {
  if (settings.calls === 'all' || !settings.calls.includes(lastName(callee) ?? '')) return false;
  return !isOfPlatform(module, callee) || lastName(rootOf(callee)) === 'console';
}

/** With a helper named `get`: true for `counts.get(key)` after `const counts = new Map()`. */
function isNamesake({ module, analysis }: Context, callee: Node): boolean {
  const isPatched = analysis.isPatched(`${lastName(rootOf(callee))}.${lastName(callee)}`);
  return analysis.isOfBuiltIn(callee) || (isOfPlatform(module, callee) && !isPatched);
}

/** Compilers look for `defineProps(…)`, `styled.div` tags and calls into other packages by their exact form. */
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

/** `check`, or `guards.check` after `import * as guards`. Undefined for `order.check`, which may be a getter. */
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

/** `log` for `log.info(x)`. Not for an import: once `guards` is used as a value, a bundler keeps all its members. */
function receiverFor({ module }: Context, object: Node): string | undefined {
  if (object.type === 'ThisExpression' || object.type === 'Super') return 'this';
  if (object.type !== 'Identifier') return undefined;
  const isReadable = module.variableOf(object) ? !importedBy(module, object) : GLOBAL_OBJECT.test(object.name);
  return isReadable ? object.name : undefined;
}

export function evidenceOf(context: Context, call: CallNode, reach: Reach): CalleeEvidence {
  const { module, editor } = context;
  const callee = unwrap(calleeOf(call));
  if (callee.type !== 'MemberExpression') {
    return { callee: isHookCall(call) ? undefined : variableFor(context, callee) };
  }
  // In `/*#__PURE__*/ guards.check(x)`, a bundler may take a second read of `guards.check` for an effect, and keep the call.
  const variable = isHookCall(call) || module.isAnnotated(call) ? undefined : variableFor(context, callee);
  if (variable) return { callee: variable };
  // A bundler turns `guards.check(x)` into `check(x)`, with no receiver.
  const isMethod = call.type !== 'NewExpression' && !reach.isBound && !importedBy(module, rootOf(callee));
  const canRead = isMethod && !editor.isInTemplate;
  return { receiver: canRead ? receiverFor(context, unwrap(callee.object)) : undefined, isMethod };
}
