// Production builds, which are minified and ship no map: as they are, where no text may be false, and with the plugin.
import fs from 'node:fs';
import path from 'node:path';
import { node, run, write } from '../support/app.js';
import { caseFiles } from '../support/cases.js';
import { inChromium, inFirefox, POST_RESULTS, serving } from './browser.js';
import { runAlone } from './hosts.js';
import { buildNext, createNextApp, servingNext } from './next.js';
import { bun, link, nodeOf, runVitest, runVitest5, tool } from './tools.js';
import { inWebKit } from './webkit.js';

const json = JSON.stringify;
const STRIP = "transformSync(code, { loader: id.endsWith('x') ? 'tsx' : 'ts' }).code";

function head(bundler, options) {
  return options
    ? `import argname from 'argname/${bundler}';\nconst plugins = [argname(${json(options)})];\n`
    : 'const plugins = [];\n';
}

/** Runs a build script, which must succeed and have nothing to say. */
export function build(dir, tools, script, command = process.execPath) {
  link(dir, tools);
  write(dir, { 'build.mjs': script, 'tsconfig.json': json({ compilerOptions: { jsx: 'react', jsxFactory: 'h' } }) });
  const { ok, output } = run(command, ['build.mjs'], dir);
  if (!ok || output.trim()) throw new Error(`The build says: ${output.slice(0, 2000)}`);
}

function esbuild(dir, options, settings) {
  const all = {
    entryPoints: ['main.ts'],
    bundle: true,
    minify: true,
    format: 'esm',
    platform: 'node',
    outfile: 'out/main.mjs',
    ...settings,
  };
  build(
    dir,
    ['esbuild'],
    `${head('esbuild', options)}await (await import('esbuild')).build({ ...${json(all)}, plugins });`,
  );
}

function vite(dir, options, visit) {
  write(dir, {
    'index.html': `${visit === inChromium ? '' : POST_RESULTS}<script type="module" src="/main.ts"></script>`,
  });
  const config =
    "{ configFile: false, logLevel: 'warn', plugins, build: { outDir: 'out', assetsDir: '', chunkSizeWarningLimit: 1000 } }";
  build(dir, ['vite'], `${head('vite', options)}await (await import('vite')).build(${config});`);
  return serving(path.join(dir, 'out'), (origin, _requests, posted) => visit(`${origin}/index.html`, posted));
}

function webpack(dir, options, name, library) {
  write(dir, {
    'strip.cjs': `module.exports = function (code) { const id = this.resourcePath; return require('esbuild').${STRIP}; };`,
  });
  const script = `${head(name, options)}import * as library from '${library}';
(library.rspack ?? library.default)({ mode: 'production', target: 'node', entry: './main.ts', plugins, resolve: { extensions: ['.ts', '.tsx', '.js'] },
  module: { rules: [{ test: /\\.tsx?$/, loader: ${json(path.join(dir, 'strip.cjs'))} }] }, output: { path: ${json(path.join(dir, 'out'))}, filename: 'main.cjs' } },
  (error, stats) => { if (error || stats.hasErrors() || stats.hasWarnings()) console.log(error ?? stats.toString('errors-warnings')); });`;
  build(dir, ['esbuild', library], script);
  return runAlone(dir, 'main.cjs');
}

/** The cases run in a route, in an edge route and in a client component. */
async function next(dir, options, flags = []) {
  const route =
    "import { finish } from '../../main';\nexport const dynamic = 'force-dynamic';\nexport async function GET() { await finish(); return new Response(); }\n";
  createNextApp(dir, options, {
    'main.ts': fs.readFileSync(path.join(dir, 'main.ts'), 'utf8').replace(/^finish\(\);$/m, 'export { finish };'),
    'app/node/route.ts': route,
    'app/edge/route.ts': `${route}export const runtime = 'edge';\n`,
    'app/page.tsx':
      "'use client';\nimport { useEffect } from 'react';\nimport { finish } from '../main';\nexport default function Page() { useEffect(() => { finish(); }, []); return null; }\n",
  });
  buildNext(dir, flags);
  const chunks = fs
    .readdirSync(path.join(dir, '.next/static'), { recursive: true })
    .filter((name) => name.endsWith('.js'));
  const hasParser = chunks.some((name) =>
    fs.readFileSync(path.join(dir, '.next/static', name), 'utf8').includes('ecmaVersion'),
  );
  if (hasParser !== !options) throw new Error(`The client ${hasParser ? 'has' : 'lacks'} a parser.`);
  const output = await servingNext(dir, ['start'], async (origin, printed) => {
    for (const name of ['node', 'edge']) await fetch(`${origin}/${name}`);
    const inClient = await inChromium(origin);
    return `${printed()}\n${inClient}`;
  });
  const parts = [...output.matchAll(/@@(\[.*\])@@/g)].map((match) => JSON.parse(match[1]));
  if (parts.length !== 3) return output.replaceAll('@@', '');
  return `@@${json([parts.reduce((sum, [right]) => sum + right, 0), ...parts.flatMap((part) => part.slice(1))])}@@`;
}

/** Each takes the plugin's options, or none for a build without it. */
const underVitest = (start) => ({
  type: 'module',
  inTest: true,
  run(dir, options) {
    const test = { globals: true, include: ['main.ts'], disableConsoleIntercept: true };
    write(dir, { 'vitest.config.mjs': `${head('vite', options)}export default { plugins, test: ${json(test)} };` });
    return start(dir);
  },
});

const builders = {
  esbuild: { run: (dir, options) => (esbuild(dir, options), runAlone(dir, 'main.mjs')) },
  rollup: {
    importAs: '.ts',
    run(dir, options) {
      const script = `${head('rollup', options)}import { transformSync } from 'esbuild';
import { nodeResolve } from '@rollup/plugin-node-resolve';
import { minify } from 'terser';
const strip = { name: 'strip', transform: (code, id) => (/\\.tsx?$/.test(id) ? ${STRIP} : null) };
const bundle = await (await import('rollup')).rollup({ input: 'main.ts', external: ${options ? '[]' : "['argname']"}, plugins: [strip, nodeResolve(), ...plugins] });
await bundle.write({ file: 'out/main.mjs', plugins: [{ name: 'minify', renderChunk: async (code) => (await minify(code, { module: true })).code }] });`;
      build(dir, ['esbuild', 'rollup', 'terser', '@rollup/plugin-node-resolve'], script);
      return node(['out/main.mjs'], dir).output;
    },
  },
  rolldown: {
    run(dir, options) {
      const config = "{ input: 'main.ts', platform: 'node', plugins, output: { file: 'out/main.mjs', minify: true } }";
      build(dir, ['rolldown'], `${head('rolldown', options)}await (await import('rolldown')).build(${config});`);
      return runAlone(dir, 'main.mjs');
    },
  },
  webpack: { run: (dir, options) => webpack(dir, options, 'webpack', 'webpack') },
  rspack: { run: (dir, options) => webpack(dir, options, 'rspack', '@rspack/core') },
  vite: { run: (dir, options) => vite(dir, options, inChromium) },
  firefox: { run: (dir, options) => vite(dir, options, inFirefox) },
  webkit: { run: (dir, options) => vite(dir, options, inWebKit) },
  bun: {
    run(dir, options) {
      build(
        dir,
        [],
        `${head('bun', options)}await Bun.build({ entrypoints: ['main.ts'], target: 'bun', minify: true, outdir: 'out', plugins });`,
        bun(),
      );
      return run(bun(), ['out/main.js'], dir).output;
    },
  },
  workerd: {
    inTest: true,
    run(dir, options) {
      const [banner, footer] = [
        'globalThis.test = (_, body) => { globalThis.body = body; };',
        'export default { test: () => body() };',
      ];
      esbuild(dir, options, {
        platform: 'browser',
        conditions: ['workerd'],
        banner: { js: banner },
        footer: { js: footer },
      });
      const worker = '(modules = [(name = "main", esModule = embed "out/main.mjs")], compatibilityDate = "2026-01-01")';
      write(dir, {
        'worker.capnp': `using W = import "/workerd/workerd.capnp";\nconst config :W.Config = (services = [(name = "main", worker = ${worker})]);\n`,
      });
      return run(tool('@cloudflare/workerd-linux-64/bin/workerd'), ['test', 'worker.capnp'], dir).output;
    },
  },
  next: { run: next },
  'next-webpack': { run: (dir, options) => next(dir, options, ['--webpack']) },
  vitest: underVitest(runVitest),
  vitest5: underVitest(runVitest5),
  register: {
    importAs: '.ts',
    run(dir, options) {
      write(dir, { 'package.json': json({ type: 'module', argname: options }) });
      return run(nodeOf(24), ['--import', 'argname/register', 'main.ts'], dir).output;
    },
  },
};

const built = (...names) => names.map((name) => `built/${name}`);
const host = (name, options, files, more) => ({
  ...builders[name],
  saveAs: '.ts',
  files,
  run: (dir) => builders[name].run(dir, options),
  ...more,
});

const unmapped = [...built('unmapped.js'), 'forms.js', 'traps.js', 'types.ts', 'typenames.ts'];
export const marked = built('checks.js', 'barrel.js', 'everyday.ts', 'semantics.js', 'values.js');
const everything = caseFiles.filter((name) => name !== 'signatures.js');

/** A mark knows more than the stack does, and these answers are true. */
const excuses = ['stops after an await', 'of a bound function'];
/** A helper named `apply`, or `calls: 'all'`, marks the call in a decorator, where `follow` then stops. */
excuses.push('follow through a decorator from another file');

export const builds = Object.fromEntries([
  ...['esbuild', 'rollup', 'rolldown', 'webpack', 'vite', 'bun', 'next'].map((name) => [
    `no-map-${name}`,
    host(name, undefined, unmapped),
  ]),
  ['no-map-webkit', host('webkit', undefined, unmapped, { mayThrow: /^ArgnameError: name(of|d)\b/ })],
  ['no-map-members', host('esbuild', undefined, built('members.js'))],
  ...Object.keys(builders).map((name) => [`plugin-${name}`, host(name, { values: true }, marked)]),
  ['plugin-all-cases', host('esbuild', {}, everything, { excuses })],
  ['plugin-every-call', host('firefox', { calls: 'all' }, everything, { excuses })],
  ['plugin-webkit-all-cases', host('webkit', {}, everything, { excuses })],
]);
