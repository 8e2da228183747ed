// Stubs, exhausted resources and changed prototypes cost the labels that are asked for meanwhile, and nothing else.
import { buildSync } from 'esbuild';
import { expect, test } from 'vitest';
import { run } from '../support/app.js';
import { compile, HEAD, runProgram } from '../support/programs.js';

test('dbg keeps no memory for the lines of one tick', () => {
  const body = `const { dbg } = require('argname'), used = () => (gc(), process.memoryUsage().heapUsed);
    dbg(user);
    const before = used();
    for (let index = 0; index < 10_000; index++) dbg(index);
    console.log('<' + (used() - before < 10e6) + '>');`;
  expect(runProgram(body, { args: ['--expose-gc', 'main.cjs'] }).texts).toEqual(['true']);
});

test.each([
  ['the engine', 'show(user)', 'user'],
  ['the analysis of scopes', '((value) => followed(value))(user)', 'user'],
  ['the parser of signatures', "console.log('<' + parameters((width) => 0)[0].name + '>')", 'width'],
])('a stub of fs is neither run nor called when %s loads', (_name, call, text) => {
  const body = `const { argname, parameters } = require('argname'), { readFileSync } = fs;
    function followed(_value) { console.log('<' + argname(0, { follow: true }) + '>'); }
    let calls = 0;
    const stub = (fs.readFileSync = () => (calls++, 'console.log("<the stub ran>")'));
    ${call};
    const isKept = fs.readFileSync === stub;
    fs.readFileSync = readFileSync;
    const scopes = require('module').createRequire(require.resolve('argname'))('eslint-scope');
    console.log('<' + [isKept, calls, typeof scopes.analyze] + '>');`;
  expect(runProgram(body).texts).toEqual([text, 'true,0,function']);
});

test('a site that is first asked about with no free file handle has its original afterwards', () => {
  const { script, map } = compile('exports.run = (show: Function, invoice: number) => { show(invoice as number); };');
  const main = `${HEAD} const { run } = require('./part.cjs'), held = [];
    show(user);
    try { for (;;) held.push(fs.openSync(__filename)); } catch {}
    run(show, 1);
    held.forEach((file) => fs.closeSync(file));
    run(show, 1);`;
  const files = { 'main.cjs': '', 'limited.cjs': main, 'part.cjs': script, 'main.cjs.map': JSON.stringify(map) };
  const { output } = run('sh', ['-c', `ulimit -n 200; exec "${process.execPath}" limited.cjs`], runProgram(files).dir);
  expect(output).toBe('<user>\n<->\n<invoice as number>\n');
});

test('a bound function gets no label while the file that binds it cannot be opened, or afterwards', () => {
  const main = `const fs = require('fs'), plain = require('./show.cjs'), { show } = require('./bound.cjs');
    const user = 1, held = [], ask = () => { show(user); };
    plain.show(user);
    try { for (;;) held.push(fs.openSync(__filename)); } catch {}
    ask();
    held.forEach((file) => fs.closeSync(file));
    ask();
    plain.show(held);`;
  const { dir } = runProgram({
    'main.cjs': '',
    'limited.cjs': main,
    'show.cjs': `const { argname } = require('argname');
      exports.show = function show(_first) { console.log('<' + (argname(0) ?? '-') + '>'); };`,
    'bound.cjs': "exports.show = require('./show.cjs').show.bind(null, 'warn');",
  });
  const { output } = run('sh', ['-c', `ulimit -n 200; exec "${process.execPath}" limited.cjs`], dir);
  expect(output).toBe('<user>\n<->\n<->\n<held>\n');
});

test.each(['', 'label(other);'])(
  'a site that is first asked about on a full stack has its label afterwards %s',
  (start) => {
    const body = `function label(_value) { const text = require('argname').argname(0); return text; }
    const ask = () => [label(user + 1)][0], seen = new Set();
    ${start}
    let left = 3000;
    (function sink() { try { sink(); } catch {} if (left-- > 0) try { seen.add(ask()); } catch {} })();
    seen.delete(undefined), seen.delete('user + 1');
    console.log('<' + [seen.size, ask()] + '>');`;
    expect(runProgram(body).texts).toEqual(['0,user + 1']);
  },
);

test('a start-up snapshot can be built after a label, and dbg works after a start from it', () => {
  const main = `const { argname, dbg } = require('argname'), order = { total: 1 };
    function label(_value) { const text = argname(0); return text; }
    label(order.total);
    require('v8').startupSnapshot.setDeserializeMainFunction(() => { dbg(order.total); console.log(label(order)); });`;
  const { dir } = runProgram({ 'main.cjs': '', 'app.cjs': main });
  buildSync({
    absWorkingDir: dir,
    entryPoints: ['app.cjs'],
    outfile: 'out.cjs',
    bundle: true,
    platform: 'node',
    sourcemap: true,
  });
  const start = (...args) => run(process.execPath, ['--no-warnings', '--snapshot-blob', 'app.blob', ...args], dir);
  expect(start('--build-snapshot', 'out.cjs')).toMatchObject({ ok: true });
  expect(start()).toMatchObject({ ok: true, stdout: 'order\n', stderr: expect.stringContaining('order.total = 1') });
});

test('a helper on Object.prototype is called only by the program', () => {
  const main = `let calls = 0;
    Object.prototype.describe = function (_value) { calls++; console.log('<' + require('argname').argname(0) + '>'); };
    require('argname/runtime');
    ${HEAD} show(user); other.describe(user + 1); console.log('<' + calls + '>');`;
  expect(runProgram({ 'main.cjs': main }).texts).toEqual(['user', 'user + 1', '1']);
});

test('an option on Object.prototype gives no label, and no error', () => {
  const body = `for (const [key, value] of [['of', function () {}], ['depth', 'x']]) {
      Object.prototype[key] = value;
      show(key);
      delete Object.prototype[key];
    }
    show(user);`;
  expect(runProgram(body).texts).toEqual(['-', '-', 'user']);
});

test('with redact, a string is hidden while its text is out of reach', () => {
  const body = `const { configure, dbg } = require('argname'), password = 'hunter2';
    configure({ redact: ['password'] });
    require('module')._load = () => { throw new Error('mocked'); };
    console.log('<' + dbg.format(password, { user }) + '>');`;
  expect(runProgram(body).texts).toEqual(['[redacted], { user: 1 }']);
});

test('a stack that overflows inside a question gives a RangeError that the program knows', () => {
  const body = `const { argname } = require('argname');
    const ask = (_value) => argname(0), errors = [];
    // Each level asks as the overflow passes it, so one of them has room for all but the capture.
    function down() { try { down(); } catch (error) { errors.push(error); ask(user); } }
    ask(user);
    for (let padding = 0; padding < 16; padding++) Reflect.apply(down, null, Array(padding));
    if (!errors.every((error) => error instanceof RangeError)) show(other);
    show(user);`;
  expect(runProgram(body).texts).toEqual(['user']);
});
