import { runInNewContext } from 'node:vm';
import { assert, configure, createDbg, dbg, required } from 'argname';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { inspectPlainly } from '../../src/library/printing/inspect-plainly';
import { runProgram } from '../support/programs.js';

const user = { name: 'Ada', age: 12, email: null };
const { format } = createDbg({ location: false });

function thrownBy(body) {
  try {
    body();
  } catch (error) {
    return error;
  }
}

afterEach(() => {
  configure({ enabled: true });
  vi.restoreAllMocks();
});

describe('dbg', () => {
  const program = "const { dbg } = require('argname');\nfunction go() { dbg(user, '%s %d'); dbg(); }\ngo();";

  test('writes to standard error, with a relative place', () => {
    expect(runProgram(program)).toMatchObject({
      stdout: '',
      stderr: "[main.cjs:3:17] user = 1, '%s %d'\n[main.cjs:3:37] in go()\n",
    });
  });

  test.each([
    [{ FORCE_COLOR: '1' }, false, true],
    [{ TERM: 'xterm' }, true, true],
    [{ TERM: 'xterm', NO_COLOR: '1' }, true, false],
    [{ TERM: 'xterm', FORCE_COLOR: '0' }, true, false],
    [{ TERM: 'dumb' }, true, false],
    [{ TERM: 'xterm', NODE_DISABLE_COLORS: '1' }, true, false],
    [{ FORCE_COLOR: '' }, false, true],
    [{ FORCE_COLOR: '3' }, false, true],
    [{ TERM: 'xterm', FORCE_COLOR: 'no' }, true, false],
  ])('with %o, terminal %s: colour %s', (env, isTerminal, isColored) => {
    expect(runProgram(`process.stderr.isTTY = ${isTerminal}; ${program}`, { env }).stderr.includes('\x1b[')).toBe(
      isColored,
    );
  });

  test('lines up an expression and a value of several lines', () => {
    const { format: tall } = createDbg({ location: false, inspect: (value) => JSON.stringify(value, null, 1) });
    // prettier-ignore
    const line = tall(Array.of(
      user.age,
    ), user.age +
          1);
    expect(line).toBe('Array.of(\n  user.age,\n) = [\n     12\n    ]\nuser.age +\n  1 = 13');
  });

  test('starts a value of several lines below a long label', () => {
    const plain = createDbg({ location: false, inspect: String });
    expect(plain.format([user.name, user.age, user.age + 1].join('\n'))).toBe(
      "[user.name, user.age, user.age + 1].join('\\n') =\n  Ada\n  12\n  13",
    );
  });

  test('labels nothing that is all literals', () => {
    expect(format([1, -2], { a: null }, undefined, [user.age], { ...{} })).toBe(
      '[ 1, -2 ], { a: null }, undefined, [user.age] = [ 12 ], { ...{} } = {}',
    );
  });

  test('escapes control characters in labels and values', () => {
    const line = new Function('format', 'return format("\x1b[2J\x07".length, Symbol("\x1b[31m\x9b"))')(format);
    expect(line).toBe('"\\u001b[2J\\u0007".length = 5, Symbol("\\u001b[31m\\u009b") = Symbol(\\u001b[31m\\u009b)');
  });

  test('survives circular, throwing and huge values', () => {
    const loop = { get bad() { throw new Error('no'); } }; // prettier-ignore
    loop.self = loop;
    const hostile = { [Symbol.for('nodejs.util.inspect.custom')]: () => loop.bad };
    const huge = Array(100).fill(Array(100).fill('x'.repeat(100)));
    expect(format(loop, hostile)).toBe(
      'loop = <ref *1> { bad: [Getter], self: [Circular *1] }, hostile = [value could not be inspected]',
    );
    expect(format(huge)).toMatch(/^huge = [^]{50000,60000}\.\.\. more characters$/);
  });

  test('prints the values when labels are off', () => {
    configure({ enabled: false });
    expect(dbg.format(user.age, user.name)).toBe("12, 'Ada'");
  });

  test('takes a prefix, colours and a switch', () => {
    const lines = [];
    const log = createDbg({
      write: (line) => lines.push(line),
      prefix: () => `${lines.length}| `,
      location: false,
      colors: true,
    });
    log(user.age);
    log.enabled = false;
    expect(log(user.age)).toBe(12);
    expect(lines).toEqual(['0| \x1b[36muser.age\x1b[39m = \x1b[33m12\x1b[39m']);
  });

  test('names the elements when it is a callback', () => {
    const ages = [12];
    expect(ages.map(format)).toEqual(['ages[0] = 12, 0, ages = [ 12 ]']);
  });

  test('rejects an option of the wrong type', () => {
    expect(() => createDbg({ prefix: 1 })).toThrow('"prefix" must be a string or a function, got 1');
  });
});

test('the stand-in for util.inspect', () => {
  const value = { 'a b': [1n, -0, "it's"], map: new Map([[1, new Set([null])]]), at: new Date(0), bytes: new Uint8Array(1), fn() {}, get bad() { throw 1; } }; // prettier-ignore
  value.self = value;
  expect(inspectPlainly(value)).toBe(
    "{ 'a b': [ 1n, -0, 'it\\'s' ], map: Map(1) { 1 => Set(1) { null } }, at: 1970-01-01T00:00:00.000Z, bytes: Uint8Array(1) [ 0 ], fn: [Function: fn], bad: [Getter], self: [Circular] }",
  );
  expect(inspectPlainly(Array(1e6).fill(0))).toMatch(/^\[ (0, ){100}\.\.\. 999900 more items \]$/);
});

test.each([
  [new URL('https://example.com/a'), '[URL: https://example.com/a]'],
  [new URLSearchParams('page=2'), "URLSearchParams(1) { 'page' => '2' }"],
  [new Headers({ accept: 'a' }), "Headers(1) { 'accept' => 'a' }"],
  [
    runInNewContext('[new Map([[1, 2]]), new Set([3]), new Date(0)]'),
    '[ Map(1) { 1 => 2 }, Set(1) { 3 }, 1970-01-01T00:00:00.000Z ]',
  ],
  [[new WeakMap(), new ArrayBuffer(1)], '[ [WeakMap], [ArrayBuffer] ]'],
  [
    new (class Safe {
      #pin = 1;
      has() {
        return this.#pin;
      }
    })(),
    '[Safe]',
  ],
  [{ [Symbol('key')]: 1 }, '{ Symbol(key): 1 }'],
  [[{}, new (class Empty {})()], '[ {}, Empty {} ]'],
])('the stand-in shows no contents as empty: %#', (value, text) => {
  expect(inspectPlainly(value)).toBe(text);
});

test.each([
  ['plain', (object) => object],
  ['behind proxies', (object) => new Proxy(object, {})],
])('densely linked objects are cut, %s', (_name, wrap) => {
  const users = Array.from({ length: 60 }, () => wrap({}));
  for (const user of users) users.forEach((other, index) => (user[`friend${index}`] = other));
  const line = format(users[0]);
  expect(line.length).toBeLessThan(60_000);
  expect(line).toMatch(/friend1: [^]*\[Object\]/);
});

test('an object with very many keys is cut', () => {
  const table = Object.fromEntries(Array.from({ length: 50_000 }, (_, index) => [`key${index}`, index]));
  expect(format(table)).toMatch(/^table = \{ key0: 0, .*\.\.\. 49900 more items \}$/);
});

describe('assert and required', () => {
  test('capture no stack, and make no message, while they pass', () => {
    const [capture, message] = [vi.spyOn(Error, 'captureStackTrace'), vi.fn()];
    assert(user.age, message);
    required(user.age, message);
    expect([capture.mock.calls.length, message.mock.calls.length]).toEqual([0, 0]);
  });

  test("throw an error that starts at the user's line, and says where that is", () => {
    const body =
      "try {\n  require('argname').assert(user > other);\n} catch (error) { console.log('@' + JSON.stringify({ ...error, stack: error.stack })); }";
    const { sites: [error], dir } = runProgram(body); // prettier-ignore
    expect(error).toMatchObject({
      name: 'AssertionError',
      expression: 'user > other',
      file: `${dir}/main.cjs`,
      line: 3,
      column: 3,
    });
    expect(error.stack.split('\n').slice(0, 2)).toEqual([
      'AssertionError: Assertion failed: user > other',
      expect.stringContaining('main.cjs:3:'),
    ]);
  });

  test('word their messages with and without a text', () => {
    const messages = () =>
      [() => assert(user.email), () => assert(user.email, 'no mail'), () => required(user.mail, () => 'signup')].map(
        (body) => thrownBy(body).message,
      );
    expect(messages()).toEqual([
      'Assertion failed: user.email',
      'no mail: user.email',
      'signup: Expected user.mail to have a value, got undefined',
    ]);
    configure({ enabled: false });
    expect(messages()).toEqual(['Assertion failed', 'no mail', 'signup: Expected a value, got undefined']);
  });
});
