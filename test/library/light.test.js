// `argname/light` in bundles: small wherever a label would need a parser, and argname itself elsewhere.
import { gzipSync } from 'node:zlib';
import plugin from 'argname/esbuild';
import { expect, test } from 'vitest';
import { node, write } from '../support/app.js';
import { bundle, CHECK, printed, project, runIn } from '../support/plugin.js';

const GUARDS = "import { argname } from 'argname/light';\nexport const positive = (_value) => argname(0) ?? '-';";
const MAIN = "import { positive } from 'guards';\nconst order = { total: 1 };\nconsole.log(positive(order.total));";
const appWith = (guards, type = 'module') => ({
  'node_modules/guards/package.json': JSON.stringify({ name: 'guards', type, dependencies: { argname: '*' } }),
  'node_modules/guards/index.js': guards,
  'main.js': MAIN,
});
const hasParser = (code) => code.includes('Unexpected token');

test.each([
  ['a browser', { platform: 'browser' }],
  ['workerd', { platform: 'node', conditions: ['workerd'] }],
  ['the edge', { platform: 'neutral', conditions: ['edge-light'], mainFields: ['main'] }],
])('a build for %s is small, and has no label', async (_name, settings) => {
  const dir = project(appWith(GUARDS));
  const { code } = await bundle(dir, null, settings);
  expect(gzipSync(code).length).toBeLessThan(3000);
  expect(runIn(dir, code)).toBe('-');
});

test.each([[undefined], [['production']]])(
  'a CommonJS library brings no parser, with conditions %j',
  async (conditions) => {
    const dir = project(
      appWith(
        "const { argname } = require('argname/light');\nexports.positive = (_value) => argname(0) ?? '-';",
        'commonjs',
      ),
    );
    const { code } = await bundle(dir, null, { platform: 'browser', conditions });
    expect([hasParser(code), runIn(dir, code)]).toEqual([false, '-']);
    expect(runIn(dir, (await bundle(dir, {}, { platform: 'browser', conditions })).code)).toBe('order.total');
  },
);

test('a development build for a browser has the label', async () => {
  const dir = project(appWith(GUARDS));
  const settings = { platform: 'browser', conditions: ['development'], minify: false };
  expect(runIn(dir, (await bundle(dir, null, settings)).code)).toBe('order.total');
});

test('with the plugin, the two names are one', async () => {
  const main = `import * as whole from 'argname';\nimport { ArgnameError, dbg, nameof } from './barrel.js';\n${MAIN}
    console.log(whole.ArgnameError === ArgnameError, nameof(order), dbg(1));`;
  const files = { ...appWith(GUARDS), 'barrel.js': "export * from 'argname/light';", 'main.js': main };
  expect(await printed(files, { strip: ['dbg'] })).toBe('order.total\ntrue order 1');
});

test('a rebuild takes the light runtime once the project imports `argname/light`', async () => {
  const dir = project({ 'main.js': "import { check } from './check.js';\ncheck(1);" });
  const settings = { external: ['argname', 'argname/light'], plugins: [plugin()] };
  const digest = () => node(['-p', "require('argname/babel').toJSON()"], dir).stdout;
  const before = digest();
  expect((await bundle(dir, null, settings)).code).not.toContain('argname/light/runtime');
  write(dir, { 'check.js': CHECK.replace("'argname'", "'argname/light'") });
  expect(digest()).not.toBe(before);
  expect((await bundle(dir, null, settings)).code).toContain('argname/light/runtime');
});

test.each([
  ['esm', 'module'],
  ['cjs', 'commonjs'],
])('a library that was built with the plugin stays light: %s', async (format, type) => {
  const files = {
    'guard.js': GUARDS,
    'main.js': "import { positive } from './guard.js';\nexport { positive };\npositive(1);",
  };
  const built = await bundle(project(files), {}, { external: ['argname/light'], minify: false, format });
  expect(built.code).toContain('"argname/light/runtime"');
  const dir = project(appWith(built.code, type));
  expect(runIn(dir, MAIN)).toBe('order.total');
  expect(hasParser((await bundle(dir, null, { platform: 'browser' })).code)).toBe(false);
  expect(runIn(dir, (await bundle(dir)).code)).toBe('order.total');
});
