// Metro, whose only hook is a Babel plugin.
import { dirname, relative } from 'node:path';
import { LIBRARY, LIGHT } from '../names/origins';
import { needsParser } from '../names/questions';
import { withSlashes } from '../options';
import { MARKS_ONLY } from './marks-only';

interface BabelPath<Shape> {
  node: Shape;
}
type Specifier = { value: string };

/** Metro shakes nothing out and has no plugins, so each import is pointed at the least of the library that serves it. */
function pointAtMarksOnly(source: Specifier | null | undefined, file: string, needsAll: boolean): void {
  const path = MARKS_ONLY.get(source?.value === LIBRARY && !needsAll ? LIGHT : (source?.value ?? ''));
  if (path) Object.assign(source!, { value: `./${withSlashes(relative(dirname(file), path))}`, extra: undefined });
}

export const METRO_VISITOR: object = {
  'ImportDeclaration|ExportNamedDeclaration|ExportAllDeclaration'(
    {
      node,
    }: BabelPath<{
      source?: Specifier;
      specifiers?: { imported?: { name: string }; local: { name: string }; exported?: object }[];
    }>,
    { filename }: { filename: string },
  ): void {
    const names = node.specifiers?.map((each) => (each.exported ? each.local : each.imported)?.name);
    pointAtMarksOnly(node.source, filename, !names || names.some((name) => !name || needsParser(name)));
  },
  CallExpression(
    { node }: BabelPath<{ callee: { name?: string }; arguments: Specifier[] }>,
    { filename }: { filename: string },
  ): void {
    if (node.callee.name === 'require') pointAtMarksOnly(node.arguments[0], filename, true);
  },
};
