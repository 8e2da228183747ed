// The cache of `argname/register` never gives stale output, and is never needed.
import { execFile } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { write } from '../support/app.js';
import { CHECK } from '../support/plugin.js';
import { registered, runRegistered } from '../support/register.js';

const PLAIN = "export const look = (_value) => 'plain';";
const HELPER = CHECK.replace('function check', 'function look');
const MAIN = `import { assert } from 'argname';\nimport { look } from './look.js';\nconst total = 1;
try { assert(total > 1); } catch (error) { console.log(look(total), error.message.includes('total = 1')); }`;

const cacheOf = (dir) => path.join(dir, 'node_modules/.cache/argname');
const entriesOf = (dir) => fs.readdirSync(cacheOf(dir)).map((name) => path.join(cacheOf(dir), name));
const inodesOf = (dir) => entriesOf(dir).map((file) => fs.statSync(file).ino);

/** A project whose cache is full. A file that has only just changed is not cached. */
async function warm(files) {
  const dir = registered({ values: true }, { 'main.js': MAIN, 'look.js': HELPER, ...files });
  for (let round = 0; round < 2; round++) {
    await sleep(30);
    runRegistered(dir, 'main.js');
  }
  return dir;
}

test.each(['dist', 'ignored', '.output/server'])('a program that runs from %s has its labels', (folder) => {
  const files = {
    '.gitignore': 'ignored',
    [`${folder}/guards/check.js`]: CHECK,
    [`${folder}/main.js`]: "import { check } from './guards/check.js';\nconst total = 1;\nconsole.log(check(total));",
    'check.js': '',
  };
  expect(runRegistered(registered({}, files), `${folder}/main.js`)).toBe('total');
});

test('the names on disk lead through a barrel of a barrel', async () => {
  const dir = registered(
    { strip: ['assert'] },
    {
      'inner.js': "export { assert as sure } from 'argname';",
      'outer.js': "export * from './inner.js';\nexport * as all from './inner.js';",
      'main.js': "import './outer.js';",
    },
  );
  await sleep(30);
  runRegistered(dir, 'main.js');
  const main = "import { all, sure } from './outer.js';\nsure(0);\nall.sure(0);\nconsole.log('stripped');";
  write(dir, { 'main.js': main });
  expect(runRegistered(dir, 'main.js')).toBe('stripped');
});

test('a later start writes nothing, and does not load the plugin', async () => {
  const spy =
    "process.on('exit', () => console.log(Object.keys(require.cache).some((file) => file.endsWith('plugin.cjs'))));";
  const dir = await warm({ 'spy.cjs': spy });
  expect(runRegistered(dir, 'spy.cjs')).toBe('true');
  const before = inodesOf(dir);
  expect([runRegistered(dir, 'spy.cjs'), runRegistered(dir, 'main.js')]).toEqual(['false', 'total true']);
  expect(inodesOf(dir)).toEqual(before);
});

test.each([
  ['an edit of the same length', {}, { 'main.js': MAIN.replace('look(total)', 'look(1 + 1)') }, '1 + 1 true'],
  ['changed options', {}, { 'package.json': '{ "type": "module" }' }, 'total false'],
  ['a function that becomes a helper', { 'look.js': PLAIN }, { 'look.js': HELPER }, 'total true'],
  [
    'a helper in a new file',
    { 'look.js': "export const { look } = await import('./new/' + 'late.js').catch(() => ({ look: String }));" },
    { 'new/late.js': HELPER },
    'total true',
  ],
  [
    'a package that comes to depend on argname',
    {
      'look.js': "export { look } from 'looks';",
      'node_modules/looks/package.json': '{ "type": "module", "main": "index.js" }',
      'node_modules/looks/index.js': PLAIN,
    },
    {
      'node_modules/looks/package.json': '{ "type": "module", "main": "index.js", "dependencies": { "argname": "*" } }',
      'node_modules/looks/index.js': HELPER,
    },
    'total true',
  ],
])('follows %s', async (_name, files, changes, expected) => {
  const dir = await warm(files);
  expect(runRegistered(dir, 'main.js')).not.toBe(expected);
  write(dir, changes);
  expect(runRegistered(dir, 'main.js')).toBe(expected);
});

test.each([
  ['cut short', (text) => text.slice(0, text.length / 2)],
  ['emptied', () => ''],
  ['altered', (text) => text.replaceAll('u0074otal', 'u0074ypos').replaceAll('"look"', '"lock"')],
])('works with entries that are %s', async (_name, damage) => {
  const dir = await warm();
  for (const file of entriesOf(dir)) fs.writeFileSync(file, damage(fs.readFileSync(file, 'utf8')));
  expect(runRegistered(dir, 'main.js')).toBe('total true');
});

test('works where nothing can be written', async () => {
  // Permissions do not stop root, and a file in the place of the folder stops everyone.
  const blocked = registered({ values: true }, { 'main.js': MAIN, 'look.js': HELPER, 'node_modules/.cache': '' });
  expect(runRegistered(blocked, 'main.js')).toBe('total true');
  const readOnly = await warm({ 'look.js': PLAIN });
  write(readOnly, { 'look.js': HELPER });
  fs.chmodSync(cacheOf(readOnly), 0o555);
  expect(runRegistered(readOnly, 'main.js')).toBe('total true');
  fs.chmodSync(cacheOf(readOnly), 0o755);
});

test('serves several processes at once, and leaves no drafts', async () => {
  const dir = registered({ values: true }, { 'main.js': MAIN, 'look.js': HELPER });
  const start = () => promisify(execFile)(process.execPath, ['--import', 'argname/register', 'main.js'], { cwd: dir });
  const runs = await Promise.all(Array.from({ length: 4 }, start));
  expect(runs.map(({ stdout }) => stdout.trim())).toEqual(Array(4).fill('total true'));
  expect(fs.readdirSync(cacheOf(dir)).filter((name) => name.includes('.'))).toEqual([]);
});

test('a new file that is no script leaves the cache as it is', async () => {
  const dir = await warm();
  const before = inodesOf(dir);
  write(dir, { 'run.log': '' });
  expect(runRegistered(dir, 'main.js')).toBe('total true');
  expect(inodesOf(dir)).toEqual(before);
});

test('the entries of files that are gone are dropped', async () => {
  const names = Array.from({ length: 110 }, (_, index) => `old/part${index}.js`);
  const main = names.map((name) => `import './${name}';\n`).join('') + MAIN;
  const dir = await warm({ 'main.js': main, ...Object.fromEntries(names.map((name) => [name, ''])) });
  expect(entriesOf(dir).length).toBeGreaterThan(110);
  fs.rmSync(path.join(dir, 'old'), { recursive: true });
  write(dir, { 'main.js': MAIN });
  expect(runRegistered(dir, 'main.js')).toBe('total true');
  expect(entriesOf(dir).length).toBeLessThan(10);
});
