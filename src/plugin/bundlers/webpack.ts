// webpack and Rspack.
import { join } from 'node:path';
import { Packages, SCRIPT } from '../graph/packages';
import { settingsOf, type PluginOptions } from '../options';
import { MARKS_ONLY } from './marks-only';

export const LOADER: string = join(__dirname, 'loader.cjs');

export interface WebpackConfig {
  module: { rules: unknown[] };
  resolve: { alias?: object | false };
}

export interface WebpackPlugin {
  apply(compiler: unknown): void;
}

/**
 * Gives helpers their labels in any build.
 *
 * @example
 * export default { plugins: [argname()] };
 */
export function webpack(options?: PluginOptions): WebpackPlugin {
  const settings = settingsOf(options);
  const packages = new Packages();
  return {
    apply({ options: { module, resolve } }: { options: WebpackConfig }): void {
      const include = (path: string): boolean => settings.include !== undefined || packages.mayHaveHelpers(path);
      // The last of the early loaders runs first, and so sees the file as it was written.
      module.rules.push({ test: SCRIPT, include, enforce: 'pre', use: [{ loader: LOADER, options: settings }] });
      const aliases = [...MARKS_ONLY];
      resolve.alias = Array.isArray(resolve.alias)
        ? [...aliases.map(([name, alias]) => ({ name, alias, onlyModule: true })), ...resolve.alias]
        : { ...Object.fromEntries(aliases.map(([name, alias]) => [`${name}$`, alias])), ...resolve.alias };
    },
  };
}
