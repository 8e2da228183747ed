// The code that must stay as it was written. No label is better than a changed program.
import {
  argumentsOf,
  calleeOf,
  forEachChild,
  isFunction,
  isIdentifier,
  lastName,
  unwrap,
} from '../../../syntax/tree/nodes';
import type { CallNode, Node } from '../../../syntax/tree/nodes';
import { directivesOf, headOf, rootOf, startsFromGlobal } from '../module/expressions';
import { importedBy } from '../module/imports';
import type { Module } from '../module/module';
import type { Context } from './context';
import { optionsOf } from './head';

/** Functions that are given to these are sent as text to run elsewhere. */
const SENDS_FUNCTIONS =
  /^(evaluate(Handle|All|OnNewDocument)?|\$\$?eval|addInitScript|waitForFunction|execute(Async)?Script)$/;
/** Spares most files the search for them. */
const MAY_SEND = /eval|Script|String|waitFor|worklet|\$\{|\bwith\b/;
/** Frameworks take the functions that are given to these out of the client's bundle. */
const SERVER_ONLY = /^(create(Server|ServerOnly|Isomorphic)Fn|createMiddleware|(server|routeLoader|routeAction)\$)$/;
/** A member of one of these may be anything that the program has put there. */
const OPEN_GLOBALS = /^(globalThis|window|self|global|exports|module)$/;

function functionBehind(module: Module, expression: Node): Node | undefined {
  const node = unwrap(expression);
  const definition = (module.variableOf(node)?.defs[0]?.node as Node | undefined) ?? node;
  const value = definition.type === 'VariableDeclarator' && definition.init ? unwrap(definition.init) : definition;
  // The definition of a parameter is its function.
  return isFunction(value) && module.variableOf(node)?.defs[0]?.type !== 'Parameter' ? value : undefined;
}

/** The nodes that are left whole. */
export function untouchableIn({ module, analysis }: Context): Set<Node> {
  if (!MAY_SEND.test(module.text)) return new Set();
  const sent: Node[] = module.functions.filter(({ body }) => directivesOf(body).includes('worklet'));
  for (const call of module.calls) {
    const callee = unwrap(calleeOf(call));
    if (SENDS_FUNCTIONS.test(lastName(callee) ?? '') || isIdentifier(callee, 'String')) sent.push(...argumentsOf(call));
    else if (callee.type === 'MemberExpression' && lastName(callee) === 'toString') sent.push(callee.object);
  }
  for (const { expressions } of module.templates) sent.push(...expressions);
  // A helper needs the library, and so cannot be meant to run elsewhere.
  const functions = sent
    .flatMap((node) => functionBehind(module, node) ?? [])
    .filter((fn) => !analysis.helpers.has(fn));
  // Inside `with`, the lookup of any name that we add could be seen.
  return new Set([...functions, ...module.withStatements]);
}

/** Whether a template has no way to reach the runtime. */
export function isCutOff({ module, editor }: Context): boolean {
  const { component } = module;
  return editor.isInTemplate && component!.seesOnlyOptions && component!.head !== undefined && !optionsOf(module);
}

function isServerCode(node: Node): boolean {
  let isFound = node.type === 'Identifier' ? SERVER_ONLY.test(node.name) : directivesOf(node).includes('use server');
  forEachChild(node, (child) => (isFound ||= isServerCode(child)));
  return isFound;
}

/** The text of a call must not carry code that a framework keeps on the server into the client. */
export function holdsServerCode({ text }: Module, call: CallNode): boolean {
  return /use server|create[SIM]|\$/.test(text.slice(call.start, call.end)) && isServerCode(call);
}

/** Whether a callee is the platform's, as `console.log` is, and so only shares the name of a helper. */
export function isOfPlatform(module: Module, callee: Node): boolean {
  const root = rootOf(callee);
  if (root.type !== 'Identifier' || root === unwrap(callee)) return root.type === 'MetaProperty';
  const isKnown = root.name in globalThis || /^(document|location|history|navigator|localStorage)$/.test(root.name);
  return isKnown && startsFromGlobal(module, root) && !OPEN_GLOBALS.test(root.name);
}

/** Compilers and bundlers read the arguments of some calls: of `eval`, of macros, and of their own packages. */
export function isReadByTools({ module, analysis }: Context, call: CallNode): boolean {
  const callee = calleeOf(call);
  const head = headOf(callee);
  const declaration = module.variableOf(head)?.defs[0]?.parent as Node | undefined;
  const isMacro =
    declaration?.type === 'ImportDeclaration' && declaration.attributes?.some(({ value }) => value.value === 'macro');
  if (isMacro || isIdentifier(callee, 'eval')) return true;
  const imported = importedBy(module, head);
  if (!imported || !analysis.isForeign(imported.specifier)) return false;
  // What a package's function gives, as in `inject(Logger).debug(x)`, may have a helper on it.
  const path = importedBy(module, callee)?.path.filter((key) => key !== 'default');
  const isDirect = path !== undefined && path.length - imported.path.filter((key) => key !== 'default').length <= 1;
  return isDirect || argumentsOf(call).some((argument) => isFunction(unwrap(argument)));
}
