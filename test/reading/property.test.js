import { decode, encode } from '@jridgewell/sourcemap-codec';
import { argnames } from 'argname';
import { transformSync } from 'esbuild';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Segments } from '../../src/reading/source/segments';
import { Lines } from '../../src/reading/tree/lines';

const SEED = 20261221;
const joined = (...parts) =>
  fc
    .tuple(...parts.map((part) => (typeof part === 'string' ? fc.constant(part) : part)))
    .map((texts) => texts.join(''));
const gap = fc
  .array(fc.constantFrom(' ', '\t', '\n', '\r\n', '/* ,) */', '/*(*/', ' // f(`\n'), { maxLength: 3 })
  .map((parts) => parts.join(''));

function expressions(typed) {
  return fc.letrec((tie) => ({
    atom: fc.constantFrom('a', 'b.c', 'größe', '1e3', "'),\"'", '"😀("', '`,${a})`', '/[),]\\//g', 'b?.[a]'),
    any: fc.oneof(
      { maxDepth: 3 },
      tie('atom'),
      joined('(', gap, tie('any'), gap, ')'),
      joined('[', gap, tie('any'), gap, ',', tie('any'), ']'),
      joined('{', gap, 'k:', tie('any'), gap, '}'),
      joined(tie('atom'), ' ', gap, fc.constantFrom('+ ', '/ ', '?? ', '=== '), gap, tie('atom')),
      joined('(x, y) => (', gap, tie('any'), ')'),
      joined('f', gap, '(', gap, tie('any'), gap, ')'),
      joined('`${', tie('any'), '}`'),
      ...(typed ? [joined('(', tie('any'), fc.constantFrom(') as Map<1, 2>', ')!', ') satisfies (a: 1) => 2'))] : []),
    ),
  })).any;
}

function holds(typed, compile) {
  const callee = fc.constantFrom(
    'f',
    'b.f',
    'b?.f',
    "b['f']",
    '(f)',
    'f?.',
    'new f',
    'f(a)',
    'b.f(a).f',
    ...(typed ? ['f<1, 2>', 'f!'] : []),
  );
  const list = fc.array(fc.tuple(gap, expressions(typed), gap), { minLength: 1, maxLength: 4 });
  const property = fc.property(callee, gap, list, fc.constantFrom('', ','), (name, space, args, comma) => {
    let seen;
    function f(...args) {
      seen = argnames({ args });
      return f;
    }
    const source = `f(b); ${name}${space}(${args.map((parts) => parts.join('')).join(',')}${comma});`;
    new Function('f', 'a', 'b', 'größe', compile(source))(Object.assign(f, { f }), 1, { f }, 2);
    expect(seen).toEqual(args.map(([, text]) => text.replaceAll('\r\n', '\n')));
  });
  fc.assert(property, { seed: SEED, numRuns: 300 });
}

test('generated JavaScript calls give the text that was generated', () => {
  holds(false, (source) => source);
});

test('so do generated TypeScript calls, through a map', () => {
  // `new Function` puts two lines before the body.
  holds(true, (source) => {
    const { code, map } = transformSync(source, { loader: 'ts', sourcemap: true, sourcefile: 'a.ts' });
    const shifted = JSON.stringify({ ...JSON.parse(map), mappings: `;;${JSON.parse(map).mappings}` });
    return `${code}//# sourceMappingURL=data:application/json,${encodeURIComponent(shifted)}`;
  });
});

test('mappings decoded in pieces are those decoded whole', () => {
  const segment = fc.tuple(fc.nat(50), fc.nat(3), fc.nat(999), fc.nat(99), fc.nat(9), fc.constantFrom(1, 4, 5));
  const property = fc.property(
    fc.array(segment, { minLength: 1 }),
    fc.constantFrom(7, 1000, 1e6),
    (pattern, perLine) => {
      const lines = [];
      for (let index = 0, column = 0; index < 120_000; index++) {
        if (index % perLine === 0) [lines[lines.length], column] = [[], 0];
        const [step, source, line, at, name, length] = pattern[index % pattern.length];
        lines.at(-1).push([(column += step), source, line, at, name].slice(0, length));
      }
      const mappings = encode(lines);
      const text = new Lines(lines.map((segments) => ' '.repeat(segments.at(-1)[0] + 1)).join('\n'));
      const origin = { line: 0, column: 0 };
      const section = { mappings, start: origin, indent: { line: 0, columns: 0 }, firstSource: 0, firstName: 0 };
      const found = [...new Segments([section], text).between(0, Infinity)].map(
        ({ offset, source, line, column, name }) =>
          [offset, source, ...(source < 0 ? [0, 0] : [line, column]), name].join(),
      );
      const whole = decode(mappings).flatMap((segments, line) =>
        segments.map(([column, source = -1, at = 0, offset = 0, name = -1]) =>
          [text.startOf(line) + column, source, at, offset, name].join(),
        ),
      );
      expect(found.join(' ') === whole.join(' ')).toBe(true);
    },
  );
  fc.assert(property, { seed: SEED, numRuns: 6 });
});
