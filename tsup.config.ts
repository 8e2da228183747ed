import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import type { Plugin } from 'esbuild';
import { defineConfig, type Options } from 'tsup';

const TYPESCRIPT_PLUGIN = '@sveltejs/acorn-typescript';
const TYPES =
  'AnyFunction, Argument, Callsite, Dbg, DbgOptions, Message, NameOf, NamesOf, Options, Parameter, Part, PathOf, Reason, TextsByName, Unresolved';
const PLUGIN_TYPES = "export type { FilterPattern, PluginOptions } from './plugin.cjs';";

/** esbuild defines exports in a `for…in`, which would make a getter of each method that is added to `Object.prototype`. */
const ownExportsOnly: NonNullable<Options['plugins']>[number] = {
  name: 'own-exports-only',
  renderChunk: (code) => ({ code: code.replace(/for ?\(var name in all\)/, 'for (var name of Object.keys(all))') }),
};

const shared: Options = {
  target: 'es2022',
  splitting: false,
  silent: true,
  define: { READS_STACK: 'true' },
  plugins: [ownExportsOnly],
};

function write(files: Record<string, string>): void {
  for (const [name, text] of Object.entries(files)) writeFileSync(`dist/${name}`, `${text}\n`);
}

function licencesOf(...files: string[]): { js: string } {
  const notice = (file: string): string =>
    `This file includes ${file.replace(/\/[^/]+$/, '')}.\n\n${readFileSync(`node_modules/${file}`, 'utf8')}`;
  return { js: `/*! ${files.map(notice).join('\n')}*/` };
}

/** An ES module has no `require`, so there each dependency that loads on first need is imported. */
const requireAsImport: Plugin = {
  name: 'require-as-import',
  setup(build) {
    build.onResolve({ filter: /^(acorn|eslint-scope|@sveltejs\/acorn-typescript)$/ }, ({ path, kind }) =>
      kind === 'require-call' ? { path, namespace: 'imported' } : { path, external: true },
    );
    build.onLoad({ filter: /./, namespace: 'imported' }, ({ path }) => ({
      contents: `import * as all from '${path}'; module.exports = all;`,
    }));
  },
};

const BUILT_APART: Record<string, string> = {
  [TYPESCRIPT_PLUGIN]: './acorn-typescript.cjs',
  '#engine': './engine.cjs',
  '#plugin': './plugin.cjs',
};

const builtApart: Plugin = {
  name: 'built-apart',
  setup(build) {
    build.onResolve({ filter: /^[@#]/ }, ({ path }) =>
      path in BUILT_APART ? { path: BUILT_APART[path], external: true } : undefined,
    );
  },
};

const commonJs: Options = { ...shared, format: 'cjs', noExternal: [TYPESCRIPT_PLUGIN], esbuildPlugins: [builtApart] };

const module: Options = {
  ...shared,
  format: 'esm',
  platform: 'browser',
  noExternal: ['acorn-jsx', 'acorn-import-phases', /^(acorn|eslint-scope|@sveltejs\/acorn-typescript)$/],
  esbuildPlugins: [requireAsImport],
};

/** The ES module entry re-exports the CommonJS build, so that both kinds of user share settings and caches. */
async function writeModuleEntry(): Promise<void> {
  const names = Object.keys(createRequire(import.meta.url)(resolve('dist/index.cjs')));
  write({
    'index.js': `export { ${names.join(', ')} } from './index.cjs';`,
    'index.d.ts': "export * from './index.cjs';",
  });
  writeLightEntry(names.filter((name) => !/^(parameters|callWith|splitOptions)$/.test(name)).join(', '));
}

/** Jest resolves as a browser does when it imitates one. No bundler follows the first of these two ways to load. */
function unlessInNode(name: string): string {
  return `const load = Reflect.get(globalThis, 'process')?.getBuiltinModule && Reflect.get(module, 'require');
module.exports = load ? load.call(module, './${name}.cjs') : require('./marks-only/${name}.js');`;
}

/** The same for Jest's ES modules. A bundler still drops what is not imported, and there this file has another URL. */
function moduleUnlessInNode(names: string[]): string {
  return `import * as marks from './marks-only/light.js';
const whole = /* @__PURE__ */ (() =>
  import.meta.url?.endsWith('/light-browser.js') &&
  Reflect.get(globalThis, 'process')?.getBuiltinModule?.('module').createRequire(import.meta.url)('./light.cjs'))();
const either = (name, own) => (whole ? whole[name] : own);
${names.map((name) => `export const ${name} = /* @__PURE__ */ either('${name}', marks.${name});`).join('\n')}`;
}

/** Parcel 2 and older releases of Metro ignore `exports`, and look for a folder of that name. */
function writeFolder(folder: string, main: string, browser: string = main): void {
  const up = '../'.repeat(folder.split('/').length);
  const manifest = { main: `${up}dist/${main}`, browser: `${up}dist/${browser}`, sideEffects: false };
  mkdirSync(folder, { recursive: true });
  writeFileSync(`${folder}/package.json`, `${JSON.stringify(manifest, null, 2)}\n`);
}

/** Where labels are cheap, `argname/light` is whatever `argname` is there. Elsewhere it is the build for marks alone. */
function writeLightEntry(names: string): void {
  writeFolder('light', 'light.cjs', 'marks-only/light.js');
  writeFolder('light/runtime', 'runtime.cjs', 'marks-only/runtime.js');
  writeFolder('runtime', 'runtime.cjs');
  write({
    'light-browser.js': moduleUnlessInNode(names.split(', ')),
    'light.js': `export { ${names} } from 'argname';`,
    'light.cjs': `const { ${names} } = require('argname');\nmodule.exports = { ${names} };`,
    'light-browser.cjs': unlessInNode('light'),
    'runtime-browser.cjs': unlessInNode('runtime'),
    'light.d.cts': `export { ${names} } from './index.cjs';\nexport type { ${TYPES} } from './index.cjs';`,
    'light.d.ts': "export * from './light.cjs';",
  });
}

/** Each entry point of the plugin picks one function from the same build. */
async function writePluginEntries(): Promise<void> {
  for (const name of ['vite', 'rollup', 'webpack', 'esbuild', 'babel']) {
    write({
      // Importing the large file itself would have Node scan it for exports.
      [`${name}.js`]: `import argname from './${name}.cjs';\nexport default argname;`,
      [`${name}.d.ts`]: `export { ${name} as default } from './plugin.cjs';\n${PLUGIN_TYPES}`,
      [`${name}.cjs`]: `const { ${name} } = require('./plugin.cjs');\nmodule.exports = ${name};\nmodule.exports.default = ${name};`,
      [`${name}.d.cts`]: `import * as plugin from './plugin.cjs';
declare const argname: typeof plugin.${name} & { default: typeof plugin.${name} };
declare namespace argname {
  type FilterPattern = plugin.FilterPattern;
  type PluginOptions = plugin.PluginOptions;
}
export = argname;`,
    });
  }
  write({
    'next.cjs': "exports.withArgname = require('./plugin.cjs').withArgname;",
    'next.d.cts': `export { withArgname } from './plugin.cjs';\n${PLUGIN_TYPES}`,
    'next.js': "export { withArgname } from './next.cjs';",
    'next.d.ts': "export * from './next.cjs';",
    'register.cjs': "require('./node.cjs').register();",
    'register.d.cts': 'export {};',
    'hooks.js': "export { initialize, load } from './node.cjs';",
    // Jest's `automock` takes a file in this place for the mock. Marked calls need the real runtime.
    '__mocks__/runtime.cjs': "module.exports = require('@jest/globals').jest.requireActual('../runtime.cjs');",
    'loader.cjs': "module.exports = require('./plugin.cjs').loader;",
  });
}

// The builds run side by side, so none of them can be the one that cleans.
rmSync('dist', { recursive: true, force: true });
mkdirSync('dist/__mocks__', { recursive: true });

export default defineConfig([
  {
    ...commonJs,
    entry: ['src/library/index.ts'],
    dts: true,
    // A plain object, whose functions a test can replace.
    footer: { js: 'module.exports = { ...module.exports };' },
    onSuccess: writeModuleEntry,
  },
  {
    ...commonJs,
    entry: ['src/library/from-stack/engine.ts'],
    banner: licencesOf('acorn-import-phases/LICENSE', '@noble/hashes/LICENSE', 'resolve.exports/license'),
  },
  {
    // It is published as an ES module only, which Jest cannot require.
    ...shared,
    entry: { 'acorn-typescript': `node_modules/${TYPESCRIPT_PLUGIN}/index.js` },
    format: 'cjs',
    minifyWhitespace: true,
    banner: licencesOf(`${TYPESCRIPT_PLUGIN}/LICENSE.md`),
  },
  {
    ...module,
    entry: { browser: 'src/library/index.ts' },
    banner: licencesOf(
      'acorn-jsx/LICENSE',
      'acorn-import-phases/LICENSE',
      '@noble/hashes/LICENSE',
      'resolve.exports/license',
    ),
  },
  {
    ...shared,
    entry: ['src/library/runtime.ts'],
    format: ['cjs', 'esm'],
    esbuildOptions: (options) => Object.assign(options, { alias: { '#library': 'argname' }, external: ['argname'] }),
  },
  {
    ...module,
    // An entry of their own keeps the functions that need a parser in a file that bundlers can drop.
    entry: {
      index: 'src/library/index.ts',
      runtime: 'src/library/runtime.ts',
      signatures: 'src/library/api/signatures.ts',
      light: 'src/library/light.ts',
    },
    outDir: 'dist/marks-only',
    define: { READS_STACK: 'false' },
    splitting: true,
  },
  {
    ...commonJs,
    entry: ['src/plugin/adapters/node.ts'],
    banner: licencesOf('picomatch/LICENSE', 'resolve.exports/license'),
  },
  {
    ...commonJs,
    entry: { plugin: 'src/plugin/index.ts' },
    dts: true,
    banner: licencesOf(
      'acorn-import-phases/LICENSE',
      'magic-string/LICENSE',
      '@jridgewell/sourcemap-codec/LICENSE',
      '@jridgewell/remapping/LICENSE',
      '@jridgewell/resolve-uri/LICENSE',
      'ignore/LICENSE-MIT',
      'picomatch/LICENSE',
      'resolve.exports/license',
      '@noble/hashes/LICENSE',
    ),
    onSuccess: writePluginEntries,
  },
] as Options[]);
