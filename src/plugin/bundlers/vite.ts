import { resolve } from 'node:path';
import { settingsOf, withSlashes, type PluginOptions } from '../options';
import { Project } from '../project';
import { esbuildPlugin } from './esbuild';
import { MARKS_ONLY } from './marks-only';
import { rollupPlugin, transformIn, type Context } from './rollup';

interface ModuleGraph {
  getModulesByFile(file: string): Set<object> | undefined;
  invalidateModule(module: object): void;
}

interface Server {
  moduleGraph: ModuleGraph;
  config: { server: { hmr?: unknown } };
  watcher: { on(event: 'change', listener: (file: string) => void): void };
}

function modulesOf({ moduleGraph }: Server, path: string): object[] {
  return [...(moduleGraph.getModulesByFile(withSlashes(path)) ?? [])];
}

interface Update {
  file: string;
  modules: object[];
  server: Server;
}

/** What a file was last turned into. */
interface Served {
  context: Context;
  code: string;
  output: string | undefined;
  dependencies(): string[];
}

/**
 * Gives helpers their labels in any build, in the dev server and in Vitest.
 *
 * @example
 * export default defineConfig({ plugins: [argname()] });
 */
export function vite(options?: PluginOptions): { name: string } {
  const settings = settingsOf(options);
  let project = new Project(process.cwd(), settings);
  let isServing = false;
  const served = new Map<string, Served>();

  /** Watching every import would reload each file above an edit. Only those whose marks change are reloaded. */
  async function filesChangedBy(file: string): Promise<string[]> {
    project.graph.refresh();
    const changed: string[] = [];
    for (const [path, { context, code, output, dependencies }] of [...served]) {
      if (project.graph.at(path)?.text !== code || !dependencies().includes(file)) continue;
      const now = await transformIn(context, project, path, code).catch(() => undefined);
      if (!now || now.code !== output) changed.push(path);
    }
    return changed;
  }

  const plugin = {
    ...rollupPlugin({
      project: () => project,
      watches(context, path, code, { code: output, dependencies }) {
        if (isServing) served.set(path, { context, code, output, dependencies });
        return isServing;
      },
    }),
    enforce: 'pre',
    config(this: Context | undefined): object {
      // Packages are bundled ahead of time for the dev server, apart from the other plugins.
      const { transform } = rollupPlugin({ project: () => project }) as { transform?: object };
      const inPackages = this?.meta?.rolldownVersion
        ? { rolldownOptions: { plugins: [{ name: 'argname', transform }] } }
        : { esbuildOptions: { plugins: [esbuildPlugin(() => project, false)] } };
      // The server must answer as the client does, from marks alone.
      return { optimizeDeps: { exclude: [...MARKS_ONLY.keys()], ...inPackages }, ssr: { noExternal: ['argname'] } };
    },
    configResolved({ root, command }: { root: string; command: string }): void {
      project = new Project(root, settings);
      isServing = command === 'serve';
    },
    // With no hot updates, as in Vitest, nothing waits for us. So every file above the edit is transformed again.
    configureServer(server: Server): void {
      if (server.config.server.hmr !== false) return;
      server.watcher.on('change', (file) => {
        const above = [...served].filter(([, { dependencies }]) => dependencies().includes(resolve(file)));
        project.graph.refresh();
        for (const module of above.flatMap(([path]) => modulesOf(server, path))) {
          server.moduleGraph.invalidateModule(module);
        }
      });
    },
    async handleHotUpdate({ file, modules, server }: Update): Promise<object[] | undefined> {
      const changed = await filesChangedBy(resolve(file));
      const more = changed.flatMap((path) => modulesOf(server, path));
      return more.length > 0 ? [...modules, ...more] : undefined;
    },
  };
  return plugin;
}
