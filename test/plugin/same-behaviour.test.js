// The plugin never changes what a program does. Random programs run with and without every call marked, and must
// have the same effects in the same order. Where values are recorded, each must be the one that its part had.
import { createRequire } from 'node:module';
import fc from 'fast-check';
import { transformSync } from 'esbuild';
import { minify_sync as terser } from 'terser';
import { expect, test, vi } from 'vitest';
import { transform } from '../support/plugin.js';

const SEED = 20261221;
const RUNS = Number(process.env.RUNS ?? 120);

/** `note` logs a value and gives it back. Every read of `spy` is logged too. */
const PRELUDE = `const { argname, argparts } = require('argname');
const show = (value) => (typeof value === 'function' ? 'fn ' + value.length : Object(value) === value ? 'object' : String(value));
let count = 0, chosen;
function note(value) { log(show(value)); return value; }
function boom() { throw new RangeError('boom ' + count++); }
function plain(...all) { log('plain ' + show(this) + ' ' + all.map(show)); return all[0]; }
function label(a, b) { log('label ' + show(this) + ' ' + arguments.length + ' ' + !!new.target); said(argname(0)); return a; }
function withDefault(a, b = note(label(count++))) { said(argname(0)); return b; }
function withPattern({ n }, ...rest) { said(argname(0)); return n ?? rest.length; }
function parts(a) { recorded(argparts(0), a); return a; }
const arrow = (a) => (said(argname(0)), note(a));
function sought(a) { return [0].map(() => (said(argname(0, { of: sought })), a))[0]; }
function* steps(a) { log('started'); said(argname(0)); yield a; }
async function later(a) { await null; said(argname(0)); return note(a); }
const box = { label, plain, parts, none: null, n: 1, anonymous: function () { return argname(0) && 0 || 0; }, method(a) { said(argname(0)); return this === box ? a : 'lost'; },
  get self() { log('self'); return this; }, get getter() { log('getter'); return label; } };
const spy = new Proxy(box, Object.fromEntries(['get', 'has', 'ownKeys', 'getPrototypeOf', 'getOwnPropertyDescriptor'].map((trap) =>
  [trap, (...all) => (log(trap + ' ' + String(all[1])), Reflect[trap](...all))])));
const list = { *[Symbol.iterator]() { log('iterated'); yield count++; yield box; } };
class Base { field = note('field'); constructor(a) { said(argname(0)); note(a); } up(a) { said(argname(0)); return show(this) + show(a); } }
class Implicit extends Base {}
chosen = label;
`;

const NAMES = ['label', 'plain', 'withDefault', 'withPattern', 'parts', 'arrow', 'sought', 'chosen', 'note', 'later'];
const KEYS = ['label', 'plain', 'parts', 'method', 'getter', 'none', 'anonymous'];
const RECEIVERS = [
  'box',
  'spy',
  'box.self',
  'box.none',
  'spy?.self',
  'box.none?.self',
  'box?.self?.self',
  'note(box)',
  'box.plain?.(box)',
  '(box?.self)',
];
const LEAVES = [
  '1',
  "'a'",
  'count++',
  'count',
  'box',
  'spy.n',
  'box.self.n',
  'box.none?.a.b',
  'spy?.self.n',
  'undefined',
  'typeof nowhere',
  'boom()',
  'local',
  "eval('local')",
  '(chosen = plain)',
  '(chosen = label)',
  'arguments.length',
  'delete box.none?.a',
  'delete spy.self.gone',
  'this.#secret',
  '({ local })',
  'box.anonymous.name',
];

const from = (items) => fc.constantFrom(...items);
const joined = (template, ...parts) => fc.tuple(...parts).map((texts) => template(...texts));

const { expression } = fc.letrec((tie) => {
  const [any, args] = [tie('expression'), tie('args')];
  return {
    args: fc
      .array(
        fc.oneof({ weight: 8, arbitrary: any }, from(['...list', '...[]', '() => label(local)', 'function () {}'])),
        { maxLength: 3 },
      )
      .map((all) => all.join(', ')),
    expression: fc.oneof(
      { maxDepth: 4, depthSize: 'medium' },
      from(LEAVES),
      joined((name, link, all) => `${name}${link}(${all})`, from(NAMES), from(['', '', '?.']), args),
      joined(
        (receiver, dot, key, link, all, rest) => `${receiver}${dot}${key}${link}(${all})${rest}`,
        from(RECEIVERS),
        from(['.', '?.', '\n.']),
        from(KEYS),
        from(['', '?.']),
        args,
        from(['', '', '?.n', '.n']),
      ),
      joined(
        (callee, all) => `${callee}(${all})`,
        from([
          '(box.label)',
          '(0, box.label)',
          '(box?.method)',
          "spy[note('label')]",
          "box?.['method']",
          'note(label)',
          'label.bind(box)',
          '(label.bind)(box)',
          'super.up',
          'this.#hidden',
          'this?.#hidden',
          'new Base',
          'new Implicit',
          'new box.label',
          'new (note(label))',
          'label.call',
          'box.method.call',
        ]),
        args,
      ),
      joined(
        (all, form) => form.replace('@', () => all),
        args,
        from([
          'label.apply(box, [@])',
          'Reflect.apply(label, spy, [@])',
          'Reflect.construct(Base, [@])',
          'steps(@).next().value',
          '[@].length',
        ]),
      ),
      joined((tag, inner) => `${tag}\`a\${${inner}}\``, from(['label', 'box.method', 'parts', '']), any),
      joined(
        (left, operator, right) => `(${left} ${operator} ${right})`,
        any,
        from(['&&', '||', '??', '===', ',']),
        any,
      ),
      joined((test, yes, no) => `(${test} ? ${yes} : ${no})`, any, any, any),
      joined(
        (form, inner) => form.replace('@', () => inner),
        from(['(await @)', '(yield @)', '(local = @)', '(box.n = @)', '!@', 'parts(@)', 'parts(@)']),
        any,
      ),
    ),
  };
});

/** The statements run in two calls at once, which take turns at each `await` and `yield`. */
const program = fc.array(expression, { minLength: 1, maxLength: 6 }).map(
  (statements) => `${PRELUDE}class Child extends Base {
  #secret = 2;
  #hidden(a) { said(argname(0)); return a; }
  constructor(a) { super(note(a), parts(count++ + 1)); }
  async *run(local) {
${statements.map((statement) => `try { note(${statement}) } catch (error) { log(error.name + (error instanceof RangeError ? error.message : '')) }`).join('\n')}
  }
}
return Promise.all([1, 2].map(async (n) => { for await (const value of new Child(n).run(n)) note(value); }));`,
);

async function run(code) {
  const [effects, texts, records] = [[], [], []];
  const names = {
    require: createRequire(import.meta.url),
    log: (line) => void effects.push(line),
    said: (text) => void texts.push(text),
    recorded: (...all) => void records.push(all),
  };
  // The text of a function is the one thing that any compiler changes.
  const toString = vi.spyOn(Function.prototype, 'toString').mockReturnValue('function');
  await (async () => new Function(...Object.keys(names), code)(...Object.values(names)))().finally(() =>
    toString.mockRestore(),
  );
  return { effects, texts, records };
}

test.each([
  ['the calls that it finds', {}],
  ['every call', { calls: 'all' }],
])('marking %s changes no effect', { tags: ['slow'] }, async (_name, options) => {
  let labelled = 0;
  const property = fc.asyncProperty(program, async (source) => {
    const marked = await transform(source, options);
    const [before, after] = [await run(source), await run(marked)];
    expect(after.effects).toEqual(before.effects);
    expect(marked.split('\n').length).toBe(source.split('\n').length);
    for (const [parts, value] of after.records) if (parts.length > 0) expect(parts.at(-1).value).toBe(value);
    // Where the stack and a mark both give a text, it is the same.
    after.texts.forEach((text, index) => expect(text ?? before.texts[index]).toBe(before.texts[index] ?? text));
    labelled += after.texts.filter(Boolean).length;
  });
  await fc.assert(property, { seed: SEED, numRuns: RUNS });
  expect(labelled).toBeGreaterThan(RUNS);
});

// What other tools make of a program must not depend on the plugin either. These statements have no semicolons, and are
// what such tools look for: annotations, names to drop or rename, constants to replace, and names that are only declared.
const TYPED_PRELUDE = `${PRELUDE}const { assert } = require('argname')
declare const ABSENT: { ready: boolean } | undefined
declare const build: { mode: string }
const quiet = { label_(a) { said(argname(0)); return note(a) } }
class Named { field = (a) => { said(argname(0)) }
  *[Symbol.iterator]() { yield 1 }
  look_(a) { said(argname(0)); return note(a) } }
const attempt = (body) => { try { body() } catch (error) { log(error.name) } }
`;
const operand = from([
  'count++',
  'note(count)',
  'box.self.n',
  'label(count)',
  'build.mode',
  'WORD',
  'typeof ABSENT',
  "WORD === 'word' || boom()",
  '!DEBUG && note(1)',
  'count as number',
  '[count]',
  'spy?.self.n',
]);
const operands = fc.array(operand, { maxLength: 3 }).map((all) => all.join(', '));
const statement = fc.oneof(
  joined(
    (lead, callee, all) => `${lead}${callee}(${all})`,
    from(['', '', '/*#__PURE__*/ ', 'void /* @__PURE__ */ ', 'chosen = label, ']),
    from([
      'label',
      'arrow',
      'box.label',
      'box.self.method',
      'quiet.label_',
      'new Named().look_',
      'new Implicit',
      'console.debug',
      'parts',
      'steps',
      'label!',
    ]),
    operands,
  ),
  operand.map((text) => `attempt(() => assert(${text}))`),
  operand.map((text) => `box.extra = (a) => { said(argname(0)) }\n[${text}].forEach((each) => note(each))`),
  from(
    [
      'note(Base.name + Named.name + [...new Named()])',
      'box.self.method`a`',
      'list[Symbol.iterator]().next()',
      '[box].map(label)',
    ].map((text) => (text[0] === '[' ? `;${text}` : text)),
  ),
);
const typedProgram = fc
  .array(statement, { minLength: 1, maxLength: 8 })
  .map((all) => `${TYPED_PRELUDE}${all.join('\n')}\n`);

const compiled = (code, settings) =>
  transformSync(code.replaceAll('WORD', '"word"'), {
    loader: 'ts',
    define: { 'build.mode': '"live"', DEBUG: 'false' },
    drop: ['console'],
    ...settings,
  }).code;

test.each([
  ['an older target', (code) => compiled(code, { target: 'es2017' })],
  ['esbuild', (code) => compiled(code, { minifySyntax: true, mangleProps: /_$/, pure: ['box.label'] })],
  [
    'terser',
    (code) =>
      terser(compiled(code), { mangle: false, compress: { pure_funcs: ['quiet.label_'], keep_classnames: true } }).code,
  ],
])('the program is what %s would have made of it', async (_name, pass) => {
  let labelled = 0;
  const property = fc.asyncProperty(typedProgram, async (source) => {
    const marked = await transform(source, { calls: ['debug'], values: true }, 'unsaved.cts');
    const [before, after] = [await run(pass(source)), await run(pass(marked))];
    expect(after.effects).toEqual(before.effects);
    labelled += after.texts.filter(Boolean).length;
  });
  await fc.assert(property, { seed: SEED, numRuns: RUNS / 3, endOnFailure: true });
  expect(labelled).toBeGreaterThan(RUNS / 12);
});

/** An expression, and the same with each part that is due handed to `saw`, which is the judge. */
const seen = (text, judged) => ({ text, judged: `saw(${JSON.stringify(text)}, ${judged})` });
const name = (text) => seen(text, text);
const { judged } = fc.letrec((tie) => {
  const inner = tie('judged').map(({ text, judged }) => ({ text: `(${text})`, judged }));
  return {
    judged: fc.oneof(
      { maxDepth: 4, depthSize: 'medium' },
      from([name('n'), name('depth'), name('n++'), seen('clock.tick', `${name('clock').judged}.tick`)]),
      joined(
        (left, operator, right) =>
          seen(`${left.text} ${operator} ${right.text}`, `${left.judged} ${operator} ${right.judged}`),
        inner,
        from(['+', '<', '&&', '||', '??']),
        inner,
      ),
      joined(
        (a, b, c) => seen(`${a.text} ? ${b.text} : ${c.text}`, `${a.judged} ? ${b.judged} : ${c.judged}`),
        inner,
        inner,
        inner,
      ),
      joined(
        (lead, { text, judged }) => seen(`${lead}${text}`, `${lead}${judged}`),
        from(['await ', '!', 'n = ', 'typeof ']),
        inner,
      ),
      inner.map(({ text, judged }) => seen(`clock.add(${text})`, `${name('clock').judged}.add(${judged})`)),
      fc.constant(seen('await again(depth)', `await ${seen('again(depth)', `again(${name('depth').judged})`).judged}`)),
    ),
  };
});

test('each recorded value is the one that its part had', async () => {
  const wrap = (argument, record) => `const { argparts } = require('argname');
    let ticks = 0, n = 0;
    const clock = { get tick() { return ticks++; }, add: (value) => ticks + Number(value) };
    const again = (depth) => (depth > 0 ? ask(depth - 1) : Promise.resolve(0));
    function parts(value, own) { recorded(${record}); return value; }
    async function ask(depth) { const own = [], saw = (text, value) => (own.push({ text, value }), value); return parts(${argument}, own); }
    return Promise.all([ask(1), ask(1)]);`;
  const flat = ({ records }) =>
    records.map(([parts]) => parts.map(({ text, value }) => [text, Object(value) === value ? typeof value : value]));
  const property = fc.asyncProperty(judged, async ({ text, judged }) => {
    expect(flat(await run(await transform(wrap(text, 'argparts(0)'))))).toEqual(flat(await run(wrap(judged, 'own'))));
  });
  await fc.assert(property, { seed: SEED, numRuns: RUNS });
});
