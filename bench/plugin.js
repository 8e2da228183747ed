// What the plugin costs in a bundle: bytes, and time for each call. The peers come from the host suite's toolchains.
import fs from 'node:fs';
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import { transformSync } from 'esbuild';
import { link, requireTool, tool } from '../test/hosts/tools.js';
import { node, write } from '../test/support/app.js';
import { appWith, calls, esbuild, must, repeat } from './apps.js';
import { reportNamesakes } from './namesakes.js';
import { ns, printTable, rounded } from './tables.js';

const asserts = (head, count) =>
  `${head}\nconst { user, limit } = globalThis;\n${repeat(count, (index) => `assert(user.age${index} >= limit);`)}`;
const equals = (head, count) =>
  `${head}\nconst { order, limit } = globalThis;\n${repeat(count, (index) => `assert.equal(order.total${index} * 2, limit);`)}`;
const NODES = "import assert from 'node:assert';";
const LIGHT = "import { argname } from 'argname/light';\nglobalThis.check = (_value) => argname(0);";
const EXPLAINED = { explain: ['node:assert'], values: true };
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
const EQUAL = 'equal: [100000, () => { assert.equal(user.age - 20, limit); }]';
const LABEL = "label: [100000, () => { if (check(limit) !== 'limit') throw new Error('No label'); }]";
const FLOOR = `floor: [10000, () => {
  const { prepareStackTrace, stackTraceLimit } = Error, holder = {};
  Error.prepareStackTrace = (_, frames) => frames; Error.stackTraceLimit = 2;
  Error.captureStackTrace(holder);
  holder.stack[1].getPosition();
  Error.prepareStackTrace = prepareStackTrace; Error.stackTraceLimit = stackTraceLimit;
}]`;

function withPowerAssert(source) {
  const { code } = requireTool('@babel/core').transformSync(source, {
    filename: 'main.js',
    presets: [tool('babel-preset-power-assert')],
  });
  return transformSync(code, { minify: true }).code;
}

export function reportCalls(parent) {
  function bundle(main, options = {}) {
    const dir = appWith(parent, main);
    esbuild(dir, options ?? undefined, { external: ['node:assert'] });
    return dir;
  }
  const zipped = (main, options) => gzipSync(fs.readFileSync(path.join(bundle(main, options), 'out.mjs'))).length;
  const each = (size) => rounded((size(201) - size(1)) / 200);
  const peerEqual = each((count) => gzipSync(withPowerAssert(equals(THEIRS, count))).length);
  const helpers =
    "import { assert, dbg, named, required } from 'argname';\nconst { order } = globalThis;\nassert(order.total); dbg(named(order), required(order.coupon));";
  console.log('\n| Gzipped bytes | Size | Target |\n| --- | ---: | ---: |');
  for (const row of [
    ['one helper and one call', zipped(calls(1)), '≤ 2,300'],
    ['`assert`, `required`, `named` and `dbg`', zipped(helpers), '≤ 8,000'],
    ['the same with `values`', zipped(helpers, { values: true }), ''],
    [
      '`nameof` alone',
      zipped("import { nameof } from 'argname';\nconsole.log(nameof(globalThis.order.total));"),
      '≤ 100',
    ],
    ['one helper of `argname/light`, with no plugin', zipped(LIGHT, null), '≤ 3,000'],
    ['each further call', each((count) => zipped(calls(count))), '≤ 25'],
    ['each further `assert`', each((count) => zipped(asserts(OURS, count))), ''],
    ['the same with `values`', each((count) => zipped(asserts(OURS, count), { values: true })), ''],
    [
      "the same with power-assert's Babel preset",
      each((count) => gzipSync(withPowerAssert(asserts(THEIRS, count))).length),
      '',
    ],
    ['each `assert.equal`, with no plugin', each((count) => zipped(equals(NODES, count), null)), ''],
    [
      'the same with `explain` and `values`',
      each((count) => zipped(equals(NODES, count), EXPLAINED)),
      `≤ ${peerEqual}`,
    ],
    ["the same with power-assert's Babel preset", peerEqual, ''],
    [
      'added to such calls if `explain` is not set',
      zipped(equals(NODES, 200), { values: true }) - zipped(equals(NODES, 200), null),
      '0',
    ],
  ]) {
    console.log(`| ${row.join(' | ')} |`);
  }

  const measure = (dir, file = 'out.mjs') => JSON.parse(must(node([file], dir)));
  const plain = measure(bundle(timing(`${OURS}\nimport { check } from './check';`, [LABEL, PASSING, FLOOR])));
  const recorded = measure(bundle(timing(OURS, PASSING), { values: true }));
  const peer = appWith(parent, '');
  link(peer, ['power-assert']);
  write(peer, { 'out.cjs': withPowerAssert(timing(THEIRS, [PASSING, EQUAL])) });
  const ofPeer = measure(peer, 'out.cjs');
  const explained = measure(bundle(timing(NODES, EQUAL), EXPLAINED));
  printTable([
    ['a label', plain.label, 'bare capture of two frames', plain.floor, ns, 0.02],
    ['passing `assert`', plain.passing, 'bare capture of two frames', plain.floor, ns, 0.01],
    ['the same with `values`', recorded.passing, 'without', plain.passing, ns],
    ['the same with `values`', recorded.passing, "power-assert's", ofPeer.passing, ns, 1],
    ['passing `assert.equal`, with `explain` and `values`', explained.equal, "power-assert's", ofPeer.equal, ns, 1],
  ]);
  reportNamesakes(parent);
}
