// A child logger is often the same methods with an id bound to them. Its frames look like those of its parent.
import { describe, expect, test } from 'vitest';
import { runProgram } from '../support/programs.js';

const logger = (more = '') => `const { argname } = require('argname');
class Logger {
  warn(_first) { console.log('<' + (argname(0) ?? '-') + '>'); }
  count(..._values) { console.log('<' + (argname(0, { args: _values }) ?? '-') + '>'); }
}
const LEVELS = ['warn', 'count'];
exports.Logger = Logger;
${more}`;
const HANDLER = 'function handle(request) { request.log.warn(request.url); }';
const textsOf = (files) => runProgram(files).texts;

describe.each([
  [
    'on a new object',
    'const child = {}; for (const level of LEVELS) child[level] = log[level].bind(log, id); return child;',
  ],
  ['in place', 'for (const level of LEVELS) log[level] = log[level].bind(log, id); return log;'],
  ['in place, by name', 'log.warn = log.warn.bind(log, id); return log;'],
  ['from entries', 'return Object.fromEntries(LEVELS.map((level) => [level, log[level].bind(log, id)]));'],
  ['by a proxy', 'return new Proxy(log, { get: (target, key) => target[key].bind(target, id) });'],
])('methods that are bound %s', (_name, body) => {
  const tag = `exports.tag = function tag(log, id) { ${body} };`;
  const use = 'const log = tag(new Logger(), 7);\nlog.warn(process.pid);';

  test("in the logger's own file", () => {
    const main = `const { Logger, tag } = require('./log.js');\n${use}\n${HANDLER}\nhandle({ log, url: '/' });`;
    expect(textsOf({ 'log.js': logger(tag), 'main.cjs': main })).toEqual(['-', '-']);
  });

  test('in a third file', () => {
    const main = `const { Logger } = require('./log.js'), { tag } = require('./tag.js');\n${use}`;
    const files = { 'log.js': logger(), 'tag.js': `const LEVELS = ['warn'];\n${tag}`, 'main.cjs': main };
    expect(textsOf(files)).toEqual(['-']);
  });
});

test.each([
  ['binds an argument', 'value.bind(target, 7)', '-'],
  ['binds only the receiver', 'value.bind(target)', 'process.pid'],
])('a proxy whose trap %s', (_name, given, text) => {
  const main = `const { Logger } = require('./log.js');
    function get(target, key) { const value = Reflect.get(target, key); return ${given}; }
    const log = new Proxy(new Logger(), { get });
    log.warn(process.pid);`;
  expect(textsOf({ 'log.js': logger(), 'main.cjs': main })).toEqual([text]);
});

test('a proxy that binds an argument, inside one that does not', () => {
  const main = `const { Logger } = require('./log.js');
    const log = new Proxy(new Proxy(new Logger(), { get: (target, key) => target[key].bind(target, 7) }), {});
    log.warn(process.pid);`;
  expect(textsOf({ 'log.js': logger(), 'main.cjs': main })).toEqual(['-']);
});

test('a logger that is a member, and is handed to a function that binds it in place', () => {
  const files = {
    'log.js': logger(),
    'tag.js': 'exports.tag = (log, id) => { log.warn = log.warn.bind(log, id); };',
    'main.cjs': `const { Logger } = require('./log.js'), { tag } = require('./tag.js');
      function handle(request) { tag(request.log, 7); request.log.warn(request.url); }
      handle({ log: new Logger(), url: '/' });`,
  };
  expect(textsOf(files)).toEqual(['-']);
});

test('the parent of a child keeps its labels, and has them by `args` where it cannot be traced', () => {
  const child = `Logger.prototype.child = function (id) {
    const child = {};
    for (const level of LEVELS) child[level] = this[level].bind(this, id);
    return child;
  };`;
  const main = `const { Logger } = require('./log.js'), root = new Logger();
    function handle(request) { request.log.count(request.url); }
    root.warn(process.pid);
    handle({ log: root, url: '/' });
    handle({ log: root.child(7), url: '/' });`;
  expect(textsOf({ 'log.js': logger(child), 'main.cjs': main })).toEqual(['process.pid', 'request.url', '-']);
});

test.each([
  ['only their receiver', 'exports.own = (log) => { for (const key of LEVELS) log[key] = log[key].bind(log); };'],
  ['the methods of another class', 'class Door { open() {} later(key) { return this[key].bind(this, 1); } }'],
  ['the methods of another object', 'const steps = { go() {} }; exports.step = (key) => steps[key].bind(steps, 1);'],
])('a file that binds %s takes no label away', (_name, more) => {
  const main = `const { Logger } = require('./log.js');\n${HANDLER}\nhandle({ log: new Logger(), url: '/' });`;
  expect(textsOf({ 'log.js': logger(more), 'main.cjs': main })).toEqual(['request.url']);
});
