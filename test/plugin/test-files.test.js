// The option `tests`: which files and calls it takes, and that a test that passed still passes.
import { describe, expect, test } from 'vitest';
import { transform } from '../support/plugin.js';
import { registered, runRegistered } from '../support/register.js';

const isExplained = async (code, name, options = { tests: true }) =>
  (await transform(code, options, name)).includes('_an_explain');

test.each([
  ['a.test.ts', true],
  ['lib/a.spec.js', true],
  ['a_test.mjs', true],
  ['a-test.js', true],
  ['test-a.js', true],
  ['test.js', true],
  ['test/deep/a.js', true],
  ['lib/__tests__/a.js', true],
  ['latest.js', false],
  ['testing/a.js', false],
  ['node_modules/other/test/a.js', false],
])('%s is a test file: %s', async (name, expected) => {
  expect(await isExplained('expect(a).toBe(b);', name)).toBe(expected);
});

test('patterns replace the usual names, and a bad one is refused', async () => {
  const options = { tests: ['checks/**'], include: ['src/**'] };
  expect(await isExplained('assert(a);', 'checks/a.js', options)).toBe(true);
  expect(await isExplained('assert(a);', 'src/a.test.js', options)).toBe(false);
  expect(await isExplained('assert(a);', 'test/kept.js', { tests: ['!test/kept.js'] })).toBe(false);
  expect(await isExplained('assert(a);', 'test/other.js', { tests: ['!test/kept.js'] })).toBe(true);
  await expect(transform('', { tests: 1 })).rejects.toThrow('"tests" takes globs');
});

test.each([
  ['test(({ expect }) => { expect(a).not.toBe(b); });', true],
  ['test((t) => t.assert.equal(a, b));', true],
  ["const { equal: same } = require('node:assert'); same(a, b);", true],
  ['await expect.poll(() => a).toBe(b);', true],
  ['expect.soft(a).toBe(b); a.should.equal(b);', false],
  ['request(app).get(a).expect(200);', false],
  ['agent.expect(a).end();', false],
  ['expect.extend(a); expect.assertions(b); expect(a);', false],
  ["import { test, vi } from 'vitest'; vi.mock(a); test(a, b);", false],
])('%s has an assertion: %s', async (code, expected) => {
  expect(await isExplained(code, 'a.test.js', { tests: true })).toBe(expected);
});

describe('under Node', () => {
  const HEAD = `import assert from 'node:assert/strict';\nimport { guard } from './guard.js';\nconst order = { total: 5 }, limit = 18;
    const late = async (n) => { await null; assert.ok(n, 'Late'); }, sure = (n) => assert.ok(n, 'Sure');
    const fails = (body, message) => { try { body(); } catch (error) { if (error.message !== message) throw error; } };`;
  /** Like Chai's, whose chain of a promise is a thenable that can go on. */
  const EXPECT = `import assert from 'node:assert';
    export function expect(subject) {
      const toThrow = (message) => assert.throws(subject, { message });
      function becomes(wanted) {
        const checked = Promise.resolve(this.then ? this : subject).then((value) => (assert.equal(value, wanted, 'Other'), value));
        this.then = checked.then.bind(checked);
        return this;
      }
      return { toThrow, to: { throw: toThrow }, becomes };
    }
    expect.soft = expect;`;
  const outputOf = (body) =>
    runRegistered(
      registered(
        { tests: true },
        {
          'guard.js': "import assert from 'node:assert';\nexport const guard = (n) => assert(n, 'Guard');",
          'expect.js': EXPECT,
          'test/package.json': '{ "type": "module" }',
          'test/guard.js': "export { guard } from '../guard.js';",
          'test/a.js': `${HEAD}\nawait (async () => { ${body} })().then(() => console.log('passed'), (error) => console.log(error.message));`,
        },
      ),
      'test/a.js',
    );

  test.each([
    ['on the line of its judge', 'assert.throws(() => assert.ok(limit < 1), quotes("assert.ok(limit < 1)"));'],
    ['after another assertion', 'assert.ok(limit); assert.throws(() => assert(!limit), quotes("assert(!limit)"));'],
    ['after the end of one', 'assert.ok(\nlimit); assert.throws(() => assert(!limit), quotes("assert(!limit)"));'],
    ['in a helper', 'assert.throws(() => over(1), quotes("assert.ok(n > limit)"));'],
    ['in a helper, with no statement of its own', 'assert.throws(() => some(0), quotes("assert.strict(n)"));'],
    [
      'caught',
      'try { over(1); } catch (error) {\nassert.equal(error.message, quotes("assert.ok(n > limit)").message); }',
    ],
  ])('the call that `assert.ok` quotes stays for a test that compares it: %s', (_name, body) => {
    const main = `import assert from 'node:assert';
      const limit = 18, quotes = (call) => ({ message: 'The expression evaluated to a falsy value:\\n\\n  ' + call + '\\n' });
      function over(n) { assert.ok(n > limit); }
      const some = (n) => [
        assert.strict(n),
      ];
      ${body}
      console.log('passed');`;
    expect(runRegistered(registered({ tests: true }, { 'a.test.js': main }), 'a.test.js')).toBe('passed');
  });

  test("a function that is only named `assert.ok` keeps the quote of Node's call inside it", () => {
    const files = {
      'own.js': "import assert from 'node:assert';\nexport const own = { assert: { ok(n) {\nassert(n > 1);\n} } };",
      'a.test.js': `import assert from 'node:assert';\nimport { own } from './own.js';
        const sure = (count) => own.assert.ok(count);
        assert.throws(() => sure(0), { message: /\\n {2}assert\\(n > 1\\)\\n$/ });\nconsole.log('passed');`,
    };
    expect(runRegistered(registered({ tests: true }, files), 'a.test.js')).toBe('passed');
  });

  test('an error that a test compares stays as it is', () => {
    const body = `fails(() => guard(0), 'Guard');
      fails(() => assert.ok(!limit, 'Own'), 'Own');
      assert.throws(() => sure(0), { message: 'Sure' });
      await assert.rejects(late(0), { message: 'Late' });
      try { assert.ok(!limit, 'Caught'); } catch (error) { assert.equal(error.message, 'Caught'); }
      try { sure(0); } catch (error) { assert.equal(error.message, 'Sure'); }
      assert.equal((await late(0).catch((error) => error)).message, 'Late');
      await late(0).then(assert.fail, function (error) { assert.equal(error.message, 'Late'); });
      const early = (async () => sure(0))(), unawaited = assert.rejects(late(0), { message: 'Late' });
      await assert.rejects(early, { message: 'Sure' });
      await unawaited;
      return assert.rejects(() => late(0), { message: 'Late' });`;
    expect(outputOf(body)).toBe('passed');
  });

  test.each([
    'seen.push(error.message);',
    'seen.push(String(error).split(": ")[1]);',
    'if (/^Sure$/.test(error.message)) seen.push("Sure");',
    'switch (error.message) { case "Sure": seen.push("Sure"); }',
    'for (const line of error.message.split("\\n")) seen.push(line);',
    'note(error);',
  ])('a handler gets the plain message for %s', (use) => {
    const body = `const seen = [], note = ({ message }) => seen.push(message);
      try { sure(0); } catch (error) { ${use} }
      await (async () => sure(0))().catch((error) => { ${use} });
      assert.deepEqual(seen, ['Sure', 'Sure']);`;
    expect(outputOf(body)).toBe('passed');
  });

  test.each([
    [
      'try { sure(0); } catch (error) { console.assert(error.code); process.stdout.write(`${error.name}`); throw error; }',
      "assert.ok(n, 'Sure')\n  n = 0",
    ],
    [
      'await new Promise((_, reject) => { try { sure(0); } catch (error) { reject(error); } });',
      "assert.ok(n, 'Sure')\n  n = 0",
    ],
    ['await assert.rejects(Promise.resolve(limit));', 'assert.rejects(Promise.resolve(limit))\n  limit = 18'],
    [
      'void (async () => { await assert.rejects(new Promise(() => {})); })(); sure(0);',
      "assert.ok(n, 'Sure')\n  n = 0",
    ],
    [
      "const path = await import('node:path'); assert.ok(!path.join('a'));",
      "assert.ok(!path.join('a'))\n  path.join('a') = 'a'",
    ],
    ['return assert.rejects(late(limit));', 'assert.rejects(late(limit))\n  limit = 18'],
    ['const none = await assert.rejects(late(limit));', 'assert.rejects(late(limit))\n  limit = 18'],
    [
      'assert.throws(() => guard(0), (error) => assert.ok(error.code === limit));',
      "assert.ok(error.code === limit)\n  error.code = 'ERR_ASSERTION'\n  limit = 18",
    ],
    [
      'assert.throws(() => sure(0)); assert.deepEqual(order, { total: limit });',
      'assert.deepEqual(order, { total: limit })\n  limit = 18',
    ],
  ])('explains %s', (body, expected) => {
    expect(outputOf(body).split('\n\n').at(-1)).toBe(expected);
  });

  test.each([
    "const kept = expect(() => sure(0)); kept.toThrow('Sure');",
    "const expectSure = (n) => expect(() => sure(n)); expectSure(0).to.throw('Sure');",
    "expect.soft(() => sure(0)).toThrow('Sure');",
  ])('a matcher gets the plain message in %s', (body) => {
    expect(outputOf(`const { expect } = await import('../expect.js');\n${body}`)).toBe('passed');
  });

  test('a handler that gives its error to the code around it gets the plain message, though that code prints', () => {
    expect(outputOf('console.log(await (async () => sure(0))().catch((error) => error.message));')).toBe(
      'Sure\npassed',
    );
  });

  test('a chain that is returned can go on, and is explained for its own failure alone', () => {
    const head = `const { expect } = await import('../expect.js');
      const isOld = (n) => expect(Promise.resolve(n)).becomes(limit);\n`;
    expect(outputOf(`${head}await isOld(18).becomes(18);`)).toBe('passed');
    expect(outputOf(`${head}await isOld(18).becomes(19);`)).toBe('Other');
    expect(outputOf(`${head}await isOld(5);`)).toContain('Other\n\nexpect(Promise.resolve(n)).becomes(limit)\n  n = 5');
  });

  test('cuts a long call, with a true count', () => {
    expect(outputOf(`assert.equal(limit, [${'\n1,'.repeat(20)}\n]);`)).toMatch(
      /\n\.\.\. 10 more lines\n {2}limit = 18$/,
    );
  });
});
