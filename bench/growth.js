// How the plugin's cost grows: with 2,500 files that all import one barrel, and with the length of a chain of calls.
import fs from 'node:fs';
import path from 'node:path';
import { nodeOf } from '../test/hosts/tools.js';
import { run, write } from '../test/support/app.js';
import { appWith, build, esbuild, must, repeat, runWithPlugin } from './apps.js';
import { bytes, medianOf, ms, printTable } from './tables.js';

const [FILES, UTILITIES, FUNCTIONS] = [2500, 50, 8];

/** One file in ten calls the helper. */
function featureFile(index) {
  const [utility, isChecked] = [`scale${index % UTILITIES}`, index % 10 === 0];
  const body = (at) => `export function price${index}_${at}(cart, tax) {
  const prices = cart.items.filter((item) => item.stock > ${at}).map((item) => item.price * item.stock);
  const net = ${utility}(prices.reduce((sum, price) => sum + price, ${index}));
  return ${isChecked ? 'check(net * tax)' : 'net * tax'};
}`;
  return `import { ${isChecked ? 'check, ' : ''}${utility} } from '../barrel.js';\n${repeat(FUNCTIONS, body)}\n`;
}

function barrelApp(parent) {
  const dir = appWith(parent, '');
  const featurePath = (index) => `features${index % 40}/feature${index}.js`;
  for (let index = 0; index < FILES; index++) write(dir, { [featurePath(index)]: featureFile(index) });
  for (let index = 0; index < UTILITIES; index++) {
    write(dir, { [`scale${index}.js`]: `export const scale${index} = (value) => Math.floor(value * ${index});\n` });
  }
  fs.renameSync(path.join(dir, 'check.ts'), path.join(dir, 'check.js'));
  write(dir, {
    'barrel.js': `export * from './check.js';\n${repeat(UTILITIES, (index) => `export * from './scale${index}.js';`)}`,
    'main.js': repeat(FILES, (index) => `export * from './${featurePath(index)}';`),
  });
  return dir;
}

/** Builds, then edits a file that has no helper, and counts the modules of the next build. */
const WEBPACK_WATCH = `import fs from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import webpack from 'webpack';
// A watcher takes a file from the last two seconds for one that has changed.
await sleep(2500);
const edit = 'edit' + Date.now();
let first;
webpack({ mode: 'development', devtool: false, target: 'node', entry: './main.js', plugins }).watch({}, (error, stats) => {
  if (error || stats.hasErrors()) throw error ?? new Error(stats.toString('errors-only'));
  if (!first) {
    first = spent();
    return void sleep(3000).then(() => fs.appendFileSync('scale3.js', 'globalThis.' + edit + ' = 1;\\n'));
  }
  if (!fs.readFileSync('dist/main.js', 'utf8').includes(edit)) return;
  const rebuilt = [...stats.compilation.modules].filter((module) => stats.compilation.builtModules.has(module)).length;
  console.log(JSON.stringify({ ...first, rebuilt }));
  process.exit();
});`;

function bytesOfChain(parent, links) {
  const dir = appWith(
    parent,
    `import { argname } from 'argname';
const query = { where(_value) { console.log(argname(0)); return this; } };
query${repeat(links, (index) => `.where(globalThis.filter${index})`)};`,
  );
  esbuild(dir, {});
  return fs.statSync(path.join(dir, 'out.mjs')).size;
}

/** The CPU time of a process that runs one small file, once the cache is full. */
function laterStart(dir, flags) {
  const report = 'const { user, system } = process.cpuUsage();\nconsole.log((user + system) / 1000);';
  write(dir, {
    // It does not come to ask, since with no plugin that would load the parser.
    'guard.mjs': "import { argname } from 'argname';\nexport const guard = (value) => value || argname(0);",
    'one.mjs': `import { guard } from './guard.mjs';\nguard(process.pid);\n${report}`,
  });
  const once = () => ({ cpu: Number(must(run(nodeOf(24), ['--no-warnings', ...flags, 'one.mjs'], dir))) });
  medianOf(once);
  return medianOf(once).cpu;
}

export function reportGrowth(parent) {
  const dir = barrelApp(parent);
  const config = { configFile: false, logLevel: 'error', build: { ssr: 'main.js', minify: true } };
  const withAndWithout = (run) => [{}, undefined].map((options) => medianOf(() => run(options)));
  const [vite, bareVite] = withAndWithout((options) => build(dir, 'vite', options, config));
  const [webpack, bareWebpack] = withAndWithout((options) => runWithPlugin(dir, 'webpack', options, WEBPACK_WATCH));
  printTable([
    ["Vite's CPU time", vite.cpu, 'without the plugin', bareVite.cpu, ms, 2.6],
    ["Vite's peak memory", vite.memory, 'without the plugin', bareVite.memory, bytes, 1.4],
    ["webpack's CPU time", webpack.cpu, 'without the plugin', bareWebpack.cpu, ms, 1.4],
    [
      'modules that webpack builds after one edit',
      webpack.rebuilt,
      'without the plugin',
      bareWebpack.rebuilt,
      String,
      3,
    ],
    [
      'CPU time of a later start under `argname/register`',
      laterStart(dir, ['--import', 'argname/register']),
      'without the plugin',
      laterStart(dir, []),
      ms,
      4,
    ],
    [
      'bundle with a chain of 400 marked calls',
      bytesOfChain(parent, 400),
      'of 40',
      bytesOfChain(parent, 40),
      bytes,
      12,
    ],
  ]);
}
