// What the plugin costs: bytes in a bundle, time for each call, and time to build. The peers and the large bundlers
// come from the host suite's toolchains.
import fs from 'node:fs';
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import { transformSync } from 'esbuild';
import { buildNext, createNextApp } from '../test/hosts/next.js';
import { installTools, link, packedApp, requireTool, tool } from '../test/hosts/tools.js';
import { node, remove, root, scratchDirectory, write } from '../test/support/app.js';
import { bytes, median, ms, ns, printTable, rounded } from './tables.js';

const CHECK =
  "import { argname } from 'argname';\nexport function check(_value) { const text = argname(0); return text; }\n";
const repeat = (count, line) => Array.from({ length: count }, (_, index) => line(index)).join('\n');
const calls = (count) =>
  `import { check } from './check';\nconst { order } = globalThis;\n${repeat(count, (index) => `console.log(check(order.field${index}));`)}`;
const asserts = (head, count) =>
  `${head}\nconst { user, limit } = globalThis;\n${repeat(count, (index) => `assert(user.age${index} >= limit);`)}`;
const [OURS, THEIRS] = ["import { assert } from 'argname';", "const assert = require('assert');"];

/** Prints the nanoseconds of each task in the best of 15 rounds. */
const timing = (head, tasks) => `${head}
const user = { age: process.argv.length + 20 }, limit = process.argv.length, best = {};
for (let round = 0; round < 15; round++) for (const [name, [times, task]] of Object.entries({ ${tasks} })) {
  const start = performance.now();
  for (let i = 0; i < times; i++) task();
  best[name] = Math.min(best[name] ?? Infinity, ((performance.now() - start) * 1e6) / times);
}
console.log(JSON.stringify(best));`;
const PASSING = 'passing: [100000, () => { assert(user.age >= limit); }]';
const LABEL = "label: [100000, () => { if (check(limit) !== 'limit') throw new Error('No label'); }]";
const FLOOR = `floor: [10000, () => {
  const { prepareStackTrace, stackTraceLimit } = Error, holder = {};
  Error.prepareStackTrace = (_, frames) => frames; Error.stackTraceLimit = 2;
  Error.captureStackTrace(holder);
  holder.stack[1].getPosition();
  Error.prepareStackTrace = prepareStackTrace; Error.stackTraceLimit = stackTraceLimit;
}]`;

function must({ ok, output, stdout }) {
  if (!ok) throw new Error(output.slice(-2000));
  return stdout;
}

function timed(work) {
  const start = performance.now();
  const result = work();
  return { ...result, time: performance.now() - start };
}

function appWith(parent, main) {
  const dir = scratchDirectory(parent);
  write(dir, { 'package.json': '{}', 'check.ts': CHECK, 'main.ts': main });
  link(dir, ['esbuild', 'vite']);
  return dir;
}

/** Runs a build in a new process, and gives its time and the most memory that the process took. */
function build(dir, bundler, options, config) {
  const plugins = options ? `[(await import('argname/${bundler}')).default(${JSON.stringify(options)})]` : '[]';
  write(dir, {
    'build.mjs': `await (await import('${bundler}')).build({ ...${JSON.stringify(config)}, plugins: ${plugins} });\nconsole.log(process.resourceUsage().maxRSS * 1024);`,
  });
  return timed(() => ({ memory: Number(must(node(['build.mjs'], dir))) }));
}

const esbuild = (dir, options) =>
  build(dir, 'esbuild', options, {
    entryPoints: ['main.ts'],
    bundle: true,
    minify: true,
    format: 'esm',
    outfile: 'out.mjs',
  });
const vite = (dir, options) =>
  build(dir, 'vite', options, {
    configFile: false,
    logLevel: 'error',
    build: { lib: { entry: 'main.ts', formats: ['es'], fileName: 'out' } },
  });

function withPowerAssert(source) {
  const { code } = requireTool('@babel/core').transformSync(source, {
    filename: 'main.js',
    presets: [tool('babel-preset-power-assert')],
  });
  return transformSync(code, { minify: true }).code;
}

function reportCalls(parent) {
  function bundle(main, options = {}) {
    const dir = appWith(parent, main);
    esbuild(dir, options);
    return dir;
  }
  const zipped = (main, options) => gzipSync(fs.readFileSync(path.join(bundle(main, options), 'out.mjs'))).length;
  const each = (size) => rounded((size(201) - size(1)) / 200);
  const helpers =
    "import { assert, dbg, named, required } from 'argname';\nconst { order } = globalThis;\nassert(order.total); dbg(named(order), required(order.coupon));";
  console.log('\n| Gzipped bytes | Size | Target |\n| --- | ---: | ---: |');
  for (const row of [
    ['one helper and one call', zipped(calls(1)), '≤ 2,000'],
    ['`assert`, `required`, `named` and `dbg`', zipped(helpers), '≤ 6,000'],
    [
      '`nameof` alone',
      zipped("import { nameof } from 'argname';\nconsole.log(nameof(globalThis.order.total));"),
      '≤ 100',
    ],
    ['each further call', each((count) => zipped(calls(count))), '≤ 25'],
    ['each further `assert`', each((count) => zipped(asserts(OURS, count))), ''],
    ['the same with `values`', each((count) => zipped(asserts(OURS, count), { values: true })), ''],
    [
      "the same with power-assert's Babel preset",
      each((count) => gzipSync(withPowerAssert(asserts(THEIRS, count))).length),
      '',
    ],
  ]) {
    console.log(`| ${row.join(' | ')} |`);
  }

  const measure = (dir, file = 'out.mjs') => JSON.parse(must(node([file], dir)));
  const plain = measure(bundle(timing(`${OURS}\nimport { check } from './check';`, [LABEL, PASSING, FLOOR])));
  const recorded = measure(bundle(timing(OURS, PASSING), { values: true }));
  const peer = appWith(parent, '');
  link(peer, ['power-assert']);
  write(peer, { 'out.cjs': withPowerAssert(timing(THEIRS, PASSING)) });
  printTable([
    ['a label', plain.label, 'bare capture of two frames', plain.floor, ns, 0.02],
    ['passing `assert`', plain.passing, 'bare capture of two frames', plain.floor, ns, 0.01],
    ['the same with `values`', recorded.passing, 'without', plain.passing, ns],
    ['the same with `values`', recorded.passing, "power-assert's", measure(peer, 'out.cjs').passing, ns, 1],
  ]);
}

/** RxJS's 250 files as an app's own code. `everywhere`: each imports the helper, so that all are parsed. */
function largeApp(parent, copies, everywhere) {
  const dir = appWith(
    parent,
    `${repeat(copies, (index) => `export * as copy${index} from './src${index}';`)}\n${calls(1)}`,
  );
  for (let index = 0; index < copies; index++) {
    const copy = path.join(dir, `src${index}`);
    fs.cpSync(path.join(root, 'node_modules/rxjs/src'), copy, {
      recursive: true,
      filter: (name) => !name.endsWith('.json'),
    });
    // Its own barrels export types as values, which only `tsc` can build.
    const isModule = (name) => name.endsWith('.ts') && !/(^|\/)(index|umd)\.ts$/.test(name);
    const names = fs.readdirSync(copy, { recursive: true }).filter(isModule).sort();
    write(copy, {
      'index.ts': names.map((name, at) => `export * as part${at} from './${name.slice(0, -3)}';`).join('\n'),
    });
    for (const name of everywhere ? names : []) {
      const from = path.relative(path.dirname(path.join(copy, name)), path.join(dir, 'check'));
      fs.appendFileSync(path.join(copy, name), `\nimport { check } from '${from}';\ncheck(globalThis.order);\n`);
    }
  }
  return dir;
}

function reportBuilds(parent) {
  function medianOf(run) {
    const runs = [run(), run(), run()];
    return { time: median(runs.map(({ time }) => time)), memory: median(runs.map(({ memory }) => memory)) };
  }
  const [small, large, smallMarked, largeMarked] = [false, true].flatMap((everywhere) =>
    [1, 10].map((copies) => largeApp(parent, copies, everywhere)),
  );
  const [bare, one, ten, oneMarked, tenMarked] = [
    [small],
    [small, {}],
    [large, {}],
    [smallMarked, {}],
    [largeMarked, {}],
  ].map(([dir, options]) => medianOf(() => esbuild(dir, options)));
  function next(options) {
    const dir = largeApp(parent, 1, false);
    createNextApp(dir, options, {
      'app/page.tsx':
        "import * as all from '../main';\nexport default function Page() { return Object.keys(all.copy0).length; }",
    });
    write(dir, {
      'main.ts': `export * as copy0 from './src0';\nimport { check } from './check';\ncheck(globalThis.order);`,
    });
    return timed(() => buildNext(dir, []));
  }
  printTable([
    ['esbuild, 250 other files', one.time, 'without the plugin', bare.time, ms, 4],
    ['2,500 other files', ten.time, '250', one.time, ms, 10],
    ['its memory', ten.memory, 'that for 250', one.memory, bytes, 10],
    ['250 files that all call a helper', oneMarked.time, 'without the plugin or the calls', bare.time, ms],
    ['2,500 such files', tenMarked.time, '250', oneMarked.time, ms, 10],
    ['its memory', tenMarked.memory, 'that for 250', oneMarked.memory, bytes, 10],
    [
      'Vite, 250 other files',
      medianOf(() => vite(small, {})).time,
      'without the plugin',
      medianOf(() => vite(small)).time,
      ms,
    ],
    [
      'Next with Turbopack, 250 other files',
      medianOf(() => next({})).time,
      'without the plugin',
      medianOf(() => next()).time,
      ms,
    ],
  ]);
}

export function reportPlugin() {
  installTools();
  const app = packedApp();
  try {
    reportCalls(app);
    reportBuilds(app);
  } finally {
    remove(app);
  }
}
