// Each way to name a file has to be followed, or a function that it binds looks like the function itself.
import { describe, expect, test } from 'vitest';
import { runProgram } from '../support/programs.js';

const LOG = `const { argname } = require('argname');
exports.log = function log(_first) { console.log('<' + (argname(0) ?? '-') + '>'); };`;
const LEVELS = `const base = require('./base.js');
exports.log = base.log.bind(null, 'warn');
exports.say = base.log;`;
const json = JSON.stringify;
/** What the `paths` of a tsconfig.json do under tsx. */
const alias = (from, to) => `const Module = require('module'), resolve = Module._resolveFilename;
Module._resolveFilename = (name, ...rest) => resolve(name.replace(/^${from.replace('/', '\\/')}/, '${to}'), ...rest);`;

describe.each([
  ['a folder with a `main`', './lib', { 'lib/package.json': json({ main: 'levels.js' }) }],
  ['the root of the package', './', { 'package.json': json({ main: 'lib/levels' }) }],
  ['a subpath import', '#levels', { 'package.json': json({ imports: { '#levels': './lib/levels.js' } }) }],
  [
    'a subpath import with a pattern and conditions',
    '#tools/levels',
    { 'package.json': json({ imports: { '#tools/*': { require: './lib/*.js' } } }) },
  ],
  [
    "the package's own name",
    'shop/levels',
    { 'package.json': json({ name: 'shop', exports: { './levels': './lib/levels.js' } }) },
  ],
  [
    'a subpath import of an installed package',
    '#levels',
    {
      'package.json': json({ imports: { '#levels': 'logs' } }),
      'node_modules/logs/package.json': '{}',
      'node_modules/logs/index.js': "module.exports = require('../../lib/levels.js');",
    },
  ],
  ['an alias for a folder', '@lib/levels', { 'alias.cjs': alias('@lib/', './lib/') }],
  ['an alias for the root', '@app/lib/levels', { 'alias.cjs': alias('@app/', './') }],
  ['a path from the root', 'lib/levels', { 'alias.cjs': alias('lib/', './lib/') }],
])('through %s', (_name, specifier, settings) => {
  test('a bound logger has no label, and a renamed one has', () => {
    const files = {
      'alias.cjs': '',
      ...settings,
      'lib/base.js': LOG,
      'lib/levels.js': LEVELS,
      'main.cjs': `require('./alias.cjs');\nconst { log, say } = require('${specifier}');\nlog(process.pid);\nsay(process.arch);`,
    };
    expect(runProgram(files).texts).toEqual(['-', 'process.arch']);
  });
});

test.each([
  ['the function', 'log', 'process.pid'],
  ['a bound form of it', "log.bind(null, 'warn')", '-'],
])('a UMD wrapper that exports %s', (_name, exported, text) => {
  const files = {
    'base.js': LOG,
    'umd.js': `(function (root, factory) {
      typeof exports === 'object' ? (module.exports = factory(require('./base.js'))) : (root.log = factory(root.base));
    })(this, function (base) { var log = base.log; return ${exported}; });`,
    'main.cjs': "const say = require('./umd.js'), log = say;\nsay(process.pid);\nlog(process.pid);",
  };
  expect(runProgram(files).texts).toEqual([text, text]);
});

test('a function that is called at once, and calls itself with a bound form', () => {
  const main = `const { log } = require('./base.js');
    (function (say, isFirst) {
      if (isFirst) arguments.callee(log.bind(null, 'warn'));
      else say(process.pid);
    })(log, true);`;
  expect(runProgram({ 'base.js': LOG, 'main.cjs': main }).texts).toEqual(['-']);
});
