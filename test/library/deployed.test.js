// The builds that people deploy give what was written, or nothing. test/hosts has the same for other toolchains.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { buildSync } from 'esbuild';
import ts from 'typescript';
import { describe, expect, test } from 'vitest';
import { root, write } from '../support/app.js';
import { printed } from '../support/plugin.js';
import { HEAD, runProgram } from '../support/programs.js';

const ASK = `const { argname, callsite, named, nameof } = require('argname');
const tell = (ask) => { try { console.log('<' + (ask() ?? '-') + '>'); } catch (error) { console.log('<' + error.code + '>'); } };`;
const ENSURE = `import { argname } from 'argname';
export function filled(value) { console.log('<' + (argname(0, { follow: 'file' }) ?? '-') + '>'); }
export function short(name) { filled(name); }
export function notBlank(text) { filled(text.trim()); }
export function each(list) { for (const entry of list) filled(entry); }
export function sized(options = {}) { filled(options.width); }\n`;

/** What tsc makes of main.ts, with a map that has no sources. */
function compiled(source, options) {
  const compilerOptions = { module: 'commonjs', target: 'es2022', sourceMap: true, ...options };
  const { outputText, sourceMapText } = ts.transpileModule(source, { fileName: 'main.ts', compilerOptions });
  return { 'package.json': '{}', 'main.js': outputText, 'main.js.map': sourceMapText ?? '' };
}

const bundleIn = (dir, options) =>
  buildSync({
    absWorkingDir: dir,
    entryPoints: ['main.js'],
    outfile: 'out.cjs',
    bundle: true,
    platform: 'node',
    ...options,
  });

describe('tsc, with no source beside its output', () => {
  const textsOf = (body, options) => {
    const files = compiled(`import { show } from './show.cjs';\n${ASK}\n${body}`, options);
    return runProgram({ ...files, 'config.js': 'exports.settings = { port: 1 };' }, { args: ['main.js'] }).texts;
  };
  const IMPORTS = `import { settings } from './config';\nshow(settings.port);\ntell(() => Object.keys(named(settings))[0]);`;

  test('the map gives an import its name back', () => {
    expect(textsOf(IMPORTS)).toEqual(['settings.port', 'settings']);
  });

  test('with no map, an import has no name, and a member keeps its own', () => {
    const body = `${IMPORTS}\ntell(() => nameof(settings.port));`;
    expect(textsOf(body, { sourceMap: false })).toEqual(['-', 'no-source', 'port']);
  });

  test('an import under another name has none, even if both names are equally long', () => {
    const body = `import { settings as cfg, settings as defaults } from './config';\nconst settings = 1;\nshow(cfg);\nshow(defaults);`;
    expect(textsOf(body)).toEqual(['-', '-']);
  });

  test('what the compiler has put in the place of a value has no label', () => {
    const body = `namespace Shop { export const tax = 1; show(tax); }\nshow({ ...process });`;
    expect(textsOf(body, { target: 'es2016' })).toEqual(['-', '-']);
  });

  test('callsite does not give the name that a default import has there', () => {
    const source = `import site from './site';\nsite(process.pid);`;
    const site = `const { site } = require('./show.cjs');\nmodule.exports = site;`;
    const { sites } = runProgram(
      { ...compiled(source, { esModuleInterop: true }), 'site.js': site },
      { args: ['main.js'] },
    );
    expect(sites).toMatchObject([
      { ok: false, reason: 'no-source', message: expect.stringContaining('inlineSources') },
    ]);
  });
});

test("a person's names may be spelled as a tool's are, and a person's comments as its headings", () => {
  const body = `
// lib/first.js
const config = 1, config2 = 2, config_1 = { settings: 3 }, _this = 4, total$1 = 5;

// lib/second.js
exports.limit = 6;
show(config2); show(config_1.settings); show(_this); show(total$1); show(exports.limit); show(config);`;
  expect(runProgram(body).texts).toEqual([
    'config2',
    'config_1.settings',
    '_this',
    'total$1',
    'exports.limit',
    'config',
  ]);
});

test('a parameter that was destructured in ES5 is no misuse, though the file shows no tool', () => {
  const body = `function resize(_a) { var size = _a.size; console.log(require('argname').argname('size')); }\nresize({});`;
  expect(runProgram(body).stdout).toBe('undefined\n');
});

describe("follow: 'file'", () => {
  const main = `import { each, notBlank, short, sized } from './ensure.js';
const form = { name: process.title, tags: [1], box: {} };
notBlank(form.name); each(form.tags); sized(form.box); short(form.name);
function serve(request) { short(request.ip); }
[{ args: [{ ip: 1 }] }].forEach(({ args }) => serve(args[0]));`;
  const files = { 'package.json': '{ "type": "module" }', 'ensure.js': ENSURE, 'main.js': main };
  const WANTED = ['-', '-', '-', 'form.name', 'request.ip'];

  test("gives none of a guard's own variables", () => {
    expect(runProgram(files, { args: ['main.js'] }).texts).toEqual(WANTED);
  });

  test('nor with the plugin', async () => {
    expect((await printed(files)).split('\n')).toEqual(WANTED.map((text) => `<${text}>`));
  });

  test('finds the edge of the file in a bundle with no map', () => {
    expect(runProgram(files, { args: ['out.cjs'], prepare: bundleIn }).texts).toEqual(WANTED);
  });

  test('with the plugin, gives no element of the list that a logger passes on', async () => {
    const log = `import { argname } from 'argname';
class Sink { info(value) { console.log(argname(0, { follow: 'file' })); } }
export class Log { logger = new Sink(); write(level, ...values) { this.logger[level](values[0]?.valueOf()); this.logger[level](...values); } }`;
    const user = "import { Log } from './log.js';\nnew Log().write('info', process.pid);";
    expect(await printed({ 'log.js': log, 'main.js': user })).toMatch(/^undefined\n(undefined|process\.pid)$/);
  });
});

test('the map of the next build is not used for a bundle that still runs', () => {
  const source = (name) =>
    `import { show } from './show.cjs';\nexport function pay(price, refund) {\n  show(${name});\n  return price - refund;\n}\n`;
  const main = `const { pay } = require('./out.cjs'), fs = require('fs');
for (const name of ['out.cjs', 'out.cjs.map']) fs.copyFileSync('next/' + name, name);\npay(100, 7);`;
  function prepare(dir) {
    for (const [name, outfile] of Object.entries({ price: 'out.cjs', refund: 'next/out.cjs' })) {
      write(dir, { 'main.js': source(name) });
      bundleIn(dir, { outfile, external: ['./show.cjs'], minify: true, sourcemap: true });
    }
  }
  expect(runProgram({ 'main.cjs': main }, { prepare }).texts).toEqual(['-']);
});

test.skipIf(process.platform === 'win32')('a comment in a template that names a pipe holds nothing up', () => {
  const support = JSON.stringify(path.join(root, 'node_modules/source-map-support'));
  const main = `require(${support}).install();\n${HEAD}\nshow(user);\nconst footer = \`\n//# sourceMappingURL=pipe.map\n\`;`;
  const prepare = (dir) => execFileSync('mkfifo', [path.join(dir, 'pipe.map')]);
  expect(runProgram({ 'main.cjs': main }, { prepare, timeout: 20_000 }).texts).toEqual(['user']);
});

test('a const enum whose comment was removed has its text, unless the source has been written since', () => {
  const source = 'declare const show: (value: unknown) => void;\nconst enum Tier { Gold, Iron }\nshow(Tier.Gold);\n';
  const main = "globalThis.show = require('./show.cjs').show;\nrequire('./tier.js');";
  function textsAfter(edit) {
    function prepare(dir) {
      const options = { removeComments: true, sourceMap: true, target: ts.ScriptTarget.ES2022, noLib: true, types: [] };
      ts.createProgram([path.join(dir, 'tier.ts')], options).emit();
      edit(path.join(dir, 'tier.ts'));
    }
    return runProgram({ 'package.json': '{}', 'tier.ts': source, 'main.cjs': main }, { prepare }).texts;
  }
  function editLater(file) {
    fs.writeFileSync(file, source.replace('Tier.Gold', 'Tier.Iron'));
    fs.utimesSync(file, new Date(), new Date(Date.now() + 60_000));
  }
  expect([textsAfter(() => {}), textsAfter(editLater)]).toEqual([['Tier.Gold'], ['-']]);
});
