import { argparts } from 'argname';
import { expect, test } from 'vitest';
import { bundle, printed, project, runIn, transform } from '../support/plugin.js';

const failing = (setUp, condition) => ({
  'main.ts': `import { assert } from 'argname';\n${setUp}\ntry { assert(${condition}); } catch (error) { console.log(error.message); }`,
});
const linesOf = async (setUp, condition, settings) =>
  (await printed(failing(setUp, condition), { values: true }, settings)).split('\n').slice(1);

test('with no mark, there are no parts', () => {
  const parts = (_value) => argparts(0);
  expect(parts(Math.PI)).toEqual([]);
});

test('with values off, a call of assert records nothing, and the bundle cannot show values', async () => {
  const files = failing('const limit = Math.random();', 'limit > 2');
  expect(await printed(files)).toBe('Assertion failed: limit > 2');
  // A recorded part would stand inside a call of its own.
  expect(await transform(files['main.ts'], {}, 'a.ts')).toMatch(/[,(]limit > 2[,)]/);
  expect((await bundle(project(files))).code).not.toContain('inspect');
});

test('an object that is there for its member stays out, however that is written', async () => {
  const setUp = "const user: any = { age: 1, diary: 'private' }, key = String('age');";
  const lines = await linesOf(setUp, '(user as any).age + user!.age + user?.age.valueOf.length + user[key] > 9');
  expect(lines.join()).toContain('user[key] = 1');
  expect(lines.join()).not.toContain('private');
});

test.each([
  '(await load()).age',
  'user && user.age',
  'user !== null && user.age',
  "typeof user === 'object' && undefined != user && user?.age",
  'user instanceof Object && Boolean(user) && user.age',
  '(load && user && user.age) + 0',
  '(user ? user : null).age',
  '(0, user).age',
  "('name' in user)",
  '({ ...user }).age',
])('a record stays out of %s', async (expression) => {
  const setUp = "const user: any = { age: 1, diary: 'private' }, load = async () => user, limit = Number(9);";
  const lines = await linesOf(setUp, `(${expression}) > limit`);
  expect(lines).toContain('  limit = 9');
  expect(lines.join()).not.toContain('private');
});

test.each([
  ['jobs.pop() === 2', 'jobs (now) = []'],
  ['jobs.includes(2) || jobs.some((job) => job > 1)', 'jobs = [ 1 ]'],
  ['jobs.includes(2) && jobs.pop()', 'jobs = [ 1 ]'],
  ['jobs.includes(2), String(jobs.pop())', 'jobs (now) = []'],
])('says whether an object may have changed: %s', async (condition, line) => {
  expect((await linesOf('const jobs = [1];', condition))[0]).toBe(`  ${line}`);
});

test.each([
  ['new (class Cache { size = 1; get() { this.size--; } })()', 'store (now) = '],
  ['{ size: 1, get() { this.size--; } }', 'store (now) = '],
  ['new (class extends Map { get(key) { this.delete(key); } })()', 'store (now) = '],
  ['new (class Registry extends Map {})()', 'store = '],
  ["new URLSearchParams('b=1')", 'store = '],
])("the method `get` only reads if it is a built-in's: %s", async (store, start) => {
  expect((await linesOf(`const store = ${store};`, "store.get('a')"))[0]).toContain(`  ${start}`);
});

test('the links of an optional chain', async () => {
  const main =
    "import { argparts } from 'argname';\nconst texts = (_value) => argparts(0).map(({ text }) => text).join(' ');\nfor (const user of [{ home: { city: 'Oslo' } }, {}]) console.log(texts(user.home?.city.length));";
  expect(await printed({ 'main.js': main })).toBe(
    'user user.home user.home?.city user.home?.city.length\nuser user.home user.home?.city.length',
  );
});

test('by name, through a wrapper, and in places that have no variables', async () => {
  const main = `import { argparts } from 'argname';
    const n = Number('2'), show = (parts) => parts.map(({ text, value }) => text + ':' + value).join(' ');
    const byName = ({ size }) => show(argparts('size'));
    const origin = (_value) => show(argparts(0, { follow: true }));
    const wrapper = (value) => origin(value);
    class Form { field = origin(n + 1); }
    const withDefault = (text = origin(n * 3)) => text;
    console.log([byName({ other: n, size: n - 1 }), wrapper(-n), new Form().field, withDefault(), origin(...[n]), origin(7)].join('|'));`;
  expect(await printed({ 'main.js': main })).toBe('n:2 n - 1:1|n:2 -n:-2|n:2 n + 1:3|n:2 n * 3:6|n:2|');
});

test('a run that an error cuts short lends no value to the run around it', async () => {
  const main = `import { argparts } from 'argname';
    const show = (_value) => argparts(0).map(({ text, value }) => text + ':' + value).join(' ');
    const below = (depth) => { if (depth === 0) throw new Error(); try { View(depth - 1); } catch {} return 10; };
    const View = (depth) => show(depth + below(depth));
    console.log(View(1));`;
  expect(await printed({ 'main.js': main })).toBe('depth:1 depth:1 below(depth):10 depth + below(depth):11');
});

test('what a bundler replaces is still replaced', async () => {
  const lines = await linesOf('const enum Level { High = 2 }', "process.env.MODE === 'test' && Level.High < 1", {
    define: { 'process.env.MODE': '"test"' },
  });
  expect(lines).toEqual([
    '  process.env.MODE = [redacted]',
    "  process.env.MODE === 'test' = true",
    '  Level.High = 2',
    '  Level.High < 1 = false',
  ]);
});

test.each(['node', 'browser'])('hostile values are rendered safely and briefly: %s', async (platform) => {
  const setUp = `${platform === 'browser' ? 'process.getBuiltinModule = undefined;' : ''}
    const ring: any = {}; ring.self = ring;
    const { proxy, revoke } = Proxy.revocable({}, {}); revoke();
    const sly = { get secret() { throw 1; } }, huge = Array(1e5).fill('x'.repeat(1e4)), loud = new Error('\\x1b[2J\\x07');
    const none = (...all: unknown[]) => false;`;
  const text = (await linesOf(setUp, 'none(ring, proxy, sly, huge, loud)', { platform })).join('\n');
  for (const name of ['ring', 'proxy', 'sly', 'huge', 'loud']) expect(text).toContain(`  ${name} (now) = `);
  expect(text.length).toBeLessThan(8000);
  expect([...text].filter((character) => character < ' ' && character !== '\n')).toEqual([]);
});

test('nothing is rendered while it passes, and no value outlives the call', async () => {
  const main = `import { argparts, assert } from 'argname';
    const asks = (_value) => argparts(0).length, other = { asks() {} };
    const fresh = () => { const value = { [Symbol.for('nodejs.util.inspect.custom')]() { console.log('rendered'); } }; held.push(new WeakRef(value)); return value; };
    const held = [], table = { asks };
    assert(fresh() !== null); table.asks(fresh() && 1); other.asks(fresh() && 1);
    setTimeout(() => { gc(); console.log(held.map((ref) => typeof ref.deref()).join()); });`;
  const dir = project({ 'main.js': main });
  expect(runIn(dir, (await bundle(dir, { values: true })).code, 'out.mjs', ['--expose-gc'])).toBe(
    'undefined,undefined,undefined',
  );
});

test('no value outlives an error in an argument, or an explained call, in a function that goes on', async () => {
  const main = `import { ok } from 'node:assert';\nimport { assert } from 'argname';
    const held = [], boom = () => { throw new Error(); };
    const fresh = () => { const value = {}; held.push(new WeakRef(value)); return value; };
    const pause = () => new Promise((done) => setTimeout(done, 5));
    try { assert(fresh() && boom()); } catch {}
    ok(fresh());
    async function waits() { try { try { assert(fresh() && boom()); } finally { await pause(); gc(); } } catch {} }
    await waits();
    console.log(held.map((ref) => typeof ref.deref()).join());`;
  const dir = project({ 'main.js': main });
  const { code } = await bundle(dir, { values: true, explain: ['node:assert'] });
  expect(runIn(dir, code, 'out.mjs', ['--expose-gc'])).toBe('undefined,undefined,undefined');
});

test.each([
  'declare global { var bridge: object }',
  "declare module 'host' { const bridge: object }",
  'declare function bridge(): void;',
  'namespace Inner { export var bridge = 1 }',
  "import type { bridge } from './check.js';",
])('typeof is safe after %s', async (head) => {
  expect(await linesOf(head, "typeof bridge === 'object'")).toEqual(["  typeof bridge = 'undefined'"]);
});

test('what a compiler may know by its form is left whole', async () => {
  const whole = ['--stock.left', 'stock.left += 1', 'delete stock.left', 't`${name}`', 'plural(name)', '{ id: name }'];
  const main = `import { assert } from 'argname';\nimport { plural } from 'words/macro';\nimport { format } from 'node:util';
    export const run = (stock, name, t) => assert([${whole.slice(0, -1).join(', ')}, format(${whole.at(-1)})]);`;
  const code = await transform(main, { values: true }, 'a.js');
  expect(whole.filter((text) => !code.includes(text))).toEqual([]);
  expect(code).toContain('_an_kept');
});

test('shows 30 values at most, and counts the rest', async () => {
  const names = Array.from({ length: 35 }, (_, index) => `n${index}`);
  const lines = await linesOf(`const [${names}] = Array(35).fill(1), none = (..._all) => false;`, `none(${names})`);
  expect([lines.length, lines.at(-1)]).toEqual([31, '  ... 5 more']);
});
