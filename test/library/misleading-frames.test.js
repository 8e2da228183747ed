// Programs in which the frames or the map alone would give a false text.
import { buildSync } from 'esbuild';
import { describe, expect, test } from 'vitest';
import { root } from '../support/app.js';
import { compile, HEAD, runProgram } from '../support/programs.js';

const SAY =
  "const { argname, argnames, callsite, varname } = require('argname'), say = (text) => console.log('<' + (text ?? '-') + '>');";
const textsOf = (body, more) => runProgram({ 'main.cjs': `${HEAD}\n${SAY}\n${body}`, ...more }).texts;

describe('a call that goes through something else', () => {
  test.each([
    ['Reflect.apply under another name', 'const invoke = Reflect.apply, target = show; invoke(target, null, [user]);'],
    [
      'the same, given as a parameter',
      'const spy = (go, f, ...all) => go(f, this, all); spy(Reflect.apply, show, user);',
    ],
    [
      'an uncurried call',
      'const go = Function.prototype.call.bind(Function.prototype.call), f = show; go(f, null, user);',
    ],
    [
      'a table of bound functions',
      "const log = Object.fromEntries(['show'].map((level) => [level, show.bind(null, level)])); log.show(user);",
    ],
    [
      'the same, bound to the table',
      "const log = {}; for (const level of ['warn']) log[level] = show.bind(log, level); log.warn(user);",
    ],
    ['a bound function in a list', '[show.bind(null, other)][0](user);'],
    ['a bound function as a parameter of the same name', '((show) => show(user))(show.bind(null, other));'],
    ['a native task', "console.createTask('job').run(show.bind(null, user));"],
    [
      'a trap from a factory',
      'const reader = () => (target) => { say(argname(0)); return String; }; new Proxy({}, { get: reader() }).get(user);',
    ],
    [
      'a function that is installed as a getter',
      "function peek() { say(argname(0)); return String; } Object.defineProperty({}, 'peek', { get: peek }).peek(user);",
    ],
  ])('%s', (_name, body) => {
    expect(textsOf(body)).toEqual(['-']);
  });

  test('a function that a third file has bound', () => {
    const files = {
      'bound.cjs': "const lib = require('./show.cjs'); exports.warn = lib.show.bind(null, 'warn');",
      'use.cjs': 'exports.use = (report, value) => { report(value); };',
    };
    expect(
      textsOf("const log = require('./bound.cjs'); log.warn(user); require('./use.cjs').use(log.warn, user);", files),
    ).toEqual(['-', '-']);
  });

  test("a function that its own file, or the caller's, binds through a general helper", () => {
    const partial = 'const partial = (f, ...first) => f.bind(null, ...first);';
    const own = `${SAY} ${partial} function log(_level) { say(argname(0)); } exports.warn = partial(log, 'warn');`;
    const body = `const { warn } = require('./own.cjs'); warn(user); require('./caller.cjs');`;
    const caller = `${HEAD} ${partial}\n\n${'// Far from its name.\n'.repeat(20)}partial(show, other)(user);`;
    expect(textsOf(body, { 'own.cjs': own, 'caller.cjs': caller })).toEqual(['-', '-']);
  });

  test('the count of the values bears out a call that nothing else does', () => {
    const body = `function counted(...args) { say(argname(0, { args })); }
      const { use } = require('./use.cjs'); use(counted, user);`;
    expect(textsOf(body, { 'use.cjs': 'exports.use = (report, value) => { report(value); };' })).toEqual(['value']);
  });

  test('a method of a proxy keeps its text when it is handed itself', () => {
    const body =
      'const any = new Proxy(show, { get: () => any }), value = any; any.set(value, user); new any.Box(value);';
    expect(textsOf(body)).toEqual(['value', 'value']);
  });

  test('a method named `get` keeps its text beside a proxy that has no such trap', () => {
    const body = `new Proxy(show, { apply() {} }); const cart = { get(_key) { say(argname(0)); } }; cart.get(user);`;
    expect(textsOf(body)).toEqual(['user']);
  });

  test('`follow` goes through a method that delegates by a computed key', () => {
    const more = {
      'delegate.cjs': `exports.delegate = (outer, target, name) => {
        outer[name] = function () { return this[target][name].apply(this[target], arguments); };
      };`,
      'response.cjs': `${SAY} exports.response = { append(_field) { say(argname(0, { follow: true })); } };`,
    };
    const body = `const context = { response: require('./response.cjs').response };
      require('./delegate.cjs').delegate(context, 'response', 'append'); context.append(user);`;
    expect(textsOf(body, more)).toEqual(['user']);
  });

  test('direct calls of a function that is also bound keep their text', () => {
    expect(
      textsOf('const bound = show.bind(null, 1), again = show; show(user); again(other); ({ show }).show(fs);'),
    ).toEqual(['user', 'other', 'fs']);
  });
});

describe('lines that were added after the map was made', () => {
  const run = Array.from({ length: 60 }, (_, index) => `const v${10 + index} = make(user as ${10 + index});`).join(
    '\n',
  );
  const { script, map } = compile(
    `${HEAD}\n${SAY}\nfunction make(_n: number) { say(varname() ?? argname(0)); }\n${run}`,
  );

  test.each([
    ['a shebang', '#!/usr/bin/env node\n'],
    ['a licence', `/*\n${' * Licence\n'.repeat(20)} */\n`],
  ])('%s above the code that the map was made for', (_name, banner) => {
    const { texts } = runProgram({ 'main.cjs': banner + script, 'main.cjs.map': JSON.stringify(map) });
    expect(texts).toEqual(Array(60).fill('-'));
  });

  test('a shebang above a map of lines only', () => {
    const text = `${HEAD} ${SAY} function make() { say(varname()); }\nconst first = make();\nconst second = make();\nconst third = make();`;
    const lines = { version: 3, sources: ['m.js'], sourcesContent: [text], names: [], mappings: 'AAAA;AACA;AACA;AACA' };
    const files = {
      'main.cjs': `#!/usr/bin/env node\n${text}\n//# sourceMappingURL=m.map`,
      'm.map': JSON.stringify(lines),
    };
    expect(runProgram(files).texts).toEqual(['-', '-', '-']);
  });
});

describe('one text, read two ways', () => {
  test('run at two offsets, under one name or two', () => {
    const body = `function line() { say(callsite().line); }
      for (const [filename, lineOffset] of [['a.js', 100], ['b.js', 500], ['a.js', 300]]) {
        require('vm').runInThisContext('(line) => { line(); }', { filename, lineOffset })(line);
      }`;
    expect(textsOf(body)).toEqual(['101', '501', '301']);
  });

  test.each([
    ['await', 'var await = 8, i = 1; count(await /2, 4/i);', '2'],
    ['yield', 'var yield = 8, i = 1; count(yield /2, 4/i);', '2'],
    ['an HTML comment', 'count(user <!--other, 2\n);', '1'],
  ])('a script with %s', (_name, body, count) => {
    expect(textsOf(`function count() { say(argnames().length); }\n${body}`)).toEqual([count]);
  });

  test('a require hook that leaves no map', () => {
    const main = `const fs = require('fs');
      require.extensions['.cjs'] = (module, file) => module._compile(fs.readFileSync(file, 'utf8').replace('(user)', '(+user)'), file);
      require('./part.cjs');`;
    expect(runProgram({ 'main.cjs': main, 'part.cjs': `${HEAD}\nsite(user);` }).sites).toMatchObject([
      { compiled: true },
    ]);
  });
});

describe("beside the program's own source-map-support", () => {
  const rebuilding = `require('${root}/node_modules/source-map-support').install();
    function load(padding, type, value) {
      const source = padding + "const { show } = require('./show.cjs'), v = " + value + ";\\nexports.ask = () => { show(v as " + type + "); };\\nexports.trace = () => new Error().stack.split('\\\\n')[1];";
      const { code, map } = require('${root}/node_modules/esbuild').transformSync(source, { loader: 'ts', sourcemap: true, sourcefile: 'part.ts' });
      fs.writeFileSync('part.js', code + '//# sourceMappingURL=part.js.map'); fs.writeFileSync('part.js.map', map);
      delete require.cache[require.resolve('./part.js')];
      return require('./part.js');
    }`;

  test('a map that it has cached is not used', () => {
    expect(textsOf(`${rebuilding} load('', 'Old', 1).trace(); load('', 'New', 2).ask();`)).toEqual(['v as New']);
  });

  describe('a map that it was given', () => {
    const { code, map } = compile(`${HEAD}\nfunction run(order) { show(order.total as number); }\nrun({});`, {
      minify: true,
    });
    const run = (handler, script = code) =>
      runProgram({
        'built.cjs': script,
        'private.json': JSON.stringify(map),
        'main.cjs': `const fs = require('fs'), map = fs.readFileSync('private.json', 'utf8');
          require('${root}/node_modules/source-map-support').install({ retrieveSourceMap: ${handler} });
          require('./built.cjs');`,
      }).texts;
    const giving = (map) => `(file) => (file.endsWith('built.cjs') ? { url: file, map: ${map} } : null)`;

    test.each([
      ['as text', giving('map'), code],
      ['as an object', giving('JSON.parse(map)'), code],
      ['in place of one on a server', giving('map'), `${code}//# sourceMappingURL=https://example.invalid/a.map`],
    ])('%s', (_name, handler, script) => {
      expect(run(handler, script)).toEqual(['order.total as number']);
    });

    test('a handler that throws costs the label alone', () => {
      expect(run("() => { throw new Error('no such map'); }")).toEqual(['-']);
    });

    test('in a bundle that has its own copy', () => {
      const entry = `require('${root}/node_modules/source-map-support').install({
        retrieveSourceMap: (file) => (file === __filename ? { url: file, map: require('fs').readFileSync(file + '.map', 'utf8') } : null) });
        const { show } = require('./show.cjs');\nfunction run(order) { show(order.total); }\nrun({});`;
      const options = { bundle: true, minify: true, platform: 'node', sourcemap: 'external', external: ['argname'] };
      const prepare = (dir) =>
        buildSync({ ...options, absWorkingDir: dir, entryPoints: ['entry.cjs'], outfile: 'main.cjs' });
      expect(runProgram({ 'entry.cjs': entry }, { prepare }).texts).toEqual(['order.total']);
    });
  });

  test('its traces stay true', () => {
    const body = `${rebuilding} load('', 'A', 1).ask(); say(/part.ts:\\d+/.exec(load('\\n\\n\\n\\n\\n', 'A', 2).trace()));`;
    expect(textsOf(body)).toEqual(['v as A', 'part.ts:8']);
  });
});

describe('the names in a map', () => {
  const { script, map } = compile(`${HEAD}\nsite(user as 1);`);
  const fileFor = (name) =>
    runProgram({ 'main.cjs': script, 'main.cjs.map': JSON.stringify({ ...map, sources: [name] }) }).sites[0].file;

  test('a source may have # in it', () => {
    expect(fileFor('src/#private/main.ts')).toMatch(/\/src\/#private\/main\.ts$/);
    expect(fileFor('webpack://app/#private/main.ts?1')).toBe('webpack://app/#private/main.ts');
  });

  test('a source with no name is not taken for the compiled file', () => {
    expect(fileFor(null)).toBe('<anonymous>');
  });
});

test('a generic arrow function in TSX', () => {
  const { script, map } = compile(`${HEAD}\nshow(<T extends any>(x: T) => x);`, {
    loader: 'tsx',
    sourcefile: 'main.tsx',
  });
  expect(runProgram({ 'main.cjs': script, 'main.cjs.map': JSON.stringify(map) }).texts).toEqual([
    '<T extends any>(x: T) => x',
  ]);
});

describe('an excerpt of a large script', { tags: ['slow'] }, () => {
  const padding = 'function pad(a) { return a + 1; }\n'.repeat(400);
  const body = `function declared() { site(user); }
    const arrow = async (a) => { site(await a); };
    const later =
      () => { site(other); };
    const box = {
      method() { const got = site(user); },
      key: function () { site(user); },
      'two words'() { site(user); },
      last: () => { site(user); }
    };
    class Form {
      field = site(user);
      constructor() { site(user); }
      static async *steps() { site(yield); }
    }
    const trap = new Proxy({}, {
      get: function read() { say(argname(0)); return String; },
    });
    const lazy = Object.defineProperty({}, 'run', {
      get() { say(argname(0)); return String; },
    });
    const calls = [declared, later, box.method, box.key, box['two words'], () => new Form(), () => trap.read(user), () => lazy.run(user), arrow, box.last];`;

  const said = ({ texts, sites }) => [...texts, ...sites.map((site) => ({ ...site, file: undefined }))];

  test.each([0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10])('under tsx, gives what plain JavaScript gives: call %i', (index) => {
    const main = `${HEAD}\n${SAY}\n${body}\ncalls[${index}]?.(1) ?? site(other);\n`;
    const args = ['--require', `${root}/node_modules/tsx/dist/cjs/index.cjs`, 'main.cts'];
    const typed = runProgram({ 'main.cts': main + padding }, { args });
    expect(said(typed)).toEqual(said(runProgram({ 'main.cjs': main })));
  });

  test.each([0, 1, 2, 3, 4, 5, 6, 7, 8, 9])('gives what the whole script gives: call %i', (index) => {
    const [small, large] = ['', padding].map((more) => runProgram(`${SAY}\n${body}\ncalls[${index}](1);\n${more}`));
    expect(said(small)).not.toEqual([]);
    expect(said(large)).toEqual(said(small));
  });
});
