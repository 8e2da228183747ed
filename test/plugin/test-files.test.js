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
  ['spec.js', true],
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
  ["test('a', (context) => context.expect(a).toBe(b));", true],
  ['expect.assert(a);', true],
  ['rows.forEach((agent) => agent.expect(a).end());', false],
  ["const fc = require('node:fs'); fc.assert(fc.property(a));", false],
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

test.each([
  ["it.only('a', body);", 1],
  ["describe.each(rows)('a', () => { beforeEach(start, TIMEOUT); });", 2],
  ["import run from 'node:test'; run('a', { timeout: 1 }, (t) => t.test('b', body));", 3],
  ["import { test as base } from 'vitest'; const check = base.extend({}); check.skipIf(slow)('a', body);", 1],
  ["Deno.test('a', (t) => t.step('b', body));", 2],
  ["function test(name, body) {} test('a', body); pattern.test(text);", 0],
  ["import { test } from '@playwright/test'; test.step('a', body); test.use(options);", 0],
])('%s hands %i arguments to a runner', async (code, count) => {
  expect((await transform(code, { tests: true }, 'a.test.mjs')).split('_an_reporting(').length - 1).toBe(count);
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
  const outputOf = (body, options) =>
    runRegistered(
      registered(
        { tests: true, ...options },
        {
          'guard.js': "import assert from 'node:assert';\nexport const guard = (n) => assert(n, 'Guard');",
          'expect.js': EXPECT,
          'test/package.json': '{ "type": "module" }',
          'test/guard.js': "export { guard } from '../guard.js';\nglobalThis.test = async (_name, body) => body();",
          'units.cjs': 'exports.table = { furlong: 201 };\nexports.double = (count) => count * 3;',
          'test/a.js': `${HEAD}\nawait test('a', async () => { ${body} }).then(() => console.log('passed'), ({ message }) => console.log(message));`,
        },
      ),
      'test/a.js',
    );

  test.each([
    ['on the line of its judge', 'assert.throws(() => assert.ok(limit < 1), quotes("assert.ok(limit < 1)"));'],
    ['after another assertion', 'assert.ok(limit); assert.throws(() => assert(!limit), quotes("assert(!limit)"));'],
    ['after the end of one', 'assert.ok(\nlimit); assert.throws(() => assert(!limit), quotes("assert(!limit)"));'],
    [
      'of two lines',
      "assert.throws(() => assert.ok(limit <\n1), ({ message }) => /^ {2}assert.ok\\(limit <\\n( {2}1\\)\\n)?$/m.test(message) && message.includes('1)') === process.version < 'v22');",
    ],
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
    'const { log } = console; console.log = note; console.log(error); console.log = log;',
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

  test.each([
    'const [{ reason }] = await Promise.allSettled([late(0)]); see(reason);',
    'await late(0).catch(see);',
    'await Promise.any([late(0)]).catch(({ errors }) => see(errors[0]));',
    'await new Promise((done) => { process.once("uncaughtException", (error) => done(see(error))); setTimeout(() => assert.ok(0, "Late")); });',
    "const own = await import('argname'); try { own.assert(!limit); } catch ({ message }) { assert.equal(message, 'Assertion failed: !limit'); }",
  ])('no explanation is seen in %s', (body) => {
    expect(outputOf(`const see = ({ message }) => assert.equal(message, 'Late');\n${body}`)).toBe('passed');
  });

  test('a failure that a test catches runs none of its code', () => {
    const body = `let calls = 0;
      const spy = new Proxy({ is: () => false }, { ownKeys: () => (calls++, []), getPrototypeOf: () => (calls++, null) });
      Date.now = () => calls++;
      try { assert.ok(spy.is()); } catch {}
      assert.equal(calls, 0);`;
    expect(outputOf(body)).toBe('passed');
  });

  test('beside `explain`, a test gets the plain message of the code under test, and the report the whole', () => {
    const body = `assert.throws(() => guard(0), { message: 'Guard' });
      try { guard(0); } catch (error) { assert.equal(error.message, 'Guard'); throw error; }`;
    expect(outputOf(body, { explain: ['node:assert'] })).toBe("Guard\n\nassert(n, 'Guard')");
  });

  test.each([
    ["assert.equal(order.total + 1 + 1, 'a' + 'b' + 'c');", ['order.total = 5', 'order.total + 1 + 1 = 7']],
    [
      "const units = (await import('../units.cjs')).default; assert.equal(units.double(1), 2);",
      ['units.double(1) = 3'],
    ],
    ["const page = 'a long line of text\\n'.repeat(9); assert.equal(page, page + limit);", ['limit = 18']],
    ["const rows = ['a', 'b']; assert.equal(rows.length, 1);", ["rows = [ 'a', 'b' ]", 'rows.length = 2']],
    ['const safe = new (class Safe { #pin; })(); assert.ok(Object.is(safe, limit));', ['limit = 18']],
    ['const rows = [1]; try { assert.ok(rows.includes(2)); } finally { rows.pop(); }', ['rows (now) = []']],
    [
      "const wide = { a: 'a'.repeat(60), b: 'b'.repeat(60) }; assert.equal(Array.of(wide).indexOf(0), 0);",
      [
        `wide = { a: '${'a'.repeat(60)}', b: '${'b'.repeat(27)} ...`,
        expect.stringMatching(/ \.\.\.$/),
        'Array.of(wide).indexOf(0) = -1',
      ],
    ],
  ])('the lines of %s', (body, lines) => {
    expect(outputOf(body).split('\n\n').at(-1).split('\n  ').slice(1)).toEqual(lines);
  });

  test('a chain that is returned can go on, and is explained for its own failure alone', () => {
    const head = `const { expect } = await import('../expect.js');
      const isOld = (n) => expect(Promise.resolve(n)).becomes(limit);\n`;
    expect(outputOf(`${head}await isOld(18).becomes(18);`)).toBe('passed');
    expect(outputOf(`${head}await isOld(18).becomes(19);`)).toBe('Other');
    expect(outputOf(`${head}await isOld(5);`)).toContain('Other\n\nexpect(Promise.resolve(n)).becomes(limit)\n  n = 5');
  });

  test('cuts a long call, with a true count', () => {
    expect(outputOf(`assert.equal(limit, (${'\n1,'.repeat(20)}\n0));`)).toMatch(
      /\n\.\.\. 10 more lines\n {2}limit = 18/,
    );
  });

  test('does not print a literal of several lines again', () => {
    expect(outputOf('assert.deepEqual(limit, {\n  total: 1,\n});')).toMatch(
      /\nassert.deepEqual\(limit, \{…\}\)\n {2}limit = 18$/,
    );
  });

  test('shows the keys of a Map with a wrong size', () => {
    expect(outputOf("const stock = new Map([['tea', order], ['jam', 2]]); assert.equal(stock.size, 1);")).toContain(
      "stock = Map(2) { 'tea' => …, 'jam' => 2 }",
    );
  });
});
