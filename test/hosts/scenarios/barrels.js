// With no plugin: helpers that are imported through a file of re-exports, which webpack leaves out of its maps,
// or called by an import that it inlines.
import { ASKS, scenariosOf, withWebpack } from '../programs.js';

const FILES = {
  'package.json': '{ "type": "module", "sideEffects": false }',
  // The loops keep the minifier from inlining.
  'log.js': `${ASKS}export function log(value) { for (const _ of [value]) say(argname(0)); }
export function at(level, value, detail) { for (const _ of [level + value + detail]) say(argname(1)); }
export function make(level) { return function write(value) { for (const _ of [level + value]) say(argname(0)); }; }`,
  'levels.js': `import { at as base, make } from './log.js';
export const info = make('info');
export const warn = base.bind(null, 'warn');
export const at = base.bind(null, 'error');`,
  'unrelated.js': "export const log = console.log.bind(console, '>');",
  'index.js': `export { log, log as note } from './log.js';
export { info, warn, warn as alarm, at, at as fail } from './levels.js';`,
  'page.js': `import { log, note, info, warn, alarm, at, fail } from './index.js';
export function show(user, other) {
  log(user.a);
  note(user.b);
  info(user.c);
  warn(user.d, other.d);
  alarm(user.e, other.e);
  at(user.f, other.f);
  fail(user.g, other.g);
}`,
};
const KEEPS = `import * as levels from './levels.js';
import * as helpers from './log.js';
import * as unrelated from './unrelated.js';
globalThis.kept = [levels, helpers, unrelated];`;
const ONE_FILE = `import { show } from './page.js';\n${KEEPS}\nglobalThis.show = show;\nshow({}, {});`;
const TWO_FILES = `${KEEPS}\nimport('./page.js').then(({ show }) => show({}, {}));`;

/** A function under another name needs a trace, which the missing file ends unless the script that runs shows the way. */
const built = (main, renamed, settings = '') =>
  withWebpack({
    files: { ...FILES, 'main.js': main },
    settings: `plugins: [], devtool: 'source-map', externals: { argname: 'commonjs argname' }, ${settings}`,
    want: ['user.a', ...renamed, '-', '-', '-', '-'],
  });

const inlined = (call, more) =>
  withWebpack({
    files: {
      ...FILES,
      'handle.js': `export function handle(first, order, name) { ${call}(order.total, name); }`,
      'main.js': `import { handle } from './handle.js';\nimport { log } from './log.js';\nglobalThis.kept = log;
globalThis.serve = function (order, name) {\n  ${more}\n};\nglobalThis.serve({}, 'Ada');`,
    },
    settings: "plugins: [], devtool: 'source-map', externals: { argname: 'commonjs argname' }",
    want: ['-'],
  });

export const barrelScenarios = scenariosOf('barrel', {
  concatenated: built(ONE_FILE, ['user.b', 'user.c']),
  'separate-modules': built(ONE_FILE, ['-', '-'], 'optimization: { concatenateModules: false }'),
  'inlined-function': inlined('first', 'handle(log, order, name);'),
  'inlined-method': inlined(
    'first.log',
    "const request = { url: '/' };\n  request.log = log;\n  handle(request, order, name);",
  ),
  chunks: built(TWO_FILES, ['-', '-']),
  development: built(ONE_FILE, ['user.b', '-'], "mode: 'development'"),
  'development-chunks': built(TWO_FILES, ['user.b', '-'], "mode: 'development'"),
});
