// The option `tests`, in the reports of the four runners.
import { scenariosOf, withJest, withRegister, withVitest } from '../programs.js';
import { newerTool, nodeOf, tool } from '../tools.js';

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

export const runnerScenarios = scenariosOf('tests-under', {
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
