// An edit turns a function into a helper, and a file that was not touched gets its label, with no restart.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { node, write } from '../../support/app.js';
import { withPage } from '../browser.js';
import { createNextApp, servingNext } from '../next.js';
import { requireTool, tool } from '../tools.js';
import { CHECK, CHECKS_PACKAGE } from './plugin.js';

const BEFORE = {
  'check.js': "export function check(_value) { return 'plain'; }\n",
  'barrel.js': "export * from './check.js';\n",
};
const CALLER =
  "import { check } from './barrel.js';\nconst order = { total: 1 };\nexport const label = check(order.total);\n";

async function eventually(read, expected) {
  let found;
  for (let tries = 0; tries < 200 && found !== expected; tries++) {
    found = await Promise.resolve().then(read).catch(String);
    if (found !== expected) await sleep(250);
  }
  assert.equal(found, expected);
}

async function seesEdit(dir, read, after = '') {
  await eventually(read, `plain${after}`);
  // A watcher needs a moment to start.
  await sleep(1000);
  write(dir, { 'check.js': CHECK });
  await eventually(read, `order.total${after}`);
}

async function pluginIn(dir, name) {
  write(dir, { 'plugin.mjs': `export { default } from 'argname/${name}';` });
  return (await import(pathToFileURL(path.join(dir, 'plugin.mjs')))).default();
}

function prepare(dir) {
  write(dir, {
    ...BEFORE,
    'package.json': '{ "type": "module" }',
    'main.js': `${CALLER}process.stdout.write(String(label));`,
  });
  return () => node(['out/main.cjs'], dir).output;
}

async function inNextDev(dir, flags) {
  const page =
    "'use client';\nimport { label } from '../caller.js';\nexport default function Page() { return <p>{label}</p>; }\n";
  createNextApp(dir, {}, { ...BEFORE, 'package.json': '{}', 'caller.js': CALLER, 'app/page.tsx': page });
  await servingNext(dir, ['dev', ...flags], async (origin) => {
    await seesEdit(dir, async () => /<p>(.*?)<\/p>/.exec(await (await fetch(origin)).text())?.[1]);
    const errors = await withPage(async (tab) => {
      const seen = [];
      tab.on('pageerror', (error) => seen.push(error.message));
      await tab.goto(origin);
      await tab.waitForFunction("Object.keys(document.querySelector('p')).some((key) => key.startsWith('__react'))");
      return [await tab.textContent('p'), ...seen];
    });
    assert.deepEqual(errors, ['order.total']);
  });
}

export const watchScenarios = {
  async 'watch-vite'(dir) {
    write(dir, {
      ...BEFORE,
      ...CHECKS_PACKAGE,
      'node_modules/old/package.json': '{ "name": "old", "dependencies": { "argname": "*" } }',
      'node_modules/old/index.js': "const { argname } = require('argname');\nexports.verify = (_value) => argname(0);",
      'package.json': '{}',
      'caller.js': CALLER,
      'main.js':
        "import { label } from './caller.js';\nimport { check } from 'checks';\nimport { verify } from 'old';\ndocument.body.textContent = `${label} ${check(document.title)} ${verify(label)}`;",
      'index.html': '<script type="module" src="/main.js"></script>',
    });
    const { createServer } = await import(pathToFileURL(tool('vite/dist/node/index.js')));
    const config = { root: dir, configFile: false, logLevel: 'error', server: { host: '127.0.0.1', port: 0 } };
    const server = await (await createServer({ ...config, plugins: [await pluginIn(dir, 'vite')] })).listen();
    try {
      await withPage(async (page) => {
        await page.goto(server.resolvedUrls.local[0]);
        assert.equal((await server.ssrLoadModule('/caller.js')).label, 'plain');
        await seesEdit(dir, () => page.textContent('body'), ' document.title label');
        assert.equal((await server.ssrLoadModule('/caller.js')).label, 'order.total');
      });
    } finally {
      await server.close();
    }
  },

  async 'watch-vitest'(dir) {
    write(dir, {
      ...BEFORE,
      'package.json': '{ "type": "module" }',
      'caller.js': CALLER,
      'label.test.js':
        "import fs from 'node:fs';\nimport { label } from './caller.js';\ntest('label', () => fs.writeFileSync('label.txt', String(label)));",
      'vitest.config.js':
        "import argname from 'argname/vite';\nexport default { plugins: [argname()], test: { globals: true } };",
    });
    const vitest = spawn(process.execPath, [tool('vitest/vitest.mjs'), '--watch'], {
      cwd: dir,
      stdio: ['pipe', 'ignore', 'ignore'],
    });
    await seesEdit(dir, () => fs.readFileSync(path.join(dir, 'label.txt'), 'utf8')).finally(() => vitest.kill());
  },

  async 'watch-webpack'(dir) {
    const read = prepare(dir);
    const output = { path: path.join(dir, 'out'), filename: 'main.cjs' };
    const config = { context: dir, mode: 'development', devtool: false, target: 'node', entry: './main.js', output };
    const watching = requireTool('webpack')({ ...config, plugins: [await pluginIn(dir, 'webpack')] }).watch(
      {},
      () => {},
    );
    await seesEdit(dir, read).finally(() => new Promise((resolve) => watching.close(resolve)));
  },

  async 'watch-rollup'(dir) {
    const read = prepare(dir);
    const output = { file: path.join(dir, 'out/main.cjs'), format: 'cjs' };
    const plugins = [await pluginIn(dir, 'rollup')];
    const watcher = requireTool('rollup').watch({
      input: path.join(dir, 'main.js'),
      output,
      plugins,
      external: ['acorn'],
    });
    await seesEdit(dir, read).finally(() => watcher.close());
  },

  async 'watch-esbuild'(dir) {
    const read = prepare(dir);
    const options = {
      absWorkingDir: dir,
      entryPoints: ['main.js'],
      bundle: true,
      platform: 'node',
      outfile: 'out/main.cjs',
    };
    const context = await requireTool('esbuild').context({ ...options, plugins: [await pluginIn(dir, 'esbuild')] });
    await context.watch();
    await seesEdit(dir, read).finally(() => context.dispose());
  },

  'watch-next': (dir) => inNextDev(dir, []),
  'watch-next-webpack': (dir) => inNextDev(dir, ['--webpack']),
};
