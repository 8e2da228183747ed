import { misuse } from '../../errors';
import { settingsOf, type PluginOptions, type Settings } from '../options';
import { MARKS_ONLY } from './marks-only';
import { LOADER, webpack } from './webpack';

interface NextConfig {
  turbopack?: { rules?: Record<string, unknown>; resolveAlias?: object };
  webpack?: ((config: { plugins: unknown[] }, context: unknown) => unknown) | null;
}

const SCRIPTS = '*.{js,jsx,mjs,cjs,ts,tsx,mts,cts}';

function turbopackOf({ turbopack = {} }: NextConfig, settings: Settings): NextConfig['turbopack'] {
  // Turbopack cannot ask which packages depend on argname, but it can look for the word.
  const condition = { any: [{ not: 'foreign' }, { content: /\bargname\b/ }] };
  const rule = { condition, loaders: [{ loader: LOADER, options: settings }] };
  return {
    ...turbopack,
    rules: { ...turbopack.rules, [SCRIPTS]: [turbopack.rules?.[SCRIPTS] ?? [], rule].flat() },
    resolveAlias: { ...Object.fromEntries(MARKS_ONLY), ...turbopack.resolveAlias },
  };
}

/**
 * Gives helpers their labels in a Next.js app, with Turbopack or webpack: on the server, at the edge and in the client.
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
