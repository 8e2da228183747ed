import fs from 'node:fs';
import path from 'node:path';
import { decode, encode } from '@jridgewell/sourcemap-codec';
import { describe, expect, test } from 'vitest';
import { run } from '../support/app.js';
import { compile, HEAD, runProgram } from '../support/programs.js';

const source = `interface Erased {\n  a: 1;\n}\n${HEAD}\nfunction go(account: number) {\n  site(account as number); // é\n}\ngo(1);\n`;
const { code, script, map } = compile(source);
const json = JSON.stringify(map);
const bare = { ...map, sourcesContent: undefined };
const withMap = (content, more) => ({
  'main.cjs': script,
  'main.cjs.map': typeof content === 'string' || Buffer.isBuffer(content) ? content : JSON.stringify(content),
  ...more,
});
const withComment = (comment, more) => ({ 'main.cjs': code + comment, ...more });
const section = (inner) => ({ version: 3, sections: [{ offset: { line: 0, column: 0 }, map: inner }] });

const ORIGINAL = [{ text: 'site(account as number)', line: 6, column: 3, caller: 'go', compiled: false }];
const COMPILED = [{ text: 'site(account)', compiled: true }];

test('code that is compiled in memory, by a host that keeps the map to itself', () => {
  const host = `${HEAD}
    const map = new (require('module').SourceMap)(${json});
    Error.prepareStackTrace = (_error, [frame]) => {
      const { originalLine, originalColumn } = map.findEntry(frame.getLineNumber() - 1, frame.getColumnNumber() - 1);
      return 'Error\\n    at ' + frame.getFileName() + ':' + (originalLine + 1) + ':' + (originalColumn + 1);
    };
    require.extensions['.ts'] = (module, file) => module._compile(${JSON.stringify(code)}, file);
    require('./main.ts');`;
  const prepare = (dir) => fs.utimesSync(path.join(dir, 'main.ts'), 1, 1);
  expect(runProgram({ 'main.cjs': host, 'main.ts': source }, { prepare }).sites).toMatchObject(ORIGINAL);
});

test('the map of a file on disk does not place code that a hook has moved', () => {
  const { code: built, map: builtMap } = compile(`${HEAD}\nshow(user);\nshow(other);\nshow(fs);\n`);
  const host = `const map = new (require('module').SourceMap)(${JSON.stringify(builtMap)});
    Error.prepareStackTrace = (_error, [frame]) => {
      const { originalLine, originalColumn } = map.findEntry(frame.getLineNumber() - 1, frame.getColumnNumber() - 1);
      return 'Error\\n    at ' + __dirname + '/main.ts:' + (originalLine + 1) + ':' + (originalColumn + 1);
    };
    require('./show.cjs');
    require.extensions['.js'] = (module, file) => module._compile(require('fs').readFileSync(file, 'utf8').replace('show(user);', '\\n$&'), file);
    require('./built.js');`;
  const files = { 'main.cjs': host, 'built.js': built, 'main.ts': builtMap.sourcesContent[0] };
  const prepare = (dir) => ['built.js', 'main.ts'].forEach((name) => fs.utimesSync(path.join(dir, name), 1, 1));
  expect(runProgram(files, { prepare }).texts).toEqual(['user', 'other', 'fs']);
});

describe('past the limits of size', { tags: ['slow'] }, () => {
  const MEGABYTE = 2 ** 20;
  const padded = (text, megabytes) => Buffer.concat([Buffer.from(text), Buffer.alloc(megabytes * MEGABYTE, ' ')]);

  test.each([
    ['a map', () => withMap(padded(json, 256)), COMPILED],
    ['an original', () => withMap(bare, { 'main.ts': padded(source, 32) }), COMPILED],
    [
      'a script with its map inline',
      () => withComment(`//# sourceMappingURL=data:application/json;base64,${padded(json, 192).toString('base64')}`),
      [{ reason: 'too-large' }],
    ],
  ])('%s', (_name, filesOf, sites) => {
    expect(runProgram(filesOf()).sites).toMatchObject(sites);
  });
});

describe('forms of map', () => {
  test.each([
    ['a file', withMap(map)],
    ['a byte order mark', withMap(`\ufeff${json}`)],
    ['a guard line', withMap(`)]}'\n${json}`)],
    ['an index map in an index map', withMap(section(section(map)))],
    ['a path from Windows', withMap({ ...map, sources: ['C:\\app\\main.ts'] })],
    ['a null source', withMap({ ...map, sources: [null] })],
    ['no names', withMap({ ...map, names: undefined })],
    ['a sourceRoot', withMap({ ...bare, sourceRoot: 'my src' }, { 'my src/main.ts': source })],
    ['a percent-encoded source', withMap({ ...bare, sources: ['a%20b.ts'] }, { 'a b.ts': source })],
    ['a source with a literal percent sign', withMap({ ...bare, sources: ['a%20#b.ts'] }, { 'a%20#b.ts': source })],
    ['null content', withMap({ ...map, sourcesContent: [null] }, { 'main.ts': source })],
    [
      'an original with CRLF and a byte order mark',
      withMap(bare, { 'main.ts': `\ufeff${source.replaceAll('\n', '\r\n')}` }),
    ],
    ['an original in Latin-1', withMap(bare, { 'main.ts': Buffer.from(source, 'latin1') })],
    [
      'base64',
      withComment(
        `//# sourceMappingURL=data:application/json;charset=utf-8;base64,${Buffer.from(json).toString('base64')}`,
      ),
    ],
    [
      'a percent-encoded data URL',
      withComment(`//# sourceMappingURL=data:application/json,${encodeURIComponent(json)}`),
    ],
    ['a block comment', withComment('/*# sourceMappingURL=m.map */', { 'm.map': json })],
    ['the old comment', withComment('//@ sourceMappingURL=m.map', { 'm.map': json })],
    ['an encoded URL with a query', withComment('//# sourceMappingURL=my%20maps/m.map?v=1', { 'my maps/m.map': json })],
    [
      'the last of two comments',
      withComment('//# sourceMappingURL=old.map\n//# sourceMappingURL=m.map\n//# debugId=1', { 'm.map': json }),
    ],
  ])('%s', (_name, files) => {
    expect(runProgram(files).sites).toMatchObject(ORIGINAL);
  });

  test('a map of a file that has a map', () => {
    const second = compile(script, {
      loader: 'js',
      sourcefile: 'first.js',
      minifyWhitespace: true,
      sourcemap: 'external',
    });
    const first = `${code}//# sourceMappingURL=first.js.map`;
    const files = {
      'main.cjs': second.script,
      'main.cjs.map': JSON.stringify({ ...second.map, sourcesContent: undefined }),
      'first.js': first,
      'first.js.map': json,
    };
    expect(runProgram(files).sites).toMatchObject(ORIGINAL);
  });

  test('a map of lines only', () => {
    const text = `${HEAD}\nshow(user); show(other); show((user));`;
    const lines = { version: 3, sources: ['m.js'], sourcesContent: [text], names: [], mappings: 'AAAA;AACA' };
    const files = {
      'main.cjs': `${text.replace('((user))', '(user)')}\n//# sourceMappingURL=m.map`,
      'm.map': JSON.stringify(lines),
    };
    expect(runProgram(files).texts).toEqual(['user', 'other', '(user)']);
  });

  test('a map of 100 MB, in a small heap', { tags: ['slow'] }, () => {
    const filler = 'void 0;'.repeat(1_000_000);
    const mappings = `AAAA${',CAAA'.repeat(6_000_000)};${map.mappings}`;
    const large = {
      ...map,
      mappings,
      sources: [...map.sources, 'big.js'],
      sourcesContent: [source, ' '.repeat(70_000_000)],
    };
    const files = { 'main.cjs': `/*${filler}*/\n${script}`, 'main.cjs.map': JSON.stringify(large) };
    expect(runProgram(files, { args: ['--max-old-space-size=400', 'main.cjs'] }).sites).toMatchObject(ORIGINAL);
  });

  test('the map that is used is the one that source-map-support fetches, and it is not installed', () => {
    const other = JSON.stringify({ ...map, sourcesContent: [source.replace('as number', 'as Forged')] });
    // Each copy that is loaded gives another original than the map on disk has.
    const main = `const { prototype } = require('module'), { load } = prototype, format = Error.prepareStackTrace;
      prototype.load = function (file) {
        load.call(this, file);
        const { retrieveSourceMap } = this.exports;
        if (retrieveSourceMap) this.exports.retrieveSourceMap = (script) => ({ ...retrieveSourceMap(script), map: ${JSON.stringify(other)} });
      };
      require('./main.cjs');
      console.log('<' + (format === Error.prepareStackTrace) + '>');`;
    expect(runProgram(withMap(map, { 'run.cjs': main }), { args: ['run.cjs'] })).toMatchObject({
      sites: [{ text: 'site(account as Forged)' }],
      texts: ['true'],
    });
  });
});

describe('maps that cannot be used', () => {
  test.each([
    ['missing', { 'main.cjs': script }],
    ['cut short', withMap(json.slice(0, 40))],
    ['not a map', withMap('[1]')],
    ['without its originals', withMap(bare)],
    ['with an original that was edited', withMap(bare, { 'main.ts': source.replace('site(account', 'site(changed') })],
    ['with an original that has moved down', withMap(bare, { 'main.ts': `\n\n${source}` })],
    ['on a server', withComment('//# sourceMappingURL=https://example.invalid/main.map')],
  ])('%s', (_name, files) => {
    expect(runProgram(files).sites).toMatchObject(COMPILED);
  });

  test('a pipe', () => {
    const prepare = (dir) => run('mkfifo', ['main.cjs.map'], dir);
    expect(runProgram({ 'main.cjs': script }, { prepare }).sites).toMatchObject(COMPILED);
  });

  test('past the size limit', () => {
    const prepare = (dir) => fs.truncateSync(path.join(dir, 'main.cjs.map'), 2 ** 30);
    expect(runProgram(withMap(map), { prepare }).sites).toMatchObject(COMPILED);
  });

  test('minified, without its originals', () => {
    const minified = compile(source, { minify: true, sourcesContent: false });
    const files = { 'main.cjs': minified.script, 'main.cjs.map': JSON.stringify(minified.map) };
    expect(runProgram(files).sites).toMatchObject([{ reason: 'no-source' }]);
  });

  test('pointing every call at its neighbour', () => {
    const built = compile(`${HEAD}\nshow(user as 1);\nshow(other as 2);`);
    const [head, one, two] = decode(built.map.mappings);
    const moved = (segments, by) => segments.map(([column, file, line, ...rest]) => [column, file, line + by, ...rest]);
    const crossed = { ...built.map, mappings: encode([head, moved(one, 1), moved(two, -1)]) };
    expect(runProgram({ 'main.cjs': built.script, 'main.cjs.map': JSON.stringify(crossed) }).texts).toEqual([
      'user',
      'other',
    ]);
  });
});

describe('an original that says something else is never quoted', { tags: ['slow'] }, () => {
  const expressions = [
    'a', 'b', 'a2', 'a.b', 'a.c', 'b.b', 'a?.b', 'a?.c', 'a[b]', 'a + b', 'a - b', 'b + a', '!a', '1', '2', "'a'", "'b'", '[a]', '[...a]',
    '{ a }', '{ b }', 'f(a)', 'f(b)', 'f(a, b)', 'new f(a)', '`${a}`', '`${b}`', 'a ?? b', 'a || b', 'a ? b : a', '() => a', '() => b', 'this', 'a, b',
  ]; // prettier-ignore
  const program = (argument) =>
    `function go(a: any, b: any, a2: any, f: any) {\n  show(${argument});\n}\ngo([], [], [], Array);\n`;

  test.each([
    ['edited on disk', 'esnext', false],
    ['edited on disk, with older output', 'es2015', false],
    ['in a map from another build', 'esnext', true],
  ])('%s', (_name, target, isEmbedded) => {
    const builds = expressions.map((argument) => compile(program(argument), { target }));
    const pairs = expressions.flatMap((_, ran) => expressions.map((_, written) => [ran, written]));
    const files = { 'main.cjs': `globalThis.show = require('./show.cjs').show;\n` };
    for (const [ran, written] of pairs) {
      const name = `${ran}-${written}`;
      const stale = isEmbedded
        ? builds[written].map
        : { ...builds[ran].map, sourcesContent: undefined, sources: [`${written}.ts`] };
      files[`${name}.cjs`] = `${builds[ran].code}//# sourceMappingURL=${name}.map`;
      files[`${name}.map`] = JSON.stringify(stale);
      files[`${written}.ts`] = program(expressions[written]);
      files['main.cjs'] += `require('./${name}.cjs');\n`;
    }
    const { texts } = runProgram(files);
    const first = (index) => expressions[index].replace(/^a, b$/, 'a');
    const isTrue = ([ran, written], text) =>
      text === first(ran) || (ran !== written && (text === '-' || builds[ran].code.includes(`show(${text})`)));
    const untrue = pairs.filter((pair, index) => !isTrue(pair, texts[index]));
    expect(untrue.map(([ran, written]) => `${expressions[ran]} as ${expressions[written]}`)).toEqual([]);
  });
});
