import fs from 'node:fs';
import path from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { root } from '../support/app.js';

const source = path.join(root, 'src');
const files = fs.readdirSync(source, { recursive: true }).filter((name) => name.endsWith('.ts'));

function importsOf(file) {
  const { importedFiles } = ts.preProcessFile(fs.readFileSync(path.join(source, file), 'utf8'));
  const relative = importedFiles.map(({ fileName }) => fileName).filter((name) => name.startsWith('.'));
  return relative.map((name) => `${path.join(path.dirname(file), name)}.ts`);
}

const partsOf = (file) => file.split(path.sep);

test('each folder at the top imports only from those below it', () => {
  const layers = ['base', 'reading', 'library', 'plugin'];
  expect(fs.readdirSync(source).sort()).toEqual(layers.toSorted());
  const layerOf = (file) => layers.indexOf(partsOf(file)[0]);
  const upwards = (file) => importsOf(file).filter((other) => layerOf(other) > layerOf(file));
  expect(files.flatMap((file) => upwards(file).map((other) => `${file} imports ${other}`))).toEqual([]);
});

test.each([
  ['reading', 'tree packages parsing scopes calls source tracing match signatures'],
  ['plugin', 'files module tools describe names rewrite adapters'],
])('each folder in %s imports only from those before it', (top, order) => {
  const rankOf = (file) => (partsOf(file)[0] === top ? order.split(' ').indexOf(partsOf(file)[1]) : -1);
  const inFolders = files.filter((file) => partsOf(file)[0] === top && partsOf(file).length > 2);
  const backwards = (file) => importsOf(file).filter((other) => rankOf(other) > rankOf(file));
  expect(inFolders.filter((file) => rankOf(file) < 0)).toEqual([]);
  expect(inFolders.flatMap((file) => backwards(file).map((other) => `${file} imports ${other}`))).toEqual([]);
});

test('no two types have one name', () => {
  const names = files.flatMap((file) => {
    const { statements } = ts.createSourceFile(file, fs.readFileSync(path.join(source, file), 'utf8'), 'latest');
    const kinds = [ts.isInterfaceDeclaration, ts.isTypeAliasDeclaration, ts.isClassDeclaration, ts.isEnumDeclaration];
    return statements.filter((node) => kinds.some((isKind) => isKind(node))).map(({ name }) => name.text);
  });
  expect(names.length).toBeGreaterThan(100);
  expect(names.filter((name, index) => names.indexOf(name) < index)).toEqual([]);
});

test.each([
  ['files', (file) => file],
  ['the folders inside those', (file) => partsOf(file).slice(0, 2).join('/')],
])('imports run one way between %s, types included', (_name, partOf) => {
  let edges = files.flatMap((file) => importsOf(file).map((other) => [partOf(file), partOf(other)]));
  edges = edges.filter(([from, to]) => from !== to);
  expect(edges.length).toBeGreaterThan(50);
  // What imports nothing is in no circle. Whatever is left at the end leads to one.
  for (let count; count !== edges.length;) {
    count = edges.length;
    const importers = new Set(edges.map(([from]) => from));
    edges = edges.filter(([, to]) => importers.has(to));
  }
  expect(edges).toEqual([]);
});
