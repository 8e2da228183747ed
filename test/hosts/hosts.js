// The ways that people run code. Each host gets a folder with the cases laid out in it, and gives what they printed.
//   reads: the kinds of case file that it can run
//   skips: files that need what its compiler changes   excuses: cases whose other answer is true there
//   mayThrow: the only errors of argname's that count as a miss; by default all do
//   The other fields are for `layOut`.
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { node, remove, run, scratchDirectory, write } from '../support/app.js';
import { inChromium, serving } from './browser.js';
import { bun, deno, link, newerTool, nodeOf, requireTool, runVitest, runVitest5, tool } from './tools.js';

const JS = ['.js'];
const TS = [...JS, '.ts'];
const TSX = [...TS, '.tsx'];

export const plain = { saveAs: '.mjs', importAs: '.mjs', reads: JS };
export const typed = { saveAs: '.ts', reads: TSX };
export const stripped = { saveAs: '.ts', importAs: '.ts', reads: TS, type: 'module' };
const bundled = { saveAs: '.js', reads: JS };
export const withoutInspector = { setUp: 'configure({ inspector: false });' };

const sourcesIn = (dir) => fs.readdirSync(dir).filter((name) => /\.(js|tsx?)$/.test(name));
const removeSources = (dir) => sourcesIn(dir).forEach((name) => remove(path.join(dir, name)));

export function configureTypeScript(dir, options) {
  const compilerOptions = {
    module: 'commonjs',
    target: 'es2022',
    jsx: 'react',
    sourceMap: true,
    types: [],
    ...options,
  };
  write(dir, { 'tsconfig.json': JSON.stringify({ compilerOptions }) });
}

function tsc(dir, options) {
  configureTypeScript(dir, { outDir: 'out', ...options });
  node([tool('typescript/bin/tsc'), '--noCheck'], dir);
  if (options?.inlineSources) removeSources(dir);
  return node(['out/main.js'], dir).output;
}

/** `compile` gives the code and map of one file. */
function compileEach(dir, compile) {
  for (const name of sourcesIn(dir)) {
    const { code, map } = compile(path.join(dir, name));
    const out = `${path.parse(name).name}.js`;
    write(dir, {
      [`out/${out}`]: `${code}\n//# sourceMappingURL=${out}.map\n`,
      [`out/${out}.map`]: typeof map === 'string' ? map : JSON.stringify(map),
    });
  }
  removeSources(dir);
  return node(['out/main.js'], dir).output;
}

const babelPresets = (targets) => [[tool('@babel/preset-env'), { targets }], tool('@babel/preset-typescript')];
const babel = (dir, targets) =>
  compileEach(dir, (file) =>
    requireTool('@babel/core').transformFileSync(file, { sourceMaps: true, presets: babelPresets(targets) }),
  );
/** It needs a later Node than the one that runs these tests. */
function babel8(dir, targets) {
  const presets = [
    [newerTool('@babel/preset-env/lib/index.js'), { targets, modules: 'commonjs' }],
    newerTool('@babel/preset-typescript/lib/index.js'),
  ];
  const script = `const { transformFileSync } = require(${JSON.stringify(newerTool('@babel/core/lib/index.js'))});
    const compile = (file) => transformFileSync(file, { sourceMaps: true, presets: ${JSON.stringify(presets)} });
    JSON.stringify(process.argv.slice(1).map(compile).map(({ code, map }) => ({ code, map })));`;
  const files = sourcesIn(dir);
  const compiled = JSON.parse(run(nodeOf(24), ['-p', script, ...files], dir).stdout);
  return compileEach(dir, (file) => compiled[files.indexOf(path.basename(file))]);
}

const swc = (dir, jsc, minify = false) =>
  compileEach(dir, (file) =>
    requireTool('@swc/core').transformFileSync(file, { sourceMaps: true, minify, module: { type: 'commonjs' }, jsc }),
  );

function tsx(dir) {
  configureTypeScript(dir);
  return node([tool('tsx/dist/cli.mjs'), 'main.ts'], dir).output;
}

function tsNode(dir) {
  configureTypeScript(dir);
  return node([tool('ts-node/dist/bin.js'), '-T', 'main.ts'], dir).output;
}

function vitest(dir, start = runVitest) {
  configureTypeScript(dir);
  const test = { globals: true, include: ['main.ts'], disableConsoleIntercept: true };
  write(dir, { 'vitest.config.mjs': `export default ${JSON.stringify({ test })}` });
  return start(dir);
}

function jest(dir, config, flags = []) {
  configureTypeScript(dir, { isolatedModules: true });
  const transform = { '\\.tsx?$': [tool('ts-jest'), { diagnostics: false }] };
  write(dir, { 'jest.config.json': JSON.stringify({ testMatch: ['**/main.ts'], transform, ...config }) });
  return node([tool('jest/bin/jest.js'), '--no-cache', ...flags], dir).output;
}

/** Runs a bundle as it is deployed: with no sources and no node_modules near it. */
export function runAlone(dir, file) {
  const alone = scratchDirectory();
  fs.cpSync(path.join(dir, 'out'), alone, { recursive: true });
  removeSources(dir);
  const { output } = node([file], alone);
  remove(alone);
  return output;
}

function esbuild(dir, platform, outfile) {
  const options = { bundle: true, minify: true, sourcemap: true, format: 'esm', logLevel: 'silent' };
  requireTool('esbuild').buildSync({ absWorkingDir: dir, entryPoints: ['main.ts'], platform, outfile, ...options });
}

async function webpack(dir, mode, devtool) {
  const output = { path: path.join(dir, 'out'), filename: 'main.cjs' };
  const stats = await new Promise((resolve, reject) => {
    requireTool('webpack')(
      { context: dir, entry: './main.js', target: 'node', output, mode, devtool },
      (error, done) => (error ? reject(error) : resolve(done)),
    );
  });
  return stats.hasErrors() || stats.hasWarnings() ? stats.toString('errors-warnings') : runAlone(dir, 'main.cjs');
}

async function rollup(dir, minify, external) {
  const terser = {
    name: 'terser',
    renderChunk: (code) =>
      requireTool('terser').minify(code, { toplevel: true, sourceMap: true, compress: { passes: 2 } }),
  };
  const plugins = [
    requireTool('@rollup/plugin-node-resolve').nodeResolve(),
    requireTool('@rollup/plugin-commonjs')(),
    minify && terser,
  ];
  const bundle = await requireTool('rollup').rollup({
    input: path.join(dir, 'main.js'),
    plugins,
    external,
    onwarn() {},
  });
  await bundle.write({ file: path.join(dir, 'out/main.cjs'), format: 'cjs', sourcemap: true });
}

const page = (script) => `<meta charset="utf-8"><script type="module" src="${script}"></script>`;
const openPageIn = (dir) => serving(path.join(dir, 'out'), (origin) => inChromium(`${origin}/index.html`));

async function vite(dir) {
  configureTypeScript(dir);
  write(dir, { 'index.html': page('/main.ts') });
  return [
    await import(pathToFileURL(tool('vite/dist/node/index.js'))),
    { root: dir, configFile: false, logLevel: 'silent' },
  ];
}

export const hosts = {
  node: { ...plain, run: (dir) => node(['main.mjs'], dir).output },
  'node-frozen': { ...plain, run: (dir) => node(['--frozen-intrinsics', 'main.mjs'], dir).output },
  node22: { ...plain, run: (dir) => run(nodeOf(22), ['main.mjs'], dir).output },
  node24: { ...stripped, run: (dir) => run(nodeOf(24), ['main.ts'], dir).output },
  node26: { ...stripped, run: (dir) => run(nodeOf(26), ['main.ts'], dir).output },
  tsc: { ...typed, run: (dir) => tsc(dir) },
  'tsc-es2016': { ...typed, run: (dir) => tsc(dir, { target: 'es2016' }) },
  'tsc-es5': {
    ...typed,
    run: (dir) =>
      tsc(dir, {
        target: 'es5',
        downlevelIteration: true,
        sourceMap: false,
        inlineSourceMap: true,
        inlineSources: true,
      }),
  },
  tsx: { ...typed, type: 'module', run: tsx },
  'ts-node': { ...typed, run: tsNode },
  vitest: { ...typed, type: 'module', inTest: true, run: vitest },
  vitest5: { ...typed, type: 'module', inTest: true, run: (dir) => vitest(dir, runVitest5) },
  'vitest5-coverage': {
    ...typed,
    type: 'module',
    inTest: true,
    run(dir) {
      link(dir, ['@vitest/coverage-istanbul'], newerTool);
      return vitest(dir, () => runVitest5(dir, ['--coverage', '--coverage.provider=istanbul']));
    },
  },
  jest: { ...typed, inTest: true, run: (dir) => jest(dir) },
  // jsdom's timers are ordinary code, which calls `handler.apply(window, args)`.
  'jest-jsdom': {
    ...typed,
    inTest: true,
    excuses: ['trap: timer'],
    run: (dir) => jest(dir, { testEnvironment: tool('jest-environment-jsdom') }),
  },
  'jest-coverage': {
    ...typed,
    reads: TS,
    inTest: true,
    run: (dir) =>
      jest(dir, { transform: { '\\.ts$': [tool('babel-jest'), { presets: babelPresets({ node: 'current' }) }] } }, [
        '--coverage',
      ]),
  },
  babel: { ...typed, reads: TS, run: (dir) => babel(dir, { node: 'current' }) },
  'babel-es5': { ...typed, reads: TS, run: (dir) => babel(dir, { ie: '11' }) },
  babel8: { ...typed, reads: TS, run: (dir) => babel8(dir, { node: 'current' }) },
  'babel8-es5': { ...typed, reads: TS, run: (dir) => babel8(dir, { ie: '11' }) },
  swc: { ...typed, run: (dir) => swc(dir, { target: 'es2022' }) },
  'swc-es2016': { ...typed, run: (dir) => swc(dir, { target: 'es2016' }) },
  // SWC inlines small wrappers, so `follow` stops early, at the last true text.
  'swc-minified': {
    ...typed,
    excuses: [
      'a member of a loose expression',
      'a callback inside a wrapper',
      'follow by parameter name',
      'follow one wrapper',
      'follow two wrappers that reorder',
      'follow a member',
    ],
    run: (dir) => swc(dir, { target: 'es2022', minify: { compress: true, mangle: true } }, true),
  },
  esbuild: {
    ...typed,
    run: (dir) => (esbuild(dir, 'node', 'out/main.mjs'), runAlone(dir, 'main.mjs')),
  },
  // webpack has no mapping inside a function that was moved to its only call, so `follow` stops early there, and
  // a minified parameter keeps its name.
  webpack: {
    ...bundled,
    excuses: ["follow: 'file' through three layers", 'parameters of an async arrow and method'],
    run: (dir) => webpack(dir, 'production', 'source-map'),
  },
  // Each module is evaluated apart and its source is gone, so a file between the call and the helper cannot be read.
  'webpack-eval': {
    ...bundled,
    run: (dir) => webpack(dir, 'development', 'eval-source-map'),
  },
  rollup: { ...bundled, run: (dir) => rollup(dir, false).then(() => runAlone(dir, 'main.cjs')) },
  'rollup-terser': { ...bundled, run: (dir) => rollup(dir, true).then(() => runAlone(dir, 'main.cjs')) },
  // With no inspector, a function is found by its text, and `e=>e` is there many times.
  chromium: {
    ...typed,
    excuses: ['parameters of every kind of function'],
    run(dir) {
      esbuild(dir, 'browser', 'out/main.js');
      write(dir, { 'out/index.html': page('main.js') });
      return openPageIn(dir);
    },
  },
  'vite-dev': {
    ...typed,
    async run(dir) {
      const [{ createServer }, config] = await vite(dir);
      const server = await (
        await createServer({ ...config, server: { host: '127.0.0.1', port: 0, hmr: false } })
      ).listen();
      return inChromium(server.resolvedUrls.local[0]).finally(() => server.close());
    },
  },
  // As in `chromium`.
  'vite-build': {
    ...typed,
    excuses: ['parameters of every kind of function'],
    async run(dir) {
      const [{ build }, config] = await vite(dir);
      await build({ ...config, build: { outDir: 'out', assetsDir: '', sourcemap: true } });
      return openPageIn(dir);
    },
  },
  deno: {
    ...stripped,
    run: (dir) => run(deno(), ['run', '-A', '--no-lock', '--node-modules-dir=manual', 'main.ts'], dir).output,
  },
  // Deno does not show which script a function is in, so minified parameters keep their names.
  'deno-terser': {
    ...bundled,
    skips: ['signatures.js'],
    async run(dir) {
      await rollup(dir, true, ['argname']);
      return run(deno(), ['run', '-A', '--no-lock', '--node-modules-dir=manual', 'out/main.cjs'], dir).output;
    },
  },
  // Bun finds the frame of a bound function, and the call that it then gives is the right one.
  bun: {
    ...stripped,
    excuses: ['of a bound function'],
    run: (dir) => run(bun(), ['main.ts'], dir).output,
  },
  'tsx-no-inspector': { ...typed, ...withoutInspector, type: 'module', run: tsx },
  'ts-node-no-inspector': { ...typed, ...withoutInspector, run: tsNode },
  'vitest-no-inspector': { ...typed, ...withoutInspector, type: 'module', inTest: true, run: vitest },
  'jest-no-inspector': { ...typed, ...withoutInspector, inTest: true, run: (dir) => jest(dir) },
  'node24-no-inspector': {
    ...stripped,
    ...withoutInspector,
    run: (dir) => run(nodeOf(24), ['main.ts'], dir).output,
  },
};
