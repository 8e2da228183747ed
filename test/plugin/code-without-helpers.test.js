// Code that uses no helper, and tools that watch a program, notice as little of the plugin as can be.
import { expect, test } from 'vitest';
import { bundle, printed, project, transform } from '../support/plugin.js';

const NAMESAKES =
  "import { argname } from 'argname';\nexport const store = { get: (_key) => argname(0), includes: (_item) => argname(0) };\n";
const isMarked = async (body, options = {}) =>
  /_an_(noted|marked)\(/.test(
    await transform(NAMESAKES + body, options, 'a.js').then((code) => code.split('\n').slice(2).join('\n')),
  );

test.each([
  'const counts = new Map(); counts.get(1);',
  'new WeakMap().get(store);',
  'const list = [1]; export const has = (item) => list.includes(item);',
  "'text'.includes('t'); `a${1}`.includes('a'); Object.keys(store).includes('get');",
  'class Cache { #rows = new Map(); read(key) { return this.#rows.get(key); } }',
  'class Cache { constructor() { this.rows = new Map(); } read(key) { return this.rows.get(key); } }',
])('a method of a built-in has no mark: %s', async (body) => {
  expect([await isMarked(body), await isMarked(body, { calls: 'all' })]).toEqual([false, false]);
});

test.each([
  'let counts = new Map(); counts = store; counts.get(1);',
  'class Map {} const counts = new Map(); counts.get(1);',
  'const counts = new Map(); counts.get = store.get; counts.get(1);',
  'const counts = new Map(); Object.assign(counts, store); counts.get(1);',
  'const list = []; list.get(1);',
  'const counts = new Proxy(store, {}); counts.get(1);',
  'class Cache { rows = new Map(); use(rows) { this.rows = rows; } read(key) { return this.rows.get(key); } }',
])('one that may be a helper has: %s', async (body) => {
  expect(await isMarked(body)).toBe(true);
});

test('a helper on the prototype of a built-in has its label', async () => {
  const main =
    "import { argname } from 'argname';\nArray.prototype.copyWithin = function (_at) { return argname(0); };\nconst list = [], word = 1;\nconsole.log(list.copyWithin(word));";
  expect(await printed({ 'main.js': main })).toBe('word');
});

test('a mark that is written over leaves each helper its own label', async () => {
  const main = `import { argname, argnames } from 'argname';
    const a = 1, b = 2, other = { look() {}, late() {} }, noise = (plain) => plain.look(b, a, b);
    const log = { look(..._all) { noise(other); return argnames().join(); }, late(_a, _b = noise(other)) { return argname(0); } };
    const run = (plain, real) => [plain.look(a), real.look(a, b), plain.look(), real.look(), real.look(plain.look(a, b), b), real.late(a)];
    console.log(JSON.stringify(run(other, log)));`;
  expect(JSON.parse(await printed({ 'main.js': main }))).toEqual([null, 'a,b', null, '', 'plain.look(a, b),b', 'a']);
});

test('a mark calls no promise, microtask or timer of the program', async () => {
  const main = `import { check } from './check.js';\nconst seen = [], { then } = Promise.prototype;
    Promise.prototype.then = function (...all) { seen.push('then'); return then.apply(this, all); };
    for (const name of ['queueMicrotask', 'setTimeout', 'Promise']) globalThis[name] = () => seen.push(name);
    console.log(check(seen.length), seen.join());`;
  expect(await printed({ 'main.js': main })).toBe('seen.length');
});

test.each([
  "import { useDerivedValue } from './barrel.js';\nuseDerivedValue(() => store.get(1));",
  'const style = () => store.get(1);\nuseAnimatedStyle(style);',
  'useAnimatedScrollHandler({ onScroll() { store.get(1); } });',
  "import { Gesture as G } from 'react-native-gesture-handler';\nG.Pan().minDistance(1).onStart(() => store.get(1));",
  'class Shape { __workletClass = true; area() { store.get(1); } }',
])('a worklet is left as it is: %s', async (body) => {
  expect(await isMarked(body)).toBe(false);
});

test.each(["jest.mock('./rate', () => 1);", 'useAnimatedStyle(() => 1);', 'Object.create(null);'])(
  'a call that a tool reads has no mark, whatever `calls` says: %s',
  async (body) => {
    expect(await isMarked(body, { calls: ['mock', 'useAnimatedStyle', 'create'] })).toBe(false);
  },
);

test('an annotation on an argument stays on its call', async () => {
  const main = "import { check } from './check.js';\n/*#__PURE__*/ check(/*#__PURE__*/ globalThis.needle());";
  expect((await bundle(project({ 'main.js': main }), { values: true })).code).not.toContain('needle');
});

test('no comment goes into a module that Svelte prints', async () => {
  const main = "import { assert } from 'argname';\n$effect(() => { assert(1); });";
  expect(await transform(main, {}, 'cart.js')).toContain('/*');
  const ofSvelte = await transform(main, {}, 'cart.svelte.js');
  expect([ofSvelte === main, ofSvelte.includes('/*')]).toEqual([false, false]);
});

test('a file that an earlier esbuild plugin loads gets a warning', async () => {
  const dir = project({ 'main.ts': "import { check } from './check.js';\ncheck(1);" });
  const { default: argname } = await import('argname/esbuild');
  const { readFile } = await import('node:fs/promises');
  const earlier = (filter) => ({
    name: 'earlier',
    setup: (build) => build.onLoad({ filter }, async ({ path }) => ({ contents: await readFile(path), loader: 'ts' })),
  });
  const warningsWith = async (filter) =>
    (await bundle(dir, {}, { plugins: [earlier(filter), argname()] })).warnings.map(({ text }) => text);
  expect(await warningsWith(/\.ts$/)).toEqual([expect.stringContaining('An earlier plugin loads main.ts')]);
  expect(await warningsWith(/\.svg$/)).toEqual([]);
});
