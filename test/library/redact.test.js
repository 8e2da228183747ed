import { once } from 'node:events';
import http from 'node:http';
import { inspect } from 'node:util';
import { runInNewContext } from 'node:vm';
import { configure, createDbg } from 'argname';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { bundle, printed, project, runIn } from '../support/plugin.js';
import { node } from '../support/app.js';

const { format } = createDbg({ location: false });
const show = (value) => format(value).replace('value = ', '');
const SECRET = 'hunter2';

beforeEach(() => configure({ redact: ['password', 'X-Api-Key', /token/i] }));
afterEach(() => {
  configure({ redact: [], enabled: true });
  vi.unstubAllGlobals();
});

describe('by text', () => {
  const [form, headers, key] = [{ PassWord: SECRET, passwordHint: 'pet' }, { 'x-api-key': SECRET, 'password-hint': 'pet' }, 1]; // prettier-ignore

  test('a name or a quoted key hides the value', () => {
    const accessToken = SECRET;
    expect(format(form.PassWord.trim(), headers['x-api-key'], `${accessToken}!`)).toBe(
      "form.PassWord.trim() = [redacted], headers['x-api-key'] = [redacted], `${accessToken}!` = [redacted]",
    );
    expect(format(/* it's */ form.PassWord + /* isn't */ key)).not.toContain(SECRET);
  });

  test('so does a private name', () => {
    class Login {
      #password = SECRET;
      line = format(this.#password);
    }
    expect(new Login().line).toBe('this.#password = [redacted]');
  });

  test('part of a name does not, and a literal is no key', () => {
    expect(format(form.passwordHint, headers['password-hint'], key, 'token sent')).toBe(
      "form.passwordHint = 'pet', headers['password-hint'] = 'pet', key = 1, 'token sent'",
    );
  });

  test('a custom inspect never gets the value', () => {
    const seen = vi.fn();
    expect(createDbg({ location: false, inspect: seen }).format(form.PassWord)).toBe('form.PassWord = [redacted]');
    expect(seen).not.toHaveBeenCalled();
  });
});

class Account {
  name = 'Ada';
  password = SECRET;
}
class Vault {
  #password = SECRET;
  [inspect.custom]() {
    return { password: this.#password };
  }
  toJSON() {
    return { password: this.#password };
  }
}
class Banner extends Account {
  [inspect.custom]() {
    return `Banner(${this.name}, ${this.password})`;
  }
}
const ring = { password: SECRET };
ring.self = ring;

const HOLDERS = {
  'an instance': new Account(),
  'a frozen object': Object.freeze({ PASSWORD: { of: SECRET } }),
  'an array with a key': Object.assign([1], { token: SECRET }),
  'a Set': new Set([new Account()]),
  'a Map': new Map([['refreshToken', SECRET]]),
  'the key of a Map': new Map([[new Account(), 1]]),
  'a symbol': { [Symbol('password')]: SECRET },
  'an error': Object.assign(new TypeError('no'), { token: SECRET }),
  'a cause': new Error('no', { cause: new Account() }),
  'an AggregateError': new AggregateError([new Account()]),
  'a DOMException': Object.assign(new DOMException('no'), { token: SECRET }),
  'a function': Object.assign(() => {}, { token: SECRET }),
  'a Buffer': Object.assign(Buffer.from('a'), { token: SECRET }),
  'a query': new URLSearchParams({ page: '2', token: SECRET }),
  'a URL': new URL(`https://ada:${SECRET}@example.com/?token=${SECRET}`),
  headers: new Headers({ 'x-api-key': SECRET }),
  'a request': new Request('https://example.com', { headers: { 'x-api-key': SECRET } }),
  'a form': ((data) => (data.append('password', SECRET), data))(new FormData()),
  'a cycle': ring,
  'a promise': Promise.resolve(new Account()),
  'the depths of a promise': Promise.resolve([[[[[[new Account()]]]]]]),
  'an iterator': new Map([['password', SECRET]]).entries(),
  'a proxy that hides its keys': new Proxy(new Account(), { ownKeys: () => [] }),
  'a getter': { get account() { return new Account(); } }, // prettier-ignore
  'private fields that an inspector shows': new Vault(),
  'an inspector that gives a string': new Banner(),
  'an inspector with a closure': { [inspect.custom]: () => `Login { password: '${SECRET}' }` },
  'a cause from a getter': new (class extends Error { get cause() { return new Account(); } })('no'), // prettier-ignore
  'an inspector from a getter': Object.create({ get [inspect.custom]() { return () => new Account(); } }), // prettier-ignore
  'another realm': runInNewContext(`[new Map([['password', '${SECRET}']])]`),
};

describe.each(Object.entries(HOLDERS))('by key, in %s', (_name, holder) => {
  const value = { visible: 'yes', list: [holder] };
  test.each([
    ['util.inspect', {}],
    ['colours', { colors: true }],
    ['JSON', { inspect: JSON.stringify }],
    ['a deep inspect', { inspect: (each) => inspect(each, { depth: null, showHidden: true, getters: true }) }],
    ['the stand-in', {}],
  ])('with %s', (printer, options) => {
    const before = inspect(value, { depth: null });
    if (printer === 'the stand-in') vi.stubGlobal('EdgeRuntime', 'edge');
    const line = createDbg(options).format(value);
    expect(line).not.toContain(SECRET);
    if (holder !== ring || printer !== 'JSON') expect(line).toContain('yes');
    expect(inspect(value, { depth: null })).toBe(before);
  });
});

test('the rest of a value is printed as it would have been', () => {
  expect(show([new Account(), new Banner()])).toMatch(
    /Account \{ name: 'Ada', password: \[redacted\] \},\s+Banner\(Ada, \[redacted\]\)/,
  );
  expect(show(ring)).toBe('<ref *1> { password: [redacted], self: [Circular *1] }');
  expect(show(new Vault())).toBe('{ password: [redacted] }');
  expect(show(HOLDERS['an error'])).toMatch(/^TypeError: no\n\s+at [^]*token: \[redacted\]/);
  expect(show(HOLDERS['a query'])).toBe("URLSearchParams { 'page' => '2', 'token' => '[redacted]' }");
  expect(show({ at: new Date(0), token: 1 })).toBe('{ at: 1970-01-01T00:00:00.000Z, token: [redacted] }');
  vi.stubGlobal('EdgeRuntime', 'edge');
  expect(show([new Account(), HOLDERS['a Map']])).toBe(
    "[ Account { name: 'Ada', password: [redacted] }, Map(1) { 'refreshToken' => [redacted] } ]",
  );
});

test("an error's message leaves its stack too", () => {
  configure({ redact: ['message'] });
  expect(show(new Error(SECRET))).not.toContain(SECRET);
});

test('no getter runs', () => {
  const get = vi.fn();
  const value = Object.defineProperties({}, { total: { get, enumerable: true }, token: { get, enumerable: true } });
  expect(show(value)).toBe('{ total: [Getter], token: [redacted] }');
  expect(get).not.toHaveBeenCalled();
});

test('a value with no secret reaches a custom inspect as it is', () => {
  const [value, seen] = [{ at: new Date(), rows: [new Map()] }, vi.fn()];
  createDbg({ inspect: seen }).format(value);
  expect(seen.mock.calls[0][0]).toBe(value);
});

test('what lies past the bounds is hidden', () => {
  let chain = new Account();
  for (let length = 0; length < 150_000; length++) chain = { next: chain };
  const last = (link) => {
    while (link.next) link = link.next;
    return String(link.password ?? link);
  };
  expect(createDbg({ location: false, inspect: last }).format(chain)).toBe('chain = [redacted]');
  expect(show(Array(1e6).fill(new Account()))).toMatch(/password: \[redacted\][^]*\.\.\. 999900 more items/);
  const users = Array.from({ length: 60 }, () => new Account());
  for (const user of users) user.friends = users;
  expect(show(users)).not.toContain(SECRET);
});

describe('HTTP', () => {
  const headers = { 'X-Api-Key': SECRET, accept: 'text/plain' };

  test.each([
    ['a Request', () => new Request(`https://example.test/?token=${SECRET}`, { headers })],
    ['a Response', () => new Response(null, { headers })],
    ['entries', () => Object.entries(headers)],
    ['spread headers', () => [...new Headers(headers)]],
    ['raw headers', () => Object.entries(headers).flat()],
    ['a raw head', () => ({ head: `GET / HTTP/1.1\r\naccept: text/plain\r\nX-Api-Key: ${SECRET}\r\n\r\n` })],
    ['a URL', () => new URL(`https://ada:${SECRET}@example.test/text/plain#access_token=${SECRET}`)],
  ])('%s shows all but its secret', (_name, make) => {
    const shown = show(make());
    expect(shown).not.toContain(SECRET);
    expect(shown).toContain('text/plain');
  });

  test("a server's request and a client's", async () => {
    const lines = [];
    const server = http.createServer((request, response) => response.end(void lines.push(show(request))));
    await once(server.listen(0, '127.0.0.1'), 'listening');
    const request = http.get({ host: '127.0.0.1', port: server.address().port, agent: false, headers });
    (await once(request, 'response'))[0].resume();
    lines.push(show(request));
    server.close();
    expect(lines.map((line) => [line.includes(SECRET), line.includes('text/plain')])).toEqual([
      [false, true],
      [false, true],
    ]);
  });
});

test.each([
  `a=kept&user[password]=${SECRET}`,
  `a=kept&user%5Bpassword%5D=${SECRET}`,
  `a=kept;password=${SECRET}`,
  `https://kept/?next=/cb?token=${SECRET}`,
  `https://kept/?next=${encodeURIComponent(`/cb?token=${SECRET}`)}`,
  `a=kept; token="a ${SECRET}"; b=kept`,
  `Server=kept;Password=my # ${SECRET}`,
  `kept --password=${SECRET}`,
  `kept:\n  password:\n    ${SECRET}`,
  `postgres://ada:a b#c@${SECRET}@kept:80/`,
  JSON.stringify({ a: 'kept', tokens: [1, SECRET] }),
  JSON.stringify({ a: 'kept', body: JSON.stringify({ text: `\npassword: ${SECRET}` }) }),
  encodeURIComponent(JSON.stringify({ a: 'kept', password: SECRET })),
  { [`https://kept/?password=${SECRET}`]: 1 },
  new Map([[`kept?password=${SECRET}`, 1]]),
  Object(`kept?password=${SECRET}`),
  `A=kept\nPASSWORD=${SECRET}`,
  `Host: kept\nX-Api-Key: Bearer ${SECRET}`,
  JSON.stringify({ a: 'kept', password: `"${SECRET}` }),
  { name: 'token', value: SECRET, path: 'kept' },
])('the field in %j is hidden', (value) => {
  expect(show(value).match(/hunter2|kept/g)).toEqual(['kept']);
});

test('a port is no password, and keys that differ in their secrets stay apart', () => {
  expect(show('http://kept:80/to/ada@kept')).toBe("'http://kept:80/to/ada@kept'");
  expect(show(new Set(['password=1', 'password=2']))).toBe(
    "Set(2) { 'password=[redacted]', 'password=[redacted] (2)' }",
  );
});

test('a string of six characters that is hidden once is hidden all through its line', () => {
  const [typed, user, short] = [`was ${SECRET}`, { password: SECRET }, { password: 'admin', role: 'admin' }];
  expect(format(typed, user)).toBe("typed = 'was [redacted]', user = { password: [redacted] }");
  expect(format(short, typed)).toBe("short = { password: [redacted], role: 'admin' }, typed = 'was hunter2'");
});

describe('the setting', () => {
  test.each([[/token/g], [/token/y], [runInNewContext('/token/')]])('takes %s', (pattern) => {
    configure({ redact: [pattern] });
    expect(show([{ token: 1 }, { token: 2 }])).toBe('[ { token: [redacted] }, { token: [redacted] } ]');
    expect(pattern.lastIndex).toBe(0);
  });

  test.each([['pin'], [null], [['']], [['pin', 1]], [Array(1)], [new Set(['pin'])]])('rejects %o', (redact) => {
    expect(() => configure({ enabled: false, redact })).toThrow(expect.objectContaining({ code: 'misuse' }));
    const value = { pin: 1, password: 2 };
    expect(format(value)).toBe('value = { pin: 1, password: [redacted] }');
  });

  test('is a copy, outlasts other settings, and ends with []', () => {
    const names = ['pin'];
    configure({ redact: names });
    names[0] = 'password';
    configure({ enabled: true, redact: undefined });
    expect(show({ pin: 1, password: 2 })).toBe('{ pin: [redacted], password: 2 }');
    configure({ redact: [] });
    expect(show({ pin: 1 })).toBe('{ pin: 1 }');
  });
});

describe('with no list', () => {
  const failing = (setUp, condition) =>
    printed(
      {
        'main.js': `import { assert, configure, dbg } from 'argname';
          Object.assign(process.env, { SHOP_TOKEN: '${SECRET}', REGION: 'north' });
          const accepts = () => false;
          ${setUp}
          try { assert(${condition}); } catch (error) { console.log(error.message, error.actual); }`,
      },
      { values: true },
    );

  test.each([
    ['the environment', '', 'accepts(process.env)'],
    ['a copy of it', 'const settings = { ...process.env };', 'accepts(settings)'],
    ['a variable of it', 'const { REGION } = process.env;', 'accepts(REGION, process.env.SHOP_TOKEN)'],
    ['a secret of it under another name', 'const head = "Bearer " + process.env.SHOP_TOKEN;', 'accepts(head)'],
    ['its values', '', 'accepts(Object.values(process.env))'],
    ['its text', 'const dump = JSON.stringify({ REGION: process.env.REGION });', 'accepts(dump)'],
    ['a long value of it', "const settings = { dsn: (process.env.DSN = 'north.example.test') };", 'accepts(settings)'],
    ['credentials', "const client = { credentials: { pass: 'north' }, apiKeys: ['north'] };", 'accepts(client)'],
    ['a key', "const client = { api_key: 'north', headers: { 'set-cookie': ['north'] } };", 'accepts(client)'],
    ['a name', "const dbPassword = 'north';", 'accepts(dbPassword.trim())'],
    ['a side', "const user = { privateKey: 'north' }, other = {};", 'user === other'],
    ['a URL', "const url = 'redis://ada:north@cache';", 'accepts(url)'],
  ])('the values of a failure hide %s', async (_name, setUp, condition) => {
    const output = await failing(setUp, condition);
    expect(output).toContain('[redacted]');
    expect(output).not.toMatch(/hunter2|north/);
  });

  test('they show what is no string, and a member of a token', async () => {
    const output = await failing(
      "const token = { type: 'if' }, tokens = ['else'];",
      'accepts(token, token.type, tokens)',
    );
    expect(output).toContain("token.type = 'if'");
    expect(output).not.toContain('redacted');
  });

  test('the search reads nothing that lies too deep to be printed', async () => {
    const deep = "const far = new Proxy({}, { ownKeys: () => (console.log('read'), []) }), deep = [[[[[[[far]]]]]]];";
    const main = `import assert from 'node:assert';\n${deep}\ntry { assert.ok(deep.flat().length > 1); } catch ({ message }) { console.log(message); }`;
    const output = await printed({ 'main.js': main }, { values: true, explain: ['node:assert'] });
    expect([output.includes('deep = ['), output.includes('read')]).toEqual([true, false]);
  });

  test('a list adds to them, false switches them off, and dbg shows what it is given', async () => {
    const card = "const card = { pin: 1, secret: 'north' };";
    expect(
      await failing(`configure({ redact: ['pin'] }); ${card} console.log(dbg.format(card));`, 'accepts(card)'),
    ).toMatch(/pin: \[redacted\], secret: 'north'[^]*pin: \[redacted\], secret: \[redacted\]/);
    expect(await failing(`configure({ redact: false }); ${card}`, 'accepts(card)')).toContain("secret: 'north'");
  });
});

describe('with the plugin', () => {
  test('assert keeps secrets out of its lines and its sides', async () => {
    const main = `import { assert, configure } from 'argname';
      configure({ redact: ['password'] });
      class Login { #password = '${SECRET}'; get password() { return this.#password; } }
      const user = { role: 'guest', password: '${SECRET}' }, plain = {}, login = new Login();
      const failure = (body) => { try { body(); } catch (error) { return error; } };
      const first = failure(() => assert(user.password === 'other')), second = failure(() => assert(user === plain));
      console.log(first.message, first.actual, first.expected);
      console.log(second.message, second.actual, second.expected === plain, user.password.length);
      console.log(failure(() => assert(login === plain)).actual.password);`;
    expect((await printed({ 'main.js': main }, { values: true })).split('\n')).toEqual([
      "Assertion failed: user.password === 'other'",
      '  user.password = [redacted] [redacted] other',
      'Assertion failed: user === plain',
      "  user = { role: 'guest', password: [redacted] }",
      "  plain = {} { role: 'guest', password: '[redacted]' } true 7",
      '[redacted]',
    ]);
  });

  test('a failure hides a secret under another name too', async () => {
    const main = `import { assert, configure } from 'argname';
      configure({ redact: ['password'] });
      const typed = '${SECRET}', user = { password: typed }, accepts = () => false;
      try { assert(accepts(typed, user)); } catch (error) { console.log(error.message); }`;
    expect(await printed({ 'main.js': main }, { values: true })).toMatch(
      /typed = \[redacted\]\n {2}user \(now\) = \{ password: \[redacted\] \}$/,
    );
  });

  test('the runtime, a separate copy, has the setting too', () => {
    const dir = project({
      'package.json': '{ "type": "module", "argname": { "values": true, "explain": ["node:assert"] } }',
      'main.js': `import assert from 'node:assert';\nimport { configure } from 'argname';
        configure({ redact: ['password'] });
        const password = '${SECRET}';
        try { assert.ok(password.startsWith('x'), 'weak'); } catch (error) { console.log(error.message); }`,
    });
    expect(node(['--import', 'argname/register', 'main.js'], dir).output).toContain('\n  password = [redacted]');
  });

  test('a bundle without configure has none of the code, and obeys a copy that has', async () => {
    const dir = project({
      'main.js':
        "import { assert, dbg } from 'argname';\nconst card = { pin: 1 };\nassert(card.pin);\nconsole.log(dbg.format(card));",
    });
    const { code } = await bundle(dir);
    expect(code).not.toContain('redacted');
    expect(runIn(dir, `(await import('argname')).configure({ redact: ['pin'] });\n${code}`)).toContain(
      '= { pin: [redacted] }',
    );
  });
});
