// All that the entry points of the plugin need. The build writes a small file for each of them, such as `argname/vite`.
export { babel } from './adapters/babel';
export { esbuild } from './adapters/esbuild';
export { loader } from './adapters/loader';
export { withArgname } from './adapters/next';
export { mendCoverage, resultOf, surveyOf } from './adapters/node-work';
export { rollup } from './adapters/rollup';
export { vite } from './adapters/vite';
export { webpack } from './adapters/webpack';
export type { FilterPattern, PluginOptions } from './options';
