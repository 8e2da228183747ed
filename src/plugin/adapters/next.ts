import { relative } from 'node:path';
import { misuse } from '../../base/errors';
import { settingsOf, withSlashes, type PluginOptions, type Settings } from '../options';
import { MARKS_ONLY } from './marks-only';
import { sharedProject } from './shared-project';
import { LOADER, webpack } from './webpack';

interface NextConfig {
  turbopack?: { rules?: Record<string, unknown>; resolveAlias?: object };
  webpack?: ((config: { plugins: unknown[] }, context: unknown) => unknown) | null;
}

const SCRIPTS = '*.{js,jsx,mjs,cjs,ts,tsx,mts,cts}';

/** Turbopack takes a path only from the app's folder, which the config is not told. It is mostly the working directory. */
function waysTo(path: string): string[] {
  const installed = `node_modules/argname/dist/${withSlashes(relative(__dirname, path))}`;
  return [`./${withSlashes(relative(process.cwd(), path))}`, ...['./', '../', '../../'].map((up) => up + installed)];
}

function digestIn(root: string, settings: Settings): string {
  try {
    return sharedProject(root, settings).digest;
  } catch {
    // This may not be the app's folder. The loader knows that, and reports a file in `explain` that is missing.
    return '';
  }
}

function turbopackOf({ turbopack = {} }: NextConfig, settings: Settings): NextConfig['turbopack'] {
  // Turbopack cannot ask which packages depend on argname, but it can look for the word.
  const condition = { any: [{ not: 'foreign' }, { content: /\bargname\b/ }] };
  // The options are in the key of Turbopack's cache on disk, so they carry the digest.
  const rule = {
    condition,
    loaders: [{ loader: LOADER, options: { settings, digest: digestIn(process.cwd(), settings) } }],
  };
  return {
    ...turbopack,
    rules: { ...turbopack.rules, [SCRIPTS]: [turbopack.rules?.[SCRIPTS] ?? [], rule].flat() },
    resolveAlias: {
      ...Object.fromEntries([...MARKS_ONLY].map(([name, path]) => [name, waysTo(path)])),
      ...turbopack.resolveAlias,
    },
  };
}

/**
 * The argname plugin for a Next.js app, with Turbopack or webpack: on the server, at the edge and in the client.
 *
 * @param config An object, or a function that gives one.
 * @example
 * export default withArgname({ reactStrictMode: true });
 */
export function withArgname<Config extends object>(config: Config = {} as Config, options?: PluginOptions): Config {
  const settings = settingsOf(options);
  if (typeof config === 'function') {
    return (async (...args: unknown[]) =>
      withArgname(await (config as (...args: unknown[]) => Promise<object>)(...args), options)) as Config;
  }
  if (config instanceof Promise) return config.then((settled: object) => withArgname(settled, options)) as Config;
  if (typeof config !== 'object' || config === null) {
    throw misuse("withArgname takes Next's config, or a function that gives it", config);
  }
  const own: NextConfig = config;
  const extended: NextConfig = {
    turbopack: turbopackOf(own, settings),
    webpack(webpackConfig, context) {
      webpackConfig.plugins.push(webpack(options));
      return own.webpack ? own.webpack(webpackConfig, context) : webpackConfig;
    },
  };
  return { ...config, ...extended };
}
