// The code that must stay as it was written. No label is better than a changed program.
import { GLOBAL_OBJECT } from '../../reading/tree/known-names';
import { argumentsOf, calleeOf, isFunction, isIdentifier, lastName, rootOf, unwrap } from '../../reading/tree/nodes';
import type { CallNode, Node } from '../../reading/tree/nodes';
import { headOf, startsFromGlobal, valueOfConstant } from '../module/expressions';
import type { Module } from '../module/module';
import { textInMarkup } from '../tools/astro';
import { SENDS_FUNCTIONS } from '../tools/browser-drivers';
import { isMacro } from '../tools/macros';
import { takesWorklets, workletsIn } from '../tools/reanimated';
import { isMocking } from '../tools/test-runners';
import { optionsOf } from '../tools/vue';
import type { Context } from './context';

/** Spares most files the search for functions that are used as text. */
const MAY_SEND = /eval|Script|String|waitFor|\$\{/;

function functionsUsedAsText({ module, analysis }: Context): Node[] {
  if (!MAY_SEND.test(module.text)) return [];
  const sent: Node[] = module.templates.flatMap(({ expressions }) => expressions);
  for (const call of module.calls) {
    const callee = unwrap(calleeOf(call));
    if (SENDS_FUNCTIONS.test(lastName(callee) ?? '') || isIdentifier(callee, 'String')) sent.push(...argumentsOf(call));
    else if (callee.type === 'MemberExpression' && lastName(callee) === 'toString') sent.push(callee.object);
  }
  // `page.evaluate(f)` sends `f` as text. A helper needs the library, and so is not meant to run elsewhere.
  return sent.map((node) => valueOfConstant(module, node)).filter((fn) => isFunction(fn) && !analysis.helpers.has(fn));
}

/** The nodes that are left whole. Inside `with`, the lookup of any name that we add could be seen. */
export function untouchableIn(context: Context): Set<Node> {
  const { module } = context;
  return new Set([
    ...functionsUsedAsText(context),
    ...workletsIn(module),
    ...textInMarkup(module),
    ...module.withStatements,
  ]);
}

/** True for a Vue template with no `<script setup>` whose component is not written as `export default {…}`. */
export function isCutOff({ module, editor }: Context): boolean {
  const { component } = module;
  return editor.isInTemplate && component!.seesOnlyOptions && component!.head !== undefined && !optionsOf(module);
}

/** Whether a callee is the platform's, as `console.log` is, and so only shares the name of a helper. */
export function isOfPlatform(module: Module, callee: Node): boolean {
  const root = rootOf(callee);
  if (root.type !== 'Identifier' || root === unwrap(callee)) return root.type === 'MetaProperty';
  const isKnown = root.name in globalThis || /^(document|location|history|navigator|localStorage)$/.test(root.name);
  // `window.check` may be a helper that the program has put there.
  const isOpen = GLOBAL_OBJECT.test(root.name) || root.name === 'exports' || root.name === 'module';
  return isKnown && !isOpen && startsFromGlobal(module, root);
}

/** Compilers and bundlers read the arguments of some calls: of `eval`, of macros, and of their own packages. */
export function isReadByTools({ module, analysis }: Context, call: CallNode): boolean {
  const callee = calleeOf(call);
  if (isIdentifier(callee, 'eval') || isMacro(module, callee) || isMocking(callee)) return true;
  if (takesWorklets(module, callee)) return true;
  const ofHead = analysis.foreignPathOf(headOf(callee));
  if (!ofHead) return false;
  // What a package's function gives, as in `inject(Logger).debug(x)`, may have a helper on it.
  const path = analysis.foreignPathOf(callee);
  const isDirect = path !== undefined && path.length - ofHead.length <= 1;
  return isDirect || argumentsOf(call).some((argument) => isFunction(unwrap(argument)));
}
