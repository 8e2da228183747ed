// An excerpt of a file has to say what the whole file says. The whole read is the judge throughout.
import fs from 'node:fs';
import path from 'node:path';
import { transformSync } from 'esbuild';
import fc from 'fast-check';
import ts from 'typescript';
import { describe, expect, test } from 'vitest';
import { Failure } from '../../src/base/failure';
import { ownerIn, ownershipAt, toOriginal } from '../../src/reading/match/to-original';
import { mapOf } from '../../src/reading/source/find-map';
import { Source } from '../../src/reading/source/source';
import { describeCall } from '../../src/reading/calls/call';
import { isMinified } from '../../src/reading/calls/minified';
import { outlineOf } from '../../src/reading/parsing/build-outline';
import { Excerpts } from '../../src/reading/parsing/excerpt';
import { parseCall } from '../../src/reading/parsing/fragment';
import { callAt, functionAt, parentOf } from '../../src/reading/parsing/lookup';
import { JAVASCRIPT } from '../../src/reading/parsing/parser';
import { readWhole } from '../../src/reading/parsing/read-file';
import { Facts } from '../../src/reading/scopes/facts';
import { root } from '../support/app.js';

/** In a file of this size, several small statements are passed over at once. */
const LARGE = `/*${' '.repeat(200_000)}*/\nfirst();\n`;
const rowsOf = (table) => [...table.between(0, Infinity)];
const excerptAt = (text, dialect, offset) => new Excerpts(text, dialect).around([[offset, offset]]);

function factsAt(outline, offset) {
  const owners = [];
  for (let row = functionAt(outline, offset); row; row = parentOf(outline, row)) owners.push(row);
  return { call: callAt(outline, offset), owners, imports: outline.imports };
}

/** Compares at each call, and at each `decoy`, which only looks like one. Says whether every place had an excerpt. */
function compareExcerpts(text, dialect) {
  const whole = outlineOf(text, [dialect]);
  expect(whole.damage, text).toBeUndefined();
  const decoys = [...text.matchAll(/decoy/g)].map(({ index }) => index);
  const excerpts = [...rowsOf(whole.calls).map(({ anchor }) => anchor), ...decoys].map((offset) => {
    const excerpt = excerptAt(text, dialect, offset);
    if (excerpt) expect(factsAt(excerpt, offset), text).toEqual(factsAt(whole, offset));
    return excerpt;
  });
  return excerpts.every(Boolean);
}

const READABLE = {
  'a function in a template': 'const t = `\n}\nfunction f() {\n  decoy(1);\n}\n${real({ a: `}${inner(2)}` })}\\`{`;',
  'a function in a comment': '/*\n}\nfunction f() {\n  decoy(1);\n}\n*/\n// don\'t decoy(2) {\nreal(/* ) */ "/*");',
  'a string that goes on': "const s = 'a\\\n}\\\nfunction f() { decoy(1); \\'';\nreal(s);",
  'regular expressions': 'const r = /[/{\'"]\\/`(/g;\nif (!/}/.test(r)) real(() => /{/, r ? /"/ : /\'/);',
  'a regular expression after a condition': "if (a) /'/.test(b);\nreal(1); // '",
  'a regular expression after a block': '{}\n/`/.test(a);\nreal(1);\n{}\n/`/.test(a);',
  'slashes that do not matter': 'a++ / real(1) / 2;\nreal(a-- / 2);',
  divisions: 'const q = real(a) / 2 + b[0]! / 3 + c / real("/") / d;\nreal(q);',
  'no semicolons': "import { a as b } from 'a'\nreal(b)\nreal(2)\n;(real as any)(3)\nreal(4)\n`${real(5)}`\nreal(6)",
  'bodies without braces': 'if (a)\nreal(1);\nelse\nreal(2);\nfor (;;)\nreal(3)\ndo {\nreal(4)\n}\nwhile (real(5))',
  'a switch': 'switch (real(1)) {\ncase 1:\nreal(2);\nreal(3);\ndefault: {\nreal(4);\nreal(5);\n}\n}',
  'a try': 'try {\nreal(1);\n}\ncatch {\nreal(2);\n}\nfinally {\nreal(3);\n}',
  overloads:
    'function f(a: string): void;\nfunction f(a: number)\nfunction f(a: any): { b(): 1 } {\nreturn real(a);\n}',
  'a name on an earlier line': 'const named:\nHandler =\nasync <T,>(a: T) => {\nreal(a);\nreal(2);\n};',
  decorators: '@real(1)\n@real({})\nclass A {\n@real(2)\nb = real(3)\n@real(4)\nc(@real(5) d) {\nreal(6);\n}\n}',
  members:
    'class A {\nconstructor(private a) {\nreal(1)\n}\nget\nb() {\nreturn real(2)\n}\nstatic {\nreal(3);\n}\n#c = () => real(4)\n}',
  traps: 'new Proxy(real(1), {\nhas() {\nreal(2);\n},\nget() {\nreal(3);\nreal(4);\n},\n});',
  'what follows a function': 'const a = function () {\nreal(1);\n}\n.call(null), b = function () {\nreal(2);\n}\n(3);',
  'a namespace and an enum': 'namespace N {\nreal(1);\nexport enum E {\nA = real(2),\n}\nreal(3);\n}',
  'late imports': "real(1);\nimport c, {\n// (\nd as e,\n} from 'c';\nreal(import.meta.url, import('f'));",
  'compact code':
    'function a(){real(1)}real(2);if(b){real(3)}else real(4);do{real(5)}while(c);class D{e(){real(6)}f(){real({}in g)}}',
  callbacks: "describe('a', () => {\nit('b', () => {\nreal(1)\n})\nit('c', async () => {\nawait real(2)\n})\n})",
};
const ELEMENTS = {
  'text in an element':
    "const e = <p title='\\' {...real(1)}>\ndon't // decoy(1);\nfunction f( `\n{real(2)}<br /></p>;",
  'nested elements':
    'function F() {\nreturn (\n<>\n{a < b && <A b={<i />} /* > */ c={() => {\nreal(1);\nreal(2);\n}} />}\n</>\n);\n}',
  'generics beside elements': 'const g = <T extends U>(a: T) => real<T>(a << 1, <b>"</b>);',
};
/** Each reads two ways, unless one knows the grammar. */
const UNSURE = {
  'a regular expression after a type': 'let a: T\n/`/.test(a);\nreal(1); // `',
  'a division after an increment': 'a++ / real("1") / 2;',
  'a generic signature': 'let f: <T>(a: T) => T;\nreal(1);',
  'an element with type arguments': 'real(<A<B> c="`" />);',
};

describe('an excerpt says what the whole file says', () => {
  test.each(Object.entries(READABLE))('%s', (_name, text) => {
    for (const dialect of ['ts', 'tsx']) expect(compareExcerpts(`#!/bin/node '\n${text}`, dialect)).toBe(true);
    expect(compareExcerpts(`before();\n${text}\nafter();`.replaceAll('\n', '\r\n'), 'ts')).toBe(true);
    expect(compareExcerpts(`${LARGE}function before() {}\n${text}\nfunction after() {}`, 'ts')).toBe(true);
  });

  test.each(Object.entries(ELEMENTS))('%s', (_name, text) => {
    expect(compareExcerpts(`before();\n${text}\nafter();`, 'tsx')).toBe(true);
  });

  test.each(Object.entries(UNSURE))('there is none of %s', (_name, text) => {
    expect(excerptAt(text, 'tsx', text.indexOf('real'))).toBeUndefined();
  });

  test('any mixture of these, at any depth', () => {
    const nestable = Object.values({ ...READABLE, ...ELEMENTS }).filter((text) => !text.includes('import'));
    const around = [
      (body) => body,
      (body) => `async function outer() {\n${body}\n}`,
      (body) => `class Outer {\nfirst() {\nreal()\n}\nasync second() {\n${body}\n}\n}`,
      (body) => `real(\`\${async () => {\n${body}\n}}\`)`,
      (body) => `if (a) {\n${body}\n}`,
    ];
    const piece = fc.tuple(fc.constantFrom(...around), fc.constantFrom(...nestable)).map(([wrap, text]) => wrap(text));
    const program = fc.tuple(fc.constantFrom(...around), fc.array(piece, { minLength: 2, maxLength: 3 }));
    const agrees = (head, [wrap, pieces]) => compareExcerpts(head + wrap(pieces.join('\n')), 'tsx');
    fc.assert(fc.property(fc.constantFrom('', LARGE), program, agrees), { seed: 1, numRuns: 40 });
  });
});

describe('in published JavaScript', () => {
  const read = (name) => fs.readFileSync(path.join(root, 'node_modules', name), 'utf8');
  const formatted = (name, options) => transformSync(read(name), options).code;

  test.each([
    ['lodash', () => read('lodash/lodash.js'), true],
    ['acorn', () => read('acorn/dist/acorn.mjs'), true],
    ['a minified plugin of Prettier', () => read('prettier/plugins/babel.js'), true],
    [
      'acorn with short names',
      () => formatted('acorn/dist/acorn.mjs', { minifyIdentifiers: true, minifySyntax: true }),
      false,
    ],
  ])('an excerpt of %s has the calls and the verdict of the whole', (_name, textOf, isSpared) => {
    const text = textOf();
    const whole = outlineOf(text, JAVASCRIPT);
    const rows = rowsOf(whole.calls);
    const spared = rows
      .filter((_, index) => index % Math.ceil(rows.length / (isSpared ? 40 : 8)) === 7)
      .filter((row) => {
        const source = new Source('/a.js', { text }, JAVASCRIPT, () => {});
        const { outline } = source.near([[row.anchor, row.anchor]]);
        const readMore = (spans) => (spans ? source.near(spans) : source).outline;
        expect(factsAt(outline, row.anchor)).toEqual(factsAt(whole, row.anchor));
        expect(isMinified(outline, row, readMore)).toBe(isMinified(whole, row));
        return !source.isOutlined;
      });
    expect(spared.length > 35).toBe(isSpared);
  });

  test.each(['acorn/dist/acorn.js', 'magic-string/dist/index.mjs', 'prettier/plugins/markdown.js'])(
    'the mentions of a key in %s that are parsed hold all that is stored under it',
    (name) => {
      const text = read(name);
      const whole = new Facts(text);
      readWhole(text, 'module', whole);
      const placesOf = (stored) => stored.map((value) => JSON.stringify(value, brief));
      // Less of an excerpt's literal or call is read, so only their kind and place can be compared.
      const brief = (key, part) => (key === 'given' || key === 'self' ? undefined : part);
      const keys = [...whole.stored.keys()].filter((key) => /^[a-z]\w*$/i.test(key ?? '') && text.includes(key));
      for (const key of keys.filter((_, index) => index % Math.ceil(keys.length / 40) === 0)) {
        const { definitions } = new Source('/a.js', { text }, JAVASCRIPT, () => {});
        expect(placesOf(definitions.storedUnder(key)), key).toEqual(placesOf(whole.stored.get(key)));
      }
    },
  );
});

test.each([
  'a.log = real',
  'a.log ||= real',
  'a.log ??= real',
  'a.log/* c */= real',
  'a.log\n= real',
  '[a.log] = [real]',
  '({ b: a.log, c } = real)',
  'a["log"] = real',
  'b = { log }',
  'b = { log(c) {} }',
  'export { real as log }',
  'export const log = real',
])('%s stores under its key, though reads of the key are passed over', (code) => {
  const text = `before(a.log, log);\n${code};\nafter(a.log(log), a.log + 1);`;
  expect(new Source('/a.js', { text }, JAVASCRIPT, () => {}).definitions.storedUnder('log')).toHaveLength(1);
});

describe('statements that declare only short names, in a large script', () => {
  const written = (stem) => Array.from({ length: 300 }, (_, n) => `function ${stem}${n}(order) { return order; }\n`);
  const renamed = ['var e = !0;\n', 'var t = make(e);\n'];

  test.each([
    ['one that a person wrote', [], [], { isMinified: false, isParsedWhole: false }],
    ['after a run that a tool renamed', renamed, [], { isMinified: true, isParsedWhole: true }],
    [
      'at the start of a run that goes on past the excerpt',
      [],
      ['other();\n'.repeat(400), ...renamed],
      { isMinified: true, isParsedWhole: true },
    ],
  ])('%s', (_name, before, after, expected) => {
    const text = [...written('head'), ...before, 'rows.forEach((x) => real(x));\n', ...after, ...written('tail')].join(
      '',
    );
    const [source, offset] = [new Source('/a.js', { text }, JAVASCRIPT, () => {}), text.indexOf('real')];
    const { outline } = source.near([[offset, offset]]);
    const readMore = (spans) => (spans ? source.near(spans) : source).outline;
    const verdict = isMinified(outline, callAt(outline, offset), readMore);
    expect({ isMinified: verdict, isParsedWhole: source.isOutlined }).toEqual(expected);
  });
});

test.each([
  ['small', ''],
  ['large', LARGE],
])('in a %s file, an excerpt leaves out the neighbours at every depth, but no member of an object', (_size, head) => {
  const text = head + 'a();\nclass B {\nc() {\nd();\n}\ne() {\nf();\nreal({ g() { h(); } });\ni();\n}\n}\nj();';
  const { calls, functions } = excerptAt(text, 'ts', text.indexOf('real'));
  expect(rowsOf(calls).map(({ start, open }) => text.slice(start, open))).toEqual(['real']);
  expect(rowsOf(functions).map(({ nameStart }) => text[nameStart])).toEqual(['e', 'g']);
});

test.each([
  ['methods', (id) => `${id}(e) { real(${id}) }`],
  ['arrows, as with comments', (id) => `\n/***/ "./${id}.js":\n/***/ ((e) => { real(${id}) })`],
])('a table of modules is read once, and then jumped over: %s', (_name, moduleOf) => {
  const text = `var modules = {${Array.from({ length: 100 }, (_, id) => moduleOf(id))}};${' '.repeat(20_000)}`;
  const [whole, excerpts] = [outlineOf(text, ['script']), new Excerpts(text, 'script')];
  const functionCounts = [7, 0, 1, 50, 98, 99].map((id) => {
    const { anchor } = [...whole.calls.between(0, Infinity)][id];
    const excerpt = excerpts.around([[anchor, anchor]]);
    expect(factsAt(excerpt, anchor)).toEqual(factsAt(whole, anchor));
    return rowsOf(excerpt.functions).length;
  });
  expect(functionCounts).toEqual([100, 2, 3, 3, 3, 2]);
});

test('a file that is asked about all over is read whole in the end', () => {
  const text = 'real(1);\n'.repeat(500);
  const excerpts = new Excerpts(text, 'ts');
  const given = Array.from({ length: 500 }, (_, line) => excerpts.around([[line * 9, line * 9]])).filter(Boolean);
  expect(given.length).toBeGreaterThan(1);
  expect(given.length).toBeLessThan(10);
});

test("a map is found behind the end of a test runner's wrapper, with no parse", () => {
  const { code } = transformSync('real(1 as number);', { loader: 'ts', sourcemap: 'inline' });
  const running = new Source('/a.ts', { text: `async () => {{${code}\n}}` }, JAVASCRIPT, () => {});
  expect([mapOf(running).inline, running.isOutlined]).toEqual([true, false]);
});

describe('a compiled call leads to the same answer through an excerpt', () => {
  const tsc = (target) => (text) =>
    ts.transpileModule(text, {
      compilerOptions: { target, module: 'commonjs', inlineSourceMap: true, inlineSources: true },
    }).outputText;
  const esbuild = (options) => (text) =>
    transformSync(text, { loader: 'ts', sourcemap: 'inline', sourcefile: 'module.ts', ...options }).code;

  function answerOf(running, row, inExcerpt) {
    const parsed = { row, fragment: parseCall(running.outline, row) };
    const { call, ownership, ...rest } = toOriginal(running, parsed, ownershipAt(running, row.anchor), inExcerpt);
    const isFound = !(call instanceof Failure);
    const answer = {
      ...rest,
      call: isFound ? [call.compiled, describeCall(call.source.outline, call.row, call.fragment)] : call,
      owner: ownerIn(ownership) ? { ...ownership, source: ownership.source.location } : ownership,
    };
    return { answer, wasNarrow: isFound && !call.source.isOutlined };
  }

  /** Gives, for each call that was compared, whether its original was spared a whole parse. */
  function compareAnswers(code, mostCalls = Infinity) {
    const open = () => new Source('/module.js', { text: code }, JAVASCRIPT, () => {});
    const running = open();
    const rows = rowsOf(running.outline.calls);
    const step = Math.max(1, Math.ceil(rows.length / mostCalls));
    return rows
      .filter((_, index) => index % step === step >> 1)
      .flatMap((row) => {
        // A new source has a new map, and so an original of which nothing has been read.
        const narrow = answerOf(open().view(running.outline), row, true);
        const { answer } = answerOf(running, row, false);
        expect(narrow.answer, code.slice(row.start, row.end)).toEqual(answer);
        return answer.call[0] === false ? narrow.wasNarrow : [];
      });
  }

  test('calls that a minifier has merged', () => {
    const text = 'if (a) {\nreal(1);\n} else {\nother();\n}\nbetween(a, b);\nreal(1);\nreal(2);\n';
    const { code, map } = transformSync(text, { loader: 'ts', minify: true, sourcemap: true, sourcefile: 'a.ts' });
    // The first call is gone from the code that runs, as if it had been folded into the second.
    const merged = text.replace('real(1)', 'void(1)');
    const built = transformSync(merged, { loader: 'ts', minify: true, sourcemap: true, sourcefile: 'a.ts' });
    const inline = (json) => `//# sourceMappingURL=data:application/json;base64,${btoa(json)}`;
    compareAnswers(code + inline(map));
    const script = built.code + inline(JSON.stringify({ ...JSON.parse(built.map), sourcesContent: [text] }));
    const running = new Source('/module.js', { text: script }, JAVASCRIPT, () => {});
    const row = callAt(running.outline, script.indexOf('real(1)'));
    expect(answerOf(running, row, true).answer.call.reason).toBe('ambiguous');
  });

  const published = ['rxjs/src', 'zod/src'].flatMap((directory) => {
    const base = path.join(root, 'node_modules', directory);
    const names = fs.readdirSync(base, { recursive: true }).filter((name) => name.endsWith('.ts'));
    return names.sort().map((name) => path.join(base, name));
  });

  test.each([
    ['tsc', tsc('es2022'), 0],
    ['tsc, for ES5', tsc('es5'), 1],
    ['esbuild', esbuild({ format: 'cjs' }), 2],
    ['esbuild, minifying', esbuild({ minify: true }), 3],
  ])('rxjs and zod, by %s', { tags: ['slow'] }, (_name, compile, turn) => {
    const files = published.filter((_, index) => index % 8 === turn);
    const spared = files.flatMap((file) => compareAnswers(compile(fs.readFileSync(file, 'utf8')), 8));
    expect(spared.length).toBeGreaterThan(200);
    expect(spared.filter(Boolean).length / spared.length).toBeGreaterThan(0.9);
  });
});
