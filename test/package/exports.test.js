import fs from 'node:fs';
import { createRequire } from 'node:module';
import * as imported from 'argname';
import * as light from 'argname/light';
import ts from 'typescript';
import { expect, test } from 'vitest';
import * as browser from '../../dist/browser.js';
import * as small from '../../dist/marks-only/light.js';
import { root } from '../support/app.js';

const load = createRequire(import.meta.url);
const required = load('argname');
const VALUES =
  'ArgnameError argname argnames argparts argsByName assert callWith callsite clearCache configure createDbg dbg logEntry named nameof parameters required splitOptions varname'.split(
    ' ',
  );
const TYPES =
  'AnyFunction Argument Callsite Dbg DbgOptions Message NameOf NamesOf Options Parameter Part PathOf Reason TextsByName Unresolved'.split(
    ' ',
  );

test.each([
  ['import', imported],
  ['require', required],
  ['browser', browser],
])('%s gives exactly the public names', (_name, library) => {
  expect(Object.keys(library).sort()).toEqual(VALUES);
});

test('import and require share one library', () => {
  for (const name of VALUES) expect(imported[name]).toBe(required[name]);
});

test('argname/light is all of it but the signatures', () => {
  const names = VALUES.filter((name) => !['parameters', 'callWith', 'splitOptions'].includes(name));
  const expected = Object.fromEntries(names.map((name) => [name, required[name]]));
  expect([{ ...light }, load('argname/light')]).toEqual([expected, expected]);
  expect(Object.keys(small).sort()).toEqual(names);
});

test('the types declare exactly the public names, each with an example', () => {
  const file = `${root}/dist/index.d.cts`;
  const program = ts.createProgram([file], { types: [] });
  const checker = program.getTypeChecker();
  const symbols = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)));
  expect(symbols.map(({ name }) => name).sort()).toEqual([...VALUES, ...TYPES].sort());
  const hasExample = (symbol) =>
    checker
      .getAliasedSymbol(symbol)
      .getJsDocTags()
      .some(({ name }) => name === 'example');
  expect(symbols.filter((symbol) => !hasExample(symbol)).map(({ name }) => name)).toEqual([]);
});

function exportsOf(name) {
  const file = `${root}/dist/${name}`;
  const program = ts.createProgram([file], { types: [], module: ts.ModuleKind.NodeNext });
  const checker = program.getTypeChecker();
  return checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file))).map(({ name }) => name);
}

test('every type that the declarations name is exported, also from argname/light', () => {
  const file = ts.createSourceFile('index.d.cts', fs.readFileSync(`${root}/dist/index.d.cts`, 'utf8'), 99);
  const isType = (node) => ts.isTypeAliasDeclaration(node) || ts.isInterfaceDeclaration(node);
  expect(
    file.statements
      .filter(isType)
      .map(({ name }) => name.text)
      .sort(),
  ).toEqual(TYPES);
  expect(exportsOf('light.d.ts')).toEqual(expect.arrayContaining(TYPES));
});

test.each(['vite.d.ts', 'webpack.d.cts', 'next.d.ts'])('%s exports the types of the options', (name) => {
  expect(exportsOf(name)).toEqual(expect.arrayContaining(['FilterPattern', 'PluginOptions']));
});

test('the entry points are exactly these', () => {
  const entries =
    '. ./light ./vite ./rollup ./rolldown ./webpack ./rspack ./esbuild ./bun ./babel ./next ./register ./runtime ./light/runtime ./package.json';
  expect(Object.keys(load('argname/package.json').exports)).toEqual(entries.split(' '));
});

test.each(['vite', 'rollup', 'rolldown', 'webpack', 'rspack', 'esbuild', 'bun', 'babel'])(
  'argname/%s is one function',
  async (name) => {
    const module = await import(/* @vite-ignore */ `argname/${name}`);
    expect(Object.keys(module)).toEqual(['default']);
    expect([load(`argname/${name}`), load(`argname/${name}`).default]).toEqual([module.default, module.default]);
  },
);

test('argname/next is withArgname', async () => {
  expect([Object.keys(await import('argname/next')), Object.keys(load('argname/next'))]).toEqual([
    ['withArgname'],
    ['withArgname'],
  ]);
});

test('both entries have one runtime', () => {
  expect(load('argname/light/runtime')).toBe(load('argname/runtime'));
});
