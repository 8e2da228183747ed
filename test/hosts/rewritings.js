// One case for each thing that src/reading/match knows of a compiler. A comment there reads "tool: `before` as `after`", and the
// case of that name proves that the tool does so, and that the answer is `want`. `-` is no answer.
//   program: the code around `before`, at `@`      options: for the tool      files: what it imports
//   edit: changes the map or the files after the build
const [ES5, ES2015, ES2016, ES2019] = ['es5', 'es2015', 'es2016', 'es2019'].map((target) => ({ target }));
const MINIFY = { minify: true };
const LINES = '\nconsole.assert(user,\n limit,\n rows);\n';
const withoutOriginal = (map) => ({ ...map, sourcesContent: undefined });

export const rewritings = {
  // comparison.ts
  'terser: `f(typeof limit === typeof rows)`': { program: `${LINES}@;`, want: ['typeof limit === typeof rows'] },
  'esbuild: `api.f?.(user)`': { options: ES2019, want: ['user'] },
  'tsc: `f(...rows)`': { options: ES5, want: ['rows[0]'] },
  'tsc: `api?.deep?.f(user)`': { options: ES2019, want: ['user'] },
  'tsc: `tag`a${user}``': { options: ES5, want: ['user'] },
  'tsc: `new F(...rows)`': { options: ES5, want: ['rows[0]'] },
  'Rollup: `local(user, 1, 2)`': {
    program: 'function local(value) {\n  said(argname(0), value);\n}\n@;\nlocal(rows);',
    want: ['user', 'rows'],
  },
  'terser: `local(1, user)`': {
    options: { compress: { keep_fargs: false, passes: 2, inline: false } },
    program: `function local(_unused, value) {\n  said(argname(0), value);\n}\n${LINES}globalThis.go = function () {\n@;\n};\ngo();`,
    want: ['1'],
  },
  'esbuild: `f(Level.High)`': { edit: withoutOriginal, program: 'enum Level { Low, High }\n@;', want: ['Level.High'] },
  'terser: `limit ? f(user) : (f)(rows)`': {
    options: { compress: { passes: 3 } },
    program: `function f(value) {\n  for (const _ of rows) said(argname(0), value);\n}\nglobalThis.kept = f;\nconst { user, rows, limit } = globalThis;${LINES}if (user) {\n@;\n}`,
    want: ['-'],
  },
  'terser: `limit ? unread(user) : (unread)(rows)`': {
    program: `function unread(_value) {\n  for (const _ of rows) said(argname(0));\n}\nglobalThis.kept = unread;\nconst { user, rows } = globalThis;${LINES}@;`,
    options: { compress: { passes: 3 } },
    want: ['-'],
  },
  'esbuild: `api?.f(user)`': { options: ES2019, want: ['user'] },
  'Rollup: `f(DEBUG ? rows : user)`': { program: 'const DEBUG = false;\n@;', want: ['DEBUG ? rows : user'] },
  'esbuild: `f(user.secret_)`': {
    options: { ...MINIFY, mangleProps: /_$/ },
    program: `${LINES}@;`,
    want: ['user.secret_'],
  },
  // constants.ts
  "esbuild: `f(true, 'a' + 'b')`": { options: { minifySyntax: true }, want: ['true'] },
  'esbuild: `f(process.env.MODE)`': {
    options: { define: { 'process.env.MODE': '"test"' } },
    want: ['process.env.MODE'],
  },
  // made-up-names.ts
  'tsc: `f(settings)`': {
    edit: (map) => ({ ...withoutOriginal(map), sources: ['gone.ts'] }),
    program: "import { settings } from './config';\n@;",
    want: ['settings, compiled'],
  },
  'tsc: `f(this)`': {
    options: ES5,
    edit: (map) => ({ ...withoutOriginal(map), sources: ['gone.ts'] }),
    program: 'function outer() {\n  (() => {\n@;\n  })();\n}\nouter();',
    want: ['this, compiled'],
  },
  'tsc: `f({ ...rows })`': {
    options: ES2016,
    edit: (map) => ({ ...withoutOriginal(map), sources: ['gone.ts'] }),
    want: ['-'],
  },
  // folded-values.ts
  'esbuild: `f(process.env.MODE, user)`': {
    options: { define: { 'process.env.MODE': '"test"' } },
    edit: (map) => ({ ...withoutOriginal(map), sources: ['gone.ts'] }),
    want: ['-'],
  },
  // by-order.ts
  'SWC: `@f(user as object) class Shop {}`': {
    options: {
      target: 'es2022',
      parser: { syntax: 'typescript', decorators: true },
      transform: { legacyDecorator: true },
    },
    want: ['user as object'],
  },
  // find-original.ts
  'webpack: `imported(user)`': { program: "import { imported } from './module.js';\n@;", want: ['user'] },
  'webpack: `imported({ args: values })`': {
    options: { mode: 'production' },
    program: `import { imported } from './barrel.js';${LINES}globalThis.go = function (...values) { const texts = @; return texts; };\ngo();`,
    want: ['{ args: values }'],
  },
  'terser: `f(twice(rows))`': {
    program: `const twice = (list) => [list, 2];\nconst { rows } = globalThis;${LINES}@;`,
    want: ['twice(rows)'],
  },
  'terser: `const made = make(); made(user)`': {
    program: `${LINES}globalThis.go = function () {\n@;\n};\ngo();`,
    want: ['user'],
  },
  'terser: `new Once(user)`': {
    program: `class Once {\n  constructor(_value) {\n    said(argname(0));\n  }\n}\n${LINES}@;`,
    want: ['user'],
  },
  'terser: `once(user)`': {
    program: `function once(value) {\n  for (const _ of value.tags) said(argname(0));\n}\n${LINES}@;`,
    want: ['user'],
  },
  // lowering.ts
  'tsc: `f(user?.name)`': { options: ES2019, want: ['user?.name'] },
  'Babel: `f(new Array(...rows))`': { want: ['new Array(...rows)'] },
  'Babel: `f([1, ...rows])`': { want: ['[1, ...rows]'] },
  'tsc: `f({ ...user })`': { options: ES2016, want: ['{ ...user }'] },
  'tsc: `f(limit ** 2)`': { options: ES2015, want: ['limit ** 2'] },
  'tsc: `f(user ?? rows)`': { options: ES2019, want: ['user ?? rows'] },
  'tsc: `f(user.name ??= 1)`': { options: ES2019, want: ['user.name ??= 1'] },
  'tsc: `f(delete user?.gone)`': { options: ES2019, want: ['delete user?.gone'] },
  'esbuild: `f(/a/s)`': { options: ES2016, want: ['/a/s'] },
  'tsc: `f(`a${limit}`)`': { options: ES5, want: ['`a${limit}`'] },
  "tsc: `f(import('node:fs'))`": { want: ["import('node:fs')"] },
  'Babel: `f(async () => user)`': { want: ['async () => user'] },
  'esbuild: `f(import.meta)`': { options: { logLevel: 'silent' }, want: ['import.meta'] },
  'esbuild: `f(<b>a</b>)`': {
    options: { loader: 'tsx', sourcefile: 'main.tsx', jsxFactory: 'Array' },
    want: ['<b>a</b>'],
  },
  'tsc: `f(await user)`': { options: ES2016, program: '(async () => {\n@;\n})();', want: ['await user'] },
  'tsc: `f(class {})`': { options: ES5, want: ['class {}'] },
  'tsc: `f(limit ||= 1)`': { options: ES2019, want: ['limit ||= 1'] },
  'esbuild: `f(`a${limit}` + `b`)`': { options: { minifySyntax: true }, want: ['`a${limit}` + `b`'] },
  'Babel: `f(`b${limit}`)`': { options: { loose: true }, want: ['`b${limit}`'] },
  'tsc: `f(() => user)`': { options: ES5, want: ['() => user'] },
  // merging.ts
  'terser: `limit ? f(1) : f(one)`': { program: `const one = 1;${LINES}limit = 0;\n@;`, want: ['-'] },
  // mapping.ts, renaming.ts and same-function.ts
  'esbuild: `f(account)`': {
    options: MINIFY,
    edit: (map) => ({ ...map, names: [] }),
    program: 'globalThis.go = function (account) {\n@;\n};\ngo();',
    want: ['account'],
  },
  'SWC: `inner(value.name)`': {
    program: `function inner(_value) {\n  said(argname(0));\n}\nglobalThis.outer = function (value) {\n@;\n};${LINES}outer(user);`,
    want: ['-'],
  },
  // to-original.ts
  'tsc4: `async function later(_value, text = argname(0))`': {
    options: ES2016,
    program: '@ {\n  said(text);\n}\nlater(user);',
    want: ['user'],
  },
  'tsc: `async function later(_value)`': {
    options: ES2016,
    program: '@ {\n  said(argname(0));\n}\nlater(user);',
    want: ['user'],
  },
  'tsc: `class Sized extends F { size = 1; }`': { options: ES2016, program: '@\nnew Sized(user);', want: ['user'] },
  'Babel: `super.use(user)`': {
    program:
      "import 'node:fs';\nclass Base { use(_value) { said(argname(0)); } }\nclass Child extends Base { use() { @; } }\nnew Child().use();",
    want: ['-'],
  },
  'esbuild: `<b id={user} />`': { options: { loader: 'tsx', sourcefile: 'main.tsx', jsxFactory: 'f' }, want: ['-'] },
  'tsc: `f(value)`': {
    edit: (map) => ({ ...map, sourcesContent: [map.sourcesContent[0].replace('f(value', 'f(other')] }),
    program: "import { value } from './old.js';\n@;",
    want: ['-'],
  },
  // variables.ts and words.ts
  'Rollup: `f(exports)`': {
    program: "import { imported } from './module.js';\nconst exports = [imported];\nconsole.assert(exports);\n@;",
    want: ['exports'],
  },
  'Babel: `f(this)`': {
    program: 'const box = { first() { return () => this; }, go() { return () => {\n@;\n}; } };\nbox.go()();',
    want: ['this'],
  },
  'tsc: `f(shared)`': { program: 'export let shared = 1;\n@;', want: ['shared'] },
  'webpack: `f(value)`': {
    options: { mode: 'production', optimization: { minimize: false, concatenateModules: false, inlineExports: false } },
    program: `import { value } from './module.js';${LINES}@;`,
    want: ['value'],
  },
  'esbuild: `import { log as note }; note(user)`': {
    options: { bundle: true },
    program: "import { log as note } from './guards.js';\nnote(user);",
    want: ['user'],
  },
  'esbuild: `guards.check(user)`': {
    options: { bundle: true },
    program: "import * as guards from './guards.js';\n@;",
    want: ['user'],
  },
  'webpack: `guards.check(user)`': {
    options: { mode: 'production', optimization: { concatenateModules: false } },
    program: `import * as guards from './guards.js';${LINES}@;`,
    want: ['user'],
  },
  'webpack: `f(old)`': { program: "import old from './old.js';\n@;", want: ['old'] },
};

export const FILES = {
  'module.js': 'export const imported = globalThis.imported, value = [globalThis.limit];\n',
  'config.js': 'exports.settings = {};\n',
  'guards.js':
    'export function log(_value) {\n  said(argname(0));\n}\nexport function check(_value) {\n  said(argname(0));\n}\n',
  'barrel.js': "export { imported } from './plain.cjs';\n",
  'plain.cjs':
    "'use strict';\nmodule.exports = { imported: globalThis.imported };\nmodule.exports = { ...module.exports };\n",
  'old.js': 'module.exports = Object.assign(() => {}, { value: 1 });\n',
  'globals.cjs': `const { argname, callsite } = require('argname');
function said(text) { console.log('<' + (text ?? '-') + (text && callsite({ depth: 1 }).compiled ? ', compiled' : '') + '>>'); }
function f(_value) { said(argname(0)); }
function imported(_value) { said(argname(0)); }
function made(_value) { said(argname(0)); }
class F { constructor(_value) { said(argname(0)); } }
function tag(_strings, _value) { said(argname(1)); }
Object.assign(globalThis, { argname, said, f, F, tag, imported, make: () => made, api: { f, deep: { f } }, user: { name: 'Ada', tags: [1] }, limit: 1, rows: [1] });
`,
};
