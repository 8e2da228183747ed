// How often the judge of minified code errs, each way, on real code. Run it with tsx.
// `--show` prints samples of the errors. Folders that are given are searched for further published `.min.js` files.
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { transformSync } from 'esbuild';
import { minify_sync as terser } from 'terser';
import { outlineOf } from '../src/syntax/build-outline.ts';
import { isMinified } from '../src/syntax/minified.ts';
import { CallFlag } from '../src/syntax/outline.ts';
import { JAVASCRIPT } from '../src/syntax/parser.ts';
import { root } from '../test/support/app.js';

// What the build provides for the source.
Object.assign(globalThis, { require: createRequire(import.meta.url), READS_STACK: true });

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { show: { type: 'boolean' }, written: { type: 'string' } },
});
const modules = path.join(root, 'node_modules');
const CALLS_PER_FILE = 40;
const WRITTEN =
  'lodash eslint/lib pino/lib source-map/lib esrecurse estraverse picomatch/lib debug/src ms ajv/lib commander/lib acorn-jsx';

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
    if (values.show && wrong.length > 0 && shown++ < 4) {
      const { start } = wrong[0];
      console.log(
        '   ',
        JSON.stringify(`${text.slice(Math.max(0, start - 150), start)}▶${text.slice(start, start + 150)}`),
      );
    }
  }
  console.log(`| ${name} | ${texts.length} | ${calls} | ${errors} | ${((100 * errors) / calls).toFixed(2)}% |`);
}

const written = (values.written ?? WRITTEN)
  .split(' ')
  .flatMap((dir) => filesIn(path.resolve(modules, dir), (name) => !isMin(name) && !name.includes('node_modules')));
const some = written.filter((_, index) => index % 3 === 0);
const esbuild = (options) =>
  some.map((text) => transformSync(text, { format: 'cjs', logLevel: 'silent', ...options }).code);
const tersed = (options) => some.map((text) => terser(text, { parse: { bare_returns: true }, ...options }).code);

console.log('| Code | Files | Calls | Misjudged | Rate |\n| --- | ---: | ---: | ---: | ---: |');
report('packages as their authors wrote them', written, false);
report(
  'published `.min.js` files',
  [modules, ...positionals].flatMap((dir) => filesIn(dir, isMin)).filter(hasLongLines),
  true,
);
report('esbuild `--minify`', esbuild({ minify: true }), true);
report(
  'the same, with `--keep-names --line-limit=80`',
  esbuild({ minify: true, keepNames: true, lineLimit: 80 }),
  true,
);
report('the same, keeping white space', esbuild({ minifyIdentifiers: true, minifySyntax: true }), true);
report('terser `--toplevel`', tersed({ toplevel: true, mangle: true }), true);
report('terser, keeping top-level and function names', tersed({ keep_fnames: true }), true);
