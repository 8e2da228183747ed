// The options `explain` and `strip`, and the two sides of a failed `assert`.
import { describe, expect, test } from 'vitest';
import { bundle, printed, project, runIn } from '../support/plugin.js';

const OWN =
  "export default function must(value, message = 'No') { if (!value) throw new RangeError(message); return value; }";
const SET_UP = "const order = { total: 5, card: 'hunter2', tags: ['a'] }, limit = 18;";
const OPTIONS = { explain: ['node:assert', './lib/must.js'], values: true };
const failure = (head, body, { files, options = OPTIONS, shown = 'error.message', name = 'main.js' } = {}) =>
  printed(
    {
      'lib/must.js': OWN,
      ...files,
      [name]: `${head}\n${SET_UP}\n(async () => { try { ${body} } catch (error) { console.log(${shown}); } })();`,
    },
    options,
    { banner: { js: "const require = (await import('node:module')).createRequire(import.meta.url);" } },
  );
const [NODE, MUST] = ["import assert from 'node:assert/strict';", "import must from './lib/must.js';"];

describe('explain', () => {
  test.each([
    ['a namespace', "import * as all from 'assert';", 'all.strict.ok', {}],
    ['require and a rename', "const { ok: sure } = require('node:assert');", 'sure', {}],
    [
      'a barrel',
      "import { sure } from './lib/index.js';",
      'sure',
      { 'lib/index.js': "export { default as sure } from './must.js';" },
    ],
    [
      'two barrels and a star',
      "import { ok } from './all.js';",
      'ok',
      { 'all.js': "export * from './lib/index.js';", 'lib/index.js': "export * from 'node:assert';" },
    ],
    [
      'a member of an export',
      "import { checks } from './all.js';",
      'checks.must',
      { 'all.js': `${MUST}\nexport const checks = { must };` },
    ],
    [
      'CommonJS',
      "const checks = require('./all.cjs');",
      'checks.sure',
      { 'all.cjs': "module.exports = { sure: require('assert').ok };" },
    ],
    [
      'a path alias',
      "import must from '@/must';",
      'must',
      { 'tsconfig.json': '{ "compilerOptions": { "paths": { "@/*": ["./lib/*"] } } }' },
    ],
  ])('follows %s', async (_name, head, callee, files) => {
    const message = await failure(head, `${callee}(order.total > limit);`, { files });
    expect(message.split('\n\n').slice(1)).toEqual([`${callee}(order.total > limit)\n  order.total = 5\n  limit = 18`]);
  });

  test.each([
    ['must(order.total > 2 * 9);', 'must(order.total > 2 * 9)\n  order.total = 5\n  2 * 9 = 18'],
    ['const kept = must(order.coupon);', 'must(order.coupon)\n  order.coupon = undefined'],
    ['[1].forEach((n) => must(n > limit));', 'must(n > limit)\n  n = 1\n  limit = 18'],
    [
      'if (limit) must(await order.total > limit); else order.total++;',
      'must(await order.total > limit)\n  order.total = 5\n  await order.total = 5\n  limit = 18',
    ],
    [
      'limit && must(...[0, order.card.slice(0, 0)]);',
      "must(...[0, order.card.slice(0, 0)])\n  order.card = 'hunter2'\n  order.card.slice(0, 0) = ''",
    ],
    ['must();', 'must()'],
  ])('%s', async (body, expected) => {
    expect((await failure(MUST, body)).replace(/^No\n\n/, '')).toBe(expected);
  });

  test('gives no line to an argument that only repeats its parts', async () => {
    const message = await failure(NODE, 'assert.deepEqual({ limit }, [order.total]);');
    expect(message.split('\n\n').at(-1)).toBe(
      'assert.deepEqual({ limit }, [order.total])\n  limit = 18\n  order.total = 5',
    );
  });

  test('keeps the frames, with the call among other code', async () => {
    const shown = "error.stack.split('\\n').filter((line) => line.startsWith('    at ')).length";
    const [explained, plain] = [OPTIONS, {}].map((options) =>
      failure(`${MUST}\nError.stackTraceLimit = 50;`, 'console.log(must(!limit));', { options, shown }),
    );
    expect(await explained).toBe(await plain);
  });

  test('leaves the errors that throws and rejects judge', async () => {
    const body =
      "assert.throws(() => must(!limit), { message: 'No' }); await assert.rejects(async () => must(0, 'Late'), /^RangeError: Late$/); const guard = (n) => must(n); assert.throws(() => guard(0), { message: 'No' }); assert.doesNotThrow(() => JSON.parse('{'), TypeError);";
    expect(await failure(NODE + MUST, body)).toMatch(/^[^\n]*JSON[^\n]*$/);
  });

  test('a shared error holds the last failure alone', async () => {
    const files = {
      'lib/must.js': "const NO = new Error('No');\nexport default (value) => { if (!value) throw NO; };",
    };
    const body =
      "for (const name of ['first', 'second']) try { must(name === 'root'); } catch (error) { if (name === 'second') throw error; }";
    const shown = "error.message, error.stack.includes('first')";
    expect(await failure(MUST, body, { files, shown })).toBe("No\n\nmust(name === 'root')\n  name = 'second' false");
  });

  test('follows the chain of expect', async () => {
    const files = {
      'node_modules/chain/package.json': '{}',
      'node_modules/chain/index.js':
        "exports.expect = () => ({ to: { equal() { throw new Error('No'); }, get ok() { throw new Error('No'); } } });",
    };
    const options = { explain: ['chain'], values: true };
    const messageOf = (body) => failure("import { expect } from 'chain';", body, { files, options });
    expect(await messageOf('expect(order.total).to.equal(limit);')).toBe(
      'No\n\nexpect(order.total).to.equal(limit)\n  order.total = 5\n  limit = 18',
    );
    expect(await messageOf('expect(order.coupon).to.ok;')).toBe(
      'No\n\nexpect(order.coupon).to.ok\n  order.coupon = undefined',
    );
    expect(await messageOf('expect(1).to.ok.and.equal(limit);')).toBe('No\n\nexpect(1).to.ok.and.equal(limit)');
    expect(await messageOf('expect(limit).to.equal(order.coupon.code);')).not.toContain('expect(');
  });

  test('adds nothing while labels are off', async () => {
    expect(
      await failure(`${MUST}\nimport { configure } from 'argname';\nconfigure({ enabled: false });`, 'must(!limit);'),
    ).toBe('No');
  });

  test.each(['./absent.js', 'absent'])('fails the build for %s', async (module) => {
    await expect(bundle(project({ 'main.js': '' }), { explain: [module] })).rejects.toThrow(
      `"explain" names "${module}", which cannot be found`,
    );
  });
});

describe('the sides of a failed assert', () => {
  test.each([
    ['order.total === 7', { values: true }, '5 7'],
    ["(order.tags == 'b')", { values: true }, "[ 'a' ] b"],
    ['order.total === 7', {}, 'false true'],
  ])('%s with %o', async (condition, options, expected) => {
    expect(
      await failure("import { assert } from 'argname';", `assert(${condition});`, {
        options,
        shown: 'error.actual, error.expected',
      }),
    ).toBe(expected);
  });
});

describe('strip', () => {
  const stripped = async (files) => {
    const dir = project(files);
    const { code } = await bundle(dir, { strip: ['dbg', 'assert'] });
    return [runIn(dir, code), /argname|needle/.test(code)];
  };

  test('keeps the meaning of dbg', async () => {
    const main = `import * as all from 'argname'\nconst box = { own() { return this === box } }, pair = [1, 2]\nall.dbg(pair)
      all.assert(console.log('needle'),\n 'needle')\nconsole.log(all.dbg(box.own)(), all.dbg(...pair), all.dbg(...[3]), all.dbg(), all.dbg(1, 2,))`;
    expect(await stripped({ 'main.js': main })).toEqual(['false [ 1, 2 ] 3 undefined [ 1, 2 ]', false]);
  });

  test('works through require and a barrel', async () => {
    const files = {
      'barrel.js': "export { dbg as look } from 'argname';",
      'old.cjs': "const { assert } = require('argname');\nassert(0, 'needle');",
      'main.js': "import './old.cjs';\nimport { look } from './barrel.js';\nconsole.log(look(1));",
    };
    expect(await stripped(files)).toEqual(['1', false]);
  });

  test('works through two stars, but for a name that the barrel between has itself', async () => {
    const files = {
      'one.js': "export * from 'argname';\nexport const dbg = (value) => value + 1;",
      'two.js': "export * from './one.js';",
      'main.js': "import { assert, dbg } from './two.js';\nassert(0);\nconsole.log(dbg(1));",
    };
    expect((await stripped(files))[0]).toBe('2');
  });

  test("leaves other people's functions of those names", async () => {
    const main =
      "import assert from 'node:assert';\nconst dbg = (value) => value + 1;\ntry { assert(0); } catch { console.log(dbg(1)); }";
    expect((await stripped({ 'main.js': main }))[0]).toBe('2');
  });
});
