// A property of the option `tests`: generated tests end as they do without it, under each runner.
import assert from 'node:assert/strict';
import fc from 'fast-check';
import { run, scratchDirectory, write } from '../../support/app.js';
import { withJest, withRegister, withVitest } from '../programs.js';
import { link, tool } from '../tools.js';

const [SEED, TESTS_IN_A_FILE] = [40, 60];

const HEAD = `const total = 5, limit = 18;
const check = (fails) => { assert.ok(total * (fails ? 1 : 9) > limit, 'known'); };
const later = (work) => new Promise((resolve) => setTimeout(resolve)).then(work);
const attempt = (work, resolve, reject) => { try { resolve(work()); } catch (error) { reject(error); } };
const wrapped = (body) => () => body();
class Lazy extends Promise {
  static of(work) { return Object.assign(new Lazy(() => {}), { work }); }
  then(...handlers) { return later(this.work).then(...handlers); }
}
let tries = 0;`;

/** What a test returns, with `WORK` as the function that decides how it ends. */
const RETURNS = [
  'WORK();',
  'WORK(); return limit;',
  'return later(WORK);',
  'return (async () => { await null; WORK(); })();',
  'return Lazy.of(WORK);',
  'return { then: (resolve, reject) => later(WORK).then(resolve, reject) };',
  'return { then(resolve, reject) { setTimeout(attempt, 0, WORK, resolve, reject); } };',
  'let isUsed = false; return { then(resolve, reject) { isUsed ? reject(new Error()) : attempt(WORK, resolve, reject); isUsed = true; } };',
  'return assert.doesNotReject(later(WORK));',
];
const WITH_DONE = [
  'attempt(WORK, () => done(), done);',
  'setTimeout(attempt, 0, WORK, () => done(), done);',
  'setTimeout(attempt, 0, WORK, () => done(), done); return { then: (resolve) => Promise.resolve().then(resolve) };',
  'return later(() => attempt(WORK, () => done(), done));',
];
const WORK = [
  '() => check(false)',
  '() => check(true)',
  '() => check(tries++ % 2 === 0)',
  "() => assert.throws(() => check(true), { message: 'known' })",
  "() => { try { check(true); } catch ({ message }) { assert.equal(message, 'known'); } }",
];

/** `done` is the parameters of a test that takes one, and `options` are those that do not, and do, read an error. */
function testsOf({ done, options = [''], hasTables }, readsErrors) {
  const body = fc.oneof(
    fc.tuple(fc.constantFrom('()', 'async ()'), fc.constantFrom(...RETURNS)),
    ...(done ? [fc.tuple(fc.constant(`(${done})`), fc.constantFrom(...WITH_DONE))] : []),
  );
  const forms = ['plain', 'wrapped', 'in a suite', 'after a hook', ...(hasTables ? ['table'] : [])];
  const parts = fc.tuple(
    body,
    fc.constantFrom(...WORK),
    fc.constantFrom(...forms),
    fc.constantFrom('', options[+readsErrors] ?? ''),
  );
  return fc
    .sample(parts, { seed: SEED + readsErrors, numRuns: TESTS_IN_A_FILE })
    .map(([[head, code], work, form, option], index) => {
      const [name, fn] = [`'case ${+readsErrors}-${index}'`, `${head} => { ${code.replaceAll('WORK', `(${work})`)} }`];
      if (form === 'table') return `it.each([[]])(${name}, ${fn});`;
      if (form === 'in a suite') {
        return `const add${index} = () => { it(${name}, ${fn}); };\ndescribe('suite', ${option} () => { add${index}(); });`;
      }
      if (form === 'after a hook') {
        return `describe('hook ${index}', () => { beforeEach(${fn}); it(${name}, () => {}); });`;
      }
      return `it(${name}, ${option} ${form === 'wrapped' && !head.includes('done') ? `wrapped(${fn})` : fn});`;
    });
}

const inTap = (output) =>
  Array.from(output.matchAll(/^ *(not ok|ok) .*?(case [\d-]+)/gm), ([, how, name]) => `${name}: ${how}`);
const NODE_TEST = "import { beforeEach, describe, it } from 'node:test';";
const underNode = (version, options) => ({
  head: NODE_TEST,
  done: '_t, done',
  options,
  program: (rest) => withRegister({ ...rest, version, flags: ['--test', '--test-reporter=tap'] }),
});

const RUNNERS = {
  node20: underNode(20, ['{ timeout: 60000 },']),
  node26: underNode(26, ['{ timeout: 60000 },', "{ expectFailure: { message: 'known' } },"]),
  mocha: {
    done: 'done',
    program: (rest) =>
      withRegister({ ...rest, flags: [tool('mocha/bin/mocha.js'), '--reporter=tap', '--timeout=60000'] }),
  },
  vitest: {
    hasTables: true,
    options: ['{ retry: 1 },', '{ retry: { count: 1, condition: /known$/ } },'],
    program: (rest) => withVitest({ ...rest, settings: "reporters: ['tap-flat']" }),
  },
  jest: {
    done: 'done',
    hasTables: true,
    program: (rest) => withJest({ ...rest, flags: ['--verbose'] }),
    read: (output) => Array.from(output.matchAll(/([✓✕]) (case [\d-]+)/g), ([, how, name]) => `${name}: ${how}`),
  },
};

function compare(runner, parent) {
  const { head = '', program, read = inTap, options = [] } = runner;
  for (const readsErrors of options.length > 1 ? [false, true] : [false]) {
    const source = ["import assert from 'node:assert';", head, HEAD, ...testsOf(runner, readsErrors)].join('\n');
    const [without, explained] = [false, true].map((tests) => {
      const {
        files,
        args,
        tools = [],
        command = () => process.execPath,
      } = program({ files: { 'main.test.js': source }, options: { tests } });
      const dir = scratchDirectory(parent);
      write(dir, { 'package.json': '{ "type": "module" }', ...files });
      link(dir, tools);
      return run(command(), args, dir, { env: { NO_COLOR: '1' } }).output;
    });
    assert.deepEqual(read(explained), read(without));
    const ends = new Set(read(without).map((line) => line.split(': ')[1]));
    assert.ok(
      ends.size === 2 && read(without).length >= TESTS_IN_A_FILE / 2,
      `Too few tests ran:\n${without.slice(-2000)}`,
    );
    assert.equal(/limit = 18(?!;)/.test(explained), !readsErrors);
  }
}

export const outcomeScenarios = Object.fromEntries(
  Object.entries(RUNNERS).map(([name, runner]) => [`outcomes-${name}`, (dir) => compare(runner, dir)]),
);
