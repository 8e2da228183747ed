// Measures the library, the floor and the peers in one run, and prints the tables of docs/performance.md.
// Name parts to run only those: known, first, typed, bundle, scale, stalls, plugin, builds, growth, suites.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { installTools, packedApp, tool } from '../test/hosts/tools.js';
import { linkedApp, node, remove, root, write } from '../test/support/app.js';
import { reportBuilds } from './builds.js';
import { reportGrowth } from './growth.js';
import { reportCalls } from './plugin.js';
import { reportScale } from './scale.js';
import { reportStalls } from './stalls.js';
import { reportSuites } from './suites.js';
import { bytes, median, ms, ns, printTable, rounded } from './tables.js';
import {
  bundleSources,
  coldProgram,
  handlerProgram,
  mappedHandlerProgram,
  mappedProgram,
  PEERS_PROGRAM,
  serverProgram,
  testProgram,
  timedProgram,
} from './programs.js';

const PROCESSES = 11;
const app = linkedApp(['acorn', 'node-icecream', 'ow', 'tinybench', 'tsx']);

function outputOf(args, dir) {
  const done = node(['--no-warnings', ...args], dir);
  if (!done.ok) throw new Error(`${args.join(' ')} failed:\n${done.output.slice(-2000)}`);
  return done.stdout;
}

const measure = (...args) => JSON.parse(outputOf(args, app));

/** For each program, the median of each figure that it prints. The programs take turns. */
function measureCold(files, measureOne = measure) {
  const rounds = Array.from({ length: PROCESSES }, () => files.map((file) => measureOne(file)));
  return files.map((_, index) =>
    Object.fromEntries(
      Object.keys(rounds[0][index]).map((key) => [key, median(rounds.map((round) => round[index][key]))]),
    ),
  );
}

function bundle(entry, outfile, options) {
  buildSync({ absWorkingDir: app, entryPoints: [entry], outfile, bundle: true, minify: true, ...options });
  return fs.readFileSync(path.join(app, outfile));
}

const sizeOf = (file) => fs.statSync(path.join(app, file)).size;

function reportKnownSites() {
  const program = fs.readFileSync(path.join(root, 'bench/warm.cjs'));
  write(app, { 'warm.cjs': program, 'warm.cts': program, 'peers.cjs': PEERS_PROGRAM });
  bundle('warm.cjs', 'warm.min.cjs', { platform: 'node', sourcemap: true, external: ['tinybench', './peers.cjs'] });
  const warm = measure('warm.cjs');
  const tsx = measure('--require', 'tsx/cjs', 'warm.cts', 'floor', 'known');
  const minified = measure('warm.min.cjs', 'floor', 'known');
  const floor = 'bare capture of two frames';
  printTable([
    ['known site', warm.known, floor, warm.floor, ns, 1.25],
    ['known site', warm.known, 'failing `assert.ok`', warm.nodeAssert, ns, 0.25],
    ['known site', warm.known, 'failing ow', warm.ow, ns, 0.05],
    ['known site', warm.known, 'node-icecream', warm.icecream, ns, 0.01],
    ['under tsx', tsx.known, 'bare capture there', tsx.floor, ns],
    ['in a minified bundle', minified.known, 'bare capture there', minified.floor, ns],
    ['`callsite()`', warm.callsite, floor, warm.floor, ns],
    ['`follow` through one wrapper', warm.follow, floor, warm.floor, ns],
    ['`dbg.format`', warm.format, floor, warm.floor, ns],
    ['site with no answer', warm.noAnswer, floor, warm.floor, ns],
    ['passing `assert`', warm.passingAssert, 'empty function', warm.empty, ns],
    ['disabled `dbg`', warm.disabledDbg, 'empty function', warm.empty, ns],
  ]);
}

function reportFirstSites() {
  // By its path, so that the baseline does not pay for Node's resolver of `exports`, as we do.
  const acorn = "require('./node_modules/acorn/dist/acorn.js')";
  const parsing = (file) => `${acorn}.parse(require('fs').readFileSync('${file}', 'utf8'), { ecmaVersion: 'latest' })`;
  const programs = {
    'load.cjs': timedProgram("require('argname')"),
    'load-acorn.cjs': timedProgram(acorn),
    'small.cjs': coldProgram(300),
    'parse-small.cjs': timedProgram(parsing('small.cjs')),
    'medium.cjs': coldProgram(1700),
    'large.cjs': coldProgram(17_000),
    'parse-large.cjs': timedProgram(parsing('large.cjs')),
    'huge.cjs': coldProgram(165_000),
    'inner-small.cjs': handlerProgram(300),
    'inner-large.cjs': handlerProgram(50_000),
  };
  write(app, { ...programs, ...mappedProgram('typed.cjs', 300), ...bundleSources(135, 500) });
  bundle('entry.ts', 'bundle.cjs', { platform: 'node', sourcemap: true, external: ['argname'] });
  const floor = `const fs = require('fs'); JSON.parse(fs.readFileSync('bundle.cjs.map', 'utf8'));
    require('crypto').createHash('sha256').update(fs.readFileSync('bundle.cjs')).digest()`;
  write(app, { 'floor-bundle.cjs': timedProgram(floor) });
  const [
    load,
    loadAcorn,
    small,
    parseSmall,
    medium,
    large,
    parseLarge,
    huge,
    innerSmall,
    innerLarge,
    typed,
    bundled,
    floorBundle,
  ] = measureCold([...Object.keys(programs), 'typed.cjs', 'bundle.cjs', 'floor-bundle.cjs']);
  // Only these get the flag: any V8 flag slows Node's own modules down, which would distort the times.
  const [keptOfLarge, keptOfHuge] = ['large.cjs', 'huge.cjs'].map((file) => measure('--expose-gc', file).kept);
  const parse = 'loading acorn and parsing it';
  const bundleName = `first site, ${bytes(sizeOf('bundle.cjs'))} bundle with a ${bytes(sizeOf('bundle.cjs.map'))} map`;
  const growth = rounded(sizeOf('huge.cjs') / sizeOf('large.cjs'));
  printTable([
    ['loading the library', load.first, 'loading acorn', loadAcorn.first, ms, 1],
    ['first site, 300 lines', small.first, parse, parseSmall.first, ms, 1],
    ['first site, 1 MB', large.first, parse, parseLarge.first, ms, 1.3],
    ['200 more new sites, 300 lines', small.later * 200, parse, parseSmall.first, ms],
    ['later new site, 1 MB', large.later, 'the same in 100 kB', medium.later, ms, 2],
    ['memory kept, 1 MB', keptOfLarge, 'size of the file', sizeOf('large.cjs'), bytes, 6],
    ['first site, 300 lines of TypeScript', typed.first, 'the same in JavaScript', small.first, ms],
    ['first site in a function, 3 MB', innerLarge.first, 'the same in 300 lines', innerSmall.first, ms, 2],
    [bundleName, bundled.first, 'reading both, `JSON.parse` of the map and a hash', floorBundle.first, ms, 3],
    ['first site, 10 MB', huge.first, 'the same in 1 MB', large.first, ms, growth],
    ['memory kept, 10 MB', keptOfHuge, 'the same for 1 MB', keptOfLarge, bytes, growth],
  ]);
}

/** The first site in a test file, under Vitest and under Jest. A runner would compile a library that is only linked. */
function measureRunners() {
  installTools();
  const dir = path.join(app, 'runners');
  for (const name of ['dist', 'package.json']) {
    fs.cpSync(path.join(root, name), path.join(dir, 'node_modules/argname', name), { recursive: true });
  }
  const transform = { '\\.ts$': [tool('babel-jest'), { presets: [tool('@babel/preset-typescript')] }] };
  write(dir, { 'package.json': JSON.stringify({ jest: { transform } }), 'label.test.ts': testProgram(300) });
  const commands = [[tool('vitest/vitest.mjs'), 'run', '--globals'], [tool('jest/bin/jest.js')]];
  return measureCold(commands, (args) => {
    outputOf(args, dir);
    return JSON.parse(fs.readFileSync(path.join(dir, 'first.json'), 'utf8'));
  });
}

function reportTypeScript() {
  write(app, {
    'plain.cjs': handlerProgram(300),
    ...mappedHandlerProgram('typed-small.cjs', 300),
    ...mappedHandlerProgram('typed-large.cjs', 5000),
    ...serverProgram('server.cjs', 200, { isTyped: false }),
    ...serverProgram('typed-server.cjs', 200, { isTyped: true }),
  });
  const files = ['plain.cjs', 'typed-small.cjs', 'typed-large.cjs', 'server.cjs', 'typed-server.cjs'];
  const [plain, small, large, server, typedServer] = measureCold(files).map(({ first }) => first);
  const [vitest, jest] = measureRunners().map(({ first }) => first);
  printTable([
    ['first site in a function, 300 lines of TypeScript', small, 'the same in JavaScript', plain, ms, 2],
    ['first site in a function, 5,000 lines of TypeScript', large, 'the same in 300 lines', small, ms, 1.5],
    ['one site in each of 200 TypeScript files', typedServer, 'the same in JavaScript', server, ms],
    ['first site in a test file, under Vitest', vitest, 'compiled, under Node', small, ms],
    ['first site in a test file, under Jest', jest, 'compiled, under Node', small, ms],
  ]);
}

function reportBrowserBundle() {
  write(app, { 'page.js': "import { argname } from 'argname'; globalThis.argname = argname;" });
  const code = bundle('page.js', 'page.min.js', { platform: 'browser', format: 'esm' });
  const sizes = `${bytes(code.length)} minified, ${bytes(gzipSync(code, { level: 9 }).length)} gzipped`;
  console.log(`\nWithout the plugin, a browser bundle that imports only \`argname\`: ${sizes}.`);
}

/** The plugin is measured as it is installed from its tarball. */
const inPackedApp = (report) => () => {
  installTools();
  const packed = packedApp();
  try {
    report(packed);
  } finally {
    remove(packed);
  }
};

try {
  console.log(
    `Node ${process.versions.node}, ${os.type()}, ${os.availableParallelism()} cores of ${os.cpus()[0].model}`,
  );
  const parts = {
    known: reportKnownSites,
    first: reportFirstSites,
    typed: reportTypeScript,
    bundle: reportBrowserBundle,
    scale: inPackedApp(reportScale),
    stalls: inPackedApp(reportStalls),
    plugin: inPackedApp(reportCalls),
    builds: inPackedApp(reportBuilds),
    growth: inPackedApp(reportGrowth),
    suites: inPackedApp(reportSuites),
  };
  for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(parts)) await parts[name]();
} finally {
  remove(app);
}
