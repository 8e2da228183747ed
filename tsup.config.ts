import { readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import type { Plugin } from 'esbuild';
import { defineConfig, type Options } from 'tsup';

const TYPESCRIPT_PLUGIN = '@sveltejs/acorn-typescript';
const shared: Options = { target: 'es2022', splitting: false, silent: true, define: { READS_STACK: 'true' } };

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

const commonJs: Options = {
  ...shared,
  format: 'cjs',
  noExternal: [TYPESCRIPT_PLUGIN],
  esbuildOptions(options) {
    options.alias = { [TYPESCRIPT_PLUGIN]: './acorn-typescript.cjs' };
    options.external = ['./acorn-typescript.cjs'];
  },
};

const module: Options = {
  ...shared,
  format: 'esm',
  platform: 'browser',
  noExternal: ['acorn-jsx', /^(acorn|eslint-scope|@sveltejs\/acorn-typescript)$/],
  esbuildPlugins: [requireAsImport],
};

/** The ES module entry re-exports the CommonJS build, so that both kinds of user share settings and caches. */
async function writeModuleEntry(): Promise<void> {
  const names = Object.keys(createRequire(import.meta.url)(resolve('dist/index.cjs'))).join(', ');
  writeFileSync('dist/index.js', `export { ${names} } from './index.cjs';\n`);
  writeFileSync('dist/index.d.ts', "export * from './index.cjs';\n");
}

export default defineConfig([
  {
    ...commonJs,
    entry: ['src/index.ts'],
    dts: true,
    banner: licencesOf('@noble/hashes/LICENSE'),
    // A plain object, whose functions a test can replace.
    footer: { js: 'module.exports = { ...module.exports };' },
    onSuccess: writeModuleEntry,
  },
  {
    // It is published as an ES module only, which Jest cannot require.
    ...shared,
    entry: { 'acorn-typescript': `node_modules/${TYPESCRIPT_PLUGIN}/index.js` },
    format: 'cjs',
    minifyWhitespace: true,
    banner: licencesOf(`${TYPESCRIPT_PLUGIN}/LICENSE.md`),
  },
  { ...module, entry: { browser: 'src/index.ts' }, banner: licencesOf('acorn-jsx/LICENSE', '@noble/hashes/LICENSE') },
] as Options[]);
