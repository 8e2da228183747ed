// A label needs one of three grounds: the call is counted, traced, or named with no room. Each value here is its own
// text, so a helper prints `true` for a true label, `false` for a false one, and `-` for none.
import { describe, expect, test } from 'vitest';
import { root } from '../support/app.js';
import { bundle, project, runIn } from '../support/plugin.js';
import { runProgram } from '../support/programs.js';

const HELPERS = `const { argname, argnames, callsite, varname } = require('argname');
const say = (text) => console.log('<' + text + '>');
const judge = (text, value) => say(text === undefined ? '-' : text === value);
function log(...values) { judge(argnames()[0], values[0]); }
function write(level, value, extra) { judge(argname(1), value); }
function guard(value, message) { judge(argname(0), value); }
class Logger {
  info(...values) { judge(argnames()[0], values[0]); }
  counted(...values) { judge(argnames({ args: values })[0], values[0]); }
  guard(value, message) { judge(argname(0), value); }
  write(level, value, extra) { judge(argname(1), value); }
}
module.exports = { argname, argnames, callsite, varname, say, judge, log, write, guard, Logger };`;
const HEAD = `const { argname, argnames, callsite, varname, say, judge, log, write, guard, Logger } = require('./log.js');
const user = 'user', order = 'order', id = 'an id';\n`;
/** Hands a value over in a way that no trace follows. */
const HIDDEN = 'const hidden = (value) => new Map([[0, value]]).get(0);\n';

const verdictsOf = (main, files, options) =>
  runProgram({ 'log.js': HELPERS, 'main.cjs': HEAD + HIDDEN + main, ...files }, options).texts.join(' ');

describe('counted', () => {
  test.each([
    ['an injected logger', 'hidden(new Logger()).counted(user, order);', 'true'],
    [
      'one with a bound argument',
      'const l = new Logger(); hidden({ counted: l.counted.bind(l, id) }).counted(user);',
      '-',
    ],
    ['a spread, whose length is unknown', 'hidden(new Logger()).counted(...[user].concat());', '-'],
    [
      'a parameter that was left out',
      'function note(a, b, c) { const texts = argnames({ args: [a, b, c] }); say(texts.length); judge(texts[1], b); } note(user, order);',
      '3 true',
    ],
    [
      'the same, where a bound argument has taken its place',
      'function note(a, b, c) { judge(argnames({ args: [a, b, c] })[0], a); } hidden(note.bind(null, id))(user, undefined);',
      '-',
    ],
  ])('%s', (_name, main, verdicts) => {
    expect(verdictsOf(main)).toBe(verdicts);
  });

  test('the count carries through wrappers, and stops at one that is bound', () => {
    const main = `const sink = hidden((...values) => { say(argnames({ args: values, follow: true })); });
      const warn = (message, ...rest) => { sink(1, message, ...rest); };
      hidden(warn)(user, order); hidden(warn)(user); hidden(warn.bind(null, id))(user, order);`;
    expect(verdictsOf(main)).toBe('1,user,order 1,user ,,,');
  });
});

describe('traced', () => {
  test.each([
    ['an import and an alias', 'const say = log; say(user);'],
    ['a method of a logger that is made in sight', 'const logger = new Logger(); hidden(logger); logger.info(user);'],
    [
      'the result of a call',
      'const make = () => { const api = { log }; return api; }; const { log: f } = make(); f(user);',
    ],
    ['a member of a member', 'const app = { tools: { say: log } }; app.tools.say(user);'],
    ['a prototype', 'function Old() {} Old.prototype.say = log; new Old().say(user);'],
    ['a subclass', 'class Quiet extends Logger {} new Quiet().info(user);'],
    ['a receiver that is bound alone', 'const logger = new Logger(), f = logger.info.bind(logger); f(user);'],
    ['an array', 'for (const each of [log]) each(user);'],
    ['the call of the running caller', 'function run({ report }) { report(user); } run({ report: log });'],
    ['its rest parameter', 'function run(...steps) { for (const step of steps) step(user); } run(log);'],
    ['its receiver', 'class Loud extends Logger { shout() { this.info(user); } } new Loud().shout();'],
  ])('%s', (_name, main) => {
    expect(verdictsOf(`{ ${main} }`)).toBe('true');
  });

  describe.each([
    ['on a new object', 'const child = {}; for (const key of KEYS) child[key] = of[key].bind(of, id); return child;'],
    [
      'on a new logger',
      'const child = new Logger(); for (const key of KEYS) child[key] = of[key].bind(of, id); return child;',
    ],
    ['on an heir', 'const child = Object.create(of); fill(child, of); return child;'],
    ['in one branch', 'if (!id) return of; const child = {}; fill(child, of); return child;'],
    ['in place', 'fill(of, of); return of;'],
    ['by Object.assign', 'return Object.assign(new Logger(), { info: of.info.bind(of, id) });'],
    ['from entries', 'return Object.fromEntries(KEYS.map((key) => [key, of[key].bind(of, id)]));'],
    ['by a proxy', 'return new Proxy(new Proxy(of, { get: (target, key) => target[key].bind(target, id) }), {});'],
    ['by a method named bind', 'of.bind = () => ({ info: of.info.bind(of, id) }); return of.bind({ id });'],
  ])('methods that are bound %s', (_name, body) => {
    test('have no label', () => {
      const tag = `${HEAD}const KEYS = ['info'], fill = (child, of) => { for (const key of KEYS) child[key] = of[key].bind(of, id); };
        exports.tag = (of) => { ${body} };`;
      const main = `const child = require('./tag.js').tag(new Logger()); child.info(user);
        function handle(request) { request.log.info(user); } handle({ log: child });`;
      expect(verdictsOf(main, { 'tag.js': tag })).toBe('- -');
    });
  });

  test.each([
    ['a member of an object that was handed on', 'const app = { log: new Logger() }; tag(app); app.log.info(user);'],
    ['or returned', 'const app = { log: new Logger() }, get = () => app; tag(get()); app.log.info(user);'],
    ['or exported', "const { app } = require('./tag.js'); tag(require('./tag.js').app); app.log.info(user);"],
    ['an array that grows', 'const all = [log]; all.unshift(log.bind(null, id)); all[0](user);'],
    ['what a helper of ours gives back', "require('argname').required(log.bind(null, id))(user);"],
    [
      'a variable that another run has set',
      'let f; const set = (to) => { f = to; return () => f; }, get = set(log); set(log.bind(null, id)); get()(user);',
    ],
  ])('%s may have been replaced', (_name, main) => {
    const tag = `${HEAD}exports.app = { log: new Logger() };
      exports.tag = (app) => { app.log = { info: app.log.info.bind(app.log, id) }; };`;
    expect(verdictsOf(`const { tag } = require('./tag.js');\n${main}`, { 'tag.js': tag })).toBe('-');
  });

  test('an export of CommonJS that a third file has replaced', () => {
    const patch = "const all = require('./log.js'); all.log = all.log.bind(all, 'an id');";
    const main = "const all = require('./log.js'); all.log(user); require('./patch.js'); all.log(order);";
    expect(verdictsOf(main, { 'patch.js': patch })).toBe('true -');
  });

  test('one site that meets a method, and then the same one rebound', () => {
    const main = `const logger = new Logger();
      for (let round = 0; round < 2; round++) { logger.info(user); hidden(logger).info = logger.info.bind(logger, id); }`;
    expect(verdictsOf(main)).toBe('true -');
  });

  test('one site that is handed a function, and then a bound form', () => {
    expect(
      verdictsOf(
        'function run(f) { f(user); } run(log); run(log.bind(null, id)); hidden(run.bind(null, log.bind(null, id)))(log);',
      ),
    ).toBe('true - -');
  });

  test('the CommonJS modules of a bundle with no map', async () => {
    const levels =
      "const base = require('./log.js');\nexports.say = base.log;\nexports.log = base.log.bind(null, 'an id');";
    const main = "const { say, log } = require('./levels.js'), user = 'user';\nsay(user);\nlog(user);";
    const dir = project({ 'log.js': HELPERS, 'levels.js': levels, 'main.js': main });
    const { code } = await bundle(dir, null, { minify: false, format: 'cjs', external: ['argname'] });
    expect(runIn(dir, code, 'out.cjs')).toBe('<true>\n<->');
  });
});

describe('named, with no room', () => {
  test.each([
    ['the first parameter alone', 'hidden(new Logger()).guard(user);', 'true'],
    ['a later one, where the call fills them all', 'hidden(new Logger()).write(1, user, order);', 'true'],
    ['a later one, where it does not', 'hidden(new Logger()).write(1, user);', '-'],
    ['a rest parameter', 'hidden(new Logger()).info(user);', '-'],
    ['`arguments`', 'hidden({ f(first) { judge(argname(0), arguments[0]); } }).f(user);', '-'],
    ['another name', 'hidden(guard)(user);', '-'],
    ['a computed key that holds it', "hidden(new Logger())[hidden('guard')](user);", 'true'],
    ['a trace that finds bound arguments', 'const api = { guard: guard.bind({}, id) }; api.guard(user);', '-'],
    [
      'the same in a constructor',
      'new (class { constructor() { this.guard = guard.bind(this, id); } go() { this.guard(user); } })().go();',
      '-',
    ],
    [
      'a decorator, which has the name of what it wraps',
      `const wrap = (f) => function (...all) { f.apply(this, all); }, service = { find(key) { say(argname(0, { follow: true })); } };
      Object.defineProperty(service, 'find', { value: wrap(service.find), enumerable: false }); hidden(service).find(user);`,
      'user',
    ],
  ])('%s', (_name, main, verdicts) => {
    expect(verdictsOf(main)).toBe(verdicts);
  });

  test.each([
    ['a method', 'hidden({ get(key) { judge(argname(0), key); } }).get(user);', 'true'],
    [
      'one that is counted',
      'hidden({ get(key, or) { judge(argname(0, { args: [key, or] }), key); } }).get(user, 1);',
      'true',
    ],
    [
      'a trap',
      'const get = (target, key) => { judge(argname(0), target); return String; }; hidden(new Proxy({}, { get })).get(user, 1);',
      '-',
    ],
  ])('under the key `get`: %s', (_name, main, verdicts) => {
    expect(verdictsOf(main)).toBe(verdicts);
  });
});

test('`callsite` and `varname` need no count, and `callsite` refuses a callee that is known to be bound', () => {
  const main = `function make(...all) { say(varname()); say(callsite().text ?? callsite().reason); }
    const first = hidden(make)(user), bound = make.bind(null, id), second = bound(user);`;
  expect(verdictsOf(main)).toBe('first hidden(make)(user) second indirect-call');
});

describe('an import counts only as the runtime resolved it', () => {
  const BASE = `import helpers from './log.js';\nexport const log = helpers.log`;
  const files = { 'plain.mjs': `${BASE};`, 'bound.mjs': `${BASE}.bind(null, 'an id');` };
  const using = (specifier) => `import { log } from '${specifier}';\nconst user = 'user';\nlog(user);`;
  const run = (main, more, ...flags) =>
    verdictsOf('', { ...files, ...more, 'app.mts': main, 'app.mjs': main }, { args: flags });

  test.each([
    ['./plain.mjs', 'true'],
    ['./bound.mjs', '-'],
  ])('a condition that leads to %s', (development, verdicts) => {
    const manifest = JSON.stringify({ imports: { '#log': { development, default: './plain.mjs' } } });
    expect(run(using('#log'), { 'package.json': manifest }, '-C', 'development', 'app.mjs')).toBe(verdicts);
  });

  test.each([
    ['plain', 'true'],
    ['bound', '-'],
  ])("tsconfig's paths that lead to the %s one", (name, verdicts) => {
    const config = JSON.stringify({ compilerOptions: { paths: { '@app/plain': [`./${name}.mjs`] } } });
    const tsx = `${root}/node_modules/tsx/dist/loader.mjs`;
    expect(run(using('@app/plain'), { 'tsconfig.json': config }, '--import', tsx, 'app.mts')).toBe(verdicts);
  });

  test.each([
    ['plain', 50, 'true'],
    ['bound', 50, '-'],
    ['bound', 150, '-'],
  ])('the %s one, behind %i stars', (name, length, verdicts) => {
    const parts = Array.from({ length }, (_, index) => [`parts/${index}.mjs`, `export const part${index} = 1;`]);
    const stars = [...parts.map(([file]) => file), `${name}.mjs`].map((file) => `export * from './${file}';`);
    expect(run(using('./all.mjs'), { ...Object.fromEntries(parts), 'all.mjs': stars.join('\n') }, 'app.mjs')).toBe(
      verdicts,
    );
  });
});
