// All that the entry points of the plugin need. The build writes a small file for each of them, such as `argname/vite`.
export { esbuild } from './plugin/bundlers/esbuild';
export { loader } from './plugin/bundlers/loader';
export { withArgname } from './plugin/bundlers/next';
export { initialize, load, register } from './plugin/bundlers/node';
export { rollup } from './plugin/bundlers/rollup';
export { vite } from './plugin/bundlers/vite';
export { webpack } from './plugin/bundlers/webpack';
export type { PluginOptions } from './plugin/options';
