import { describe, expect, test } from 'vitest';
import { compile, HEAD, MODULE_HEAD, runProgram } from '../support/programs.js';

const BOTH = ['user', 'other'];

describe('files as people have them', () => {
  test.each([
    ['CRLF', `${HEAD}\r\n\r\nshow(user +\r\n other);`, ['user +\n other']],
    ['CR and U+2028', `${HEAD}\r/*\u2028*/ show(user);\rshow(other);`, BOTH],
    ['a byte order mark', `\ufeff${HEAD}show(user);show(other)`, BOTH],
    ['a shebang, tabs and emoji', `#!/usr/bin/env node\n${HEAD}\n\t'😀';\tshow(user);show(other)`, BOTH],
    ['Latin-1', Buffer.from(`${HEAD}\n/* naïve */ show(user)`, 'latin1'), ['user']],
    ['sloppy code', `${HEAD}\nvar await = 010, yield = 1;\nwith ({}) show(await + yield);\nreturn;`, ['await + yield']],
    ['a map comment in a string', `${HEAD}\n\`\n//# sourceMappingURL=decoy.map\n\`;\nshow(user);`, ['user']],
  ])('%s', (_name, text, expected) => {
    expect(runProgram({ 'main.cjs': text }).texts).toEqual(expected);
  });

  test.each([
    ['main.cjs', HEAD],
    ['main.mjs', MODULE_HEAD],
  ])('a byte order mark takes no column in %s', (name, head) => {
    const { sites } = runProgram({ [name]: `\ufeff${head}site(user)` }, { args: [name] });
    expect(sites).toMatchObject([{ line: 1, column: head.length + 1, compiled: false }]);
  });

  test('a raw NUL does not hide that the file is what runs', () => {
    const main = `${HEAD}\nrequire('argname').configure({ inspector: false });\n'\0';\nsite(user);`;
    expect(runProgram({ 'main.cjs': main }).sites).toMatchObject([{ ok: true, compiled: false }]);
  });

  test('odd characters and a query in the path', () => {
    const files = {
      'my app/(a)/100% é#.mjs': `${MODULE_HEAD.replace('./', '../../')}\nsite(user);`,
      'main.mjs': "import './my%20app/(a)/100%25%20é%23.mjs?v=2';",
    };
    const { sites, dir } = runProgram(files, { args: ['main.mjs'] });
    expect(sites).toMatchObject([{ text: 'site(user)', file: `${dir}/my app/(a)/100% é#.mjs` }]);
  });

  test('two files with the same text', () => {
    const part = `${HEAD}\nsite(user); site(user);`;
    const { sites } = runProgram({
      'a.cjs': part,
      'b.cjs': part,
      'main.cjs': "require('./a.cjs'); require('./b.cjs');",
    });
    expect(sites.map(({ file }) => file.slice(-5))).toEqual(['a.cjs', 'a.cjs', 'b.cjs', 'b.cjs']);
  });
});

describe('code that is in no file', () => {
  test('eval, Function and vm', () => {
    const body = `eval('show(user)');
      new Function('show', 'b', 'show(b)')(show, 1);
      require('vm').runInNewContext('show(c); site(c)', { show, site, c: 1 }, { filename: __filename, lineOffset: 9 });`;
    expect(runProgram(body)).toMatchObject({ texts: ['user', 'b', 'c'], sites: [{ line: 10, column: 10 }] });
  });

  test('evaluated text does not take the original of a file with the same text', () => {
    const { script, map } = compile('show(user as number);');
    const main = `${HEAD} Object.assign(globalThis, { show, user });
      require('./built/main.cjs'); (0, eval)(fs.readFileSync('built/main.cjs', 'utf8'));`;
    const files = { 'main.cjs': main, 'built/main.cjs': script, 'built/main.cjs.map': JSON.stringify(map) };
    expect(runProgram(files).texts).toEqual(['user as number', 'user']);
  });

  test('node -e', () => {
    expect(runProgram({}, { args: ['-e', `${HEAD} show(user)`] }).texts).toEqual(['user']);
  });

  test('the REPL', () => {
    const input = "var { show } = require('./show.cjs'), user = 1, other = 2;\nshow(user)\nshow(other)\n";
    expect(runProgram({}, { args: ['-i'], input }).texts).toEqual(BOTH);
  });

  test('a worker thread', () => {
    const main = "new (require('worker_threads').Worker)('./part.cjs');";
    expect(runProgram({ 'main.cjs': main, 'part.cjs': `${HEAD}\nshow(user); eval('show(other)')` }).texts).toEqual(
      BOTH,
    );
  });
});

describe('files that change', () => {
  const edit = "fs.writeFileSync(__filename, fs.readFileSync(__filename, 'utf8').replace(/user\\)$/, 'fake)'));";

  test('an edit does not reach the running code', () => {
    expect(runProgram(`${edit}\nshow(user)`).texts).toEqual(['user']);
  });

  test('without the inspector, an edit is noticed', () => {
    const { sites } = runProgram(`require('argname').configure({ inspector: false }); ${edit}\nsite(user)`);
    expect(sites).toMatchObject([{ reason: 'stale-source' }]);
  });

  test('a reloaded module gives its new text', () => {
    const main = `${HEAD}
      for (const name of ['user', 'other']) {
        fs.writeFileSync('part.cjs', ${JSON.stringify(HEAD)} + 'show(' + name + ')');
        require('./part.cjs');
        delete require.cache[require.resolve('./part.cjs')];
      }`;
    expect(runProgram({ 'main.cjs': main }).texts).toEqual(BOTH);
  });
});

describe('size and nesting', () => {
  test('a 10 MB script', { tags: ['slow'] }, () => {
    expect(runProgram(`${'void [1, "(", { a: user }];'.repeat(400_000)}show(user)`).texts).toEqual(['user']);
  });

  test('a script past the limit', () => {
    expect(runProgram(`/*${' '.repeat(33 * 2 ** 20)}*/ site(user)`).sites).toMatchObject([{ reason: 'too-large' }]);
  });

  test('an expression too deep for the parser spoils no other call', () => {
    expect(runProgram(`void (${'user + '.repeat(50_000)}1);\nshow(user)`).texts).toEqual(['user']);
  });

  test('200 levels of nesting', () => {
    expect(runProgram(`${'['.repeat(200)}show(user)${']'.repeat(200)}`).texts).toEqual(['user']);
  });

  test('a call in a chain past the nesting limit', () => {
    const { sites } = runProgram(`site(user)${'?.a'.repeat(1500)}`);
    expect(sites).toMatchObject([{ reason: 'too-large' }]);
  });
});

describe('a call at the top level of a large script', () => {
  const padding = Array.from(
    { length: 300 },
    (_, index) => `function pad${index}(value) { return value * ${index}; }\n`,
  );
  test.each([
    ['const kept = site(user);', 'kept'],
    ['const kept =\nsite(user);', 'kept'],
    ['const kept = // done;\nsite(user);', 'kept'],
    ['const kept = /* done;\nsoon */ site(user);', 'kept'],
    ['const box = {\nkept: site(user) };', 'kept'],
    ['`done;\nsoon ${(globalThis.kept = site(user))}`;', 'globalThis.kept'],
    ['try {\n  site(user);\n} catch {}', undefined],
  ])('%j', (code, assignedTo) => {
    const [site] = runProgram(`${padding.join('')}${code}`).sites;
    expect([site.text, site.assignedTo]).toEqual(['site(user)', assignedTo]);
  });
});
