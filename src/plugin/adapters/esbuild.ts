// esbuild, and Bun, whose plugins have the same form.
import { dirname, extname, resolve } from 'node:path';
import { cached } from '../../base/collections';
import { fileFrom } from '../describe/records';
import { textAt } from '../files/reading';
import { LIBRARY, LIGHT } from '../names/origins';
import { settingsOf, type PluginOptions } from '../options';
import { Project } from '../project';
import { NOT_AT_RUN_TIME } from '../tools/bun';
import { COMPONENT } from '../tools/components';
import { mayRewrite, type Output } from '../transform';
import { mendMapsOfBun } from './bun-maps';
import { MARKS_ONLY } from './marks-only';

interface Import {
  path: string;
  kind: string;
  importer?: string;
  resolveDir?: string;
  pluginData?: unknown;
}

interface Load {
  path: string;
  namespace: string;
  suffix?: string;
  with?: { type?: string };
}

interface LoadResult {
  contents?: string | Uint8Array;
  loader?: string;
  warnings?: object[];
  watchFiles?: string[];
}

type OnLoad = (args: Load) => LoadResult | null | undefined | Promise<LoadResult | null | undefined>;

interface BuildOptions {
  absWorkingDir?: string;
  loader?: Record<string, string>;
  plugins?: { name: string; setup(build: unknown): void }[];
  stdin?: { contents: string | Uint8Array; loader?: string; resolveDir?: string; sourcefile?: string };
  /** Bun's. */
  external?: string[];
  packages?: string;
}

export interface EsbuildBuild {
  /** esbuild's. Bun has them too, in part. */
  initialOptions: BuildOptions;
  resolve(path: string, options: Omit<Import, 'path'>): Promise<{ path: string; external: boolean }>;
  /** Bun's. */
  config?: BuildOptions;
  onStart?(callback: () => unknown): void;
  onEnd?(callback: (result: never) => unknown): void;
  onResolve(options: { filter: RegExp }, callback: (args: Import) => unknown): void;
  onLoad(options: { filter: RegExp; namespace?: string }, callback: OnLoad): void;
}

const NAME = 'argname';
const SCRIPT_LOADER = /^[jt]sx?$/;

/** The options of the build, and whether Bun runs it. */
function optionsOf(build: EsbuildBuild): [BuildOptions, isBun: boolean] {
  return build.config ? [build.config, true] : [build.initialOptions, false];
}

async function resolveIn(build: EsbuildBuild, specifier: string, importer: string): Promise<string | undefined> {
  const { Bun } = globalThis as { Bun?: { resolveSync(specifier: string, directory: string): string } };
  if (build.config) return Bun?.resolveSync(specifier, dirname(importer));
  return (
    (
      await build.resolve(specifier, {
        kind: 'import-statement',
        importer,
        resolveDir: dirname(importer),
        pluginData: NAME,
      })
    ).path || undefined
  );
}

async function isLibraryExternal(build: EsbuildBuild, { kind, importer, resolveDir }: Import): Promise<boolean> {
  const [{ packages, external = [] }, isBun] = optionsOf(build);
  if (isBun) return packages === 'external' || external.some((name) => /^(argname|\*)/.test(name));
  const isExternal = async (name: string): Promise<boolean> =>
    (await build.resolve(name, { kind, importer, resolveDir, pluginData: NAME })).external;
  return (await isExternal(LIBRARY)) || isExternal(LIGHT);
}

/** The longest extension that has a loader decides, as `.test.js` does over `.js`. */
function loaderOf(build: EsbuildBuild, path: string): string {
  const [{ loader = {} }, isBun] = optionsOf(build);
  const [chosen] = Object.keys(loader)
    .filter((ending) => path.endsWith(ending))
    .sort((a, b) => b.length - a.length);
  const usual = extname(path).replace(/^\.[cm]?/, '');
  // Bun reads JSX in every `.js` file.
  return chosen ? loader[chosen]! : isBun && usual === 'js' ? 'jsx' : usual;
}

/**
 * Only the first plugin that loads a file gets it. So what the later plugins load passes through `after`, and `last`
 * is called once they have all been set up. Each plugin gets its own `setup` back as that runs.
 */
function followLater(
  build: EsbuildBuild,
  own: { name: string; setup(build: unknown): void },
  after: (load: OnLoad) => OnLoad,
  last: (build: EsbuildBuild) => void,
): void {
  const plugins = optionsOf(build)[0].plugins ?? [];
  const index = plugins.findIndex((plugin) => plugin === own || plugin?.name === NAME);
  const later = plugins.slice(index + 1);
  const canFollow = (plugin: { name: string; setup(build: unknown): void }): boolean =>
    Object.getOwnPropertyDescriptor(Object(plugin), 'setup')?.writable === true;
  if (index < 0 || later.length === 0 || !later.every(canFollow)) return last(build);
  for (const plugin of later) {
    const { setup } = plugin;
    plugin.setup = (theirs: EsbuildBuild) => {
      plugin.setup = setup;
      const onLoad: EsbuildBuild['onLoad'] = (options, load) => theirs.onLoad(options, after(load));
      const done: unknown = setup.call(plugin, { ...theirs, onLoad });
      if (plugin !== later.at(-1)) return done;
      return done instanceof Promise ? done.then(() => last(theirs)) : last(theirs);
    };
  }
}

/** Warns if an earlier plugin takes a file with calls to mark. Such a file shows itself only by what it imports. */
function watchEarlier(build: EsbuildBuild, project: Project, seen: ReadonlySet<string>): void {
  const [{ plugins = [] }, isBun] = optionsOf(build);
  if (isBun || plugins.findIndex((plugin) => plugin?.name === NAME) <= 0) return;
  const importers = new Set<string>();
  build.onResolve({ filter: /./ }, ({ importer, pluginData }) => {
    if (importer && pluginData !== NAME) importers.add(importer);
  });
  build.onEnd!(() => {
    const hasCalls = (path: string): boolean => project.wants(path) && mayRewrite(project, path, textAt(path) ?? '');
    const missed = [...importers].find((path) => !seen.has(path) && !COMPONENT.test(path) && hasCalls(path));
    importers.clear();
    if (!missed) return undefined;
    const problem = `An earlier plugin loads ${fileFrom(project.root, missed)}, so its calls have no labels.`;
    return { warnings: [{ text: `${problem} List argname before that plugin.` }] };
  });
}

export function esbuildPlugin(
  projectFor: (root: string) => Project,
  replacesLibrary: boolean,
  name: string = NAME,
): { name: string; setup(build: unknown): void } {
  function setup(build: EsbuildBuild): void {
    const [options, isBun] = optionsOf(build);
    // `Bun.plugin(argname())`
    if (!options) return console.warn(NOT_AT_RUN_TIME);
    const project = projectFor(options.absWorkingDir ?? process.cwd());
    const noteForMaps = isBun ? mendMapsOfBun(build) : undefined;
    const ready = (): Promise<void> => project.start((specifier, importer) => resolveIn(build, specifier, importer));
    build.onStart?.(() => (project.refresh(), ready()));

    const seen = new Set<string>();
    watchEarlier(build, project, seen);

    function transform(path: string, code: string, loader: string): Output {
      const isOwnKind = /^[jt]/.exec(loader)![0] === /\.[cm]?([jt])sx?$/.exec(path)?.[1];
      return project.transform({ path, code, kind: isOwnKind ? undefined : `.${loader}` }, { isBundler: true });
    }

    /** Undefined if there is nothing to add to what has been loaded. */
    async function rewritten(
      { path, namespace }: Load,
      code: string,
      loaded: LoadResult,
    ): Promise<LoadResult | undefined> {
      await ready();
      const {
        rewritten,
        warning,
        dependencies = [],
      } = transform(namespace === 'file' ? path : `${namespace}:${path}`, code, loaded.loader ?? 'js');
      if (warning && isBun) console.warn(warning);
      else if (warning) return { ...loaded, contents: code, warnings: [...(loaded.warnings ?? []), { text: warning }] };
      if (!rewritten) return undefined;
      noteForMaps?.(rewritten);
      return { ...loaded, contents: rewritten.withMap(), watchFiles: [...(loaded.watchFiles ?? []), ...dependencies] };
    }

    function isCode(args: Load, loader: string = 'js'): boolean {
      seen.add(args.path);
      return SCRIPT_LOADER.test(loader) && !args.with?.type && project.wants(args.path, true);
    }
    const after =
      (load: OnLoad): OnLoad =>
      async (args) => {
        const loaded = await load(args);
        if (loaded?.contents === undefined || !isCode(args, loaded.loader)) return loaded;
        return (await rewritten(args, Buffer.from(loaded.contents).toString(), loaded)) ?? loaded;
      };
    followLater(build, plugin, after, (last) =>
      last.onLoad({ filter: /\.([cm]?[jt]s|[jt]sx)$/, namespace: 'file' }, (args) => {
        const loader = loaderOf(build, args.path);
        const code = isCode(args, loader) ? textAt(args.path) : undefined;
        return code === undefined ? undefined : rewritten(args, code, { loader });
      }),
    );

    const { stdin } = options;
    if (stdin && SCRIPT_LOADER.test(stdin.loader ?? 'js')) {
      const path = resolve(project.root, stdin.resolveDir ?? '', stdin.sourcefile ?? '<stdin>');
      const output = project.transform(
        { path, code: Buffer.from(stdin.contents).toString(), kind: `.${stdin.loader ?? 'js'}` },
        { isBundler: true },
      );
      if (output.rewritten) options.stdin = { ...stdin, contents: output.rewritten.withMap() };
    }
    if (!replacesLibrary) return;
    // esbuild lists the importer's folder afresh for each call of `resolve`.
    const externals = new Map<string, Promise<boolean>>();
    build.onStart?.(() => externals.clear());
    build.onResolve({ filter: /^argname(\/light)?(\/runtime)?$/ }, async (request) => {
      if (request.pluginData === NAME) return undefined;
      const isExternal = await cached(externals, `${request.kind} ${request.resolveDir}`, () =>
        isLibraryExternal(build, request),
      );
      if (isExternal) return request.path === LIBRARY ? undefined : { path: request.path, external: true };
      return { path: MARKS_ONLY.get(request.path), sideEffects: false };
    });
  }
  const plugin: { name: string; setup(build: unknown): void } = { name, setup };
  return plugin;
}

/**
 * The argname plugin for esbuild and Bun. List it before the other plugins.
 *
 * @example
 * await build({ entryPoints: ['app.ts'], bundle: true, plugins: [argname()] });
 */
export function esbuild(options?: PluginOptions): { name: string; setup(build: unknown): void } {
  const settings = settingsOf(options);
  return esbuildPlugin((root) => new Project(root, settings), true);
}
