// esbuild, and Bun, whose plugins have the same form.
import { dirname, extname } from 'node:path';
import { settingsOf, type PluginOptions } from '../options';
import { Project } from '../project';
import { withInlineMap } from './inline-map';
import { MARKS_ONLY } from './marks-only';
import { runAsync } from './resolving';

interface Import {
  path: string;
  kind: string;
  resolveDir?: string;
  pluginData?: unknown;
}

interface Build {
  /** esbuild's. */
  initialOptions?: { absWorkingDir?: string; loader?: Record<string, string> };
  resolve?(
    path: string,
    options: Omit<Import, 'path'> & { importer?: string },
  ): Promise<{ path: string; external: boolean }>;
  /** Bun's. */
  config?: { root?: string; external?: string[]; packages?: string };
  onStart?(callback: () => void): void;
  onResolve(options: { filter: RegExp }, callback: (args: Import) => unknown): void;
  onLoad(options: { filter: RegExp; namespace: string }, callback: (args: { path: string }) => unknown): void;
}

export interface EsbuildPlugin {
  name: string;
  setup(build: unknown): void;
}

/** Tells our own question to the bundler from an import. */
const OWN = 'argname';

async function resolveIn(build: Build, specifier: string, importer: string): Promise<string | undefined> {
  const { Bun } = globalThis as { Bun?: { resolveSync(specifier: string, directory: string): string } };
  if (!build.initialOptions) return Bun?.resolveSync(specifier, dirname(importer));
  const found = await build.resolve!(specifier, { kind: 'import-statement', importer, resolveDir: dirname(importer) });
  return found.external ? undefined : found.path;
}

async function isExternal(build: Build, { path, kind, resolveDir }: Import): Promise<boolean> {
  if (build.initialOptions) return (await build.resolve!(path, { kind, resolveDir, pluginData: OWN })).external;
  return (
    build.config?.packages === 'external' ||
    (build.config?.external?.some((name) => /^(argname|\*)/.test(name)) ?? false)
  );
}

export function esbuildPlugin(projectFor: (root: string) => Project, replacesLibrary: boolean): EsbuildPlugin {
  function setup(build: Build): void {
    const project = projectFor(build.initialOptions?.absWorkingDir ?? process.cwd());
    build.onStart?.(() => project.graph.refresh());
    if (replacesLibrary) {
      build.onResolve({ filter: /^argname(\/runtime)?$/ }, async (request) => {
        if (request.pluginData === OWN || (await isExternal(build, request))) return undefined;
        return { path: MARKS_ONLY.get(request.path), sideEffects: false };
      });
    }
    build.onLoad({ filter: /\.([cm]?[jt]s|[jt]sx)$/, namespace: 'file' }, async ({ path }) => {
      const extension = extname(path);
      const loader = build.initialOptions?.loader?.[extension] ?? extension.replace(/^\.[cm]?/, '');
      const code = /^[jt]sx?$/.test(loader) && project.wants(path) ? project.graph.at(path)?.text : undefined;
      if (code === undefined) return undefined;
      const output = await runAsync(project.transform({ path, code }), (specifier, importer) =>
        resolveIn(build, specifier, importer),
      );
      if (output.warning && build.initialOptions) {
        return { contents: code, loader, warnings: [{ text: output.warning }] };
      }
      if (output.warning) console.warn(output.warning);
      // Bun reads JSX in every `.js` file.
      return (
        output.code && {
          contents: withInlineMap(output),
          loader: loader === 'js' && !build.initialOptions ? 'jsx' : loader,
        }
      );
    });
  }
  return { name: 'argname', setup };
}

/**
 * Gives helpers their labels in any build.
 *
 * @example
 * await build({ entryPoints: ['app.ts'], bundle: true, plugins: [argname()] });
 */
export function esbuild(options?: PluginOptions): EsbuildPlugin {
  const settings = settingsOf(options);
  return esbuildPlugin((root) => new Project(root, settings), true);
}
