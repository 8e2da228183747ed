// Real published code, with the TypeScript compiler's parser as the judge.
// @module-tag slow
import fs from 'node:fs';
import path from 'node:path';
import { argnames } from 'argname';
import { transformSync } from 'esbuild';
import ts from 'typescript';
import { describe, expect, test } from 'vitest';
import { Failure } from '../../src/base/failure';
import { ownershipAt, toOriginal } from '../../src/reading/match/to-original';
import { Source } from '../../src/reading/source/source';
import { describeCall } from '../../src/reading/calls/call';
import { parseCall } from '../../src/reading/parsing/fragment';
import { outlineOf } from '../../src/reading/parsing/build-outline';
import { dialectsOf, JAVASCRIPT } from '../../src/reading/parsing/parser';
import { root } from '../support/app.js';

function filesOf(directory, extension, every) {
  const base = path.join(root, 'node_modules', directory);
  const names = fs
    .readdirSync(base, { recursive: true })
    .filter((name) => name.endsWith(extension) && !/\.(d|min)\./.test(name));
  return names
    .sort()
    .filter((_, index) => index % every === 0)
    .map((name) => [name, fs.readFileSync(path.join(base, name), 'utf8')]);
}

/** Each call in a file, with its text and those of its arguments. */
function judge(name, text) {
  const file = ts.createSourceFile(name, text, ts.ScriptTarget.Latest, true);
  const written = (node) => node.getText().replaceAll('\r\n', '\n');
  const calls = [];
  (function visit(node) {
    const isCall =
      (ts.isCallExpression(node) && node.expression.kind !== ts.SyntaxKind.ImportKeyword) || ts.isNewExpression(node);
    if (isCall) {
      calls.push({
        node,
        span: `${node.getStart()}-${node.end}`,
        text: written(node),
        args: (node.arguments ?? []).map(written),
      });
    }
    ts.forEachChild(node, visit);
  })(file);
  return calls;
}

const lodash = filesOf('lodash', '.js', 3);
const typed = [...filesOf('rxjs/src', '.ts', 2), ...filesOf('zod/src', '.ts', 5)];

test('the parser finds the calls that the judge finds, with the same arguments', () => {
  let count = 0;
  for (const [name, text] of [...lodash, ...typed]) {
    const outline = outlineOf(text, dialectsOf(name));
    const found = [...outline.calls.between(0, Infinity)]
      .map((row) => [`${row.start}-${row.end}`, describeCall(outline, row, parseCall(outline, row)).direct])
      .filter(([, { kind }]) => kind !== 'tag')
      .map(([span, { values }]) => [span, values.map((value) => value.text)]);
    expect(Object.fromEntries(found), name).toEqual(
      Object.fromEntries(judge(name, text).map(({ span, args }) => [span, args])),
    );
    count += found.length;
  }
  expect(count).toBeGreaterThan(5000);
});

test('calls from lodash give their arguments when they run', () => {
  let seen;
  function probe(...args) {
    seen = argnames({ args });
    return anything;
  }
  const special = new Map([[Symbol.toPrimitive, () => 1], [Symbol.unscopables, undefined]]); // prettier-ignore
  const anything = new Proxy(probe, {
    has: () => true,
    set: () => true,
    get: (_, key) => (special.has(key) ? special.get(key) : anything),
  });
  const isPlain = ({ node, text }) =>
    /^(new )?[\w$.]+$/.test(text.slice(0, node.expression.end - node.getStart())) &&
    !/\b(call|apply|bind)$/.test(node.expression.getText());
  // `invoke(f, undefined, list)` may be `Reflect.apply`.
  const mayApply = ({ args }) => args.length === 3 && /^(undefined|null|this)$/.test(args[1]);
  const calls = lodash
    .flatMap(([name, text]) => judge(name, text))
    .filter((call) => isPlain(call) && !mayApply(call) && call.text.length < 500 && !call.text.startsWith('require'));
  for (const { text, args } of calls) {
    new Function('scope', `with (scope) ${text};`).call(anything, anything);
    expect(seen, text).toEqual(args);
  }
  expect(calls.length).toBeGreaterThan(500);
});

describe('each compiled call is traced to its own original', () => {
  const withTsc = (text) =>
    ts.transpileModule(text, {
      compilerOptions: { target: 'es2022', module: 'commonjs', inlineSourceMap: true, inlineSources: true },
    }).outputText;
  const minified = (text) =>
    transformSync(text, { loader: 'ts', minify: true, sourcemap: 'inline', sourcefile: 'module.ts' }).code;

  test.each([
    ['tsc', withTsc, 1],
    ['esbuild, minifying', minified, 0.99],
  ])('%s', (_name, compile, floor) => {
    let [due, traced] = [0, 0];
    for (const [name, text] of typed) {
      const running = new Source('/module.js', { text: compile(text) }, JAVASCRIPT, () => {});
      const open = new Map(judge(name, text).map((call) => [call.span, call]));
      due += open.size;
      for (const row of running.outline.calls.between(0, Infinity)) {
        const fragment = parseCall(running.outline, row);
        const { call: outcome } = toOriginal(running, { row, fragment }, ownershipAt(running, row.anchor));
        if (outcome instanceof Failure || outcome.compiled || fragment.node.type === 'TaggedTemplateExpression') {
          continue;
        }
        const span = `${outcome.row.start}-${outcome.row.end}`;
        // Neither compiler renames a method, and no two running calls may claim one original.
        const { property } = fragment.node.callee;
        const { node } = open.get(span) ?? {};
        expect(node, `${name} ${span}`).toBeDefined();
        if (property?.type === 'Identifier' && ts.isPropertyAccessExpression(node.expression)) {
          expect(property.name).toBe(node.expression.name.text);
        }
        open.delete(span);
        traced++;
      }
    }
    expect(traced / due).toBeGreaterThanOrEqual(floor);
  });
});

test('a file that does not parse whole still gives its calls', () => {
  const broken =
    'before(1);\nfunction f(a ~~ b) {\n  inside(2, `)`);\n  const c = { d: §, e: beside(3) };\n}\nclass G { § m() { method(4); } }\nafter(5);';
  const outline = outlineOf(broken, dialectsOf('broken.ts'));
  const texts = [...outline.calls.between(0, Infinity)].map(({ start, end }) => broken.slice(start, end));
  expect(texts).toEqual(['before(1)', 'inside(2, `)`)', 'beside(3)', 'method(4)', 'after(5)']);
});

test('generics that make the parser backtrack without end are given up', () => {
  const nested = `${'<T>(a = '.repeat(40)}1${')'.repeat(40)};\nafter(1);`;
  const { calls, damage } = outlineOf(`before(1);\n${nested}`, ['ts']);
  expect([calls.row(0).start, damage.failure.reason]).toEqual([0, 'too-large']);
});
