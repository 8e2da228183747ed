import { callsite, callWith, parameters, splitOptions } from 'argname';
import { expect, test } from 'vitest';

const evaluate = (source) => new Function(`return ${source}`)();
const namesOf = (fn) => parameters(fn)?.map(({ name }) => name);

test.each([
  ['async function* (a, b) {}', ['a', 'b']],
  ['async a => a', ['a']],
  ['({ async *[Symbol.iterator](a) { yield await super.b; } })[Symbol.iterator]', ['a']],
  ['({ function(a) { with (a); } }).function', ['a']],
  ['({ async(a) {} }).async', ['a']],
  ["Object.getOwnPropertyDescriptor({ set size(a) {} }, 'size').set", ['a']],
  ['class { #hidden(a) { this.#other; } #other; static it = new this().#hidden; }.it', ['a']],
  ["class { static constructor(a) {} 'constructor'(b) {} }", ['b']],
  ['class {}', []],
  ['class extends class { constructor(a) {} } { constructor() { super(...arguments); this.b = 1; } }', ['a']],
  ['class extends Map {}', undefined],
  ['class extends null {}', undefined],
  ["new Function('a', 'b = 1', '')", ['a', 'b']],
  ['Object.assign((a) => a, { toString: () => "(b) => b" })', ['a']],
])('parameters of %s', (source, expected) => {
  expect(namesOf(evaluate(source))).toEqual(expected);
});

test('a result cannot be changed for the next caller', () => {
  const draw = ({ color }) => color;
  parameters(draw)[0].keys.push('size');
  expect(parameters(draw)).toStrictEqual([{ rest: false, keys: ['color'] }]);
});

test('callWith passes no more arguments than it must', () => {
  const count = evaluate('function (a, b, { c } = {}, ...d) { return arguments.length; }');
  expect([callWith(count, {}), callWith(count, { b: 1 }), callWith(count, { d: [1] })]).toEqual([0, 2, 4]);
});

test('callWith fills a pattern that has no default, and one that takes the rest', () => {
  expect(callWith(({ a = 1 }) => a, {})).toBe(1);
  expect(callWith((a, { b, ...others }) => [a, b, others], { a: 1, b: 2, c: 3 })).toEqual([1, 2, { c: 3 }]);
});

test('callWith takes no value from a prototype, and changes none', () => {
  expect(callWith((toString) => toString, {})).toBeUndefined();
  expect(callWith(({ ...all }) => Object.keys(all), JSON.parse('{ "__proto__": { "a": 1 } }'))).toEqual(['__proto__']);
});

test('callWith constructs a class', () => {
  class Point {
    constructor(x, y) {
      this.at = [x, y];
    }
  }
  expect(callWith(Point, { y: 2, x: 1 }).at).toEqual([1, 2]);
});

test('bad input gets a reason', () => {
  expect(() => parameters('plot')).toThrow('Pass a function, got a value of type string.');
  expect(() => callWith(Math.max, {})).toThrow('native or bound');
  expect(() => callWith((...rest) => rest, { rest: 1 })).toThrow('"rest" takes an array, got 1');
  expect(() => splitOptions(null, (a) => a)).toThrow('in an object, got null');
  expect(() =>
    splitOptions(
      { c: 1 },
      (a) => a,
      (b) => b,
    ),
  ).toThrow('No parameter is named "c". The names are: a, b.');
});

test("a function that callWith calls is not told the library's own variables", () => {
  expect(callWith((_width) => callsite().reason, { _width: 1 })).toBe('indirect-call');
});
