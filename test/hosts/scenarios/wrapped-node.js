// Packages that wrap or fake Node, switched on before the first label and off before the last.
import { scenariosOf } from '../programs.js';
import { nodeOf } from '../tools.js';

const REQUIRE = "import { createRequire } from 'node:module';\nconst require = createRequire(import.meta.url);";
/** A label may be missing meanwhile, and is never false. */
const body = (start, stop) => `${REQUIRE}
import { argname, dbg } from 'argname';
import { say } from './say.js';
const fs = require('node:fs'), order = { total: 1 };
function label(_value) { const text = argname(0, { follow: true }); return text; }
const ask = (invoice) => [label(invoice.total)][0];
${start}
const [meanwhile, line] = [ask(order), dbg.format(order.total)];
${stop}
say([undefined, 'order.total'].includes(meanwhile) && /^(\\[main\\.js:\\d+:\\d+\\] order\\.total = )?1$/.test(line));
say(ask(order));
say(dbg.format(order.total).replace(/:\\d+\\]/, ']').replace(/:\\d+/, ''));`;

const WRAPPERS = {
  'mock-fs': [
    ['mock-fs'],
    "const mock = require('mock-fs'); mock({ 'main.js': 'label(decoy.total)' });",
    'mock.restore();',
  ],
  memfs: [
    ['memfs', 'fs-monkey'],
    "const { vol } = require('memfs'); vol.fromJSON({ 'main.js': 'label(decoy.total)' }); const undo = require('fs-monkey').patchFs(vol);",
    'undo();',
  ],
  sinon: [
    ['sinon'],
    "const sinon = require('sinon'); sinon.useFakeTimers(); const stub = sinon.stub(fs, 'readFileSync').returns('throw 1'); sinon.stub(fs, 'statSync').throws();",
    'if (stub.called) throw new Error("The stub was called"); sinon.restore();',
  ],
  opentelemetry: [
    ['@opentelemetry'],
    `new (require('@opentelemetry/sdk-trace-node').NodeTracerProvider)().register();
const traced = new (require('@opentelemetry/instrumentation-fs').FsInstrumentation)({ createHook: () => (label(order), true) });
require('fs').readFileSync('main.js');`,
    'traced.disable();',
  ],
};

const programs = Object.entries(WRAPPERS).flatMap(([name, [tools, start, stop]]) =>
  [20, 24].map((version) => [
    `${name}-${version}`,
    {
      files: { 'main.js': body(start, stop) },
      tools,
      command: () => (version === 20 ? process.execPath : nodeOf(version)),
      args: ['main.js'],
      want: ['true', 'order.total', '[main.js] order.total = 1'],
    },
  ]),
);

export const wrappedNodeScenarios = scenariosOf('wrapped', Object.fromEntries(programs));
