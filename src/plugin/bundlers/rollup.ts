// Rollup and Rolldown, and the base of the plugin for Vite.
import { isAbsolute, resolve } from 'node:path';
import { settingsOf, type PluginOptions } from '../options';
import { Project, type Output } from '../project';
import { MARKS_ONLY } from './marks-only';
import { runAsync } from './resolving';

export interface Context {
  meta: { watchMode?: boolean; rolldownVersion?: string };
  resolve(specifier: string, importer: string): Promise<{ id: string; external?: unknown } | null>;
  getCombinedSourcemap?(): { mappings?: string };
  addWatchFile(path: string): void;
  warn(message: string): void;
}

export interface Hooks {
  project(): Project;
  /** Sees each transform. Returns whether it will see to the changes of other files itself. */
  watches?(context: Context, path: string, code: string, output: Output): boolean;
}

/** The file behind a module's id. Undefined for a made-up module, a part of a component, or a file taken as text. */
function pathOf(id: string): string | undefined {
  const [path, query] = id.split('?', 2);
  return isAbsolute(path!) && !/(^|&)(vue|svelte|raw|url|worker|inline|commonjs-\w+)(&|=|$)/.test(query ?? '')
    ? resolve(path!)
    : undefined;
}

export function transformIn(context: Context, project: Project, path: string, code: string): Promise<Output> {
  const map = (): object | undefined => context.getCombinedSourcemap?.();
  return runAsync(project.transform({ path, code, map }), async (specifier, importer) => {
    const found = await context.resolve(specifier, importer);
    return found && !found.external ? pathOf(found.id) : undefined;
  });
}

export function rollupPlugin({ project, watches }: Hooks): { name: string } {
  const plugin = {
    name: 'argname',
    buildStart: (): void => project().graph.refresh(),
    watchChange(_id: string, { event }: { event: string }): void {
      project().graph.refresh();
      if (event === 'create') project().graph.forgetImports();
    },
    resolveId: {
      order: 'pre',
      filter: { id: /^argname(\/runtime)?$/ },
      handler: (specifier: string) =>
        MARKS_ONLY.has(specifier) ? { id: MARKS_ONLY.get(specifier)!, moduleSideEffects: false } : null,
    },
    transform: {
      order: 'pre',
      async handler(this: Context, code: string, id: string) {
        const path = pathOf(id);
        if (!path || !project().wants(path)) return null;
        const output = await transformIn(this, project(), path, code);
        if (output.warning) this.warn(output.warning);
        if (!watches?.(this, path, code, output) && this.meta.watchMode) {
          for (const dependency of output.dependencies()) this.addWatchFile(dependency);
        }
        return output.code === undefined ? null : { code: output.code, map: { ...output.map!(), sources: [path] } };
      },
    },
  };
  return plugin;
}

/**
 * Gives helpers their labels in any build.
 *
 * @example
 * export default { plugins: [argname()] };
 */
export function rollup(options?: PluginOptions): { name: string } {
  const project = new Project(process.cwd(), settingsOf(options));
  return rollupPlugin({ project: () => project });
}
