// Guard libraries as they are built and shipped: from source, minified with a map, and with the plugin.
import ts from 'typescript';
import { describe, expect, test } from 'vitest';
import { bundle, printed, project, runIn } from '../support/plugin.js';

const ASKS = "import { argname, argnames, callsite, nameof } from 'argname';\n";
const ways = {
  'from source': (files) => runIn(project(files), "import './main.js';"),
  'minified with a map': (files) =>
    printed(files, null, { sourcemap: 'inline', outfile: 'out.mjs', external: ['argname'] }),
  'with the plugin': (files) => printed(files),
};
const inModules = (files) => ({ 'package.json': '{ "type": "module" }', ...files });

describe.each(Object.entries(ways))('%s', (_name, run) => {
  const guards = (follow) => ({
    'guards/type.js': `${ASKS}export function isNumber(value) {\n  console.log(argname(0, { follow: ${follow} }), typeof value);\n}
export function isPositive(amount) {\n  isNumber(amount);\n  return amount > 0;\n}`,
    'guards/shapes/size.js':
      "import { isPositive } from '../type.js';\nexport function isSize(size) {\n  isPositive(size.width);\n}",
    'guards-old/page.js':
      "import { isSize } from '../guards/shapes/size.js';\nexport function draw(canvas) {\n  isSize(canvas);\n}",
    'main.js': "import { draw } from './guards-old/page.js';\nconst page = { width: process.pid };\ndraw(page);",
  });

  test.each([
    ["'file'", 'size.width'],
    ["'folder'", 'canvas.width'],
    ['true', 'page.width'],
    ["process.argv.length ? 'folder' : true", 'canvas.width'],
  ])('follow: %s', async (follow, text) => {
    expect(await run(inModules(guards(follow)))).toBe(`${text} number`);
  });

  test('the file is the one that asks, also with `depth` and `of`', async () => {
    const files = {
      'guards.js': `${ASKS}function fail(guard) {\n  console.log(argname(0, { depth: 1, follow: 'file' }), argname(0, { of: guard, follow: 'file' }));\n}
function isNumber(value) {\n  if (typeof value !== 'number') fail(isNumber);\n}\nexport function inRange(amount) {\n  isNumber(amount);\n}`,
      'main.js':
        "import { inRange } from './guards.js';\nexport function rgb(red) {\n  inRange(red);\n}\nrgb(process.title);",
    };
    expect(await run(inModules(files))).toBe('red red');
  });

  test('a helper on the global object', async () => {
    const main =
      "import { check } from './check.js';\nglobalThis.check = check;\nconsole.log(globalThis.check(process.pid));";
    expect(await run(inModules({ 'main.js': main }))).toBe('process.pid');
  });
});

test.each([true, false])('follow goes through a method decorator; experimental: %s', async (experimentalDecorators) => {
  const decorator = experimentalDecorators
    ? '(_target, _key, descriptor) {\n  const method = descriptor.value;\n  descriptor.value = function (...args) {\n    return method.apply(this, args);\n  };\n}'
    : '(method) {\n  return function (...args) {\n    return method.apply(this, args);\n  };\n}';
  const files = {
    'tsconfig.json': JSON.stringify({ compilerOptions: { experimentalDecorators } }),
    'logged.ts': `export function logged${decorator}`,
    'main.ts': `${ASKS}import { logged } from './logged';\nclass Users {\n  @logged @logged\n  find(id: number) {\n    console.log(argname(0, { follow: true }), id > 0);\n  }\n}
export function show(users: Users) {\n  users.find(process.pid);\n}\nshow(new Users());`,
  };
  const withMap = { target: 'es2022', sourcemap: 'inline', outfile: 'out.mjs', external: ['argname'] };
  expect([await printed(files, null, withMap), await printed(files, {}, { target: 'es2022' })]).toEqual([
    'process.pid true',
    'process.pid true',
  ]);
});

test('layers in a package whose map has no sources, minified with a map', async () => {
  const source = `${ASKS}export function isNumber(value: unknown) {\n  console.log(argname(0, { follow: 'file' }), typeof value);\n}
export function isSize(size: { width: unknown }) {\n  isNumber(size.width);\n}`;
  const compilerOptions = { module: 'esnext', target: 'es2022', sourceMap: true };
  const { outputText, sourceMapText } = ts.transpileModule(source, { fileName: 'index.ts', compilerOptions });
  const files = {
    'node_modules/guards/package.json': '{ "type": "module", "main": "index.js" }',
    'node_modules/guards/index.js': outputText,
    'node_modules/guards/index.js.map': sourceMapText,
    'main.js':
      "import { isNumber, isSize } from 'guards';\nexport function draw(page) {\n  isNumber(page.count);\n  isSize(page);\n}\ndraw(process);",
  };
  expect(await ways['minified with a map'](files)).toBe('page.count undefined\npage.width undefined');
});

test('a logger that an installed package has bound under its own name', () => {
  const files = inModules({
    'node_modules/logs/package.json': '{ "exports": { ".": { "require": "./index.js", "default": "./index.js" } } }',
    'node_modules/logs/log.js':
      "const { argname } = require('argname');\nexports.log = function log(level, value) { console.log(argname(1)); };",
    'node_modules/logs/index.js':
      "exports.log = require('./log').log.bind(null, 'warn');\nexports.plain = require('./log').log;",
    'main.js': "import { log, plain } from 'logs';\nlog(process.pid, process.title);\nplain(1, process.title);",
  });
  expect(ways['from source'](files)).toBe('undefined\nprocess.title');
});

describe('follow, where `arguments` is handed on', () => {
  const run = (head, statement) =>
    runIn(
      project({}),
      `${head}const { argname } = require('argname');\nfunction check(value) { console.log(argname(0, { follow: true })); }
function report(first) { ${statement}; check(first); }\nreport(process.title, process.pid);`,
      'main.cjs',
    );

  test.each([
    ['', 'Array.prototype.shift.call(arguments)', 'first'],
    ['', '((list) => { list[0] = 1; })(arguments)', 'first'],
    ['', 'Array.from(arguments), [].slice.call(arguments)', 'process.title'],
    ["'use strict';", 'Array.prototype.shift.call(arguments)', 'process.title'],
  ])('%s %s', (head, statement, text) => {
    expect(run(head, statement)).toBe(text);
  });
});

test('a path keeps its letters where a minifier has escaped them', async () => {
  const files = { 'main.js': `${ASKS}console.log(nameof.full((crate) => crate.maße.größe));` };
  expect(await printed(files, null, { external: ['argname'] })).toBe('maße.größe');
});

test('the plugin takes no source file of the project for minified', async () => {
  const files = { 'main.js': "import{check as c}from'./check.js';const e=1,t=!0;console.log(c(e+t))" };
  const dir = project(files);
  expect(runIn(dir, (await bundle(dir)).code)).toBe('e+t');
});

test('too few `args` get a message that says what to pass', () => {
  const main = `${ASKS}const log = (message, ...values) => console.log(callsite({ args: values }).message);\nlog('paid', process.pid);`;
  expect(runIn(project({}), main)).toMatch(/count of "args" differs.*\[message, \.\.\.values\]/);
});

test('misuse repeats no string that was passed', () => {
  const tries = [
    'argname(secret)',
    'argname(0, secret)',
    'argnames({ args: secret })',
    'argname(0, { of: secret })',
  ].map((call) => `try { ${call}; } catch (error) { console.log(error.code, error.stack.includes(secret)); }`);
  const main = `${ASKS}function check(secret) {\n${tries.join('\n')}\n}\ncheck('hunter' + 2);`;
  expect(runIn(project({}), main).split('\n')).toEqual(Array(4).fill('misuse false'));
});

test('a comment of one word speaks for a person', () => {
  const main = `${ASKS}// RSA\nexport function rsa(e, n, t) {\n  console.log(nameof(e));\n  return t ** e % n;\n}\nrsa(1, 2, 3);`;
  expect(ways['from source'](inModules({ 'main.js': main }))).toBe('e');
});

test.each([
  [
    'a computed key',
    {},
    "for (const key of ['write']) logger[key] = logger[key].bind(logger, 'Prefix');\nlogger.write(order);",
  ],
  [
    'a file between the class and the call',
    {
      'made.cjs':
        "const made = new (require('./logger.cjs').Logger)();\nmade.write = made.write.bind(made, 'Prefix');\nexports.made = made;",
    },
    "require('./made.cjs').made.write(order);",
  ],
  [
    'a member of a parameter',
    { 'made.cjs': "exports.context = { audit: require('./logger.cjs').audit.bind(null, 'Prefix') };" },
    "const { context } = require('./made.cjs');\n(function handle(given) { given.audit(order); })(context);",
  ],
])('arguments that are bound through %s give no label', (_name, files, body) => {
  const logger = `const { argname } = require('argname');
    exports.Logger = class Logger { write(_value) { console.log(String(argname(0))); } };
    exports.audit = function audit(_value) { console.log(String(argname(0))); };`;
  const main = `const { Logger } = require('./logger.cjs'), logger = new Logger(), order = {};\n${body}`;
  expect(runIn(project({ ...files, 'logger.cjs': logger }), main, 'main.cjs')).toBe('undefined');
});
