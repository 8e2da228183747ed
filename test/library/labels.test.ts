import { EventEmitter } from 'node:events';
import {
  argname,
  argnames,
  argsByName,
  ArgnameError,
  callsite,
  clearCache,
  configure,
  named,
  nameof,
  varname,
} from 'argname';
import { afterEach, describe, expect, test } from 'vitest';

const user = { name: 'Ada', tags: ['a'] };
const limit = 3;
const site = (..._values) => callsite();
const label = (_value) => argname(0);

function codeOf(body) {
  try {
    body();
  } catch (error) {
    return error instanceof ArgnameError ? error.code : error;
  }
}

afterEach(() => configure({ enabled: true }));

describe('misuse', () => {
  test.each([1.5, NaN, null, {}, Symbol('a')])('a position of %o', (which) => {
    expect(codeOf(() => argname(which))).toBe('misuse');
  });

  test.each([
    null,
    'follow',
    { depth: -1 },
    { depth: 0.5 },
    { of: 'check' },
    { args: 3 },
    { args: null },
    { args: { length: 2 ** 32 } },
  ])('options of %o', (options) => {
    for (const ask of [argnames, argsByName, varname, callsite]) expect(codeOf(() => ask(options))).toBe('misuse');
  });

  test.each([undefined, { enable: false }, { enabled: 0 }])('settings of %o', (settings) => {
    expect(codeOf(() => configure(settings))).toBe('misuse');
  });

  test('an unknown parameter lists the known ones, even with no caller', async () => {
    const resize = (_width, { quality: _quality } = {}) => argname('widht');
    await expect(Promise.resolve().then(resize)).rejects.toThrow(
      'no parameter of that name. Pass a position, such as 0, or one of: _width, _quality.',
    );
  });

  test('a name that a minifier may have changed is no misuse', () => {
    const resize = new Function('argname', 'return function(e,t){return argname("width")}')(argname);
    expect(resize(user, limit)).toBeUndefined();
  });
});

describe('callsite', () => {
  test('gives the kind of each argument, through casts', () => {
    const { args } = site(
      user as object,
      user.name,
      -1,
      undefined,
      `a`,
      new Map(),
      () => {},
      [],
      {},
      ...user.tags,
      limit + 1,
    );
    expect(args.map(({ kind }) => kind).join(' ')).toBe(
      'name member literal literal literal call function array object spread expression',
    );
  });

  test('describes the function that call, apply and tags reach', () => {
    const api = { site };
    expect(api.site.call(user, limit)).toMatchObject({ callee: 'site', receiver: 'user', args: [{ text: 'limit' }] });
    // eslint-disable-next-line prefer-spread -- `apply` is what is tested
    expect(site.apply(null, user.tags)).toMatchObject({
      callee: 'site',
      args: [{ text: 'user.tags', kind: 'spread' }],
    });
    expect(api.site`a${limit}`).toMatchObject({
      kind: 'tag',
      receiver: 'api',
      args: [{ text: '`a${limit}`' }, { text: 'limit' }],
    });
  });

  test('keeps holes and odd keys', () => {
    // eslint-disable-next-line no-sparse-arrays
    const [list, object] = site([, limit], { 'a-b': limit, ['__proto__']: user, [limit]: 1, ...user }).args;
    expect(list.elements.map(({ text }) => text)).toEqual(['', 'limit']);
    expect(Object.keys(object.properties)).toEqual(['a-b', '__proto__']);
  });

  test('says where an indirect call was', () => {
    expect([user].map(site)[0]).toMatchObject({ reason: 'indirect-call', file: import.meta.filename, column: 12 });
  });

  test('has no caller when the runtime calls', () => {
    let found;
    new EventEmitter().on('go', () => (found = callsite())).emit('go', user);
    expect(found.reason).toBe('no-caller');
  });

  test('refuses hidden arguments when it has the values', () => {
    const [bound] = [((...values) => callsite({ args: values })).bind(null, user)];
    expect(bound(limit).reason).toBe('indirect-call');
  });
});

describe('options', () => {
  test('depth counts from of', () => {
    const inner = (_value) => [0].map(() => argname(0, { of: inner, depth: 1 }))[0];
    const outer = (_value) => inner(limit);
    expect(outer(user)).toBe('user');
  });

  test('a depth past the end of the stack', () => {
    expect(argname(0, { depth: 1e9 })).toBeUndefined();
  });

  test('names of the function that of gives', () => {
    const fail = () => [argname('width', { of: resize }), argsByName({ of: resize })];
    function resize(this: void, width: number, ..._more: unknown[]) {
      return [width, ...fail()];
    }
    expect(resize(limit, user)).toEqual([3, 'limit', { width: 'limit', _more: ['user'] }]);
  });

  test('follow stops at a parameter that is reassigned through a cast', () => {
    const origin = (_value) => argname(0, { follow: true });
    const reset = (value: string) => (((value as unknown) = limit), origin(value));
    expect(reset(user.name)).toBe('value');
  });

  test('a list cannot be changed for the next caller', () => {
    const texts = (_value) => argnames();
    expect([0, 1].map(() => texts(user).splice(0))).toEqual([['user'], ['user']]);
  });
});

test('varname looks through casts and annotations, and not into patterns', () => {
  const create = () => varname();
  const width: string = create() as string;
  const [first] = create() ?? [];
  expect([width, first, { 'a b': create() }['a b']]).toEqual(['width', undefined, 'a b']);
});

test('disabled labels say so, and names keep working', () => {
  configure({ enabled: false });
  const every = (...values) => [argname(0), argnames({ args: values }), argsByName(), varname(), callsite().reason];
  expect(every(user)).toEqual([undefined, [undefined], {}, undefined, 'disabled']);
  expect(nameof(user.name)).toBe('name');
  configure({ inspector: true });
  expect(label(user)).toBeUndefined();
});

test('clearCache makes a site be read again', () => {
  const ask = () => site(user);
  const [first, second] = [ask(), ask()];
  clearCache();
  expect(second).toBe(first);
  expect(ask()).not.toBe(first);
  expect(ask()).toEqual(first);
});

describe('names', () => {
  test('of elements, types and selectors', () => {
    expect([
      nameof(user.tags[0]),
      nameof<string>(),
      nameof<typeof user.name>(),
      nameof.full<Date['getTime']>(),
    ]).toEqual(['0', 'string', 'name', "Date['getTime']"]);
    expect(nameof.split((u) => u.tags[0])).toEqual(['tags', '0']);
    expect(nameof.full(function (u) { return u['a b'].c; })).toBe("['a b'].c"); // prettier-ignore
  });

  test('of what has none', () => {
    const asks = [
      () => nameof(),
      () => nameof(user.tags[limit]),
      () => nameof((u) => u),
      () => nameof((_u) => user.name),
      () => nameof(...user.tags),
    ];
    expect(asks.map(codeOf)).toEqual(asks.map(() => 'misuse'));
  });

  test('throw the reason when there is no call to read', () => {
    expect([codeOf(() => [user].map(nameof)), codeOf(() => named(...user.tags, ...user.tags))]).toEqual([
      'indirect-call',
      'ambiguous',
    ]);
  });

  test('named places a spread', () => {
    expect(named(...user.tags, limit)).toEqual({ 'user.tags[0]': 'a', limit: 3 });
  });
});
