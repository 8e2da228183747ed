// Rollup and Rolldown, and the base of the plugin for Vite.
import { dirname, isAbsolute, join, resolve } from 'node:path';
import { SCRIPT } from '../files/folders';
import { realPathOf } from '../files/reading';
import { LIBRARY, LIGHT } from '../names/origins';
import { settingsOf, type PluginOptions } from '../options';
import { Project } from '../project';
import type { BuildTool } from '../rewrite/build-tool';
import { COMPONENT } from '../tools/components';
import type { Input } from '../transform';
import { MARKS_ONLY } from './marks-only';

export interface RollupContext {
  meta: { watchMode?: boolean; rolldownVersion?: string };
  resolve(
    specifier: string,
    importer: string | undefined,
    options?: object,
  ): Promise<{ id: string; external?: unknown } | null>;
  /** Vite's. */
  environment?: { name: string; mode: string; config: { build: { sourcemap?: unknown } } };
  getCombinedSourcemap?(): object;
  getModuleInfo?(id: string): { attributes?: { type?: string } } | null;
  addWatchFile(path: string): void;
  warn(message: string): void;
}

/** What the hooks of one plugin share. It is settled only when the tool has read its config. */
export interface RollupBuild {
  project: Project;
  tool: BuildTool;
}

export type FileToRewrite = Pick<Input, 'path' | 'kind' | 'scriptIndex' | 'isTranslated'>;

/** The bundlers' own support code. An import in Rolldown's would give every build a second chunk. */
const OF_BUNDLER = /^\0?(rolldown[/:]|vite\/|commonjs|@oxc-project|rollupPluginBabelHelpers|plugin-vue:)/;
/** The queries with which a file is imported as its text or its address, or through a wrapper. */
const NOT_AS_SCRIPT = /(^|&)(raw|url|worker|sharedworker|inline|commonjs-\w+)(&|=|$)/;

/** What to rewrite for a module's id. Undefined for what is no script, or is imported as text. */
function subjectOf(id: string): FileToRewrite | undefined {
  const [name = '', query = ''] = id.split('?', 2);
  if (OF_BUNDLER.test(id) || NOT_AS_SCRIPT.test(query)) return undefined;
  const language = /(?:\.|&lang=)([jt]sx?)(&|$)/.exec(query)?.[1];
  if (!isAbsolute(name)) return { path: name, kind: /\.[jt]sx?$/.test(name) ? name : `.${language ?? 'js'}` };
  const path = resolve(name);
  if (!COMPONENT.test(path)) return SCRIPT.test(path) ? { path } : undefined;
  // The scripts of a page come one by one. The parts of a component are cut from its rewritten text.
  if (path.endsWith('.html') && language) return { path, kind: `.${language}` };
  if (path.endsWith('.astro') && query) {
    return language
      ? { path, kind: `.${language}`, scriptIndex: Number(new URLSearchParams(query).get('index')) }
      : undefined;
  }
  return path.endsWith('.html') || /(^|&)(vue|svelte)(&|=|$)/.test(query) ? undefined : { path };
}

export function transformIn(
  context: RollupContext,
  { project, tool }: RollupBuild,
  subject: FileToRewrite,
  code: string,
): object | null {
  const {
    rewritten,
    warning,
    dependencies = [],
  } = project.transform({ ...subject, code, map: () => context.getCombinedSourcemap?.() }, tool);
  if (warning) context.warn(warning);
  if (context.meta.watchMode && !context.meta.rolldownVersion) {
    for (const path of dependencies) context.addWatchFile(path);
  }
  const { mode, config } = context.environment ?? {};
  const needsNoMap = mode === 'build' && !config!.build.sourcemap;
  return rewritten ? { code: rewritten.code, map: needsNoMap ? null : rewritten.map() } : null;
}

/** The id under which the rest of the build leaves a module outside the bundle, if it does. */
async function externalIdOf(
  context: RollupContext,
  id: string,
  importer: string | undefined,
): Promise<string | undefined> {
  const resolved = await context.resolve(id, importer, { skipSelf: true, custom: { [LIBRARY]: true } });
  return resolved?.external ? resolved.id : undefined;
}

/** Whether the build leaves the library outside the bundle, by any means. */
async function isLibraryExternal(context: RollupContext, importer: string | undefined): Promise<boolean> {
  const isExternal = async (id: string): Promise<boolean> => (await externalIdOf(context, id, importer)) !== undefined;
  return (await isExternal(LIBRARY)) || (await isExternal(LIGHT)) || isExternal(MARKS_ONLY.get(LIBRARY)!);
}

interface Hooks {
  name: string;
  buildStart(this: RollupContext): Promise<void>;
  resolveId: object;
  transform: { order: 'pre'; handler(this: RollupContext, code: string, id: string): object | null };
}

export function rollupPlugin(build: RollupBuild): Hooks {
  /** For each of Vite's environments. Every marked file imports the runtime, and the answer is the same. */
  const externals = new Map<string | undefined, boolean>();

  async function resolveLibrary(
    context: RollupContext,
    specifier: string,
    importer: string | undefined,
  ): Promise<object> {
    const key = context.environment?.name;
    if (!externals.has(key)) externals.set(key, await isLibraryExternal(context, importer));
    if (!externals.get(key)) return { id: MARKS_ONLY.get(specifier), moduleSideEffects: false };
    // The other plugins must see each external import: Nitro copies the files of those that it has seen.
    const id = await externalIdOf(context, specifier, importer);
    return { id: id && !isAbsolute(id) ? id : specifier, external: true };
  }

  return {
    name: 'argname',
    buildStart(this: RollupContext): Promise<void> {
      externals.clear();
      // Vite has looked a moment ago, and starts once for each environment.
      if (this.environment && !this.meta.watchMode) build.project.refreshNowAndThen();
      else build.project.refresh();
      return build.project.start(
        async (specifier, importer) => (await this.resolve(specifier, importer))?.id.split('?')[0],
      );
    },
    resolveId: {
      order: 'pre',
      filter: { id: /^(argname(\/light)?(\/runtime)?|acorn)$/ },
      handler(
        this: RollupContext,
        specifier: string,
        importer: string | undefined,
        options?: { custom?: Record<string, unknown> },
      ) {
        // The build may have no resolver for packages, and would warn of a parser that it then shakes out.
        if (specifier === 'acorn' && importer && dirname(resolve(importer)) === dirname(MARKS_ONLY.get(LIBRARY)!)) {
          return { id: join(dirname(require.resolve('acorn')), 'acorn.mjs'), moduleSideEffects: false };
        }
        return MARKS_ONLY.has(specifier) && build.tool.isBundler && !options?.custom?.[LIBRARY]
          ? resolveLibrary(this, specifier, importer)
          : null;
      },
    },
    transform: {
      order: 'pre',
      handler(this: RollupContext, code: string, id: string): object | null {
        const subject = subjectOf(id);
        return subject && build.project.wants(subject.path, true) ? transformIn(this, build, subject, code) : null;
      },
    },
  };
}

export const BUNDLER: BuildTool = { isBundler: true, assumesModule: true };

/** Keeps what the project has read, unless the tool has other roots. */
export function moveTo(build: RollupBuild, root: string, folders: readonly string[] = []): void {
  const { project } = build;
  if (realPathOf(root) === project.root && folders.join() === project.folders.join()) return;
  build.project = new Project(root, project.settings, folders);
}

/**
 * The argname plugin for Rollup and Rolldown.
 *
 * @example
 * export default { plugins: [argname()] };
 */
export function rollup(options?: PluginOptions): { name: string } {
  const build = { project: new Project(process.cwd(), settingsOf(options)), tool: BUNDLER };
  const base = rollupPlugin(build);
  let digest = '';
  const plugin = {
    ...base,
    async buildStart(this: RollupContext, { cwd }: { cwd?: string }): Promise<void> {
      // Only Rolldown has that option.
      moveTo(build, cwd ?? process.cwd());
      await base.buildStart.call(this);
      digest = build.project.digest;
    },
    // Rollup's cache knows only the text of a module.
    shouldTransformCachedModule: ({ meta }: { meta: Record<string, unknown> }): true | null =>
      meta[LIBRARY] !== digest || null,
    transform: {
      order: 'pre',
      handler(this: RollupContext, code: string, id: string): object | null {
        const isOfRollup = !this.meta.rolldownVersion;
        const isData = isOfRollup && this.getModuleInfo?.(id)?.attributes?.type;
        const result = isData ? null : base.transform.handler.call(this, code, id);
        return isOfRollup ? { ...result, meta: { [LIBRARY]: digest } } : result;
      },
    },
  };
  return plugin;
}
