// All that the entry points of the plugin need. The build writes a small file for each of them, such as `argname/vite`.
export { babel } from './from-plugin/plugin/bundlers/babel';
export { esbuild } from './from-plugin/plugin/bundlers/esbuild';
export { loader } from './from-plugin/plugin/bundlers/loader';
export { withArgname } from './from-plugin/plugin/bundlers/next';
export { mendCoverage, resultOf, surveyOf } from './from-plugin/plugin/bundlers/node-work';
export { rollup } from './from-plugin/plugin/bundlers/rollup';
export { vite } from './from-plugin/plugin/bundlers/vite';
export { webpack } from './from-plugin/plugin/bundlers/webpack';
export type { PluginOptions } from './from-plugin/plugin/options';
