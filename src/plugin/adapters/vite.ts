import { isAbsolute, resolve } from 'node:path';
import { version } from '../../../package.json';
import { SCRIPT } from '../files/folders';
import { textAt } from '../files/reading';
import { digestOf } from '../names/name-index';
import { settingsOf, type PluginOptions } from '../options';
import { Project } from '../project';
import type { BuildTool } from '../rewrite/build-tool';
import { mayRewrite } from '../transform';
import { esbuildPlugin } from './esbuild';
import { MARKS_ONLY } from './marks-only';
import { BUNDLER, moveTo, rollupPlugin, transformIn, type RollupBuild, type RollupContext } from './rollup';

interface ModuleGraph {
  fileToModulesMap: Map<string, Set<object>>;
  getModulesByFile(file: string): Set<object> | undefined;
  invalidateModule(module: object): void;
}

interface Server {
  moduleGraph: ModuleGraph;
  environments?: Record<string, { moduleGraph: ModuleGraph }>;
  watcher: { on(event: 'all', listener: (event: string, file: string) => void): void };
}

interface Named {
  name?: string;
}

interface ResolvedConfig {
  root: string;
  plugins: Named[];
  resolve?: { alias?: { replacement: unknown }[] };
}

/** Packages that Node loads by itself get the whole library, so the tests get that too, and there is one copy. */
const VITEST: BuildTool = { isBundler: false, isFinal: true, dropsComments: true, assumesModule: true };
/** Languages that another plugin compiles to JavaScript. */
const COMPILED_LATER = /\.(mdx?|svx|marko|coffee|civet|imba|g[jt]s|riot|res|ripple)$/;

/** A plugin that sees such a file once it has been compiled. */
function latePlugin(build: RollupBuild): object {
  function handler(this: RollupContext, code: string, id: string): object | null {
    const isWanted = isAbsolute(id) && COMPILED_LATER.test(id) && build.project.wants(resolve(id), true);
    return isWanted ? transformIn(this, build, { path: resolve(id), kind: '.js', isTranslated: true }, code) : null;
  }
  return { name: 'argname:compiled', transform: { filter: { id: COMPILED_LATER }, handler } };
}

/** Gives the files whose marks a change of the index may have changed, and has them transformed again. */
function invalidate(server: Server, project: Project): string[] {
  const graphs = Object.values(server.environments ?? { only: server }).map(({ moduleGraph }) => moduleGraph);
  const served = new Set(graphs.flatMap((graph) => [...graph.fileToModulesMap.keys()]));
  const files = [...served].filter(
    (file) => SCRIPT.test(file) && project.wants(resolve(file)) && mayRewrite(project, file, textAt(file) ?? ''),
  );
  for (const graph of graphs) {
    for (const file of files) graph.getModulesByFile(file)?.forEach((module) => graph.invalidateModule(module));
  }
  return files;
}

/**
 * The argname plugin for Vite and Vitest.
 *
 * @example
 * export default defineConfig({ plugins: [argname()] });
 */
export function vite(options?: PluginOptions): { name: string } {
  const settings = settingsOf(options);
  const build = { project: new Project(process.cwd(), settings), tool: BUNDLER };
  const base = (): ReturnType<typeof rollupPlugin> & { enforce: string } => ({
    ...rollupPlugin(build),
    enforce: 'pre',
  });
  let stale: string[] = [];

  const plugin = {
    ...base(),
    config(this: RollupContext | undefined, { plugins = [] }: { plugins?: unknown[] }): object {
      const isOfVitest = (plugins.flat(Infinity) as (Named | null)[]).some((each) => each?.name?.startsWith('vitest'));
      build.tool = isOfVitest ? VITEST : BUNDLER;
      // Packages are bundled ahead of time for the dev server. The names of the plugins are in the key of that cache.
      const name = `argname:${digestOf([version, settings])}`;
      const inPackages = this?.meta?.rolldownVersion
        ? { rolldownOptions: { plugins: [{ name, transform: base().transform }] } }
        : { esbuildOptions: { plugins: [esbuildPlugin(() => build.project, false, name)] } };
      return {
        optimizeDeps: { exclude: [...MARKS_ONLY.keys()], ...inPackages },
        worker: { plugins: () => [base()] },
        // The server must answer as the client does, from marks alone.
        ...(!isOfVitest && { ssr: { noExternal: ['argname'] }, resolve: { noExternal: ['argname'] } }),
      };
    },
    configResolved({ root, plugins, resolve: { alias = [] } = {} }: ResolvedConfig): void {
      // Nuxt's root is its folder `app`, and it imports the helpers of `shared` by itself.
      const folders = alias.map(({ replacement }) => String(replacement)).filter(isAbsolute);
      moveTo(build, root, folders);
      // A plugin has one `transform`, and ours comes first. This one goes just ahead of where Vite reads the imports.
      const index = plugins.findIndex(({ name }) => /import-analysis/.test(name ?? ''));
      if (index >= 0 && !Object.isFrozen(plugins)) plugins.splice(index, 0, latePlugin(build));
    },
    configureVitest(context: {
      experimental_defineCacheKeyGenerator?(generator: () => string): void;
      defineCacheKeyGenerator?(generator: () => string): void;
    }): void {
      (context.defineCacheKeyGenerator ?? context.experimental_defineCacheKeyGenerator)?.(() => build.project.digest);
    },
    configureServer(server: Server): void {
      server.watcher.on('all', (_event, file) => {
        if (build.project.refresh([resolve(file)])) stale = invalidate(server, build.project);
      });
    },
    handleHotUpdate({ modules, server }: { modules: object[]; server: Server }): object[] | undefined {
      const more = stale.splice(0).flatMap((file) => [...(server.moduleGraph.getModulesByFile(file) ?? [])]);
      return more.length > 0 ? [...modules, ...more] : undefined;
    },
  };
  return plugin;
}
