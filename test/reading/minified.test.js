import { transformSync } from 'esbuild';
import { minify_sync as terser } from 'terser';
import { describe, expect, test } from 'vitest';
import { compile, HEAD, runProgram } from '../support/programs.js';

const SOURCE = `${HEAD}
function checkout(order, discount, isMember) {
  const receipt = { paid: true };
  for (const line of order.lines) receipt[line] = isMember ? line.length : discount;
  site(order.total - discount);
  return receipt;
}
checkout({ total: Math.random(), lines: [] }, Math.random(), false);
checkout({ total: 2, lines: ['tea'] }, 1, true);`;
const esbuild = (options) => transformSync(SOURCE, { format: 'cjs', ...options }).code;
const MINIFIED = esbuild({ minify: true });
const firstSite = (code) => runProgram({ 'main.cjs': code }).sites[0];

describe('minified, with no original', () => {
  test.each([
    ['esbuild', MINIFIED],
    ['with its lines wrapped', esbuild({ minify: true, lineLimit: 80 })],
    ['with function names kept', esbuild({ minify: true, keepNames: true })],
    ['with its white space kept', esbuild({ minifyIdentifiers: true, minifySyntax: true })],
    ['with its names kept', terser(SOURCE, { mangle: false }).code],
    ['under a licence', `/*! Copyright, and a licence for all who read this. */\n${MINIFIED}`],
    [
      'below plain code',
      `// The sum of two numbers.\nfunction add(left, right) {\n  return left + right;\n}\n${MINIFIED}`,
    ],
    ['naming a map that is missing', `${MINIFIED}//# sourceMappingURL=gone.map`],
  ])('%s', (_name, code) => {
    expect(firstSite(code)).toMatchObject({
      reason: 'no-source',
      message: expect.stringMatching(/source map.*plugin/),
    });
  });

  test.each([
    [
      'an alias of an import',
      'const { site: s } = require("./show.cjs");\nfunction M(a) {\n  return s(a.total);\n}\nM({});',
    ],
    ['names in the order of a minifier', esbuild({ minifyIdentifiers: true })],
    ['!0', `${HEAD}\nfunction probe(a) {\n  site(a, !0);\n}\nprobe({});`],
    [
      'a part of a bundle',
      `${HEAD}\nfunction written(total) {\n  return total;\n}\nvar e = 1;\nvar t = (n) => site(n + e);\nvar r = t(2);`,
    ],
    [
      'a function of a large script',
      `const { site: s } = require("./show.cjs");\n${'s.a = 1;\n'.repeat(2000)}function M(a) {\n  s(a);\n}\nM(1);`,
    ],
  ])('renamed, with its white space kept: %s', (_name, code) => {
    expect(firstSite(code)).toMatchObject({ reason: 'no-source', message: expect.stringContaining('minified') });
  });

  test('as the original of a map', () => {
    const { code, map } = transformSync(MINIFIED, { sourcemap: true, sourcefile: 'vendor.min.js' });
    const files = { 'main.cjs': `${code}//# sourceMappingURL=m.map`, 'm.map': map };
    expect(runProgram(files).sites[0]).toMatchObject({ reason: 'no-source' });
  });

  test('nameof keeps what a minifier leaves alone, and throws for the rest', () => {
    const forms = [
      'nameof(order.total)',
      'nameof(order.id)',
      'nameof.full((o) => o.a.b, 1)',
      'nameof.toArray((o) => [o.a, o.b])',
      'nameof(order)',
      'nameof.full(order.total)',
      'nameof(order.Ay)',
      'nameof.toArray(order.total, order)',
    ];
    const tries = forms.map(
      (form) => `try { console.log('<' + ${form} + '>'); } catch (error) { console.log('<' + error.code + '>'); }`,
    );
    const source = `const { nameof } = require('argname'), order = globalThis.order ?? { ok: true };\n${tries.join('\n')}`;
    const { texts } = runProgram({ 'main.cjs': transformSync(source, { format: 'cjs', minify: true }).code });
    expect(texts).toEqual(['total', 'id', 'b', 'a,b', ...Array(4).fill('no-source')]);
  });
});

describe('not minified', () => {
  const LOAD = "const{site}=require('./show.cjs');";
  test.each([
    ['terse, on lines of its own', `${LOAD}\nconst a=1,b=2;\nfunction f(x,y){return x+y}\nsite(a+b);`, 'a+b'],
    ['terse, on one line', `${LOAD}const total=1,off=2;site(total-off)`, 'total-off'],
    [
      'one long line',
      `${HEAD} ${'if (user > other) console.log(user, other); '.repeat(100)} site(user + 1);`,
      'user + 1',
    ],
    [
      'short names',
      `${HEAD}\nfunction dot(x, y, z, a, b, c) {\n  site(x * a + y * b + z * c);\n}\ndot();`,
      'x * a + y * b + z * c',
    ],
    ['a formula', `${HEAD}\nfunction compound(p, r, n, t) {\n  site(p * r);\n}\ncompound();`, 'p * r'],
    [
      "a minifier's first letters, in a file with a comment",
      `// Counts the ways to choose.\n${HEAD}\nfunction choose(n, r, t, e) {\n  site(n - r);\n}\nchoose();`,
      'n - r',
    ],
    ['a comma statement', `${HEAD}\nfunction swap(i, j) {\n  site(i + j);\n  i++, j--;\n}\nswap();`, 'i + j'],
    [
      'below minified code',
      `{${esbuild({ minify: true }).replaceAll('console', 'void')}};`.replace(/^/, 'if(!1)') +
        `\n${HEAD}\nsite(user + 1);`,
      'user + 1',
    ],
  ])('%s', (_name, code, text) => {
    expect(firstSite(code)).toMatchObject({ args: [{ text }] });
  });
});

describe('with a map whose original is gone', () => {
  const siteOf = (call, options) => {
    const { script, map } = compile(`${HEAD}\n${call};`, options);
    const gone = JSON.stringify({ ...map, sourcesContent: undefined });
    return runProgram({ 'main.cjs': script, 'main.cjs.map': gone }).sites[0];
  };

  test('a literal that was written is given', () => {
    expect(siteOf("site(user + 20, 'a')")).toMatchObject({ text: 'site(user + 20, "a")', compiled: true });
  });

  test('a value in the place of a name is not, and the message does not say "minified"', () => {
    const site = siteOf('site(PAGE_SIZE + user)', { define: { PAGE_SIZE: '20' } });
    expect(site).toMatchObject({ reason: 'no-source', message: expect.not.stringContaining('minified') });
  });
});
