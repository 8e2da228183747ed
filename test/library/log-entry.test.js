import { Writable } from 'node:stream';
import { runInNewContext } from 'node:vm';
import { assert, configure, logEntry, required } from 'argname';
import pino from 'pino';
import { afterEach, describe, expect, test } from 'vitest';
import winston from 'winston';
import { printed } from '../support/plugin.js';
import { runProgram } from '../support/programs.js';

const entry = (...values) => ({ ...logEntry(values) });
const [user, total, problem] = [{ id: 7, password: 'hunter2' }, 40, new RangeError('no card')];

afterEach(() => configure({ redact: [], enabled: true }));

describe('logEntry', () => {
  test('puts each value where the first rule that fits it says', () => {
    expect(entry(`paid ${total}`, problem, { total }, user?.id, total - 1, 'again', [total], 3)).toEqual({
      message: 'paid 40',
      fields: { err: problem, total, user: { id: 7 }, 'total - 1': 39, arg5: 'again', arg6: [40], arg7: 3 },
    });
    expect(entry({ total }, 'paid')).toEqual({ message: 'paid', fields: { total } });
    expect(entry(user, 'paid')).toEqual({ message: undefined, fields: { user, arg1: 'paid' } });
  });

  test('leaves out `this` and `#`', () => {
    class Cart {
      #count = 2;
      fields = entry(this.#count).fields;
    }
    expect(new Cart().fields).toEqual({ count: 2 });
  });

  test('loses no value whose place is taken', () => {
    const [err, arg2, level, other] = [1, 2, 3, runInNewContext('new Error()')];
    expect(entry(err, arg2, 5, other, problem, { level, level_: 4 }, user.id, user).fields).toEqual({
      ...{ arg0: 1, arg2: 2, arg2_: 5, err: other, problem, arg5: { level, level_: 4 } },
      ...{ user: { id: 7 }, arg7: user },
    });
  });

  test('changes no value and no prototype, and never throws', () => {
    const { proxy, revoke } = Proxy.revocable({}, {});
    revoke();
    const frozen = Object.freeze({ id: 1 });
    // prettier-ignore
    const { fields } = entry(frozen, frozen.id, user.__proto__.valueOf, proxy, { get lost() { throw problem; } });
    expect(Object.keys(fields)).toEqual(['frozen', 'arg1', 'user', 'proxy', 'arg4']);
    expect(Object.getOwnPropertyNames(fields.user)).toEqual(['__proto__']);
  });

  test('goes by position with no labels', () => {
    configure({ enabled: false });
    expect(entry('failed', total, problem)).toEqual({ message: 'failed', fields: { arg1: 40, err: problem } });
  });

  test('hides what `redact` names', () => {
    configure({ redact: [/password/] });
    expect(entry('bad password', user.password, { word: user.password, total })).toEqual({
      message: 'bad password',
      fields: { user: { password: '[redacted]' }, word: '[redacted]', total },
    });
  });

  test('says what it takes', () => {
    expect(() => logEntry('paid')).toThrow('logEntry takes the array of the values received');
  });

  test('follows wrappers, with the plugin as without', async () => {
    const files = {
      'package.json': '{ "type": "module" }',
      'log.js': `import { logEntry } from 'argname';
        export function log(...values) { console.log(JSON.stringify(logEntry(values, { follow: 'file' }))); }
        export const warn = (...values) => { log(...values); };`,
      'main.js':
        "import { warn } from './log.js';\nconst user = { id: process.pid > 0 };\nwarn({ user: 1 }, 'seen');\nwarn(user.id);",
    };
    const lines = '{"message":"seen","fields":{"user":1}}\n{"fields":{"user":{"id":true}}}';
    expect([runProgram(files, { args: ['main.js'] }).stdout.trim(), await printed(files)]).toEqual([lines, lines]);
  });
});

describe('with real loggers', () => {
  function sink() {
    const lines = [];
    return [lines, new Writable({ write: (line, _encoding, done) => done(void lines.push(JSON.parse(line))) })];
  }
  const { message, fields } = entry('failed', problem, user.id, user.password);
  const err = { message: 'no card', stack: problem.stack };

  test('pino keeps an error whole, and hides a path', () => {
    const [lines, stream] = sink();
    pino({ redact: ['user.password'] }, stream).warn(fields, message);
    expect(lines).toMatchObject([{ msg: 'failed', err, user: { id: 7, password: '[Redacted]' } }]);
  });

  test('winston does, given the format of the recipe', () => {
    const [lines, stream] = sink();
    const replacer = (_key, value) =>
      value instanceof Error ? { ...value, message: value.message, stack: value.stack } : value;
    const transports = [new winston.transports.Stream({ stream })];
    winston
      .createLogger({ format: winston.format.json({ replacer }), transports })
      .log({ ...fields, level: 'warn', message });
    expect(lines).toMatchObject([{ message: 'failed', err, user: { id: 7 } }]);
  });
});

describe('callsite with follow', () => {
  const write = (extent) => `import { callsite } from 'argname';
    export function write() { const site = callsite({ follow: '${extent}' }); console.log(site.ok ? site.line + site.callee : site.reason); }
    export function flush() { write(); }
    export function fatal(text) { text.trim(); flush(); }`;
  const filesFor = (extent) => ({
    'package.json': '{ "type": "module" }',
    'log/write.js': write(extent),
    'log/index.js': "import { fatal } from './write.js';\nexport function crash() { fatal(''); }",
    'main.js':
      "import { fatal, write } from './log/write.js';\nimport { crash } from './log/index.js';\nwrite();\nfatal('');\ncrash();",
  });

  test.each([
    ['file', '3write\n4fatal\n2fatal'],
    ['folder', '3write\n4fatal\n5crash'],
  ])('gives the first call outside the %s, with the plugin as without', async (extent, lines) => {
    const files = filesFor(extent);
    expect([runProgram(files, { args: ['main.js'] }).stdout.trim(), await printed(files)]).toEqual([lines, lines]);
  });

  test('goes through a callback, stops at the top of its own script, and has no answer from a timer', () => {
    const main = `${write('file')}\nfunction each(rows) { rows.forEach((row) => { fatal(row); }); }\neach(['']);\nsetTimeout(fatal, 0, '');`;
    const { stdout } = runProgram({ 'main.mjs': main }, { args: ['main.mjs'] });
    expect(stdout).toBe('6each\nno-caller\n');
  });
});

describe("an error of the user's own", () => {
  const thrownBy = (body) => {
    try {
      body();
    } catch (error) {
      return error;
    }
  };

  test('is thrown as it is', () => {
    expect([thrownBy(() => assert(!user, problem)), thrownBy(() => required(user.name, problem))]).toEqual([
      problem,
      problem,
    ]);
    expect(Object.keys(problem)).toEqual([]);
  });

  test('may be made from the text, as a message may', () => {
    expect(thrownBy(() => required(user.name, (text) => new TypeError(text)))).toEqual(new TypeError('user.name'));
    expect(thrownBy(() => assert(!user, (text) => `${text.length} long`)).message).toBe('5 long: !user');
  });
});
