// The plugin in frameworks, and beside packages that a build leaves outside.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { node, root, run, write } from '../../support/app.js';
import { inChromium, serving, withPage } from '../browser.js';
import { build } from '../builds.js';
import { link, nodeOf, tool } from '../tools.js';

export const CHECK =
  "import { argname } from 'argname';\nexport function check(_value) { const text = argname(0); return text; }\n";
const PAGE = '<div id="app"></div><script type="module" src="/main.js"></script>';

/** An installed package with a helper, in the folder's own node_modules. */
export const CHECKS_PACKAGE = {
  'node_modules/checks/package.json': JSON.stringify({
    name: 'checks',
    type: 'module',
    exports: { import: './index.js' },
    dependencies: { argname: '*' },
  }),
  'node_modules/checks/index.js': CHECK,
};

async function componentIn(dir, tools, imports, plugin, files) {
  write(dir, { 'package.json': '{ "type": "module" }', 'index.html': PAGE, 'check.js': CHECK, ...files });
  const config = `{ configFile: false, logLevel: 'error', plugins: [${plugin}, argname({ values: true })], build: { outDir: 'out', assetsDir: '' } }`;
  build(
    dir,
    ['vite', ...tools],
    `import argname from 'argname/vite';\n${imports}\nawait (await import('vite')).build(${config});`,
  );
  return (await serving(path.join(dir, 'out'), (origin) => inChromium(`${origin}/index.html`))).slice(2);
}

const SCRIPT = `import { assert, callsite } from 'argname';
import { check } from './check.js';
const order: { total: number } = { total: 20 };
function line() { const site = callsite(); return site.ok && site.file + ':' + site.line; }
let failure = '';
try { assert(order.total < 0); } catch (error) { failure = (error as Error).message; }
const labels = [check(order.total as number), line(), failure].join('|');`;
const REPORT = "console.log('@@' + document.body.textContent.trim());";
const labelsIn = (file) => `order.total as number|${file}:9|Assertion failed: order.total < 0\n  order.total = 20`;

export const pluginScenarios = {
  async 'plugin-vue'(dir) {
    const files = {
      'App.vue': `<template><p>{{ labels }}</p></template>\n<script setup lang="ts" generic="T extends Array<string>">\n${SCRIPT}\n</script>\n`,
      'main.js': `import { createApp } from 'vue';\nimport App from './App.vue';\ncreateApp(App).mount('#app');\n${REPORT}`,
    };
    const text = await componentIn(
      dir,
      ['vue', '@vitejs/plugin-vue'],
      "import vue from '@vitejs/plugin-vue';",
      'vue()',
      files,
    );
    assert.equal(text, labelsIn('App.vue'));
  },

  async 'plugin-svelte'(dir) {
    const files = {
      'App.svelte': `<!-- <script>no code</script> -->\n<script lang="ts">\n${SCRIPT}\n</script>\n<p>{labels}</p>\n`,
      'main.js': `import { mount } from 'svelte';\nimport App from './App.svelte';\nmount(App, { target: document.body });\n${REPORT}`,
    };
    const imports = "import { svelte } from '@sveltejs/vite-plugin-svelte';";
    const text = await componentIn(
      dir,
      ['svelte', '@sveltejs/vite-plugin-svelte'],
      imports,
      'svelte({ configFile: false })',
      files,
    );
    assert.equal(text, labelsIn('App.svelte'));
  },

  async 'plugin-example'(dir) {
    fs.cpSync(path.join(root, 'examples/vite'), dir, { recursive: true });
    link(dir, ['vite']);
    assert.ok(node([tool('vite/bin/vite.js'), 'build', '--assetsDir', '.'], dir).ok);
    const text = await serving(path.join(dir, 'dist'), (origin) =>
      withPage(async (page) => (await page.goto(`${origin}/index.html`), page.textContent('pre'))),
    );
    assert.match(text, /^order\.total - discount must be positive, got -5\n.*order\.lines\.length = 2/s);
  },

  'plugin-package-left-outside'(dir) {
    write(dir, {
      ...CHECKS_PACKAGE,
      'main.js':
        "import { check } from 'checks';\nconst order = { total: 1 };\nconsole.log(check(order.total), [order].map(check)[0]);",
    });
    const config =
      "{ configFile: false, logLevel: 'error', plugins: [argname()], build: { ssr: 'main.js', minify: true, outDir: 'out' } }";
    build(dir, ['vite'], `import argname from 'argname/vite';\nawait (await import('vite')).build(${config});`);
    assert.match(fs.readFileSync(path.join(dir, 'out/main.mjs'), 'utf8'), /from ?"checks"/);
    assert.equal(node(['out/main.mjs'], dir).output, 'order.total undefined\n');
  },

  'plugin-register-on-each-node'(dir) {
    const ask = 'const site = { line: 1 };\nconsole.log(check(site.line), argparts(0).length, [site].map(check)[0]);';
    write(dir, {
      ...CHECKS_PACKAGE,
      'package.json': '{ "argname": { "values": true } }',
      'main.mjs': `import { check } from 'checks';\nimport { argparts } from 'argname';\nimport './old.cjs';\n${ask}`,
      'old.cjs':
        "const { assert } = require('argname');\ntry { assert(module.id === 1 + module.children.length * 0); } catch (error) { console.log(error.message.split('\\n').length > 1); }",
    });
    for (const runtime of [process.execPath, nodeOf(22), nodeOf(26)]) {
      assert.equal(
        run(runtime, ['--import', 'argname/register', 'main.mjs'], dir).output,
        'true\nsite.line 0 undefined\n',
      );
    }
  },

  'plugin-register-shared-parser'(dir) {
    write(dir, {
      'package.json': '{}',
      'main.mjs':
        "import { createRequire } from 'node:module';\nconst require = createRequire(import.meta.url);\nrequire(process.argv[2]);\nrequire('./late.cjs');",
      'late.cjs':
        "const { argname } = require('argname');\nconst check = (_value) => console.log(argname(0));\ncheck(module.id);",
      'typed.ts': "import { argname } from 'argname';\nexport const other = (_value: unknown) => argname(0);",
    });
    for (const runtime of [process.execPath, nodeOf(22), nodeOf(26)]) {
      for (const name of ['acorn', 'acorn-jsx', 'eslint-scope']) {
        assert.equal(run(runtime, ['--import', 'argname/register', 'main.mjs', name], dir).output, 'module.id\n');
      }
    }
  },

  'plugin-types'(dir) {
    link(dir, ['vite', 'rollup', 'rolldown', 'webpack', '@rspack/core', 'esbuild', 'next', '@types']);
    const uses = [
      ['vite', "import('vite').UserConfig"],
      ['rollup', "import('rollup').RollupOptions"],
      ['rolldown', "import('rolldown').RolldownOptions"],
      ['webpack', "import('webpack').Configuration"],
      ['rspack', "import('@rspack/core').Configuration"],
      ['esbuild', "import('esbuild').BuildOptions"],
    ].map(
      ([name, type]) =>
        `import ${name} from 'argname/${name}';\nexport const ${name}Config: ${type} = { plugins: [${name}({ calls: ['check'] })] };`,
    );
    const next =
      "import { withArgname } from 'argname/next';\nexport const config: import('next').NextConfig = withArgname({ reactStrictMode: true }, { values: true });";
    const text = [...uses, next, '// @ts-expect-error\nvite({ value: true });'].join('\n');
    write(dir, { 'config.mts': text, 'config.cts': text });
    const flags = ['--noEmit', '--strict', '--skipLibCheck', '--module', 'nodenext', '--types', 'node'];
    assert.equal(node([tool('typescript/bin/tsc'), ...flags, 'config.mts', 'config.cts'], dir).output, '');
  },
};
