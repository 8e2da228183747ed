// Node's own loaders, for `node --import argname/register`. The rest of the plugin loads only if the cache has no answer.
import * as nodeModule from 'node:module';
import { dirname, extname, join, resolve, sep } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { builtin } from '../../base/builtin';
import { cached } from '../../base/collections';
import { withRealFs } from '../../base/real-fs';
import { sharedState } from '../../library/from-marks/state';
import { foldersFrom } from '../../reading/packages/resolver';
import { isInstalled, Packages } from '../files/packages';
import { realPathOf } from '../files/reading';
import type { Stamps } from '../files/stamps';
import { NOT_AT_RUN_TIME } from '../tools/bun';
import { Selection } from '../files/selection';
import { settingsOf, type PluginOptions } from '../options';
import { Cache } from './node-cache';
import type * as Work from './node-work';

interface LoadedSource {
  format?: string | null;
  source?: string | ArrayBuffer | NodeJS.TypedArray | null;
}
type NextLoad<Result> = (url: string, context: object) => Result;

interface Loaders {
  registerHooks?(hooks: { load(url: string, context: object, next: NextLoad<LoadedSource>): LoadedSource }): void;
  register(specifier: string, options: { data: object }): void;
  Module: { prototype: CommonJsModule; _extensions: Record<string, (module: CommonJsModule, path: string) => void> };
}

interface CommonJsModule {
  _compile(code: string, path: string, ...rest: unknown[]): unknown;
  load(path: string): void;
}

/** Before these releases, a synchronous hook beside an asynchronous one leaves CommonJS with no `require.cache`. */
const FIRST_WITH_SOUND_HOOKS: Readonly<Record<number, number>> = { 22: 23, 23: Infinity, 24: 12, 25: 2 };

let program: Work.Program;
let selection: Selection;
let cache: Cache;
const surveys = new Map<string, Work.Survey>();
/** The hooks also see what the plugin itself loads. */
let isBusy = false;
/** What the hook gave for each file. Node then compiles that, unless a loader such as tsx reads the file by itself. */
const given = new Map<string, string>();

function work<Result>(task: (plugin: typeof Work) => Result): Result {
  isBusy = true;
  try {
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- the only synchronous way to load on first need
    return withRealFs(() => task(require('#plugin') as typeof Work));
  } finally {
    isBusy = false;
  }
}

/** Two installed copies of argname may serve one project. */
const keyOf = (...parts: unknown[]): string => JSON.stringify([__dirname, ...parts]);

function survey(running: string = ''): Work.Survey {
  const make = (): [Work.Survey, Stamps] => work(({ surveyOf }) => surveyOf(program, running));
  return cached(surveys, running, () => cache.get(`names${running}`, keyOf(program), make));
}

/** An image may have nothing but `dist`, which the search skips. A file that runs from such a folder has it searched too. */
function surveyFor(path: string): Work.Survey {
  const isSkipped = (folder: string): boolean =>
    folder.startsWith(program.root + sep) && !survey().searched.includes(folder);
  return survey(isInstalled(path) ? undefined : foldersFrom(dirname(path)).findLast(isSkipped));
}

function wants(path: string): boolean {
  // Node also runs a file with no extension, such as `bin/www`.
  return !isBusy && /^(\.[cm]?[jt]sx?)?$/.test(extname(path)) && selection.wants(path, extname(path) === '');
}

function rewrite(path: string, code: string, isModule: boolean | undefined): string | undefined {
  if (!wants(path)) return undefined;
  const script = { path, code, kind: extname(path) ? undefined : '.js', isModule };
  const result = cache.get(path, keyOf(surveyFor(path).digest, script), () =>
    work(({ resultOf }) => resultOf(program, surveyFor(path), script)),
  );
  if (result.warning) process.emitWarning(result.warning);
  return result.code;
}

function transformLoaded(url: string, loaded: LoadedSource): LoadedSource {
  const { format, source } = loaded;
  if (!url.startsWith('file:') || !source || !/^(module|commonjs|typescript|$)/.test(format ?? '')) return loaded;
  const code = typeof source === 'string' ? source : new TextDecoder().decode(source);
  const isModule = format?.startsWith('module') || (format?.startsWith('commonjs') ? false : undefined);
  const path = fileURLToPath(url);
  const rewritten = rewrite(path, code, isModule);
  given.set(path, rewritten ?? code);
  return rewritten ? { ...loaded, source: rewritten } : loaded;
}

/** These two are the hooks for the thread in which older versions of Node load ES modules. */
export function initialize(data: Work.Program): void {
  program = data;
  selection = new Selection(data.root, data.settings);
  cache = new Cache(data.root);
}

export async function load(url: string, context: object, next: NextLoad<Promise<LoadedSource>>): Promise<LoadedSource> {
  return transformLoaded(url, await next(url, context));
}

/** The folder of the nearest package.json: to the program, or if that is an installed tool, to the working directory. */
function findRoot(packages: Packages): string {
  const program = process.argv[1] && realPathOf(resolve(process.argv[1]));
  const start = program && !isInstalled(program) ? program : process.cwd();
  const folders = foldersFrom(start).filter((folder) => packages.manifestIn(folder));
  // One with no name may only set the `type` of a folder of tests.
  const owner = folders.find((folder) => packages.manifestIn(folder)!.name ?? packages.manifestIn(folder)!.argname);
  return (owner && packages.manifestIn(owner)!.argname ? owner : folders[0]) ?? process.cwd();
}

/**
 * Node 20.19.0 and 22.13.0 load a required .mjs file without `_compile`. Their handler stays in place between loads, since
 * with any other, `require('./name')` would start to find such files.
 */
function compileRequiredModules({ prototype, _extensions: handlers }: Loaders['Module']): void {
  const [own, { load }] = [handlers['.mjs'], prototype];
  if (own?.name !== 'loadESMFromCJS') return;
  prototype.load = function (path) {
    if (handlers['.mjs'] === own && path.endsWith('.mjs') && wants(path)) {
      handlers['.mjs'] = (module) => {
        handlers['.mjs'] = own;
        module._compile(builtin('fs').readFileSync(path, 'utf8'), path, 'module');
      };
    }
    load.call(this, path);
  };
}

export function register(): void {
  if (process.versions.bun) return console.warn(NOT_AT_RUN_TIME);
  const packages = new Packages();
  const root = realPathOf(findRoot(packages));
  const data = { root, settings: settingsOf(packages.manifestIn(root)?.argname as PluginOptions | undefined) };
  initialize(data);
  // An entry that cannot be found is an error at the start.
  if (data.settings.explain.length > 0) survey();
  sharedState().isMarksOnly = true;
  if (process.env.NODE_V8_COVERAGE) work(({ mendCoverage }) => mendCoverage(data, surveyFor));
  const loaders = nodeModule as unknown as Loaders;
  const [major = 0, minor = 0] = process.versions.node.split('.').map(Number);
  const hasHooks = !!loaders.registerHooks && minor >= (FIRST_WITH_SOUND_HOOKS[major] ?? 0);
  if (hasHooks) loaders.registerHooks!({ load: (url, context, next) => transformLoaded(url, next(url, context)) });
  else loaders.register(pathToFileURL(join(__dirname, 'hooks.js')).href, { data });

  compileRequiredModules(loaders.Module);
  const { prototype } = loaders.Module;
  const compile = prototype._compile;
  prototype._compile = function (code, path, ...rest) {
    const [format] = rest;
    // No hook sees the imports of an ES module that is required, so from here on their calls are read from the stack.
    const hidesImports = !hasHooks && format !== 'commonjs' && /^(import\s|export\b[^;]*\bfrom\b)/m.test(code);
    if (hidesImports && wants(path)) sharedState().isMarksOnly = false;
    const rewritten = code === given.get(path) ? undefined : rewrite(path, code, format === 'module' || undefined);
    return compile.call(this, rewritten ?? code, path, ...rest);
  };
}
