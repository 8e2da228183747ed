// A package that release 0.5 built from test/published/source.txt, with `values: true`. Its samples are never rebuilt.
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { root, write } from '../support/app.js';
import { bundle, printed, project, runIn } from '../support/plugin.js';

const MAIN = `import { check, report } from 'checks';
const cart = { size: 1 };
console.log(JSON.stringify(report()));
console.log(check(cart.size));`;
const REPORT = [
  ...['order.total - 1', 'order', 'order.total', 'order.parcel.width', ['order', 'order.total']],
  'Assertion failed: order.total > 1\n  order.total = 1',
];

const filesWith = (sample) => ({
  'node_modules/checks/package.json': JSON.stringify({
    name: 'checks',
    type: 'module',
    dependencies: { argname: '*' },
  }),
  'node_modules/checks/index.js': fs.readFileSync(path.join(root, 'test/published', sample), 'utf8'),
  'main.js': MAIN,
});

test('a package of release 0.5 has its labels, in an app with the plugin or without', async () => {
  const outputs = [
    runIn(project(filesWith('built.txt')), MAIN),
    await printed(filesWith('built.txt')),
    await printed(filesWith('built-with-library.txt')),
  ];
  expect(outputs).toEqual(Array(3).fill(`${JSON.stringify(REPORT)}\ncart.size`));
});

test.each([false, 'inline'])(
  "a built guard with follow: 'file' serves an app with no plugin (map: %s)",
  async (map) => {
    const guard =
      "import { argname } from 'argname';\nexport const port = (_value) => [argname(0, { follow: 'file' })];";
    const dir = project({ 'main.js': guard });
    write(dir, {
      'guards.mjs': (await bundle(dir, {}, { external: ['argname'], minify: false, sourcemap: map })).code,
    });
    const app = "import { port } from './guards.mjs';\n(function (config) { console.log(...port(config.port)); })({});";
    expect(runIn(dir, app)).toBe('config.port');
  },
);
