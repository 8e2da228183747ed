// An installed helper library that imports `argname/light`, in apps that have no plugin.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { write } from '../../support/app.js';
import { inChromium } from '../browser.js';
import { buildNext, createNextApp, servingNext } from '../next.js';
import { scenariosOf, scripted, withJest, withRollup, withVite, withWebpack } from '../programs.js';
import { tool } from '../tools.js';

const GUARDS = {
  'node_modules/guards/package.json': JSON.stringify({
    name: 'guards',
    version: '1.0.0',
    exports: { import: './index.mjs', require: './index.cjs' },
    dependencies: { argname: '*' },
  }),
  'node_modules/guards/index.mjs':
    "import { argname } from 'argname/light';\nexport function positive(value) { const text = argname(0); return value < 0 ? '' : text ?? '-'; }",
  'node_modules/guards/index.cjs':
    "const { argname } = require('argname/light');\nexports.positive = function (_value) { const text = argname(0); return text ?? '-'; };",
};
const USES = "import { positive } from 'guards';\nconst order = { total: Math.random() };\n";
const files = { ...GUARDS, 'main.js': `${USES}console.log('<' + positive(order.total) + '>');` };
const IS_SMALL = "say((await import('node:zlib')).gzipSync(code).length < 3000);";
/** A dev server that ran in the suite's process may have set NODE_ENV. */
const NO_PLUGIN = "plugins.length = 0;\nprocess.env.NODE_ENV = 'production';";
/** One of acorn's messages. */
const OF_PARSER = 'Binding rvalue';

/** Parcel installs no polyfill by itself here, so one that it wants fails the build. */
function withParcel(library, after, want) {
  const script = `const { Parcel } = await import('@parcel/core');
await new Parcel({ entries: entry, mode: 'production', shouldAutoInstall: false, defaultConfig: ${JSON.stringify(tool('@parcel/config-default/index.json'))},
  defaultTargetOptions: { distDir: 'out', sourceMaps: false, outputFormat: 'esmodule' } }).run();
const code = fs.readFileSync('out/main.js', 'utf8');
await import('./out/main.js');
${after}`;
  const guards = GUARDS['node_modules/guards/index.mjs'].replace('argname/light', library);
  const own = { 'guards.js': guards, 'main.js': files['main.js'].replace("'guards'", "'./guards.js'") };
  return scripted('babel', script, { files: own, tools: ['@parcel/core'], want });
}

async function inNext(dir, options, flags) {
  const route = `${USES}export const dynamic = 'force-dynamic';\nexport const GET = () => new Response(positive(order.total));\n`;
  createNextApp(dir, options, {
    ...GUARDS,
    'package.json': '{}',
    'app/edge/route.js': `${route}export const runtime = 'edge';`,
    'app/page.js': `'use client';\nimport { useEffect } from 'react';\n${USES}export default function Page() { useEffect(() => console.log('@@' + positive(order.total)), []); return null; }`,
  });
  buildNext(dir, flags);
  const built = fs.readdirSync(path.join(dir, '.next'), { recursive: true, withFileTypes: true });
  const shipped = built
    .map(({ parentPath, name }) => path.join(parentPath, name))
    .filter((file) => file.endsWith('.js') && /\/\.next\/(static|server\/(app\/)?edge)\b/.test(file));
  assert.ok(shipped.length > 2);
  assert.deepEqual(
    shipped.filter((file) => fs.readFileSync(file, 'utf8').includes(OF_PARSER)),
    [],
  );
  return servingNext(dir, ['start'], async (origin) => [
    await (await fetch(`${origin}/edge`)).text(),
    await inChromium(origin),
  ]);
}

export const lightScenarios = {
  ...scenariosOf('light', {
    'vite-build': withVite({ files, head: NO_PLUGIN, after: IS_SMALL, want: ['-', 'true'] }),
    webpack: withWebpack({ files, head: NO_PLUGIN, settings: "target: 'web'", after: IS_SMALL, want: ['-', 'true'] }),
    'webpack-plugin': withWebpack({ files, settings: "target: 'web'", after: IS_SMALL, want: ['order.total', 'true'] }),
    'webpack-external': withWebpack({
      files,
      settings: "externals: { argname: 'commonjs argname' }",
      after: `say(code.includes('require("argname/runtime")') && !code.includes('argname.marks'));`,
      want: ['order.total', 'true'],
    }),
    'vite-ssr-bundled': withVite({
      files,
      settings: "build: { ssr: true, minify: true }, ssr: { noExternal: ['guards'] }",
      want: ['order.total'],
    }),
    parcel: withParcel('argname/light', 'say(!code.includes("Binding rvalue"));', ['-', 'true']),
    'parcel-whole': withParcel('argname', '', ['-']),
    'rollup-for-node': withRollup({
      files,
      head: `import { nodeResolve } from '@rollup/plugin-node-resolve';
import commonjs from '@rollup/plugin-commonjs';
plugins.splice(0, 1, nodeResolve({ exportConditions: ['node'] }), commonjs());`,
      tools: ['@rollup/plugin-node-resolve', '@rollup/plugin-commonjs'],
      want: ['order.total'],
    }),
    'webpack-development': withWebpack({
      files,
      head: NO_PLUGIN,
      settings: "mode: 'development', devtool: 'source-map'",
      want: ['order.total'],
    }),
    'jsdom-modules': {
      files: {
        ...GUARDS,
        'package.json': '{ "type": "module", "jest": { "transform": {} } }',
        'main.test.js': `${USES}test('label', () => { process.stdout.write('<' + positive(order.total) + '>\\n'); });`,
      },
      args: ['--experimental-vm-modules', tool('jest/bin/jest.js'), '--env', tool('jest-environment-jsdom')],
      want: ['order.total'],
    },
    jsdom: withJest({
      files: {
        ...GUARDS,
        'main.test.js': `${USES}test('label', () => { process.stdout.write('<' + positive(order.total) + '>\\n'); });`,
      },
      options: { exclude: '**' },
      flags: ['--env', tool('jest-environment-jsdom')],
      want: ['order.total'],
    }),
  }),

  async 'light-vite-dev'(dir) {
    write(dir, {
      ...GUARDS,
      'package.json': '{}',
      'index.html': '<script type="module" src="/main.js"></script>',
      'main.js': `${USES}console.log('@@' + positive(order.total));`,
    });
    const { createServer } = await import(tool('vite/dist/node/index.js'));
    // A build in this process has set it, and it decides the condition.
    process.env.NODE_ENV = 'development';
    const server = await createServer({
      root: dir,
      configFile: false,
      logLevel: 'error',
      server: { host: '127.0.0.1' },
    });
    try {
      await server.listen();
      assert.equal(await inChromium(server.resolvedUrls.local[0]), '@@order.total');
    } finally {
      delete process.env.NODE_ENV;
      await server.close();
    }
  },
  'light-next': async (dir) => assert.deepEqual(await inNext(dir, undefined, []), ['-', '@@-']),
  'light-next-webpack': async (dir) => assert.deepEqual(await inNext(dir, undefined, ['--webpack']), ['-', '@@-']),
  'light-next-plugin': async (dir) => assert.deepEqual(await inNext(dir, {}, []), ['order.total', '@@order.total']),
};
