import vm from 'node:vm';
import { buildSync } from 'esbuild';
import { expect, test } from 'vitest';
import { root } from '../support/app.js';
import { HEAD, runProgram } from '../support/programs.js';

test('no global is changed', () => {
  const main = `const look = () => [Error.prepareStackTrace, Error.stackTraceLimit, Reflect.ownKeys(Error).length, Reflect.ownKeys(globalThis).length, process.emit];
    const before = look(), { show } = require('./show.cjs');
    show(before); eval('show(look)');
    require('assert').deepStrictEqual(look(), before);`;
  expect(runProgram({ 'main.cjs': main }).texts).toEqual(['before', 'look']);
});

test.each([
  ['no limit and a formatter', "Error.stackTraceLimit = 0; Error.prepareStackTrace = () => 'mine';"],
  ['no formatter', 'delete Error.prepareStackTrace; delete Error.stackTraceLimit;'],
  ['frozen', 'Object.freeze(Error);'],
  [
    'a formatter that cannot be replaced',
    "Object.defineProperty(Error, 'prepareStackTrace', { get: () => () => [], set() {} });",
  ],
  ['a capture that throws', 'Error.captureStackTrace = () => { throw 1; };'],
])('an Error with %s works, and stays as it was', (_name, change) => {
  const look = 'Object.getOwnPropertyDescriptors(Error)';
  const body = `${change} const before = ${look}; show(user); show(user); require('assert').deepStrictEqual(${look}, before);`;
  expect(runProgram(body).texts).toEqual(['user', 'user']);
});

test('a capture that does nothing is not answered with the frames of the one before', () => {
  const body = 'show(user); Error.captureStackTrace = () => {}; show(other);';
  expect(runProgram(body).texts).toEqual(['user', 'other']);
});

test('the receiver of a call is not kept alive', () => {
  const body = `const held = new WeakRef({ show }); held.deref().show(user);
    setTimeout(() => { gc(); console.log('<' + typeof held.deref() + '>'); });`;
  expect(runProgram(body, { args: ['--expose-gc', 'main.cjs'] }).texts).toEqual(['user', 'undefined']);
});

test('asking from inside a stack formatter gives no answer', () => {
  expect(runProgram('Error.prepareStackTrace = () => site(user); new Error().stack;').sites).toMatchObject([
    { reason: 'unsupported' },
  ]);
});

test('a debugger statement does not stop the program once the inspector is open', () => {
  expect(runProgram("eval('show(user)'); debugger; show(other);")).toMatchObject({
    texts: ['user', 'other'],
    stderr: '',
  });
});

test.each([
  ['a file that is what runs', 'show(user);', false],
  ['eval', "eval('show(user)');", true],
  ['eval, once switched off', "require('argname').configure({ inspector: false }); eval('show(user)');", false],
])('the inspector and %s', (_name, body, isOpened) => {
  const { stdout } = runProgram(`${body} console.log(process.moduleLoadList.includes('NativeModule inspector'));`);
  expect(stdout.trim().split('\n').at(-1)).toBe(String(isOpened));
});

test('importing loads no parser', () => {
  const { stdout } = runProgram(
    "console.log(Object.keys(require.cache).map((file) => require('path').basename(file)).join())",
  );
  expect(stdout.trim()).toBe('main.cjs,show.cjs,index.cjs');
});

test('a label gives no answer while the engine cannot be loaded, and one afterwards', () => {
  const body = `const Module = require('module'), load = Module._load;
    Module._load = () => { throw new Error('mocked'); };
    show(user);
    Module._load = load;
    show(other);`;
  expect(runProgram(body).texts).toEqual(['-', 'other']);
});

test('memory stays bounded as scripts come and go', { tags: ['slow'] }, () => {
  const body = `for (let i = 0; i < 200; i++) {
      fs.writeFileSync('part.cjs', ${JSON.stringify(HEAD)} + 'show(' + i + '); //' + 'x'.repeat(1e6));
      require('./part.cjs');
      delete require.cache[require.resolve('./part.cjs')];
      module.children.length = 0;
    }`;
  const { texts } = runProgram(body, { args: ['--max-old-space-size=120', '--no-compilation-cache', 'main.cjs'] });
  expect(texts).toEqual(Array.from({ length: 200 }, (_, index) => String(index)));
});

test('a script that the cache has dropped is read again', { tags: ['slow'] }, () => {
  const body = `const { argname } = require('argname'), parts = [];
    function label(_value) { return [argname(0)][0]; }
    for (let i = 0; i < 60; i++) {
      fs.writeFileSync('part' + i + '.cjs', 'module.exports = (label, order) => [label(order.f' + i + ')][0]; //' + 'x'.repeat(1e6));
      parts.push(require('./part' + i + '.cjs'));
    }
    const round = () => parts.map((part) => part(label, {})).join();
    const first = round();
    console.log('<' + [first.split(',')[59], round() === first] + '>');`;
  expect(runProgram(body).texts).toEqual(['order.f59,true']);
});

test('follow goes through thousands of wrappers', () => {
  const body = `function origin(..._values) { return require('argname').argnames({ follow: true }); }
    function pass(n, ...rest) { return n ? pass(n - 1, ...rest) : origin(...rest); }
    console.log('<' + pass(3000, user, other) + '>');`;
  expect(runProgram(body).texts).toEqual(['user,other']);
});

test('an engine without structured frames answers "unsupported"', () => {
  const options = { bundle: true, write: false, platform: 'browser', globalName: 'library' };
  const [{ text }] = buildSync({
    stdin: { contents: "export * from 'argname'", resolveDir: root },
    ...options,
  }).outputFiles;
  const lines = [];
  const program = `delete Error.captureStackTrace;
    ${text}
    library.dbg({ a: [1] });
    (function ask() { return [library.callsite().reason, library.argname(0), Reflect.ownKeys(Error).includes('prepareStackTrace')]; })(1)`;
  const result = vm.runInNewContext(program, { console: { log: (_format, line) => lines.push(line) } });
  expect([...result, ...lines]).toEqual(['unsupported', undefined, false, '{ a: [ 1 ] }']);
});

test('a vm timeout in the middle of a capture leaves Error as it was', () => {
  const body = `function label(_value) { return [require('argname').argname(0)]; }
    label(user);
    const before = Object.getOwnPropertyDescriptors(Error), work = () => { for (;;) label(user); };
    for (let i = 0; i < 10; i++) try { require('vm').runInNewContext('work()', { work }, { timeout: 50 }); } catch {}
    require('assert').deepStrictEqual(Object.getOwnPropertyDescriptors(Error), before);
    show(user);`;
  expect(runProgram(body).texts).toEqual(['user']);
});

test.each([
  ['Node', ''],
  ['a browser', 'process.getBuiltinModule = undefined;'],
])('in %s, the setter of a formatter is not run', (_name, setUp) => {
  const body = `let sets = 0;
    Object.defineProperty(Error, 'prepareStackTrace', { configurable: true, get: () => () => 'mine', set() { sets++; } });
    ${setUp} show(user); console.log(sets, new Error().stack);`;
  expect(runProgram(body).stdout).toMatch(/\n0 mine\n$/);
});

test('a worker that passes its heap limit after a question does not end the process', () => {
  const part = `${HEAD} eval('show(user)'); const kept = []; for (;;) kept.push(new Array(16384).fill(0.5));`;
  const main = `new (require('worker_threads').Worker)('./part.cjs', { resourceLimits: { maxOldGenerationSizeMb: 40 } })
    .on('error', (error) => console.log(error.code));`;
  expect(runProgram({ 'main.cjs': main, 'part.cjs': part }).stdout).toContain('ERR_WORKER_OUT_OF_MEMORY');
});

test('the debugger is on once for each new script, and not for long', () => {
  const body = `const { prototype } = require('inspector').Session, counts = { connect: 0, disconnect: 0 };
    for (const key in counts) { const real = prototype[key]; prototype[key] = function () { counts[key]++; return real.call(this); }; }
    eval('for (let i = 0; i < 3; i++) { show(user); show(other); }');
    console.log(JSON.stringify(counts));
    for (let i = 0; i < 40; i++) eval('show(' + i + ')');
    setTimeout(() => console.log(JSON.stringify(counts)));`;
  expect(runProgram(body).stdout.match(/\{.*\}/g)).toEqual([
    '{"connect":1,"disconnect":1}',
    '{"connect":9,"disconnect":9}',
  ]);
});

test("in Next's edge runtime, dbg keeps its value and the reason is true", () => {
  const [{ text }] = buildSync({
    stdin: { contents: "export * from 'argname'", resolveDir: root },
    bundle: true,
    write: false,
    globalName: 'library',
  }).outputFiles;
  const lines = [];
  const refuse = () => {
    throw new Error('A Node.js API is used');
  };
  const globals = {
    EdgeRuntime: 'edge',
    process: { getBuiltinModule: refuse, cwd: refuse },
    TextEncoder,
    console: { log: (_format, line) => lines.push(line) },
  };
  const reason = vm.runInNewContext(
    `${text}; library.dbg([1]); (function ask() { return library.callsite().reason; })()`,
    globals,
  );
  expect([reason, ...lines]).toEqual(['no-source', '[ 1 ]']);
});

test('a bundle for no platform in particular builds', () => {
  const options = { bundle: true, write: false, platform: 'neutral', mainFields: ['module', 'main'] };
  expect(buildSync({ stdin: { contents: "export * from 'argname'", resolveDir: root }, ...options }).warnings).toEqual(
    [],
  );
});

test('a line of dbg and a failure capture the stack once each', () => {
  const body = `const vm = require('vm'), real = vm.runInContext;
    let captures = 0;
    vm.runInContext = (...all) => {
      const realm = real(...all), capture = realm.Error?.captureStackTrace;
      if (!capture) return realm;
      realm.Error.captureStackTrace = new Proxy(capture, { apply: (_, self, [holder, below]) => (captures++, capture(holder, below)) });
      return realm;
    };
    const { assert, dbg } = require('argname');
    for (const round of [1, 2]) {
      captures = 0;
      const line = dbg.format(user, other);
      try { assert(user > other); } catch (error) { if (round === 2) console.log(captures, line.slice(-9), error.message, error.code); }
    }`;
  expect(runProgram(body).stdout).toBe('2 other = 2 Assertion failed: user > other ERR_ASSERTION\n');
});
