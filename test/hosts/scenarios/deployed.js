// With no plugin and no original to read: each answer is the one that the source gives, or there is none.
import assert from 'node:assert/strict';
import path from 'node:path';
import { node, run, write } from '../../support/app.js';
import { compilers } from '../compilers.js';
import { ASKS, scenariosOf, USES, withEsbuild as withBundle } from '../programs.js';
import { bun, nodeOf, requireTool, tool } from '../tools.js';

const SERVICE = {
  'config.js': `export const settings = { port: process.pid };
export const config = { size: process.pid };
export default { name: process.title };`,
  'ensure.js': `import { argname, varname } from 'argname';
export function label(value) { const text = argname(0); return value === label ? '' : text; }
export function filled(value) { const text = argname(0, { follow: 'file' }); return value === label ? '' : text; }
export function short(name) { const text = filled(name); return text; }
export function notBlank(name) { const text = filled(name.trim()); return text; }
export function create() { const name = varname(); return { name }; }
export function tell(ask) {
  try { console.log('<' + (ask() ?? '-').replace(/\\s/g, '') + '>'); } catch (error) { console.log(error.name === 'ArgnameError' ? '<->' : error); }
}`,
  'orders.js': `import { callsite, named, nameof } from 'argname';
import product, { config as general, settings } from './config.js';
import * as all from './config.js';
import { create, label, notBlank, short, tell } from './ensure.js';
export let limit = process.pid;
export const cart = create();
const config = { size: general.size + 1 };
function callee() { const site = callsite(); return site.callee; }
export class Orders {
  constructor(request) { this.request = request; }
  place(order, ...extras) {
    tell(() => label(order.total));
    tell(() => label(settings.port + 1));
    tell(() => label(general.size));
    tell(() => label(config.size));
    tell(() => label(product.name));
    tell(() => label(all.settings));
    tell(() => label(limit));
    tell(() => label(this.request));
    tell(() => label([settings, order][0]));
    tell(() => label(extras[0]));
    tell(() => label(order?.buyer?.name));
    tell(() => nameof(settings));
    tell(() => nameof(Orders));
    tell(() => nameof(general));
    tell(() => nameof(product));
    tell(() => nameof(order.total));
    tell(() => nameof.full(settings.port));
    tell(() => Object.keys(named(settings, limit, order)).join());
    tell(() => cart.name);
    tell(() => callee());
    tell(() => short(order.note));
    tell(() => notBlank(order.note));
    for (const entry of extras) { const order = entry; tell(() => label(order)); }
  }
}`,
  'main.js': `import { Orders } from './orders.js';
import * as config from './config.js';
function serve(request) { new Orders(request).place(request.body, config); }
serve({ body: { total: 1, note: 'note' } });`,
};

const answersIn = ({ output }) => output.trim().split('\n');

/** Compiles each file on its own, and ships the result with its map, if any, but without the source. */
const fileByFile = (compiler, options, hasMap) => async (dir) => {
  for (const [name, source] of Object.entries(SERVICE)) {
    const { code, map } = await compilers[compiler](source, options);
    const bare = { ...(typeof map === 'string' ? JSON.parse(map) : map), sources: [`../gone/${name}`] };
    write(dir, {
      'dist/package.json': '{}',
      [`dist/${name}`]: hasMap ? `${code}\n//# sourceMappingURL=${name}.map\n` : code,
      [`dist/${name}.map`]: JSON.stringify({ ...bare, sourcesContent: undefined }),
    });
  }
  return node(['dist/main.js'], dir);
};

const bundled = (build) => async (dir) => {
  await build(dir, path.join(dir, 'main.js'), path.join(dir, 'dist/main.cjs'));
  return node(['dist/main.cjs'], dir);
};
const withEsbuild = (options) =>
  bundled((dir, entry, outfile) =>
    requireTool('esbuild').build({
      absWorkingDir: dir,
      entryPoints: [entry],
      outfile,
      bundle: true,
      platform: 'node',
      ...options,
    }),
  );
const withRollup = (name) =>
  bundled(async (_dir, input, file) =>
    (await requireTool(name)[name]({ input, external: ['argname'] })).write({ file, format: 'cjs' }),
  );
const withWebpack = (options) =>
  bundled((context, entry, file) => {
    const output = { path: path.dirname(file), filename: path.basename(file) };
    const config = { context, entry, output, target: 'node', externals: { argname: 'commonjs argname' }, ...options };
    return new Promise((resolve) => requireTool('webpack')(config, resolve));
  });

const PLAIN_SWC = { target: 'es2022' };
/** Each build, and how many answers it keeps at least. */
const BUILDS = {
  tsc: [fileByFile('tsc', {}, true), 18],
  'tsc-es5': [fileByFile('tsc', { target: 'es5' }, true), 17],
  'tsc-no-map': [fileByFile('tsc'), 11],
  babel: [fileByFile('Babel', {}, true), 20],
  'babel-no-map': [fileByFile('Babel'), 10],
  swc: [fileByFile('SWC', PLAIN_SWC, true), 22],
  'swc-no-map': [fileByFile('SWC', PLAIN_SWC), 12],
  'esbuild-files': [fileByFile('esbuild', {}, true), 18],
  'esbuild-files-no-map': [fileByFile('esbuild'), 12],
  esbuild: [withEsbuild({ sourcemap: true, sourcesContent: false, sourceRoot: 'gone/gone/' }), 11],
  'esbuild-no-map': [withEsbuild(), 9],
  'esbuild-external': [withEsbuild({ external: ['argname'] }), 9],
  rollup: [withRollup('rollup'), 18],
  rolldown: [withRollup('rolldown'), 12],
  'webpack-development': [withWebpack({ mode: 'development' }), 11],
  'webpack-no-map': [withWebpack({ mode: 'development', devtool: false }), 12],
  'webpack-joined': [withWebpack({ mode: 'production', optimization: { minimize: false } }), 11],
  bun: [
    bundled((dir, entry, file) =>
      run(bun(), ['build', entry, '--target=node', '--format=cjs', `--outfile=${file}`], dir),
    ),
    11,
  ],
  jiti: [
    (dir) => {
      for (const [name, source] of Object.entries(SERVICE)) {
        write(dir, { [`typed/${name.replace('.js', '.ts')}`]: source.replaceAll(".js'", "'") });
      }
      return node([tool('jiti/lib/jiti-cli.mjs'), 'typed/main.ts'], dir, { env: { JITI_FS_CACHE: 'false' } });
    },
    12,
  ],
};

/** Rollup's bundle shows no tool, so `settings` is taken for a person's, where `all.settings` was written. */
const UNTOLD = { rollup: '<all.settings>' };

const comparisons = Object.fromEntries(
  Object.entries(BUILDS).map(([name, [build, least]]) => [
    `deployed-${name}`,
    async (dir) => {
      write(dir, { ...SERVICE, 'package.json': '{ "type": "module" }' });
      const [written, answers] = [answersIn(node(['main.js'], dir)), answersIn(await build(dir))];
      const isLeftOut = (index) => answers[index] === '<->' || written[index] === UNTOLD[name];
      const [kept, wanted] = [answers, written].map((list) => list.filter((_, index) => !isLeftOut(index)));
      assert.deepEqual(kept, wanted);
      assert.ok(kept.length >= least, `only ${kept.length} answers`);
    },
  ]),
);

const LATER = `${ASKS}async function load(id) { say(argname(0)); await null; }\nload(process.pid);`;
/** The library has a function named `show` too. */
const withBunBuild = (flags) => (dir) => {
  write(dir, {
    'show.js':
      "import { argname } from 'argname';\nexport function show(value) { console.log(argname(0), typeof value); }",
    'main.js': "import { show } from './show.js';\nshow(process.pid);",
  });
  run(bun(), ['build', 'main.js', '--target=bun', '--outdir=out', ...flags], dir);
  assert.equal(run(bun(), ['out/main.js'], dir).output, 'process.pid number\n');
};

export const deployedScenarios = {
  ...comparisons,
  'deployed-on-bun': withBunBuild([]),
  'deployed-on-bun-minified': withBunBuild(['--minify', '--sourcemap=linked']),
  ...scenariosOf('deployed', {
    'beside-zone': withBundle({
      files: { 'main.js': LATER },
      head: "import 'zone.js/node';",
      settings:
        "plugins: [], minify: false, sourcemap: true, external: ['argname'], supported: { 'async-await': false }",
      tools: ['zone.js'],
      want: ['process.pid'],
    }),
    'stripped-with-mark': {
      files: {
        'main.ts': `${USES}check(process.pid as number);\nawait import('./later.ts');`,
        'later.ts': `\uFEFF${USES}const low: number = 1, high = 2;\ncheck(check(low)&&high);`,
      },
      command: () => nodeOf(24),
      args: ['--no-warnings', 'main.ts'],
      want: ['process.pid as number', 'low', 'check(low)&&high'],
    },
  }),
};
