// The loader for webpack, Rspack and Turbopack.
import { dirname } from 'node:path';
import type { Settings } from '../options';
import { Project } from '../project';
import { runAsync } from './resolving';

interface LoaderContext {
  resourcePath: string;
  rootContext: string;
  loaders?: { path: string }[];
  /** One build in webpack and Rspack. Turbopack has none. */
  _compilation?: object;
  getOptions(): Settings;
  getResolve(options: object): (directory: string, specifier: string) => Promise<string | false | undefined>;
  addDependency(path: string): void;
  emitWarning(warning: Error): void;
  async(): (error: Error | null, code?: string, map?: object) => void;
}

const projects = new Map<string, { project: Project; build?: WeakRef<object> }>();
const EXTENSIONS = ['.ts', '.tsx', '.mts', '.js', '.jsx', '.mjs', '.cjs', '.vue', '.svelte'];

function projectOf(context: LoaderContext): Project {
  const settings = context.getOptions();
  const key = JSON.stringify([context.rootContext, settings]);
  const known = projects.get(key) ?? { project: new Project(context.rootContext, settings) };
  projects.set(key, known);
  const { graph } = known.project;
  const build = context._compilation;
  if (!build) {
    const file = graph.at(context.resourcePath);
    graph.refresh(file ? [...graph.closureOf(file)].map(({ path }) => path) : []);
  } else if (known.build?.deref() !== build) {
    graph.refresh();
    known.build = new WeakRef(build);
  }
  return known.project;
}

async function transform(
  context: LoaderContext,
  code: string,
  inputMap: object | undefined,
): Promise<[string, object | undefined]> {
  const path = context.resourcePath;
  const project = projectOf(context);
  if (!project.wants(path)) return [code, inputMap];
  const resolve = context.getResolve({ extensions: EXTENSIONS, dependencyType: 'esm' });
  const work = project.transform({ path, code, map: () => inputMap });
  const output = await runAsync(
    work,
    async (specifier, importer) => (await resolve(dirname(importer), specifier)) || undefined,
  );
  for (const dependency of output.dependencies()) context.addDependency(dependency);
  if (output.warning) context.emitWarning(Object.assign(new Error(output.warning), { stack: '' }));
  if (output.code === undefined) return [code, inputMap];
  // An earlier map still has the right lines.
  const map = inputMap ? (inputMap as { mappings: string }) : { ...output.map!(), sources: [path] };
  // ts-loader checks the types of what it is given, and marks have none.
  if (!context.loaders?.some((loader) => /[\\/]ts-loader[\\/]/.test(loader.path))) return [output.code, map];
  return [`// @ts-nocheck\n${output.code.replace(/^#!/, '//')}`, { ...map, mappings: `;${map.mappings}` }];
}

export function loader(this: LoaderContext, code: string, inputMap?: object): void {
  const done = this.async();
  transform(this, code, inputMap).then(([output, map]) => done(null, output, map), done);
}
