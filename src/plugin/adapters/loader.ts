// The loader for webpack, Rspack and Turbopack.
import { dirname } from 'node:path';
import { EXTENSIONS } from '../../reading/packages/paths';
import { composed } from '../maps';
import type { Settings } from '../options';
import type { Project } from '../project';
import { COMPONENT } from '../tools/components';
import { isStampCurrent, sharedProject, stampOf, writeStamp } from './shared-project';

export interface LoaderOptions {
  settings: Settings;
  /** Whether this is the loader that runs last, and whether the plugin sees to stale output by itself. */
  isLate?: boolean;
  needsNoStamp?: boolean;
}

interface LoaderContext {
  resourcePath: string;
  resourceQuery?: string;
  rootContext: string;
  loaders?: { path: string }[];
  /** Turbopack has neither. */
  _compilation?: object;
  _module?: { type?: string; buildInfo?: Record<string, unknown> };
  getOptions(): LoaderOptions;
  getResolve(options: object): (directory: string, specifier: string) => Promise<string | false | undefined>;
  addDependency(path: string): void;
  emitWarning(warning: Error): void;
  async(): (error: Error | null, code?: string, map?: object) => void;
}

function usesLoader({ loaders = [] }: LoaderContext, name: string): boolean {
  return loaders.some(({ path }) => path.split(/[\\/]/).includes(name));
}

function isImportedAsText(context: LoaderContext): boolean {
  const isAsset = context._module?.type?.startsWith('asset') || /[?&](raw|url)\b/.test(context.resourceQuery ?? '');
  return isAsset || ['raw-loader', 'file-loader', 'url-loader'].some((name) => usesLoader(context, name));
}

/** Turbopack has no hook for a new build, and runs loaders in several processes. They tell each other through the stamp. */
function keepFresh(context: LoaderContext, project: Project): void {
  project.refresh([context.resourcePath]);
  if (!isStampCurrent(project)) project.refresh();
  writeStamp(project);
}

async function transform(
  context: LoaderContext,
  code: string,
  inputMap: object | undefined,
): Promise<[string, object | undefined]> {
  const { resourcePath: path, _module: module } = context;
  const { settings, isLate = false, needsNoStamp } = context.getOptions();
  const project = sharedProject(context.rootContext, settings);
  // ts-loader checks the types of what it is given, so it gets the file first, as it was written.
  const isTypeChecked = usesLoader(context, 'ts-loader');
  if (isLate !== (isTypeChecked && !COMPONENT.test(path)) || isImportedAsText(context)) return [code, inputMap];
  await project.start(async (specifier, importer) => {
    const resolve = context.getResolve({ extensions: EXTENSIONS, dependencyType: 'esm' });
    return (await resolve(dirname(importer), specifier)) || undefined;
  });
  if (!context._compilation) keepFresh(context, project);
  if (!needsNoStamp) context.addDependency(stampOf(project));
  else if (module?.buildInfo) module.buildInfo.argname = project.digest;
  if (!project.wants(path) || path.endsWith('.html')) return [code, inputMap];

  const tool = { isBundler: true, isModule: module?.type === 'javascript/esm' || undefined };
  const { rewritten, warning, dependencies = [] } = project.transform({ path, code, map: () => inputMap }, tool);
  for (const dependency of dependencies) context.addDependency(dependency);
  if (warning) context.emitWarning(Object.assign(new Error(warning), { stack: '' }));
  if (!rewritten) return [code, inputMap];
  // The script of a component reaches ts-loader after us, and marks have no types.
  const output =
    isTypeChecked && !isLate ? rewritten.code.replace(/(<script\b.*>)(?=\r?\n)/g, '$1// @ts-nocheck') : rewritten.code;
  return [output, composed(rewritten.map(), inputMap)];
}

export function loader(this: LoaderContext, code: string, inputMap?: object): void {
  const done = this.async();
  transform(this, code, inputMap).then(([output, map]) => done(null, output, map), done);
}
