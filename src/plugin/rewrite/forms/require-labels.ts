// Bundlers keep all of a module that is required, and the library has a parser in it.
//
//   require('argname')    require('argname/light')    if nothing is taken that needs the parser
//   require('argname')    ({})                        if all that is taken is stripped
import { calleeOf, isCall, isWrapper, staticKey, type CallNode, type Node } from '../../../reading/tree/nodes';
import { requiredBy } from '../../module/expressions';
import type { Module } from '../../module/module';
import { isLibrary, LIGHT } from '../../names/origins';
import { needsParser } from '../../names/questions';
import type { Context } from '../context';
import { isStripped } from './strip';

/** Each key that is read from a value, with the places where that member is used. Undefined if the value is passed on. */
function usesOf(
  module: Module,
  node: Node,
  mayBeNamed: boolean,
): [key: string | undefined, uses: Node[]][] | undefined {
  const mentionsOf = (name: Node): Node[] | undefined =>
    module.variableOf(name)?.references.flatMap(({ identifier, init }) => (init ? [] : (identifier as Node)));
  const parent = module.parents.get(node)!;
  if (parent.type === 'MemberExpression') {
    return parent.object === node ? [[staticKey(parent.property, parent.computed), [parent]]] : undefined;
  }
  if (parent.type !== 'VariableDeclarator') return undefined;
  if (parent.id.type === 'ObjectPattern') {
    return parent.id.properties.map((part) =>
      part.type === 'Property'
        ? [staticKey(part.key, part.computed), mentionsOf(part.value) ?? [part]]
        : [undefined, []],
    );
  }
  const all = mayBeNamed ? mentionsOf(parent.id)?.map((mention) => usesOf(module, mention, false)) : undefined;
  return all?.every((uses) => uses !== undefined) ? all.flat() : undefined;
}

/** Gives an empty list if the call has been rewritten. */
export function requireLabels(context: Context, call: CallNode): [] | undefined {
  const { module, editor, tool, settings } = context;
  const uses =
    tool.isBundler && !module.usesImport && isLibrary(requiredBy(call)) ? usesOf(module, call, true) : undefined;
  if (!uses?.every(([key]) => key !== undefined && key !== 'default' && !needsParser(key))) return undefined;
  const isOnlyStripped = (node: Node): boolean => {
    const user = [...module.ancestorsOf(node)].find((each) => !isWrapper(each) && each.type !== 'SequenceExpression')!;
    return isCall(user) && calleeOf(user).end >= node.end && isStripped(context, user);
  };
  const isUnused = settings.strip.length > 0 && uses.every(([, places]) => places.every(isOnlyStripped));
  editor.wrap(call, isUnused ? '({' : 'require(', isUnused ? '})' : ')');
  editor.replace(call.start, call.end, isUnused ? ' ' : JSON.stringify(LIGHT));
  return [];
}
