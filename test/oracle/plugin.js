// The plugin, in the two ways that it comes before a compiler.
import babelPlugin from '../../dist/babel.js';
import rollupPlugin from '../../dist/rollup.js';
import vitePlugin from '../../dist/vite.js';

function warn(message) {
  throw new Error(message);
}

const context = { meta: {}, resolve: async () => null, warn };

/** Vitest and a bundler have different output. Each is set up at its first use. */
async function start(root, options, isVitest) {
  const plugin = (isVitest ? vitePlugin : rollupPlugin)(options);
  if (isVitest) {
    plugin.config.call(context, { plugins: [{ name: 'vitest' }] });
    await plugin.configResolved({ root, plugins: [], command: 'serve', build: {} });
  }
  await plugin.buildStart.call(context, { cwd: root });
  return plugin;
}

export function pluginFor(root, options) {
  const started = new Map();
  const texts = new Map();
  return {
    babel: [babelPlugin, options],
    async rewrite({ path, text }, isVitest) {
      if (!started.has(isVitest)) started.set(isVitest, await start(root, options, isVitest));
      if (!texts.has(path)) texts.set(path, started.get(isVitest).transform.handler.call(context, text, path)?.code);
      return texts.get(path) ?? text;
    },
  };
}

/** The text that a compiler gets from Vite. */
export const textFor = async (file, plugin, { isVitest = false } = {}) => plugin?.rewrite(file, isVitest) ?? file.text;

/** The options that a Babel config would come to, with our plugin first. */
export const babelOptions = ({ path, root }, plugin, plugins) => ({
  filename: path,
  cwd: root,
  configFile: false,
  babelrc: false,
  browserslistConfigFile: false,
  compact: false,
  parserOpts: { plugins: /\.ts$/.test(path) ? ['typescript'] : ['jsx', 'typescript'] },
  plugins: [...(plugin ? [plugin.babel] : []), ...plugins],
});
