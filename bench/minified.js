// How often the test for minified code errs, each way, on real code. Run it with tsx.
// `--show` prints samples of the errors, and `--written "dir dir"` tries other packages in place of the two sets.
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { transformSync } from 'esbuild';
import { minify_sync as terser } from 'terser';
import { installTools, tool } from '../test/hosts/tools.js';
import { root } from '../test/support/app.js';

// What the build provides for the source, which needs it as it loads.
Object.assign(globalThis, { require: createRequire(import.meta.url), READS_STACK: true });
const { outlineOf } = await import('../src/reading/parsing/build-outline.ts');
const { isMinified } = await import('../src/reading/calls/minified.ts');
const { CallFlag } = await import('../src/reading/parsing/outline.ts');
const { JAVASCRIPT } = await import('../src/reading/parsing/parser.ts');

const { values } = parseArgs({
  options: { show: { type: 'boolean' }, written: { type: 'string' } },
});
const modules = path.join(root, 'node_modules');
const CALLS_PER_FILE = 40;
const TUNED_ON =
  'lodash eslint/lib pino/lib source-map/lib esrecurse estraverse picomatch/lib debug/src ms ajv/lib commander/lib acorn-jsx';
/** Formulas and algorithms, in which people use short names. The second set is held out. */
const NUMERIC = [
  'd3-geo/dist gl-matrix/esm @noble/hashes',
  'd3-shape/dist d3-color/dist bn.js/lib robust-predicates/esm',
];
/** From the host suite's toolchains. Change `isMinified` only against the first set, or this one measures nothing. */
const HELD_OUT =
  'jsdom/lib/jsdom svelte/src postcss/lib semver yargs/lib istanbul-reports/lib enhanced-resolve/lib ws/lib browserslist resolve/lib';

const isMin = (name) => /[.-]min\.[cm]?js$/.test(name);
/** Some files are named so, and are not minified. */
const hasLongLines = (text) =>
  text.split('\n').some((line) => line.length > 400) && text.length / text.split('\n').length > 100;
const filesIn = (dir, isWanted) =>
  (fs.existsSync(dir) ? fs.readdirSync(dir, { recursive: true }) : [])
    .filter((name) => /\.[cm]?js$/.test(name) && isWanted(name))
    .sort()
    .map((name) => path.join(dir, name))
    .filter((file) => fs.statSync(file).isFile() && fs.statSync(file).size < 2e6)
    .map((file) => fs.readFileSync(file, 'utf8'));

function report(name, texts, truth) {
  let [calls, errors, shown] = [0, 0, 0];
  for (const text of texts) {
    const outline = outlineOf(text, JAVASCRIPT);
    const mayBeOfHelper = ({ flags, start }) => !(flags & CallFlag.empty) && !text.startsWith('require(', start);
    const rows = [...outline.calls.between(0, Infinity)].filter(mayBeOfHelper);
    const step = Math.ceil(rows.length / CALLS_PER_FILE);
    const sample = rows.filter((_, index) => index % step === 0);
    const wrong = sample.filter((row) => isMinified(outline, row) !== truth);
    calls += sample.length;
    errors += wrong.length;
    if (values.show && wrong.length > 0 && shown++ < 8) {
      const { start } = wrong[0];
      console.log(
        '   ',
        JSON.stringify(`${text.slice(Math.max(0, start - 150), start)}▶${text.slice(start, start + 150)}`),
      );
    }
  }
  console.log(`| ${name} | ${texts.length} | ${calls} | ${errors} | ${((100 * errors) / calls).toFixed(2)}% |`);
}

function reportSet(title, dirs, publishedIn, numeric = []) {
  // Packages keep other people's minified code among their assets.
  const isOwn = (name) => !isMin(name) && !/node_modules|assets/.test(name);
  const written = dirs.flatMap((dir) => filesIn(dir, isOwn));
  const some = written.filter((text, index) => index % 3 === 0 && !outlineOf(text, JAVASCRIPT).damage);
  const formatOf = (text) => (/^(import|export) /m.test(text) ? 'esm' : 'cjs');
  const esbuild = (options) =>
    some.map((text) => transformSync(text, { format: formatOf(text), logLevel: 'silent', ...options }).code);
  const tersed = (options) => some.map((text) => terser(text, { parse: { bare_returns: true }, ...options }).code);

  console.log(`\n| ${title} | Files | Calls | Misjudged | Rate |\n| --- | ---: | ---: | ---: | ---: |`);
  report('packages as their authors wrote them', written, false);
  if (numeric.length > 0) {
    report(
      'numeric packages, likewise',
      numeric.flatMap((dir) => filesIn(dir, isOwn)),
      false,
    );
  }
  if (publishedIn) report('published `.min.js` files', filesIn(publishedIn, isMin).filter(hasLongLines), true);
  report('esbuild `--minify`', esbuild({ minify: true }), true);
  report(
    'the same, with `--keep-names --line-limit=80`',
    esbuild({ minify: true, keepNames: true, lineLimit: 80 }),
    true,
  );
  report('the same, keeping white space', esbuild({ minifyIdentifiers: true, minifySyntax: true }), true);
  report('esbuild `--minify-identifiers` alone', esbuild({ minifyIdentifiers: true }), true);
  report('terser `--toplevel`', tersed({ toplevel: true, mangle: true }), true);
  report('the same, keeping white space', tersed({ toplevel: true, format: { beautify: true } }), true);
  report('terser, keeping top-level and function names', tersed({ keep_fnames: true }), true);
  report('the same, keeping white space', tersed({ keep_fnames: true, format: { beautify: true } }), true);
}

const inModules = (names) => names.split(' ').map((dir) => path.resolve(modules, dir));
if (values.written) {
  reportSet('Given packages', inModules(values.written));
} else {
  reportSet('Packages that it was tuned on', inModules(TUNED_ON), modules, inModules(NUMERIC[0]));
  installTools();
  reportSet('Other packages', HELD_OUT.split(' ').map(tool), tool('.'), inModules(NUMERIC[1]));
}
