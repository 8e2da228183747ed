// With no plugin: helpers in a package or an app that has been bundled, and whose callee has to be traced.
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { root } from '../support/app.js';
import { bundle, project, runIn } from '../support/plugin.js';

const HELPERS = `import { argname } from 'argname';
const say = (text) => console.log(text ?? '-');
export function check(value) { say(argname(0)); return value; }
export function log(level, value) { say(argname(1)); return level + value; }
export class Logger { get(value) { say(argname(0)); return value; } }
export const warn = log.bind(null, 'warn');`;
const FOR_NODE = { external: ['argname'], format: 'cjs', nodePaths: [path.join(root, 'node_modules')] };

test('a minified package with no map', async () => {
  const dir = project({ 'main.js': `${HELPERS}\nexport { check as verify };` });
  runIn(dir, (await bundle(dir, null, FOR_NODE)).code, 'guards.cjs');
  const main = `const { check, verify, warn } = require('./guards.cjs');
check(process.pid);\nverify(process.ppid);\nwarn(process.pid, process.title);`;
  expect(runIn(dir, main, 'app.cjs')).toBe('process.pid\nprocess.ppid\n-');
});

test('a bound function out of a Map', () => {
  const dir = project({ 'package.json': '{ "type": "module" }', 'helpers.js': HELPERS });
  runIn(
    dir,
    "import { warn as bound } from './helpers.js';\nglobalThis.table = new Map([['warn', bound]]);",
    'fill.mjs',
  );
  expect(runIn(dir, "import './fill.mjs';\ntable.get('warn')(process.pid, process.title);\nconsole.log('done');")).toBe(
    '-\ndone',
  );
});

describe('among real packages, where thousands of things are named `get`', { tags: ['slow'] }, () => {
  const main = `import * as zod from 'zod';\nimport * as rxjs from 'rxjs';\nimport lodash from 'lodash';
import { check, Logger, warn } from './helpers.js';
globalThis.kept = [zod, rxjs, lodash];
globalThis.handle = function (request, handed) {
  request.log.get(request.user);
  handed(request.body);
  warn(request.path, request.query);
};
globalThis.handle({ log: new Logger() }, check);`;

  test.each([
    ['with no map', { minify: false }],
    ['minified with a map', { sourcemap: 'inline', outfile: 'out.cjs' }],
  ])('%s', async (_name, settings) => {
    const dir = project({ 'helpers.js': HELPERS, 'main.js': main });
    const { code } = await bundle(dir, null, { ...FOR_NODE, ...settings });
    expect(runIn(dir, code, 'out.cjs')).toBe('request.user\nrequest.body\n-');
  });
});

describe('arguments that are bound out of sight', () => {
  const textOf = (main, files) =>
    runIn(project({ 'package.json': '{ "type": "module" }', 'helpers.js': HELPERS, ...files }), main);

  test('by a function that cannot be read', () => {
    const partial = 'data:text/javascript,export default (f, ...first) => f.bind(null, ...first)';
    const main = `import partial from '${partial}';\nimport { log } from './helpers.js';
const warn = partial(log, 'warn');\nwarn(process.pid, process.title);`;
    expect(textOf(main)).toBe('-');
  });

  test('in a large file with no map, under the name of the function', () => {
    const large = `import { log as base } from './helpers.js';\nexport const log = base.bind(null, 'warn');\n${'void 0;\n'.repeat(70_000)}`;
    const main = "import { log } from './large.js';\nlog(process.pid);";
    expect(textOf(main, { 'large.js': large })).toBe('-');
  });

  test('and made a global under the key that a minified package exports', async () => {
    const dir = project({ 'main.js': HELPERS });
    runIn(dir, (await bundle(dir, null, FOR_NODE)).code, 'guards.cjs');
    runIn(dir, "globalThis.log = require('./guards.cjs').log.bind(null, 'warn');", 'fill.cjs');
    expect(runIn(dir, "require('./fill.cjs');\nlog(process.pid);", 'app.cjs')).toBe('-');
  });

  test('and stored on an object under the name of the function', () => {
    const files = {
      'fill.js': "import { warn } from './helpers.js';\nglobalThis.app = { log: warn };",
    };
    expect(textOf("import './fill.js';\napp.log(process.pid, process.title);", files)).toBe('-');
  });
});
