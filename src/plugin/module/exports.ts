// What an ES module exports.
import type { Program } from 'acorn';
import { declaredBy, lastName, staticKey, type Node } from '../../reading/tree/nodes';

/** Where the value of an export comes from: an expression here, or a name in another module, or all of that. */
export type Export = { node: Node } | { specifier: string; name?: string };

export function isTypeOnly(node: Node): boolean {
  const { importKind, exportKind } = node as { importKind?: string; exportKind?: string };
  return importKind === 'type' || exportKind === 'type';
}

export function exportsOf(program: Program): { exports: Map<string, Export>; stars: string[] } {
  const exports = new Map<string, Export>();
  const stars: string[] = [];
  for (const node of program.body) {
    if (isTypeOnly(node)) continue;
    if (node.type === 'ExportDefaultDeclaration') {
      exports.set('default', { node: node.declaration as Node });
    } else if (node.type === 'ExportAllDeclaration') {
      const specifier = String(node.source.value);
      if (node.exported) exports.set(staticKey(node.exported, false)!, { specifier });
      else stars.push(specifier);
    } else if (node.type === 'ExportNamedDeclaration') {
      for (const id of declaredBy(node.declaration)) exports.set(lastName(id)!, { node: id });
      for (const { exported, local } of node.specifiers) {
        const from = node.source && { specifier: String(node.source.value), name: staticKey(local, false) };
        exports.set(staticKey(exported, false)!, from ?? { node: local });
      }
    }
  }
  return { exports, stars };
}
