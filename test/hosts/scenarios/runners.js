// The option `tests`, in the reports of the four runners.
import { scenariosOf, withJest, withRegister, withVitest } from '../programs.js';
import { bun, deno, newerTool, nodeOf, tool } from '../tools.js';

const SHOP = 'const order = { total: 5 }, limit = 18, load = async (total) => ({ total });\n';
const EXPECTS = `import { rate } from './rate.js';\n${SHOP}
test('passes', async () => {
  const sure = (n) => expect(n).toBe(1);
  expect(rate).toBe(2);
  expect(() => sure(0)).toThrow(expect.objectContaining({ message: expect.not.stringContaining('expect(n)') }));
  expect(rate > 1).toMatchInlineSnapshot(\`true\`);
});
test('throws', () => { expect(order.total * 2).toBe(limit); });
test('rejects', () => expect(load(order.total + 1)).resolves.toEqual(order));`;

/** The lines of values, each once, and the count of failures. */
const read = (output) => [
  ...new Set(output.match(/(?<=^ +)(order|limit|load).* = .*/gm)),
  /(\d+) fail(?:ed|ing)\b(?![^]*\d fail(ed|ing)\b)|fail (\d+)/.exec(output)?.slice(1).find(Boolean),
];
const DOUBLED = ['order.total = 5', 'order.total * 2 = 10', 'limit = 18'];
const withMock = (mock) => ({
  files: {
    'rate.js': 'export const rate = 1;',
    'main.test.js': `${mock}.mock('./rate.js', () => ({ rate: 2 }));\n${EXPECTS}`,
  },
  options: { tests: true },
  read,
  want: [...DOUBLED, 'order.total + 1 = 6', '2'],
});

/** Each failure shows another number. */
const EXITS = (head, hook, done) => `import assert from 'node:assert';\n${head}\n${SHOP}
const over = (n) => assert.ok(order.total * n > 1000);
function named() { over(1); }
it('named', named);
it('async', async () => { await null; over(2); });
describe('hooked', () => { ${hook}(() => over(3)); it('never', () => {}); });
${done ? `it('done', (${done}) => { try { over(4); } catch (error) { done(error); } });\nit('timer', (${done}) => { setTimeout(() => { over(5); done(); }); });` : "it.each([4, 5])('table', (n) => over(n));"}`;
const exits = (source) => ({
  files: { 'main.test.js': source },
  options: { tests: true },
  read: (output) => [...new Set(output.match(/(?<=order\.total \* n = )\d+/g))].map(Number).sort((a, b) => a - b),
  want: [5, 10, 15, 20, 25],
});
const underNode = (version, reporter) =>
  withRegister({
    ...exits(EXITS("import { before, describe, it } from 'node:test';", 'before', '_t, done')),
    version,
    flags: ['--test', `--test-reporter=${reporter}`],
  });
const FAILS = `${SHOP}test('throws', () => { expect(order.total * 2).toBe(limit); });`;

export const runnerScenarios = scenariosOf('tests-under', {
  'node-exits': underNode(24, 'spec'),
  'node-exits-tap': underNode(20, 'tap'),
  'mocha-exits': withRegister({ ...exits(EXITS('', 'before', 'done')), flags: [tool('mocha/bin/mocha.js')] }),
  'jest-exits': withJest(exits(EXITS('', 'beforeAll', 'done'))),
  'jest-tables': withJest(exits(EXITS('', 'beforeAll'))),
  'jest-table-with-done': withJest(
    exits(`${EXITS('', 'beforeAll').replace(/it\.each.*/, '')}
it.each([4, 5])('table', (n, done) => { try { over(n); } catch (error) { done(error); } });`),
  ),
  'vitest-snapshot': withVitest({
    files: {
      'main.test.js': `${SHOP}test('snapshot', () => { expect(order.total + 'a').toMatchInlineSnapshot(\`\n"6a"\n\`); });`,
    },
    options: { tests: true },
    read: (output) => output.match(/^ *order.* = .*|^expect.*/gm).map((line) => line.trim()),
    want: ["expect(order.total + 'a').toMatchInlineSnapshot(`…`)", 'order.total = 5'],
  }),
  'vitest-exits': withVitest(exits(EXITS('', 'beforeAll'))),
  'vitest-fixtures': withVitest({
    files: {
      'main.test.js': `import { test } from './fixtures.js';\ntest('fixture', ({ order }) => { expect(order.total * 2).toBe(1); });
test('plain', ({ order: { total } }) => { const limit = 18; expect(total).toBe(limit); });`,
      'fixtures.js':
        "import { test as base } from 'vitest';\nexport const test = base.extend({ order: { total: 5 } });",
    },
    options: { tests: true },
    tools: ['vitest'],
    read,
    want: [...DOUBLED.slice(0, 2), '2'],
  }),
  playwright: {
    files: {
      'package.json': '{ "type": "module", "argname": { "tests": true } }',
      'playwright.config.js': "import 'argname/register';\nexport default { reporter: 'line' };",
      'main.test.js': `import { expect, test } from '@playwright/test';\n${FAILS.replace('() =>', '({ browserName }) =>')}`,
    },
    tools: ['@playwright/test'],
    command: () => nodeOf(24),
    args: [tool('@playwright/test/cli.js'), 'test'],
    read,
    want: [...DOUBLED, '1'],
  },
  deno: {
    files: {
      'package.json': '{ "type": "module", "argname": { "tests": true } }',
      'preload.js': "import 'argname/register';",
      'main.test.js': `import assert from 'node:assert';\n${SHOP}Deno.test('throws', () => { assert.equal(order.total * 2, limit); });`,
    },
    command: deno,
    args: ['test', '-A', '--no-lock', '--node-modules-dir=manual', '--preload', './preload.js'],
    read,
    want: [...DOUBLED, '1'],
  },
  bun: {
    files: {
      'preload.js':
        "import 'argname/register';\nimport argname from 'argname/bun';\nBun.plugin(argname({ tests: true }));",
      'main.test.js': FAILS,
    },
    command: bun,
    args: ['test', '--preload', './preload.js'],
    read: (output) => [output.match(/argname cannot rewrite files/g).length, /Received: 10/.test(output)],
    want: [2, true],
  },
  vitest: withVitest({ ...withMock('vi'), settings: "reporters: ['dot']" }),
  vitest5: {
    ...withVitest({ ...withMock('vi'), settings: "reporters: ['dot']" }),
    command: () => nodeOf(24),
    args: [newerTool('vitest/vitest.mjs'), 'run'],
  },
  jest: withJest(withMock('jest')),
  'ts-jest': withJest({
    files: {
      'package.json': JSON.stringify({
        jest: {
          transform: { '\\.ts$': [tool('ts-jest'), { babelConfig: true, diagnostics: false }] },
          cacheDirectory: '<rootDir>/.cache',
        },
      }),
      'main.test.ts': `${SHOP}test('throws', () => { expect(order.total * 2).toBe(limit as number); });`,
    },
    options: { tests: true },
    read,
    want: [...DOUBLED, '1'],
  }),
  node: withRegister({
    files: {
      'main.test.js': `import { test } from 'node:test';\n${SHOP}test('throws', (t) => { t.assert.equal(order.total * 2, limit); });`,
    },
    options: { tests: true },
    flags: ['--test', '--test-reporter=spec'],
    read,
    want: [...DOUBLED, '1'],
  }),
  tsx: withRegister({
    files: {
      'package.json': '{ "argname": { "tests": true } }',
      'main.test.ts': `import assert from 'node:assert';\nimport { test } from 'node:test';\n${SHOP}test('throws', () => { assert.equal(order.total * 2, limit as number); });`,
    },
    flags: ['--import', tool('tsx/dist/loader.mjs'), '--test', '--test-reporter=spec'],
    read,
    want: [...DOUBLED, '1'],
  }),
  mocha: withRegister({
    files: {
      'main.test.js': `import * as chai from 'chai';\n${SHOP}it('throws', () => { chai.expect(order.total * 2).to.be.above(limit).and.odd; });`,
    },
    options: { tests: true },
    flags: [tool('mocha/bin/mocha.js')],
    tools: ['chai'],
    read,
    want: [...DOUBLED, '1'],
  }),
});
