// Node's own loaders, for `node --import argname/register`.
import * as nodeModule from 'node:module';
import { dirname, join, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { sharedState } from '../../marks/state';
import { directoriesFrom, isInstalled, manifestIn } from '../graph/packages';
import { settingsOf, type PluginOptions, type Settings } from '../options';
import { Project } from '../project';
import { withInlineMap } from './inline-map';
import { runSync } from './resolving';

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

let project: Project;

function transform(path: string, code: string, isModule: boolean | undefined): string {
  if (!project.wants(path)) return code;
  const resolveImport = (specifier: string, importer: string): string =>
    nodeModule.createRequire(importer).resolve(specifier);
  const output = runSync(project.transform({ path, code, isModule }), resolveImport);
  if (output.warning) process.emitWarning(output.warning);
  return output.code === undefined ? code : withInlineMap(output);
}

function transformLoaded(url: string, loaded: Loaded): Loaded {
  const { format, source } = loaded;
  if (!url.startsWith('file:') || !source || !/^(module|commonjs|typescript|$)/.test(format ?? '')) return loaded;
  const code = typeof source === 'string' ? source : new TextDecoder().decode(source);
  const isModule = format?.startsWith('module') || (format?.startsWith('commonjs') ? false : undefined);
  const output = transform(fileURLToPath(url), code, isModule);
  return output === code ? loaded : { ...loaded, source: output };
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
  const program = process.argv[1] && resolve(process.argv[1]);
  const start = program && !isInstalled(program) ? dirname(program) : process.cwd();
  return [...directoriesFrom(start)].find(manifestIn) ?? process.cwd();
}

export function register(): void {
  const root = findRoot();
  const data = { root, settings: settingsOf(manifestIn(root)?.argname as PluginOptions | undefined) };
  initialize(data);
  sharedState().isMarksOnly = true;
  const loaders = nodeModule as unknown as Loaders;
  if (loaders.registerHooks) {
    return loaders.registerHooks({ load: (url, context, next) => transformLoaded(url, next(url, context)) });
  }

  loaders.register(pathToFileURL(join(__dirname, 'hooks.js')).href, { data });
  const { prototype } = loaders.Module;
  const compile = prototype._compile;
  prototype._compile = function (code, path, ...rest) {
    return compile.call(this, transform(path, code, false), path, ...rest);
  };
}
