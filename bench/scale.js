// Costs that could grow with the program around a label: its bundle, the files that it has loaded, and its project.
import fs from 'node:fs';
import path from 'node:path';
import { buildSync } from 'esbuild';
import { nodeOf, tool } from '../test/hosts/tools.js';
import { root, run, scratchDirectory, write } from '../test/support/app.js';
import { bytes, median, ms, printTable } from './tables.js';

const RUNS = 5;
const PACKAGES = ['lodash', 'rxjs', 'zod', 'marked', 'd3-geo', 'd3-shape', 'gl-matrix', 'bn.js'];
const REGISTER = ['--import', 'argname/register', 'main.js'];
export const TIMED =
  'const timed = (body) => { const start = performance.now(); body(); return performance.now() - start; };';

export const listOf = (length, make) => Array.from({ length }, (_, index) => make(index));
export const filesOf = (length, make) => Object.fromEntries(listOf(length, make));
const helper = (options) =>
  `import { argname } from 'argname';\nexport function check(_value) { const text = argname(0, ${options}); return text; }`;

export function projectIn(app, files) {
  const dir = scratchDirectory(app);
  write(dir, { 'package.json': '{ "name": "app", "type": "module" }', ...files });
  return dir;
}

/** The median of the number that a program prints. */
export function measure(dir, args, before = () => {}) {
  return median(
    listOf(RUNS, () => {
      before();
      const done = run(nodeOf(24), ['--no-warnings', ...args], dir);
      if (!done.ok) throw new Error(done.output.slice(-2000));
      return Number(done.stdout);
    }),
  );
}

/** A row for a program that is bundled with real packages, and prints its time. */
export function againstParse(app, name, files, options, target) {
  const dir = projectIn(app, {
    ...files,
    'main.js': `${PACKAGES.map((each, index) => `export * as package${index} from '${each}';`).join('\n')}\n${files['main.js']}`,
    'parse.cjs': `${TIMED} const acorn = require('acorn'), text = require('fs').readFileSync('out.cjs', 'utf8');
console.log(timed(() => acorn.parse(text, { ecmaVersion: 'latest' })));`,
  });
  const build = { entryPoints: ['main.js'], outfile: 'out.cjs', bundle: true, platform: 'node', ...options };
  buildSync({ absWorkingDir: dir, nodePaths: [path.join(root, 'node_modules')], ...build });
  const size = bytes(fs.statSync(path.join(dir, 'out.cjs')).size);
  return [name, measure(dir, ['out.cjs']), `parsing its ${size}`, measure(dir, ['parse.cjs']), ms, target];
}

function inBundle(app, name, call, options, target) {
  const main = `import { required } from 'argname';
${TIMED}
const message = {};
export function handle(parcel) { return required(parcel.body).length; }
let said;
console.log(timed(() => { try { ${call}; } catch (error) { said = error.message; } }));
if (!said.includes('.body')) throw new Error(said);`;
  return againstParse(app, `first label, ${name}`, { 'main.js': main }, options, target);
}

/** The process's first label, or the mean of the first labels of twenty more files. */
function amongFiles(app, count, flags, isFirst) {
  const dir = projectIn(app, {
    'check.ts': helper('undefined'),
    ...filesOf(count, (index) => [
      `route${index}.ts`,
      `import { check } from './check.ts';\nexport function handle(amount: number) { return [check(amount + ${index})]; }`,
    ]),
    'main.js': `${TIMED}
const routes = await Promise.all(Array.from({ length: ${count} }, (_, index) => import('./route' + index + '.ts'))), times = [];
for (const { handle } of routes.slice(0, 21)) {
  times.push(timed(() => { if (!handle(1)[0]) throw new Error('no label'); }));
  await new Promise((done) => setTimeout(done, 5));
}
console.log(${isFirst ? 'times[0]' : 'times.slice(1).reduce((sum, time) => sum + time) / 20'});`,
  });
  return measure(dir, [...flags, 'main.js']);
}

/** 400 files of 10 kB, each with a wrapper of the helper. */
function largeProject(app, options, figure) {
  const filler = listOf(
    100,
    (index) =>
      `export function price${index}(amount, rate) {\n  return { total: Math.max(amount * rate, ${index}) };\n}`,
  );
  return projectIn(app, {
    'check.js': helper(options),
    'main.js': `import { check } from './check.js';\nif (!check(process.pid)) throw new Error('no label');\nconsole.log(${figure});`,
    ...filesOf(400, (index) => [
      `src/part${index}.js`,
      `import { check } from '../check.js';\nexport const guard${index} = (order) => check(order.total);\n${filler.join('\n')}`,
    ]),
  });
}

function memoryOfFirstStart(app, options) {
  const dir = largeProject(app, options, 'process.resourceUsage().maxRSS * 1024');
  return measure(dir, REGISTER, () => fs.rmSync(path.join(dir, 'node_modules'), { recursive: true, force: true }));
}

function buildInFolders(app, folders) {
  const nameOf = (index) => `folder${index % folders}/part${index}.js`;
  const dir = projectIn(app, {
    ...filesOf(1000, (index) => [nameOf(index), `import { assert } from 'argname';\nassert(process.pid + ${index});`]),
    'main.js': listOf(1000, (index) => `import './${nameOf(index)}';`).join('\n'),
    'build.js': `import argname from 'argname/esbuild';
import { build } from ${JSON.stringify(tool('esbuild/lib/main.js'))};
const start = performance.now();
await build({ entryPoints: ['main.js'], bundle: true, write: false, platform: 'node', plugins: [argname()] });
console.log(performance.now() - start);`,
  });
  return measure(dir, ['build.js']);
}

function acrossScripts(app, count) {
  const dir = projectIn(app, {
    'main.cjs': `${TIMED} const { argname } = require('argname');
function check(_value) { if (argname(0) !== 'order.total') throw new Error('no label'); }
const parts = Array.from({ length: ${count} }, (_, index) => require('./part' + index + '.cjs'));
const round = () => parts.forEach((part) => part(check, {}));
round();
console.log(timed(() => { for (let index = 0; index < 200; index++) round(); }) / 200 / ${count});`,
    ...filesOf(count, (index) => [
      `part${index}.cjs`,
      `module.exports = (check, order) => { check(order.total); };\n// ${index} ${'x'.repeat(1e6)}`,
    ]),
  });
  return measure(dir, ['main.cjs']);
}

export function reportScale(app) {
  const tsx = ['--import', tool('tsx/dist/loader.mjs')];
  const among = (name, flags, isFirst, target) => [
    `${name}, among 1,500 files`,
    amongFiles(app, 1500, flags, isFirst),
    'among 100',
    amongFiles(app, 100, flags, isFirst),
    ms,
    target,
  ];
  const follow = '{ follow: true }';
  const cached = largeProject(app, follow, 'process.cpuUsage().user / 1000');
  let logs = 0;
  const addLog = () => write(cached, { [`run${logs++}.log`]: '' });
  printTable([
    inBundle(app, 'bundle with no map', 'handle(message)', {}, 0.5),
    inBundle(app, 'minified bundle with a map', 'required(message.body)', { minify: true, sourcemap: true }, 0.75),
    among('first label under tsx', tsx, true),
    among("each further file's first label under tsx", tsx, false, 2),
    among('first label with type stripping', [], true),
    among("each further file's first label with type stripping", [], false, 2),
    ['known site, across 56 scripts of 1 MB', acrossScripts(app, 56), 'across 20', acrossScripts(app, 20), ms, 2],
    [
      '`register`: memory of a first start, with `follow`',
      memoryOfFirstStart(app, follow),
      'without',
      memoryOfFirstStart(app, '{}'),
      bytes,
      2,
    ],
    [
      '`register`: CPU of a later start, after a new log file',
      measure(cached, REGISTER, addLog),
      'without',
      measure(cached, REGISTER),
      ms,
      2,
    ],
    ['esbuild, 1,000 files in one folder', buildInFolders(app, 1), 'in 100 folders', buildInFolders(app, 100), ms, 1.3],
  ]);
}
