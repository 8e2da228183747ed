// Worklets, which Reanimated's Babel plugin sends to another thread. There they can call nothing of ours.
import { argumentsOf, calleeOf, isFunction, lastName, type Node } from '../../reading/tree/nodes';
import { addNew } from '../../base/collections';
import { directivesOf, headOf, valueOfConstant } from '../module/expressions';
import { importedBy } from '../module/imports';
import type { Module } from '../module/module';

/** The plugin goes by the callee's name, wherever that comes from. */
const TAKES_WORKLETS =
  /^(useAnimated(Style|Props|Reaction|\w+Handler)|useDerivedValue|useFrameCallback|useHandler|useWorkletCallback|use(Tap|Pan|Pinch|Rotation|Fling|LongPress|Native|Manual|Hover)Gesture|with(Timing|Spring|Decay|Repeat|Callback)|createAnimatedPropAdapter|createWorkletRuntime|(run|schedule|execute)On(UI|Runtime)\w*)$/;
/** It also knows the chains of these packages, and a later release may know more names. */
const PACKAGES = /^react-native-(reanimated|worklets|gesture-handler)/;
/** These run what they are given on the program's own thread. */
const CALLS_BACK = /^(runOnJS|scheduleOnRN|createAnimatedComponent)$/;
/** Spares most files the search. */
const MAY_HAVE_WORKLETS =
  /[wW]orklet|Animated|Gesture|use(Derived|Frame|Handler)|with[TSDRC]|On(UI|Runtime)|react-native-/;

export function takesWorklets(module: Module, callee: Node): boolean {
  const [name, head] = [lastName(callee) ?? '', headOf(callee)];
  const isOfPackage = PACKAGES.test(importedBy(module, head)?.specifier ?? '') || lastName(head) === 'Gesture';
  return TAKES_WORKLETS.test(name) || (isOfPackage && !CALLS_BACK.test(name));
}

/** The functions that an argument is, names, or holds in an object. */
function functionsIn(module: Module, argument: Node, seen: Set<Node> = new Set()): Node[] {
  const node = valueOfConstant(module, argument);
  if (!addNew(seen, node)) return [];
  if (isFunction(node)) return [node];
  const assigned = module.variableOf(node)?.references.flatMap(({ writeExpr }) => (writeExpr as Node | null) ?? []);
  const properties = node.type === 'ObjectExpression' ? node.properties : [];
  const held = properties.flatMap((part) => (part.type === 'Property' ? part.value : []));
  return [...(assigned ?? []), ...held].flatMap((value) => functionsIn(module, value, seen));
}

export function workletsIn(module: Module): Node[] {
  if (!MAY_HAVE_WORKLETS.test(module.text)) return [];
  if (directivesOf(module.program).includes('worklet')) return [module.program];
  const declared = module.functions.filter(({ body }) => directivesOf(body).includes('worklet'));
  const passed = module.calls.filter((call) => takesWorklets(module, calleeOf(call))).flatMap(argumentsOf);
  // A class or an object is sent whole if it has a member of such a name.
  const holders = module.functions.flatMap((fn) => [...module.ancestorsOf(fn)].slice(1, 2)).filter(hasMarker);
  return [...declared, ...passed.flatMap((argument) => functionsIn(module, argument)), ...holders];
}

function hasMarker(holder: Node): boolean {
  const members =
    holder.type === 'ClassBody' ? holder.body : holder.type === 'ObjectExpression' ? holder.properties : [];
  return members.some(
    (member) => 'key' in member && /^__worklet(Class|ContextObject)$/.test(lastName(member.key) ?? ''),
  );
}
