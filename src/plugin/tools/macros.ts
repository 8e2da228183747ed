// Macros, of Babel or of Bun, read their arguments as they were written.
import type { Node } from '../../reading/tree/nodes';
import { headOf } from '../module/expressions';
import { importedBy } from '../module/imports';
import type { Module } from '../module/module';

export function isMacro(module: Module, callee: Node): boolean {
  const head = headOf(callee);
  const declaration = module.variableOf(head)?.defs[0]?.parent as Node | undefined;
  const attributes = declaration?.type === 'ImportDeclaration' ? declaration.attributes : undefined;
  return (
    !!attributes?.some(({ value }) => value.value === 'macro') ||
    /[./]macro(\.c?js)?$/.test(importedBy(module, head)?.specifier ?? '')
  );
}
