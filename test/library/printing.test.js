import { assert, createDbg, required } from 'argname';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { linesOf } from '../../src/library/helpers/values';
import { printable } from '../../src/library/printing/text';

const { format } = createDbg({ location: false });
const lineOf = (value, text = 'value') => linesOf([{ text, value, offset: 0 }]);

afterEach(() => vi.unstubAllGlobals());

describe('an error in a value line', () => {
  const error = () => new RangeError('too long');

  test('has no frames, as it has in dbg', () => {
    expect(lineOf(error())).toBe('\n  value = RangeError: too long');
    expect(format(error())).toMatch(/\n\s+at /);
  });

  test.each([
    [{ list: [error(), 1] }, /too long,\s+1/],
    [new Map([[error(), 'first']]), /too long => 'first'/],
    [new Error('outer', { cause: error() }), /outer \{\s+\[cause\]: RangeError: too long\s+\}$/],
    [Object.assign(error(), { code: 7 }), /too long \{\s+code: 7/],
    [new AggregateError([error()]), /too long/],
    [Promise.resolve(error()), /too long/],
  ])('has none at any depth: %#', (value, kept) => {
    expect(lineOf(value)).toMatch(kept);
    expect(lineOf(value)).not.toMatch(/\bat |lines matching/);
  });

  test('keeps the lines of its message', () => {
    expect(lineOf(new Error('needs\n  at least one'))).toContain('at least one');
  });
});

test('an iterator gets no line, and an iterable does', () => {
  const iterators = [new Map().keys(), [].values(), 'a'.matchAll(/a/g), (function* () {})(), (async function* () {})()];
  expect(iterators.map((value) => lineOf(value)).join('')).toBe('');
  expect(lineOf(new Set([1])) + lineOf({ next: 1 })).toBe('\n  value = Set(1) { 1 }\n  value = { next: 1 }');
});

describe.each(['util.inspect', 'the stand-in'])('with %s', (printer) => {
  const show = (value) => {
    if (printer === 'the stand-in') vi.stubGlobal('EdgeRuntime', 'edge');
    return lineOf(value).replace('\n  value = ', '');
  };
  class Safe {
    #pin = 1;
    constructor() {
      void this.#pin;
    }
  }

  test('a cut has a true count or none', () => {
    expect(show('x'.repeat(30_000))).toMatch(/^'x{1999}\.\.\. more characters$/);
    expect(format('x'.repeat(30_000))).toMatch(/'x{10000}'\.\.\. 20000 more characters$/);
  });

  test.each([
    [new Safe(), '[Safe]'],
    [{ safe: new Safe(), none: {} }, '{ safe: [Safe], none: {} }'],
    [new (class Child extends Safe {})(), '[Child]'],
    [Object.defineProperty({}, 'pin', { value: 1 }), '[Object]'],
    [Object.create({ pin: 1 }), '[Object]'],
    [[new (class Empty {})(), new Map(), 'Safe {}'], "[ Empty {}, Map(0) {}, 'Safe {}' ]"],
  ])('only what is empty is shown as empty: %#', (value, text) => {
    expect(show(value)).toBe(text);
  });

  test('an array with only keys shows them', () => {
    expect(show(Object.assign([], { total: 1 }))).toContain('total: 1');
  });
});

describe('the lines of a template keep their white space', () => {
  test.each([
    'f(`a\nb`)',
    'f(`a\n      b\n   \n      c`)',
    'f(`a${g(`b\n    c`)}d`)',
    'f(`a\\`\n    \\`b`)',
    "f('`', `a\n    b`)",
  ])('in %j', (text) => {
    expect(printable(text)).toBe(text);
    expect(lineOf(1, text)).toBe(`\n  ${text} = 1`);
  });

  test('while the code around them is lined up', () => {
    expect(printable('f(\n      `a\n b`,\n      c,\n    )')).toBe('f(\n  `a\n b`,\n  c,\n)');
    expect(printable('f(\n      `a${b}`,\n      `c`,\n    )')).toBe('f(\n  `a${b}`,\n  `c`,\n)');
  });

  test('in dbg, assert and required', () => {
    const none = () => null;
    // prettier-ignore
    const line = createDbg().format(none(`a
      b`));
    expect(line).toMatch(/\]\n {2}none\(`a\n {6}b`\) = null$/);
    for (const check of [assert, required]) {
      // prettier-ignore
      expect(() => check(none(`a
b`))).toThrow('none(`a\nb`)');
    }
  });
});

test("with colour on, an escape sequence in an error's message stays text", () => {
  const lines = [];
  const error = new Error('unknown user \x1b[8m');
  createDbg({ colors: true, write: (line) => lines.push(line) })(error, { nested: error });
  expect(lines[0]).toContain('unknown user');
  expect(lines[0]).not.toContain('\x1b[8m');
});

test('an empty object stays empty beside one that is too deep, or that hides its contents', () => {
  expect(format([[[[[{}, { a: 1 }, '{}']]]]])).toMatch(/\{\}, \[Object\], '\{\}'/);
  expect(format([Object.create({ a: 1 }), Object.assign(new Error(), { detail: {} })])).toContain('detail: {}');
});
