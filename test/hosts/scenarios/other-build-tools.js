// The plugin beside the other tools of a build, and what each adapter assumes of its tool.
import {
  ASKS,
  scenariosOf,
  scripted,
  twice,
  USES,
  withBun,
  withEsbuild,
  withRegister,
  withRollup,
  withRspack,
  withVite,
  withVitest,
  withWebpack,
} from '../programs.js';
import { bun, tool } from '../tools.js';

const LOGGER = `${ASKS}export const log = { value(item, _level) { say(argname(0)); return item; } };\n`;
const PLAIN = {
  'look.js': "import { say } from './say.js';\nexport function look(_value) { say('plain'); }\n",
  'main.js': "import { look } from './look.js';\nlook(process.argv);",
};
const BECOMES_HELPER = { 'look.js': `${ASKS}export function look(_value) { say(argname(0)); }\n` };
const COVERED = `import { argname, assert } from 'argname';
const label = (value, floor = 0) => [argname(0), value - floor][1];
export function price(order) {
  assert(order.total > 0 && order.total < 9);
  if (label(order.total) > 5) {
    return 1;
  }
  return 0;
}
export function refund(order) {
  return -order.total;
}
`;
const figuresIn = (output) => Array.from(output.matchAll(/\( (\d+\/\d+) \)/g), (match) => match[1]);
const COMPONENTS = `import { argname, assert } from 'argname';
import invariant from './own.js';
import { check } from './check.js';
import { useState } from 'react';
export function useField(initial, other) { const [value] = useState(initial); const label = argname(0); return { value, label, other }; }
export function useName() { const [value] = useState(0); const label = argname(0); return { value, label }; }
export function Form({ order, rows }) {
  assert(order?.total > 0 && rows.length > 0);
  invariant(order.total > 0 && rows);
  const field = useField(order.total, rows), name = useName();
  return <p title={check(order.total, rows)} onClick={() => assert(rows.includes(order))}>{field.label}{name.label}</p>;
}`;

export const otherBuildToolScenarios = scenariosOf('beside', {
  'pure-lists': withEsbuild({
    files: {
      'main.js': `${ASKS}globalThis.log = { value(_item, _level) { say(argname(0)); } };\nlog.value(process.pid, 2);\nsay('done');`,
    },
    settings: "pure: ['log.value']",
    after: 'say(code.includes(\'"callee"\'));',
    want: ['done', 'false'],
  }),
  'annotated-with-no-argument': withVite({
    files: {
      'store.js':
        "import { varname } from 'argname';\nexport function createStore() { return { name: varname() }; }\nexport function createSpare() { return { needle: varname() }; }",
      'main.js':
        "import { createSpare, createStore } from './store.js';\nimport { say } from './say.js';\nconst cart = /*#__PURE__*/ createStore(), spare = /*#__PURE__*/ createSpare();\nsay(cart.name);",
    },
    after: "say(code.includes('needle'));",
    want: ['cart', 'false'],
  }),
  'no-side-effects': withRollup({
    files: {
      'make.js':
        "import { argname } from 'argname';\n/* @__NO_SIDE_EFFECTS__ */\nexport function make(value, more) { return ['needle', argname(0), more]; }",
      'main.js': `${USES}import { make } from './make.js';\nconst price = Math.random(), spare = make(price, 1);\ncheck(price);`,
    },
    after: "say(code.includes('needle') || code.includes('u006dake'));",
    want: ['price', 'false'],
  }),
  'unread-arguments': withRollup({
    files: {
      'main.js':
        "import { argnames } from 'argname';\nimport { say } from './say.js';\nconst none = () => say(argnames()), one = (_a, _b = 1) => say(argnames()), price = Math.random();\nnone(price);\none(price, price + 1, 3);",
    },
    want: ['price', 'price,price + 1,3'],
  }),
  'strip-and-replace': withRollup({
    files: {
      'log.js': LOGGER,
      'main.js': `${USES}import { nameof } from 'argname';\nimport { log } from './log.js';\nclass Shop { log = log; pay(total) { this.log.value(total); } }\nnew Shop().pay(1);\nsay(check(APP_MODE + nameof(APP_MODE)).length);`,
    },
    tools: ['@rollup/plugin-strip', '@rollup/plugin-replace'],
    head: "import strip from '@rollup/plugin-strip';\nimport replace from '@rollup/plugin-replace';",
    settings: `plugins: [...plugins, strip({ functions: ['this.log.value'] }), replace({ preventAssignment: true, delimiters: ['', ''], APP_MODE: '"live"' })]`,
    want: ['APP_MODE + nameof(APP_MODE)', '12'],
  }),
  'an-earlier-replacement': withEsbuild({
    files: { 'main.js': `${USES}check(VERSION);\ncheck(process.argv);` },
    settings:
      "plugins: [...plugins, { name: 'version', setup: (build) => build.onLoad({ filter: /main/ }, ({ path }) => ({ contents: fs.readFileSync(path, 'utf8').replace('VERSION', '12') })) }]",
    want: ['-', 'process.argv'],
  }),
  'react-compiler': scripted(
    'babel',
    `const { transformSync } = await import('@babel/core');
const compiled = [], logger = { logEvent: (_file, { kind, fnName, detail }) => compiled.push(kind === 'CompileSuccess' ? fnName : detail?.reason ?? kind) };
const own = [argname, { values: true, explain: ['./own.js'] }];
transformSync(fs.readFileSync(entry, 'utf8'), { filename: entry, parserOpts: { plugins: ['jsx'] }, plugins: [own, ['babel-plugin-react-compiler', { logger }]] });
say(compiled);`,
    {
      files: { 'main.jsx': COMPONENTS, 'own.js': 'export default function invariant() {}' },
      tools: ['@babel/core', 'babel-plugin-react-compiler'],
      want: ['useField,useName,Form'],
    },
  ),

  istanbul: withVitest({
    files: {
      'price.ts': COVERED,
      'main.js': "import { price } from './price.ts';\ntest('price', () => { price({ total: 1 }); });",
    },
    options: { values: true },
    tools: ['@vitest/coverage-istanbul'],
    settings: "coverage: { enabled: true, provider: 'istanbul', include: ['price.ts'], reporter: ['text-summary'] }",
    read: figuresIn,
    want: ['5/7', '4/5', '2/3', '4/6'],
  }),
  'node-coverage': withRegister({
    files: {
      'price.js': COVERED,
      'main.test.js':
        "import { test } from 'node:test';\nimport { price } from './price.js';\ntest('price', () => { price({ total: 1 }); });",
    },
    options: { values: true },
    flags: ['--test', '--experimental-test-coverage', '--test-reporter=lcov', '--test-coverage-include=price.js'],
    read: (output) => Array.from(output.matchAll(/^DA:(\d+),0/gm), (match) => match[1]),
    want: ['6', '7', '11', '12'],
  }),
  'vitest-mocks': withVitest({
    files: {
      'rate.js': 'export const rate = 1;',
      'main.js': `${USES}import { vi } from 'vitest';\nimport { rate } from './rate.js';\nconst { twice } = vi.hoisted(() => ({ twice: (n) => n * 2 }));\nvi.mock('./rate.js', () => ({ rate: twice(2) }));\ntest('mocked', () => { say(check(rate)); });`,
    },
    options: { calls: 'all' },
    want: ['rate', '4'],
  }),

  'esbuild-stdin-and-loaders': withEsbuild({
    files: { 'main.js': '', 'note.raw.js': `${USES}check(1);` },
    settings: `entryPoints: undefined, loader: { '.raw.js': 'text' }, stdin: { resolveDir: process.cwd(), loader: 'ts', contents: ${JSON.stringify(`${USES}import note from './note.raw.js';\ncheck(note.endsWith('check(1);') as true) && say('text');`)} }`,
    want: ["note.endsWith('check(1);') as true", 'text'],
  }),
  'bun-maps-and-macros': withBun({
    files: {
      'macro.js':
        "import { argname } from 'argname';\nexport function twice(value) { return argname(0) === null ? 0 : value * 2; }",
      'main.js': `${USES}import { twice } from './macro.js' with { type: 'macro' };\nsay(check(twice(2)));`,
    },
    settings: "sourcemap: 'linked'",
    after: "say(JSON.parse(fs.readFileSync(built + '.map')).sourcesContent.includes(fs.readFileSync(entry, 'utf8')));",
    want: ['twice(2)', '4', 'true'],
  }),
  'bun-later-plugin': scripted(
    'bun',
    `const later = { name: 'later', setup: (build) => void build.onLoad({ filter: /main\\.js$/ }, ({ path }) => ({ contents: fs.readFileSync(path, 'utf8').replace('VERSION', '12'), loader: 'js' })) };
await Bun.build({ entrypoints: [entry], outdir: 'out', target: 'node', plugins: [...plugins, later] });\nawait import('./out/main.js');`,
    {
      files: { 'main.js': `${USES}check(process.argv);\nsay('VERSION');` },
      command: bun,
      want: ['process.argv', '12'],
    },
  ),
  'rollup-cache': scripted(
    'rollup',
    `const { rollup } = await import('rollup');
let cache;
for (const name of ['one', 'two']) {
  const bundle = await rollup({ input: entry, plugins, cache });
  ({ cache } = bundle);
  await bundle.write({ file: name + '.mjs' });
  await import('./' + name + '.mjs');
  fs.copyFileSync('look.next', 'look.js');
}`,
    { files: { ...PLAIN, 'look.next': BECOMES_HELPER['look.js'] }, tools: ['rollup'], want: ['plain', 'process.argv'] },
  ),
  // Nitro copies the files of the imports that its own plugin has made external.
  'rollup-traced-externals': scripted(
    'rollup',
    `const traced = new Set();
const tracer = { name: 'tracer', resolveId: (id) => (/^argname/.test(id) ? (traced.add(id), { id, external: true }) : null) };
await (await (await import('rollup')).rollup({ input: entry, plugins: [...plugins, tracer] })).write({ file: 'out.mjs' });
await import('./out.mjs');
console.log('<' + [...traced].sort() + '>');`,
    {
      files: { 'main.js': `${USES}check(process.argv);` },
      tools: ['rollup'],
      want: ['process.argv', 'argname,argname/runtime'],
    },
  ),
  'rolldown-cwd': scripted(
    'rolldown',
    "await (await import('rolldown')).build({ cwd: process.cwd() + '/app', input: 'index.js', plugins, output: { file: 'out.mjs' } });\nawait import('./app/out.mjs');",
    {
      files: {
        'app/index.js':
          "import { callsite } from 'argname';\nconst where = () => console.log('<' + callsite().file + '>');\nwhere();",
      },
      tools: ['rolldown'],
      want: ['index.js'],
    },
  ),
  'webpack-cache': twice(
    withWebpack({
      files: PLAIN,
      settings:
        "cache: { type: 'filesystem', cacheDirectory: process.cwd() + '/.cache', idleTimeoutForInitialStore: 0 }",
      want: ['plain', 'process.argv'],
    }),
    BECOMES_HELPER,
  ),
  'webpack-externals': withWebpack({
    files: { 'main.js': `${USES}check(process.argv);` },
    settings: "externals: { argname: 'commonjs argname' }",
    after: `say(code.includes('require("argname/runtime")'));`,
    want: ['process.argv', 'true'],
  }),
  'rspack-externals': withRspack({
    files: { 'main.js': `${USES}check(process.argv);` },
    settings: "externalsType: 'commonjs', externals: ['argname']",
    after: `say(code.includes('require("argname/runtime")'));`,
    want: ['process.argv', 'true'],
  }),
  'ts-loader': withWebpack({
    files: {
      'tsconfig.json':
        '{ "compilerOptions": { "target": "es2020", "module": "esnext", "moduleResolution": "bundler", "types": [] } }',
      'main.ts': `import { argname, assert, nameof } from 'argname';\ninterface Order { total: number }\ninterface Line { sku: string }
function label(_value: unknown) { console.log('<' + argname(0) + '>'); }\nconst total: number = 'wrong';\nlabel(total as number);\nconsole.log('<' + [nameof<Order>(), nameof<Line>()] + '>');
try { assert(total > 1); } catch (error: any) { console.log('<' + error.message + '>'); }`,
    },
    options: { values: true },
    tools: ['ts-loader', 'typescript'],
    settings: "optimization: { emitOnErrors: true }, module: { rules: [{ test: /\\.ts$/, loader: 'ts-loader' }] }",
    want: ['TS2322', 'total as number', 'Order,Line', "Assertion failed: total > 1\n  total = 'wrong'"],
  }),
  'tsx-in-commonjs': withRegister({
    files: {
      'package.json': '{ "argname": { "values": true } }',
      'limits.ts': 'export const limit: number = 18;',
      'main.ts':
        "import { assert } from 'argname';\nimport { limit } from './limits';\nconst user = { age: 12 };\ntry { assert(user.age! >= limit); } catch (error: any) { console.log('<' + error.message + '>'); }",
    },
    version: 20,
    flags: ['--import', tool('tsx/dist/loader.mjs')],
    want: ['Assertion failed: user.age! >= limit\n  user.age = 12\n  limit = 18'],
  }),
});
