// Builds small programs with the plugin, as users do.
import path from 'node:path';
import plugin from 'argname/esbuild';
import rollupPlugin from 'argname/rollup';
import { build } from 'esbuild';
import { afterAll } from 'vitest';
import { linkedApp, node, remove, scratchDirectory, write } from './app.js';

const app = linkedApp();
const unsaved = scratchDirectory(app);
afterAll(() => remove(app));

export const CHECK =
  "import { argname } from 'argname';\nexport function check(_value) { const text = argname(0); return text; }\n";

export function project(files) {
  const dir = scratchDirectory(app);
  write(dir, { 'package.json': '{}', 'check.js': CHECK, ...files });
  return dir;
}

/** Bundles main.js or main.ts, minified and with no map. `options: null` leaves the plugin out. */
export async function bundle(dir, options = {}, settings = {}) {
  const { outputFiles, warnings } = await build({
    absWorkingDir: dir,
    entryPoints: ['./main'],
    bundle: true,
    minify: true,
    format: 'esm',
    platform: 'node',
    write: false,
    logLevel: 'silent',
    plugins: options ? [plugin(options)] : [],
    ...settings,
  });
  return { code: outputFiles[0].text, warnings };
}

export function runIn(dir, code, name = 'out.mjs', flags = []) {
  write(dir, { [name]: code });
  const { ok, stdout, output } = node([...flags, name], dir);
  if (!ok) throw new Error(output.slice(-2000));
  return stdout.trimEnd();
}

/** What the bundle of some files prints. */
export async function printed(files, options, settings) {
  const dir = project(files);
  return runIn(dir, (await bundle(dir, options, settings)).code);
}

const plugins = new Map();

/** One file's text after the plugin alone. */
export async function transform(code, options = {}, name = 'unsaved.cjs') {
  const warn = (message) => {
    throw new Error(message);
  };
  const context = { meta: {}, resolve: async () => null, warn };
  const key = JSON.stringify(options);
  if (!plugins.has(key)) {
    plugins.set(key, rollupPlugin(options));
    await plugins.get(key).buildStart.call(context, { cwd: unsaved });
  }
  return plugins.get(key).transform.handler.call(context, code, path.join(unsaved, name))?.code ?? code;
}
