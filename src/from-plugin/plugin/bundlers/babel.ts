// Babel, for Jest and Metro. The text is rewritten as for any other tool, and then takes the place of Babel's tree. Each
// node gets the place that it had in the original, so that maps, coverage and error messages stay true.
import { dirname, join, relative } from 'node:path';
import { Lines } from '../../../syntax/tree/lines';
import { forEachChild, type Node } from '../../../syntax/tree/nodes';
import { directoriesFrom, manifestIn } from '../files/packages';
import { spanMapperOf } from '../maps';
import { COMPONENT } from '../module/components';
import { settingsOf, withSlashes, type PluginOptions } from '../options';
import type { Rewritten } from '../project';
import { MARKS_ONLY } from './marks-only';
import { sharedProject } from './shared-project';

interface BabelNode {
  type: string;
  start?: number | undefined;
  end?: number | undefined;
  loc?: object | null | undefined;
}

interface BabelFile {
  code: string;
  opts: { filename?: string; root: string; parserOpts: { plugins?: unknown[] } };
  ast: { program: BabelNode; comments?: unknown };
  scope: { crawl(): void };
}

interface Api {
  caller<Result>(read: (caller: { name?: string; bundler?: string } | undefined) => Result): Result;
  parseSync(code: string, options: object): BabelFile['ast'];
}

interface Path<Shape> {
  node: Shape;
}
type Source = { value: string };

function restorePlaces(program: BabelNode, { edited }: Rewritten): void {
  const spanOf = spanMapperOf(edited);
  const lines = new Lines(edited.original);
  const placeOf = (index: number): object => ({
    ...lines.positionOf(index),
    line: lines.positionOf(index).line + 1,
    index,
  });
  const seen = new Set<BabelNode>();
  (function visit(node: BabelNode): void {
    // A comment hangs on the nodes at both its sides.
    if (seen.size === seen.add(node).size) return;
    const startsInserted = !spanOf(node.start!, node.start! + 1);
    const isOurs = startsInserted && /^(TryStatement|ArrowFunctionExpression)$/.test(node.type);
    const span = isOurs ? undefined : spanOf(node.start!, node.end!);
    // Istanbul counts no node that has no place.
    Object.assign(node, {
      start: span?.[0],
      end: span?.[1],
      loc: span && { ...node.loc, start: placeOf(span[0]), end: placeOf(span[1]) },
    });
    forEachChild(node as Node, visit);
  })(program);
}

/** Metro shakes nothing out and has no plugins, so each import is pointed at the least of the library that serves it. */
function pointAtMarksOnly(source: Source | null | undefined, file: string, needsParser: boolean): void {
  const whole = MARKS_ONLY.get(source?.value ?? '');
  const path = whole && source!.value === 'argname' && !needsParser ? join(dirname(whole), 'without-parser.js') : whole;
  if (path) Object.assign(source!, { value: `./${withSlashes(relative(dirname(file), path))}`, extra: undefined });
}

const METRO_VISITOR = {
  'ImportDeclaration|ExportNamedDeclaration|ExportAllDeclaration'(
    {
      node,
    }: Path<{
      source?: Source;
      specifiers?: { imported?: { name: string }; local: { name: string }; exported?: object }[];
    }>,
    { filename }: { filename: string },
  ): void {
    const names = node.specifiers?.map((each) => (each.exported ? each.local : each.imported)?.name);
    pointAtMarksOnly(
      node.source,
      filename,
      !names || names.some((name) => !name || /^(parameters|callWith|splitOptions)$/.test(name)),
    );
  },
  CallExpression(
    { node }: Path<{ callee: { name?: string }; arguments: Source[] }>,
    { filename }: { filename: string },
  ): void {
    if (node.callee.name === 'require') pointAtMarksOnly(node.arguments[0], filename, true);
  },
};

/**
 * The argname plugin for Babel.
 *
 * @example
 * export default { plugins: [['argname/babel', { values: true }]] };
 */
export function babel(babelApi: object, options?: PluginOptions): object {
  const api = babelApi as Api;
  const settings = settingsOf(options);
  const isBundler = api.caller((caller) => caller?.name === 'metro' || caller?.bundler === 'metro');

  function pre({ code, opts: { filename: path, root, parserOpts }, ast, scope }: BabelFile): void {
    const project = sharedProject(root, settings);
    project.check();
    if (!path || !code || COMPONENT.test(path) || !project.wants(path)) return;
    project.refreshNowAndThen(path);
    const { rewritten, warning } = project.transform({ path, code }, { isBundler });
    if (warning) console.warn(warning);
    if (!rewritten) return;
    // Metro may have parsed the file by other means, and so set up no syntax.
    const plugins = parserOpts.plugins?.length
      ? parserOpts.plugins
      : ['jsx', /\.tsx?$/.test(path) ? 'typescript' : 'flow'];
    const parsed = api.parseSync(rewritten.code, {
      filename: path,
      configFile: false,
      babelrc: false,
      browserslistConfigFile: false,
      parserOpts: { ...parserOpts, plugins },
    });
    restorePlaces(parsed.program, rewritten);
    Object.assign(ast.program, parsed.program);
    ast.comments = parsed.comments;
    scope.crawl();
  }
  return { name: 'argname', pre, visitor: isBundler ? METRO_VISITOR : {} };
}

// Jest makes the key of its cache from Babel's config as JSON, and this function is in that.
Object.defineProperty(babel, 'toJSON', {
  value(): string {
    const project = sharedProject([...directoriesFrom(process.cwd())].find(manifestIn) ?? process.cwd(), settingsOf());
    project.refreshNowAndThen();
    return project.digest;
  },
});
