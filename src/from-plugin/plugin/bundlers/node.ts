// Node's own loaders, for `node --import argname/register`.
import * as nodeModule from 'node:module';
import { extname, join, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { loadAcorn, loadJsxPlugin, loadScopeAnalysis } from '../../../base/dependencies';
import { sharedState } from '../../marks/state';
import { directoriesFrom, isInstalled, manifestIn, realPathOf } from '../files/packages';
import { COMPONENT } from '../tools/components';
import { settingsOf, type PluginOptions, type Settings } from '../options';
import { Project, type Rewritten } from '../project';
import { mendCoverageAtExit } from './node-coverage';

interface Loaded {
  format?: string | null;
  source?: string | ArrayBuffer | NodeJS.TypedArray | null;
}
type NextLoad<Result> = (url: string, context: object) => Result;

interface Loaders {
  registerHooks?(hooks: { load(url: string, context: object, next: NextLoad<Loaded>): Loaded }): void;
  register(specifier: string, options: { data: object }): void;
  Module: { prototype: { _compile(code: string, path: string, ...rest: unknown[]): unknown } };
}

/** Before these releases, a synchronous hook beside an asynchronous one leaves CommonJS with no `require.cache`. */
const FIRST_WITH_SOUND_HOOKS: Readonly<Record<number, number>> = { 22: 23, 23: Infinity, 24: 12, 25: 2 };

let project: Project;

function rewrite(path: string, code: string, isModule: boolean | undefined): Rewritten | undefined {
  // Node also runs a file with no extension, such as `bin/www`.
  const kind = extname(path) === '' ? '.js' : undefined;
  if (COMPONENT.test(path) || !project.wants(path, !!kind)) return undefined;
  const { rewritten, warning } = project.transform({ path, code, kind }, { isBundler: false, isModule });
  if (warning) process.emitWarning(warning);
  return rewritten;
}

function transformLoaded(url: string, loaded: Loaded): Loaded {
  const { format, source } = loaded;
  if (!url.startsWith('file:') || !source || !/^(module|commonjs|typescript|$)/.test(format ?? '')) return loaded;
  const code = typeof source === 'string' ? source : new TextDecoder().decode(source);
  const isModule = format?.startsWith('module') || (format?.startsWith('commonjs') ? false : undefined);
  const rewritten = rewrite(fileURLToPath(url), code, isModule);
  return rewritten ? { ...loaded, source: rewritten.withMap() } : loaded;
}

/** These two are the hooks for the thread in which older versions of Node load ES modules. */
export function initialize({ root, settings }: { root: string; settings: Settings }): void {
  project = new Project(root, settings);
}

export async function load(url: string, context: object, next: NextLoad<Promise<Loaded>>): Promise<Loaded> {
  return transformLoaded(url, await next(url, context));
}

/** The folder of the nearest package.json: to the program, or if that is an installed tool, to the working directory. */
function findRoot(): string {
  const program = process.argv[1] && realPathOf(resolve(process.argv[1]));
  const start = program && !isInstalled(program) ? program : process.cwd();
  return [...directoriesFrom(start)].find(manifestIn) ?? process.cwd();
}

export function register(): void {
  const root = findRoot();
  const data = { root, settings: settingsOf(manifestIn(root)?.argname as PluginOptions | undefined) };
  initialize(data);
  // The hooks need these, so they must not be half loaded, by us or by the program, when a hook runs.
  for (const loadDependency of [loadAcorn, loadJsxPlugin, loadScopeAnalysis]) loadDependency();
  if (data.settings.explain.length > 0) project.check();
  sharedState().isMarksOnly = true;
  mendCoverageAtExit((path, code) => rewrite(path, code, undefined));
  const loaders = nodeModule as unknown as Loaders;
  const [major = 0, minor = 0] = process.versions.node.split('.').map(Number);
  if (loaders.registerHooks && minor >= (FIRST_WITH_SOUND_HOOKS[major] ?? 0)) {
    return loaders.registerHooks({ load: (url, context, next) => transformLoaded(url, next(url, context)) });
  }

  loaders.register(pathToFileURL(join(__dirname, 'hooks.js')).href, { data });
  const { prototype } = loaders.Module;
  const compile = prototype._compile;
  prototype._compile = function (code, path, ...rest) {
    // No hook sees the imports of an ES module that is required, so from here on their calls are read from the stack.
    const mayImport = rest[0] !== 'commonjs' && /^(import\s|export\b[^;]*\bfrom\b)/m.test(code);
    if (mayImport && project.wants(path)) sharedState().isMarksOnly = false;
    return compile.call(this, rewrite(path, code, rest[0] === 'module' || undefined)?.withMap() ?? code, path, ...rest);
  };
}
