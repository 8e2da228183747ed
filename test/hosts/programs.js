// Small whole programs, built by a real tool with the plugin. Each prints its findings as `<text>`, which must be `want`.
import assert from 'node:assert/strict';
import { run, scratchDirectory, write } from '../support/app.js';
import { bun, link, nodeOf, tool } from './tools.js';

const json = JSON.stringify;

/** `check(x)` prints the text of `x`, and `say(x)` prints `x`. */
const COMMON = {
  'say.js': "export const say = (text) => console.log('<' + (text ?? '-') + '>');\n",
  'check.js':
    "import { argname } from 'argname';\nimport { say } from './say.js';\nexport function check(value) { say(argname(0)); return value; }\n",
};
export const USES = "import { check } from './check.js';\nimport { say } from './say.js';\n";
export const ASKS = "import { argname } from 'argname';\nimport { say } from './say.js';\n";

const entryOf = (files) => Object.keys(files).find((name) => name.startsWith('main.'));
const pluginsFor = (name, options) =>
  `import argname from 'argname/${name}';\n${name === 'babel' ? '' : `const plugins = [argname(${json(options)})];\n`}`;

/** A build script of the program's own. It has `plugins`, `fs`, `say` and `entry`. */
export function scripted(name, script, { files, options = {}, tools = [], ...rest }) {
  const head = `${pluginsFor(name, options)}import fs from 'node:fs';\nimport { say } from './say.js';\nconst entry = ${json(entryOf(files))};`;
  return { args: ['build.mjs'], tools, files: { ...files, 'build.mjs': `${head}\n${script}` }, ...rest };
}

/** `settings` is source for more keys of the config, `head` for imports, and `after` for a look at `code`, the bundle. */
const bundled =
  (name, build, packages = [name]) =>
  ({ settings = '', head = '', after = '', tools = [], ...rest }) =>
    scripted(
      name,
      `${head}\n${build(settings)}
const built = 'out/' + fs.readdirSync('out').find((name) => /^main\\.[cm]?js$/.test(name)), code = fs.readFileSync(built, 'utf8');
await import('./' + built);\n${after}`,
      { tools: [...packages, ...tools], ...rest },
    );

const webpackBuild = (library) => (settings) => `const library = await import('${library}');
const config = { mode: 'production', target: 'node', entry: './' + entry, plugins, output: { path: process.cwd() + '/out', filename: 'main.cjs' }, ${settings} };
const stats = await new Promise((done, fail) => (library.rspack ?? library.default)(config, (error, stats) => (error ? fail(error) : done(stats))));
for (const { message } of stats.toJson('errors-only').errors) say(/TS\\d+/.exec(message) ?? message);`;

export const withEsbuild = bundled(
  'esbuild',
  (settings) =>
    `await (await import('esbuild')).build({ entryPoints: [entry], bundle: true, minify: true, format: 'esm', platform: 'node', outfile: 'out/main.mjs', plugins, ${settings} });`,
);
export const withRollup = bundled(
  'rollup',
  (settings) =>
    `await (await (await import('rollup')).rollup({ input: entry, onwarn() {}, plugins, ${settings} })).write({ file: 'out/main.mjs' });`,
);
export const withVite = bundled(
  'vite',
  (settings) => `const { build, mergeConfig } = await import('vite');
await build(mergeConfig({ configFile: false, logLevel: 'error', plugins, build: { outDir: 'out', modulePreload: false, rolldownOptions: { input: entry, output: { entryFileNames: 'main.mjs' } } } }, { ${settings} }));`,
);
export const withWebpack = bundled('webpack', webpackBuild('webpack'));
export const withRspack = bundled('rspack', webpackBuild('@rspack/core'), ['@rspack/core']);
const bunBuild = bundled(
  'bun',
  (settings) =>
    `await Bun.build({ entrypoints: [entry], outdir: 'out', minify: true, target: 'node', plugins, ${settings} });`,
  [],
);
export const withBun = (program) => ({ ...bunBuild(program), command: bun });

export function withRegister({ files, options, version = 24, flags = [], ...rest }) {
  const manifest = json({ type: 'module', argname: options });
  const command = () => (version === 20 ? process.execPath : nodeOf(version));
  return {
    files: { 'package.json': manifest, ...files },
    command,
    args: ['--import', 'argname/register', ...flags, entryOf(files)],
    ...rest,
  };
}

export function withVitest({ files, options = {}, settings = '', ...rest }) {
  const test = `{ globals: true, include: [${json(entryOf(files))}], disableConsoleIntercept: true, ${settings} }`;
  const config = `${pluginsFor('vite', options)}export default { plugins, test: ${test} };`;
  return { files: { ...files, 'vitest.config.mjs': config }, args: [tool('vitest/vitest.mjs'), 'run'], ...rest };
}

export function withJest({ files, options = {}, flags = [], ...rest }) {
  const presets = [[tool('@babel/preset-env'), { targets: { node: 'current' } }], tool('@babel/preset-typescript')];
  const jest = { transform: { '\\.[jt]s$': tool('babel-jest') }, cacheDirectory: '<rootDir>/.cache' };
  const config = {
    'package.json': json({ jest }),
    'babel.config.json': json({ presets, plugins: [['argname/babel', options]] }),
  };
  const say = "export const say = (text) => process.stdout.write('<' + (text ?? '-') + '>\\n');\n";
  return {
    files: { ...config, 'say.js': say, ...files },
    args: [tool('jest/bin/jest.js'), '--runInBand', ...flags],
    ...rest,
  };
}

/** Runs a program, then writes some files, and runs it again. */
export const twice = (program, changes) => ({ ...program, changes });

export function scenariosOf(prefix, programs) {
  const scenarioOf =
    ({ files, tools = [], command = () => process.execPath, args, changes, read, want }) =>
    (parent) => {
      const dir = scratchDirectory(parent);
      write(dir, { 'package.json': '{ "type": "module" }', ...COMMON, ...files });
      link(dir, tools);
      const once = () => run(command(), args, dir, { env: { NO_COLOR: '1' }, timeout: 100_000 }).output;
      let output = once();
      if (changes) {
        write(dir, changes);
        output += once();
      }
      const found = read ? read(output) : Array.from(output.matchAll(/<([^]*?)>(?=\n|<|$)/g), (match) => match[1]);
      assert.deepEqual(found, want, `Got ${json(found)}, want ${json(want)}, from:\n${output.slice(-1500)}`);
    };
  return Object.fromEntries(
    Object.entries(programs).map(([name, program]) => [`${prefix}-${name}`, scenarioOf(program)]),
  );
}
