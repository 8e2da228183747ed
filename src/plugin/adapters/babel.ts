// Babel, for Jest and Metro. The text is rewritten as for any other tool, and then takes the place of Babel's tree. Each
// node gets the place that it had in the original, so that maps, coverage and error messages stay true.
import { mapUrlIn } from '../../reading/parsing/map-comment';
import { Lines } from '../../reading/tree/lines';
import { forEachChild, type Node } from '../../reading/tree/nodes';
import { addNew } from '../../base/collections';
import { Packages } from '../files/packages';
import { spanMapperOf } from '../maps';
import { settingsOf, type PluginOptions } from '../options';
import { COMPONENT } from '../tools/components';
import type { Rewritten } from '../transform';
import { METRO_VISITOR } from './metro';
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
  ast: { program: BabelNode & { sourceType?: string }; comments?: { type: string; value: string }[] };
  scope: { crawl(): void };
}

interface BabelApi {
  caller<Result>(read: (caller: { name?: string; bundler?: string } | undefined) => Result): Result;
  parseSync(code: string, options: object): BabelFile['ast'];
}

/** Istanbul counts no node that has no place, so ours have none. `placesAll`: Metro needs one for every function. */
function restorePlaces(program: BabelNode, { edited }: Rewritten, placesAll: boolean): void {
  const spanOf = spanMapperOf(edited);
  const lines = new Lines(edited.original);
  const placeOf = (index: number): object => ({
    ...lines.positionOf(index),
    line: lines.positionOf(index).line + 1,
    index,
  });
  const seen = new Set<BabelNode>();
  (function visit(node: BabelNode, around: number): void {
    // A comment hangs on the nodes at both its sides.
    if (!addNew(seen, node)) return;
    const startsInserted = !spanOf(node.start!, node.start! + 1);
    const isOurs = startsInserted && /^(TryStatement|ArrowFunctionExpression)$/.test(node.type);
    const own = spanOf(node.start!, node.end!);
    const span = placesAll ? (own ?? ([around, around] as const)) : isOurs ? undefined : own;
    Object.assign(node, {
      start: span?.[0],
      end: span?.[1],
      loc: span && { ...node.loc, start: placeOf(span[0]), end: placeOf(span[1]) },
    });
    forEachChild(node as Node, (child) => visit(child, span?.[0] ?? around));
  })(program, 0);
}

/** Babel has taken the comment that names a map out of its tree. Spaces keep the offsets of what follows it. */
function withoutMapComment(code: string, { comments = [] }: BabelFile['ast']): string {
  const comment = comments.findLast(({ value }) => mapUrlIn(value));
  const text = comment && (comment.type === 'CommentLine' ? `//${comment.value}` : `/*${comment.value}*/`);
  const start = text ? code.lastIndexOf(text) : -1;
  return start < 0 ? code : code.slice(0, start) + ' '.repeat(text!.length) + code.slice(start + text!.length);
}

/**
 * The argname plugin for Babel.
 *
 * @example
 * export default { plugins: [['argname/babel', { values: true }]] };
 */
export function babel(babelApi: object, options?: PluginOptions): object {
  const api = babelApi as BabelApi;
  const settings = settingsOf(options);
  const isBundler = api.caller((caller) => caller?.name === 'metro' || caller?.bundler === 'metro');

  function pre({ code, opts: { filename: path, root, parserOpts }, ast, scope }: BabelFile): void {
    const project = sharedProject(root, settings);
    project.check();
    if (!path || !code || COMPONENT.test(path) || !project.wants(path)) return;
    project.refreshNowAndThen(path);
    const isModule = ast.program.sourceType === 'script' ? false : undefined;
    const { rewritten, warning } = project.transform({ path, code, tree: ast.program }, { isBundler, isModule });
    if (warning) console.warn(warning);
    if (!rewritten) return;
    // Metro may have parsed the file by other means, and so set up no syntax.
    const plugins = parserOpts.plugins?.length
      ? parserOpts.plugins
      : ['jsx', /\.tsx?$/.test(path) ? 'typescript' : 'flow'];
    const parsed = api.parseSync(withoutMapComment(rewritten.code, ast), {
      filename: path,
      configFile: false,
      babelrc: false,
      browserslistConfigFile: false,
      parserOpts: { ...parserOpts, plugins },
    });
    restorePlaces(parsed.program, rewritten, isBundler);
    Object.assign(ast.program, parsed.program);
    ast.comments = parsed.comments;
    scope.crawl();
  }
  return { name: 'argname', pre, visitor: isBundler ? METRO_VISITOR : {} };
}

// Jest makes the key of its cache from Babel's config as JSON, and this function is in that.
Object.defineProperty(babel, 'toJSON', {
  value(): string {
    const project = sharedProject(new Packages().packageHolding(process.cwd()) ?? process.cwd(), settingsOf());
    project.refreshNowAndThen();
    return project.digest;
  },
});
