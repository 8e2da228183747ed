// webpack and Rspack.
import { dirname, join } from 'node:path';
import { SCRIPT } from '../files/folders';
import { settingsOf, type PluginOptions } from '../options';
import type { Project } from '../project';
import type { LoaderOptions } from './loader';
import { MARKS_ONLY } from './marks-only';
import { sharedProject, stampOf, writeStamp } from './shared-project';
import { withAllEntries } from './webpack-externals';

export const LOADER: string = join(__dirname, 'loader.cjs');

interface Hook<Parameters extends unknown[]> {
  tap(name: string, listener: (...args: Parameters) => unknown): void;
  tapPromise(name: string, listener: (...args: Parameters) => Promise<unknown>): void;
}

interface WebpackResolver {
  resolve(
    info: object,
    directory: string,
    specifier: string,
    context: object,
    done: (error: unknown, path?: string | false) => void,
  ): void;
}

interface WebpackCompiler {
  context: string;
  options: { module: { rules: unknown[] }; resolve: { alias?: object | false }; externals?: unknown };
  hooks: Record<'run' | 'watchRun' | 'beforeCompile', Hook<[]>> & { compilation: Hook<[object]> };
  modifiedFiles?: Set<string>;
  removedFiles?: Set<string>;
  resolverFactory: { get(type: string, options: object): WebpackResolver };
  rspack?: object;
  webpack: {
    NormalModule: {
      getCompilationHooks(compilation: object): { needBuild?: Hook<[{ buildInfo?: { argname?: string } }]> };
    };
  };
}

/** Neither the options of a loader nor the other files that it reads are in the key of a cache. */
function keepFresh(compiler: WebpackCompiler, project: Project): void {
  const { hooks, rspack } = compiler;
  hooks.run.tap('argname', () => project.refresh());
  hooks.watchRun.tap('argname', () => {
    const { modifiedFiles, removedFiles = [] } = compiler;
    if (project.refresh(modifiedFiles?.size ? [...modifiedFiles, ...removedFiles] : undefined) && rspack) {
      modifiedFiles?.add(stampOf(project));
    }
  });
  hooks.beforeCompile.tapPromise('argname', async () => {
    await project.start(
      (specifier, importer) =>
        new Promise((done) =>
          compiler.resolverFactory
            .get('normal', { dependencyType: 'esm' })
            .resolve({}, dirname(importer), specifier, {}, (_error, path) => done(path || undefined)),
        ),
    );
    if (rspack) writeStamp(project);
  });
  if (rspack) return;
  hooks.compilation.tap('argname', (compilation) => {
    const { needBuild } = compiler.webpack.NormalModule.getCompilationHooks(compilation);
    needBuild?.tap(
      'argname',
      ({ buildInfo }) => (buildInfo?.argname !== undefined && buildInfo.argname !== project.digest) || undefined,
    );
  });
}

/**
 * The argname plugin for webpack and Rspack.
 *
 * @example
 * export default { plugins: [argname()] };
 */
export function webpack(options?: PluginOptions): { apply(compiler: unknown): void } {
  const settings = settingsOf(options);
  return {
    apply(compiler: WebpackCompiler): void {
      const { module, resolve, externals } = compiler.options;
      const project = sharedProject(compiler.context, settings);
      const include = (path: string): boolean => project.wants(path);
      const use = (isLate: boolean): object[] => [
        { loader: LOADER, options: { settings, isLate, needsNoStamp: !compiler.rspack } satisfies LoaderOptions },
      ];
      // The last of the early loaders runs first, and so sees the file as it was written.
      module.rules.push(
        { test: SCRIPT, include, enforce: 'pre', use: use(false) },
        { test: /\.[cm]?tsx?$/, include, enforce: 'post', use: use(true) },
      );
      const aliases = [...MARKS_ONLY];
      resolve.alias = Array.isArray(resolve.alias)
        ? [...aliases.map(([name, alias]) => ({ name, alias, onlyModule: true })), ...resolve.alias]
        : { ...Object.fromEntries(aliases.map(([name, alias]) => [`${name}$`, alias])), ...resolve.alias };
      if (externals) compiler.options.externals = withAllEntries(externals);
      keepFresh(compiler, project);
    },
  };
}
