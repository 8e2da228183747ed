// With the plugin and no option: which calls have a label, and which marks must not be claimed.
import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { bundle, printed, project, runIn } from '../support/plugin.js';

const ASKS =
  "import { argname, argnames, parameters, varname } from 'argname';\nconst order = { total: Math.random(), lines: [1, 2] };\n";
const said = (body, files, options) =>
  printed({ 'main.ts': ASKS.replace(body.includes('parameters') ? '' : ' parameters,', '') + body, ...files }, options);
/** Passes a call on with no mark. */
const UNSEEN = {
  'unseen.js':
    'export const invoke = (fn, self, ...args) => fn.call(self, ...args);\nexport const hiding = (Base) => class extends Base { note(value, level) { return super.note(String(value), level); } };',
};
const saidBeside = (body) =>
  said(`import { hiding, invoke } from './unseen.js';\n${body}`, UNSEEN, { exclude: 'unseen.js' });

describe('has a label', () => {
  const LOG =
    "import { argname } from 'argname';\nexport class Log { debug(_value) { return argname(0); } info = (_value) => argname(0); }\n";
  test.each([
    ['on a context', 'context.log.debug(order.total)', '{ log }'],
    ['from a container', "context.get('log').info(order.total)", "new Map([['log', log]])"],
    ['under another key', 'context.api.trace(order.total)', '{ api: { trace: log.debug.bind(log) } }'],
    ['taken off its object', '(({ info }) => info(order.total))(context)', 'log'],
    ['by a computed key', "context[String('debug')](order.total)", 'log', { calls: 'all' }],
    [
      'as Nuxt provides it',
      'context.$verify(order.total)',
      "Object.fromEntries(Object.entries({ verify: check }).map(([key, fn]) => ['$' + key, fn]))",
    ],
  ])('a helper %s', async (_name, call, context, options) => {
    const files = {
      'log.js': LOG,
      'route.js': `export const route = (context, order) => ${call};`,
      'main.js': `import { check } from './check.js';\nimport { Log } from './log.js';\nimport { route } from './route.js';\nconst log = new Log();\nconsole.log(route(${context}, { total: 1 }));`,
    };
    expect(await printed(files, options)).toBe('order.total');
  });

  test.each([
    [
      'generators',
      'function* one(_a) { yield argname(0); }\nfunction* all(_a, ...rest: unknown[]) { yield argnames().join() + rest.length; }\nconst box = { async *none() { yield varname(); }, *last<T>(_a: T,) { yield argname(0); } };\nconst same = order, a = one(order), b = one(same), c = all(1, order, 3), d = box.none(), e = box.last(a);\nconsole.log(a.next().value, b.next().value, c.next().value, (await d.next()).value, e.next().value, one.length, all.length);',
      'order same 1,order,32 d a 1 1',
    ],
    [
      'a generator, whose parameters stay',
      'function* all(_a, ...rest) { yield argname(rest.length); }\nconsole.log(parameters(all).map(({ rest }) => rest).join());',
      'false,true',
    ],
    [
      'callbacks',
      'const each = (...args) => argname(0, { args }), sum = (...args) => args[0] + argname(1, { args }), none = undefined as typeof order | undefined;\nconsole.log(order.lines.map(each).join(), order?.lines.map(each)[1], none?.lines.map(each), order.lines.reduce(sum, ""));',
      'order.lines[0],order.lines[1] order?.lines[1] undefined order.lines[0]order.lines[1]',
    ],
    [
      'a callback that makes marked calls',
      'const inner = (_a) => argname(0);\nconsole.log(order.lines.map((...args) => inner(args) + argname(0, { args })).join());',
      'argsorder.lines[0],argsorder.lines[1]',
    ],
    [
      'a constructor after its fields',
      'const inner = (_a) => argname(0);\nclass Field { first = inner(order); label; constructor(_a) { this.label = argname(0); } }\nconsole.log(new Field(order.total).label, Field.name.length < 6);',
      'order.total true',
    ],
    [
      'of, naming a method and a class',
      'const ask = (of) => argname(0, { of });\nclass Pen { label; constructor(_a) { this.label = ask(Pen); } write(_a) { return ask(this.write); } }\nconst pen = new Pen(order);\nconsole.log(pen.label, pen.write(order.total));',
      'order order.total',
    ],
    [
      'an argument after one that waits',
      'const both = (..._all) => argnames().join();\nconsole.log((await Promise.all([1, 2].map(async (n) => both(n, await n)))).join());',
      'n,await n,n,await n',
    ],
    [
      'a long chain',
      `import { callsite } from 'argname';\nconst sizes = [], form = { field(_a) { sizes.push(callsite().text.length); return this; } };\nform${'.field(order.total)'.repeat(20)};\nconsole.log(sizes.every((size, index) => size === 4 + 19 * (index + 1)));`,
      'true',
    ],
    [
      'three wrappers for a depth of 3, and two for one that is not written out',
      'const far = (_a) => argname(0, { depth: 3 }), far1 = (a) => far(a), far2 = (a) => far1(a), far3 = (a) => far2(a);\nconst some = (depth) => argname(0, { depth }), some1 = (a) => some(a), some2 = (a) => some1(a), some3 = (a) => some2(a);\nconsole.log(far3(order), some2(1 + 1), some3(1 + 2));',
      'order 1 + 1 undefined',
    ],
    [
      'a helper on the console',
      'const { log } = console;\nconsole.info = (_a) => log(argname(0));\nconsole.info(order.total);',
      'order.total',
    ],
  ])('%s', async (_name, body, expected) => {
    expect(await said(body)).toBe(expected);
  });

  test('the library through a barrel, and as a global', async () => {
    const files = {
      'barrel.js': "export * from 'argname';\nexport { named as keyed } from 'argname';",
      'setup.js': "import { nameof } from 'argname';\nglobalThis.nameof = nameof;",
      'user.js': 'const total = 1;\nconsole.log(nameof(total));',
      'main.js':
        "import './setup.js';\nimport './user.js';\nimport { keyed, nameof } from './barrel.js';\nconst limit = 3;\nconsole.log(keyed(limit), nameof.full(Math.PI));",
    };
    expect(await printed(files)).toBe('total\n{ limit: 3 } Math.PI');
  });
});

test('`of` does not take a function for one inside it', async () => {
  const body = `function outer(_a) {
    const inner = { look(_b) { return [argname(0, { of: inner.look }), argname(0, { of: outer })]; } };
    return inner.look(order.lines).join();
  }
  console.log(outer(order.total));`;
  expect(await said(body)).toBe('order.lines,order.total');
});

test('`of` in a generator is about the run that advances it', async () => {
  const body = `function* steps() { yield argname(0, { of: run }); }
  function run(_job, iterator) { return iterator ? iterator.next().value : steps(); }
  console.log(run(order.lines, run(order.total)), run(order).next().value);`;
  expect(await said(body)).toBe('order.lines undefined');
});

test('a default export has a label where a tool imports it by the name of its file', async () => {
  const files = {
    'say-name.js': "import { argname } from 'argname';\nexport default (_value) => argname(0);",
    'main.js': 'const total = Math.random();\nconsole.log(sayName(total));',
    '.auto/inject.js': "export { default as sayName } from '../say-name.js';",
  };
  expect(await printed(files, {}, { inject: ['.auto/inject.js'] })).toBe('total');
});

test('a helper that claims among its parameters is known by its id', async () => {
  const body = `const make = () => [function* (_a) { yield argname(0); }, (_a, text = argname(0)) => text];
  const [steps, look] = invoke(make);
  console.log(steps(order.total).next().value, look(order.lines));`;
  const files = { 'unseen.js': 'export const invoke = (fn) => fn();' };
  expect(await said(`import { invoke } from './unseen.js';\n${body}`, files, { calls: 'all' })).toBe(
    'order.total order.lines',
  );
});

describe('has none, and no false one', () => {
  test.each([
    [
      'an override that changes an earlier argument',
      "class Log { note(_a, _b) { return argname(0); } }\nconsole.log(new (hiding(Log))().note(order.total, 'info'));",
    ],
    [
      'after a pattern has thrown',
      'const pick = ({ total }) => argname(0) ?? void total, absent = globalThis.absent;\ntry { pick(absent); } catch {}\nconsole.log(invoke(pick, null, order));',
    ],
    [
      'after a namesake on another object',
      'const log = { note(_a) { return argname(0); } }, other = { note() {} };\nother.note(order);\nconsole.log(invoke(log.note, log, order));',
    ],
    [
      'in a callback of a function that only shares the name of a helper',
      'const log = { note(_a) { return argname(0); } }, { note } = { note: (_a) => [1].map(() => argname(0))[0] };\nconsole.log(note(order));',
    ],
    ...Object.entries({
      'a generator': '(a) => invoke([function* (_a) { yield argname(0); }][0], null, a).next().value',
      'a default': '(a) => invoke([(_a, text = argname(0)) => text][0], null, a)',
      'the default of the namesake': '(a, look = (_a) => argname(0)) => [a].map(look)[0]',
    }).map(([place, namesake]) => [
      `in ${place}, inside a namesake that passes its value on`,
      `const log = { note(_a) { return argname(0); } }, { note } = { note: ${namesake} };\nconsole.log(note(order));`,
    ]),
    [
      'in a later task',
      'const look = (_a) => argname(0), api = { deep: { look() {} } };\napi.deep.look(order);\nawait null;\nconsole.log(invoke(look, null, order));',
    ],
    [
      'in a second loop over one array',
      'const each = (...args) => argname(0, { args }), rows = [1];\nrows.map(each);\nconsole.log(invoke(rows.map, rows, each)[0]);',
    ],
  ])('%s', async (_name, body) => {
    expect(await saidBeside(body)).toBe('undefined');
  });
});

describe('the search for helpers', () => {
  const MAIN = 'const total = 1;\nglobalThis.verify = String;\nconsole.log(verify(total));';
  const HELPER = "import { argname } from 'argname';\nexport const verify = (_value) => argname(0);";

  test.each([
    ['src/verify.js', true],
    ['ignored/verify.js', false],
    ['dist/verify.js', false],
    ['.hidden/verify.js', false],
  ])('beside a circle of links, reads %s: %s', async (name, isRead) => {
    const dir = project({ 'main.js': MAIN, [name]: HELPER, '.gitignore': 'ignored\n' });
    fs.symlinkSync(dir, path.join(dir, 'circle'));
    const { code } = await bundle(dir);
    expect([code.includes('argname@1'), runIn(dir, code)]).toEqual([isRead, '1']);
  });

  test('follows an import into an ignored folder', async () => {
    const main = "import { verify } from './made/verify.js';\nconsole.log(verify(process.argv));";
    expect(await printed({ 'main.js': main, 'made/verify.js': HELPER, '.gitignore': 'made\n' })).toBe('process.argv');
  });

  test.each([
    ['', false],
    ["import './vendor/built.js';", true],
  ])('reads the output of an earlier build only if it is imported: %s', async (head, isRead) => {
    const built = await bundle(project({ 'main.js': HELPER }), {}, { external: ['argname'] });
    const { code } = await bundle(project({ 'main.js': head + MAIN, 'vendor/built.js': built.code }));
    expect(code.includes('u0074otal')).toBe(isRead);
  });

  test('leaves the text of a server function out', async () => {
    const main = "import { check } from './check.js';\nconsole.log(check(async () => { 'use server'; }));";
    expect(await printed({ 'main.js': main })).toBe('undefined');
  });
});
