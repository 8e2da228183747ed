import { SourceMap } from 'node:module';
import vite from 'argname/vite';
import { withArgname } from 'argname/next';
import { describe, expect, test } from 'vitest';
import { node } from '../support/app.js';
import { bundle, printed, project, runIn, transform } from '../support/plugin.js';

const ORDER = 'const order = { total: Math.random() };';
const using = (head, call = 'check(order.total)') => `${head}\n${ORDER}\nconsole.log(${call});`;
const MAIN = using("import { check } from './check.js';");
const manifest = (more) => JSON.stringify({ name: 'checks', dependencies: { argname: '*' }, ...more });
const COMPILED_HELPER = `Object.defineProperty(exports, "__esModule", { value: true });
exports.check = check;
const argname_1 = require("argname");
function check(_value) { return (0, argname_1.argname)(0); }`;

describe('finding helpers', () => {
  test.each([
    ['require', { 'main.js': using("const { check } = require('./old.cjs');"), 'old.cjs': COMPILED_HELPER }],
    [
      'module.exports',
      {
        'main.js': using("import check from './old.cjs';"),
        'old.cjs': "module.exports = (_value) => require('argname').argname(0);",
      },
    ],
    [
      'a path alias',
      {
        'main.ts': using("import { check } from '@/check';"),
        'tsconfig.json': '{ "compilerOptions": { "paths": { "@/*": ["./*"] } } }',
      },
    ],
    [
      'a subpath import',
      {
        'main.js': using("import { check } from '#check';"),
        'package.json': '{ "imports": { "#check": "./check.js" } }',
      },
    ],
    ['a dynamic import', { 'main.js': using("const { check } = await import('./check.js');") }],
    [
      'a namespace in a barrel',
      {
        'main.js': using("import { all } from './barrel.js';", 'all.check(order.total)'),
        'barrel.js': "export * as all from './check.js';",
      },
    ],
    [
      'a barrel of the library',
      {
        'main.js': using("import { ask } from './barrel.js';\nconst check = (_value) => ask(0);"),
        'barrel.js': "export { argname as ask } from 'argname';",
      },
    ],
    [
      'a factory',
      {
        'main.js': using("import { make } from './make.js';\nconst check = make();"),
        'make.js': "import { argname } from 'argname';\nexport const make = () => (_value) => argname(0);",
      },
    ],
    [
      'imports in a circle',
      {
        'main.js': using("import { check } from './a.js';"),
        'a.js': "export * from './b.js';",
        'b.js': "export * from './a.js';\nexport * from './check.js';",
      },
    ],
    [
      'a package',
      {
        'main.js': using("import { check } from 'checks';"),
        'node_modules/checks/package.json': manifest(),
        'node_modules/checks/index.js': COMPILED_HELPER,
      },
    ],
    [
      'a method whose class is imported as a type',
      {
        'main.ts': "import { Log } from './log';\nimport { pay } from './pay';\npay(new Log());",
        'log.ts':
          "import { argname } from 'argname';\nexport class Log { debug(_value: unknown) { return argname(0); } }",
        'pay.ts': `import type { Log } from './log';\n${ORDER}\nexport function pay(log: Log) { console.log(log.debug(order.total)); }`,
      },
    ],
    [
      'a helper that is handed the function to ask about',
      {
        'main.js': using(
          "import { argname } from 'argname';\nconst fail = (of) => [0].map(() => argname(0, { of }))[0];\nconst label = (of) => argname(0, { of }) ?? fail(of);\nfunction check(_value) { return label(check); }",
        ),
      },
    ],
  ])('%s', async (_name, files) => {
    expect(await printed(files)).toBe('order.total');
  });

  const hidden = {
    'main.js':
      "import { callsite } from 'argname';\nimport './user.js';\nglobalThis[['ver', 'ify'].join('')] = (_value) => { const site = callsite(); return site.ok ? site.text : `${site.reason}: ${site.message}`; };\nglobalThis.go();",
    'user.js': `export {};\n${ORDER}\nglobalThis.go = () => console.log(verify(order.total));`,
  };

  test('a call that cannot be found says how to mark it', async () => {
    expect(await printed(hidden)).toMatch(/^no-caller: .*"calls"/);
    expect(await printed(hidden, { calls: ['verify'] })).toBe('verify(order.total)');
  });

  test.each([
    [{ exclude: 'main.js' }, 'undefined'],
    [{ exclude: [/main/g] }, 'undefined'],
    [{ include: '*.js' }, 'order.total'],
    [{ include: [] }, 'order.total'],
    [{ include: '!main.js' }, 'undefined'],
    [{ exclude: ['*.js', '!main.js', '!check.js'] }, 'order.total'],
    [{ include: ['**/check.js'] }, 'undefined'],
  ])('%o', async (options, expected) => {
    expect(await printed({ 'main.js': MAIN }, options)).toBe(expected);
  });

  test('a compiled package is described through its map', async () => {
    const source = `import { named } from 'argname';\n\nconst limit = 3;\nexport const go = () => named(limit as number);`;
    const dir = project({ 'main.ts': source });
    const { code } = await bundle(dir, null, { external: ['argname'], sourcemap: 'inline' });
    const files = { 'node_modules/checks/package.json': manifest(), 'node_modules/checks/index.js': code };
    expect(await printed({ ...files, 'main.js': "import { go } from 'checks';\nconsole.log(go());" })).toBe(
      "{ 'limit as number': 3 }",
    );
  });
});

describe('what is written', () => {
  test('is the same in any folder, and has no parser, also for require', async () => {
    const files = { 'main.js': using("const { check } = require('./old.cjs');"), 'old.cjs': COMPILED_HELPER };
    const [first, second] = [await bundle(project(files)), await bundle(project(files))];
    expect(first.code).toBe(second.code);
    expect(first.code).not.toMatch(/ecmaVersion|\/tmp|argname-/);
  });

  test('has the parser if parameters is imported', async () => {
    const main =
      "import { argname, callWith, parameters } from 'argname';\nconst f = ({ size = 1 }, ...more) => argname(0) ?? size;\nconsole.log(parameters(f)[0].keys, callWith(f, { size: 2 }));";
    expect(await printed({ 'main.js': main })).toBe("[ 'size' ] 2");
  });

  test('keeps a shebang, directives and a pragma ahead of its import', async () => {
    const head = "#!/usr/bin/env node\n'use client'\n/** @jsx h */\n";
    const code = await transform(`${head}import { assert } from 'argname';\nassert(<b />);`, {}, 'page.jsx');
    expect(code.startsWith(`${head}import{`)).toBe(true);
  });

  test('keeps text as text', async () => {
    const text = "['\\'', \"</script>\", `${1}\u2028`, '__DEV__ process.env.X $&']";
    const main = `import { check } from './check.js';\nconsole.log(JSON.stringify(check(${text})));`;
    const [record] = /'argname@1\{"text.*?\}'/.exec(
      await transform(main.replace('./check.js', 'argname').replaceAll('check', 'named'), {}, 'a.mjs'),
    );
    expect(record).not.toMatch(/<\/script|\u2028|process\.env|__DEV/);
    expect(JSON.parse(await printed({ 'main.js': main }))).toBe(text);
  });

  test('gives the lines and columns of a file with CRLF and a byte order mark', async () => {
    const main =
      "\ufeffimport { callsite } from 'argname';\r\nconst at = () => callsite().args[1];\r\nconsole.log(JSON.stringify(at(1,\r\n  2 +\r\n 3)));";
    expect(JSON.parse(await printed({ 'main.js': main }))).toMatchObject({ text: '2 +\n 3', line: 4, column: 3 });
  });

  test('has a map that keeps the places of a stack trace', async () => {
    const main = `import { argname } from 'argname';
      const box = { fail(_value) { argname(0); throw new Error(); } }, fail = (_value) => argname(0) && box
        ?.fail(1);
      try { fail(box); } catch (error) { console.log(error.stack.match(/main\\.js:\\d+:\\d+/g).join()); }`;
    const dir = project({ 'main.js': main, 'package.json': '{ "type": "module" }' });
    const { code } = await bundle(dir, {}, { sourcemap: 'inline', minify: false });
    expect(runIn(dir, code, 'out.mjs', ['--enable-source-maps'])).toBe(node(['main.js'], dir).stdout.trim());
    expect(
      new SourceMap(JSON.parse(Buffer.from(code.split('base64,').at(-1), 'base64'))).payload.sourcesContent,
    ).toContain(main);
  });

  test('leaves a function that is sent elsewhere as text', async () => {
    const code = "const { dbg } = require('argname');\npage.evaluate(() => dbg(1));";
    expect(await transform(code)).toContain('page.evaluate(() => dbg(1))');
  });

  test('is silent while labels are off', async () => {
    const main = using(
      "import { configure } from 'argname';\nimport { check } from './check.js';\nconfigure({ enabled: false });",
    );
    expect(await printed({ 'main.js': main })).toBe('undefined');
  });
});

describe('nameof', () => {
  test('becomes its result, and its argument is still evaluated', async () => {
    const main =
      "import { nameof } from 'argname';\nconst order = { get total() { console.log('read'); } }\nnameof(order.total)\nconsole.log(nameof.split(\n  (o) => o.a.b,\n));";
    const dir = project({ 'main.js': main });
    const { code } = await bundle(dir);
    expect([runIn(dir, code), code.includes('argname')]).toEqual(["read\n[ 'a', 'b' ]", false]);
  });

  test('in the arguments of decorators', async () => {
    const main = `import { nameof } from 'argname';
      const note = (name: string) => (..._all: unknown[]) => console.log(name), table = 1;
      @note(nameof(table)) class Order { @note(nameof<Order>((o) => o.total)) total = 1; pay(@note(nameof<Order>()) _to: 1) {} }`;
    const files = { 'main.ts': main, 'tsconfig.json': '{ "compilerOptions": { "experimentalDecorators": true } }' };
    expect(await printed(files)).toBe('total\nOrder\ntable');
  });

  test('of a member in a minified package', async () => {
    const index = 'import{nameof as e}from"argname";const t={total:!0};export const go=()=>e(t.total);';
    const files = { 'node_modules/checks/package.json': manifest(), 'node_modules/checks/index.js': index };
    expect(await printed({ ...files, 'main.js': "import { go } from 'checks';\nconsole.log(go());" })).toBe('total');
  });

  test('interpolates inside a selector, which is misuse without the plugin', async () => {
    const main =
      "import { nameof } from 'argname';\nfor (const i of [1, 2]) console.log(nameof.full((o) => o.lines[nameof.interpolate(i)].sku));";
    expect(await printed({ 'main.js': main })).toBe('lines[1].sku\nlines[2].sku');
    expect(node(['main.mjs'], project({ 'main.mjs': main })).stderr).toMatch(/in a selector.*plugin/);
  });

  test.each(['nameof(1 + 1)', 'nameof.full(Math.PI, 2)', 'nameof.full((o) => o.a[nameof.interpolate(o.b)])'])(
    '%s fails the build',
    async (call) => {
      const dir = project({ 'main.js': `import { nameof } from 'argname';\n\n${call};` });
      await expect(bundle(dir)).rejects.toThrow('main.js:3:1: nameof');
    },
  );
});

describe('bad input', () => {
  test.each([
    [null, 'takes an object'],
    [{ value: true }, 'no option "value"'],
    [{ values: 'yes' }, '"values" must be true or false'],
    [{ calls: 'check' }, '"calls" must be an array'],
    [{ calls: ['log.debug'] }, 'the last name of each callee'],
    [{ strip: ['required'] }, `"strip" takes 'dbg' and 'assert'`],
    [{ explain: 'node:assert' }, '"explain" must be an array'],
    [{ include: [1] }, '"include" takes globs'],
  ])('the options %j', (options, message) => {
    expect(() => vite(options)).toThrow(message);
    expect(() => withArgname({}, options)).toThrow(message);
  });

  test('a file that cannot be parsed is left as it is, with one warning', async () => {
    const odd = "import { check } from './check.js';\nconst one = (value) => value;\nexport default @one class {};\n";
    const dir = project({ 'main.js': `import './odd.cjs';\n${MAIN}`, 'odd.cjs': odd });
    const { warnings } = await bundle(dir, {}, { target: 'es2022' });
    expect(warnings.map(({ text }) => text)).toEqual([expect.stringMatching(/^argname cannot read odd\.cjs:3 /)]);
  });
});
