// What the plugin adds to the time of a build, in real code.
import fs from 'node:fs';
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import { buildNext, createNextApp } from '../test/hosts/next.js';
import { root, write } from '../test/support/app.js';
import { appWith, calls, CHECK, esbuild, repeat, timed, vite } from './apps.js';
import { bytes, medianOf, ms, printTable } from './tables.js';

/** RxJS's 250 files as an app's own code. `everywhere`: each imports the helper, so that all are parsed. */
function largeApp(parent, copies, everywhere) {
  const dir = appWith(
    parent,
    `${repeat(copies, (index) => `export * as copy${index} from './src${index}';`)}\n${calls(1)}`,
  );
  for (let index = 0; index < copies; index++) {
    const copy = path.join(dir, `src${index}`);
    fs.cpSync(path.join(root, 'node_modules/rxjs/src'), copy, {
      recursive: true,
      filter: (name) => !name.endsWith('.json'),
    });
    // Its own barrels export types as values, which only `tsc` can build.
    const isModule = (name) => name.endsWith('.ts') && !/(^|\/)(index|umd)\.ts$/.test(name);
    const names = fs.readdirSync(copy, { recursive: true }).filter(isModule).sort();
    write(copy, {
      'index.ts': names.map((name, at) => `export * as part${at} from './${name.slice(0, -3)}';`).join('\n'),
    });
    for (const name of everywhere ? names : []) {
      const from = path.relative(path.dirname(path.join(copy, name)), path.join(dir, 'check'));
      fs.appendFileSync(path.join(copy, name), `\nimport { check } from '${from}';\ncheck(globalThis.order);\n`);
    }
  }
  return dir;
}

export function reportBuilds(parent) {
  const [small, large, smallMarked, largeMarked] = [false, true].flatMap((everywhere) =>
    [1, 10].map((copies) => largeApp(parent, copies, everywhere)),
  );
  const [bare, one, ten, oneMarked, tenMarked] = [
    [small],
    [small, {}],
    [large, {}],
    [smallMarked, {}],
    [largeMarked, {}],
  ].map(([dir, options]) => medianOf(() => esbuild(dir, options)));
  // RxJS has hundreds of calls of `next`, and each is marked once a helper has that name.
  const common = largeApp(parent, 1, false);
  write(common, { 'common.ts': CHECK.replace('function check', 'function next') });
  const sizeIn = (dir) => gzipSync(fs.readFileSync(path.join(dir, 'out.mjs'))).length;
  const commonTime = medianOf(() => esbuild(common, {})).time;
  const [commonSize, oneSize] = [sizeIn(common), sizeIn(small)];
  function next(options) {
    const dir = largeApp(parent, 1, false);
    createNextApp(dir, options, {
      'app/page.tsx':
        "import * as all from '../main';\nexport default function Page() { return Object.keys(all.copy0).length; }",
    });
    write(dir, {
      'main.ts': `export * as copy0 from './src0';\nimport { check } from './check';\ncheck(globalThis.order);`,
    });
    return timed(() => buildNext(dir, []));
  }
  printTable([
    ['esbuild, 250 other files', one.time, 'without the plugin', bare.time, ms, 4],
    ['2,500 other files', ten.time, '250', one.time, ms, 10],
    ['its memory', ten.memory, 'that for 250', one.memory, bytes, 10],
    ['250 files that all call a helper', oneMarked.time, 'without the plugin or the calls', bare.time, ms],
    ['2,500 such files', tenMarked.time, '250', oneMarked.time, ms, 10],
    ['its memory', tenMarked.memory, 'that for 250', oneMarked.memory, bytes, 10],
    ['250 files, where a helper is named `next`', commonTime, 'where none is', one.time, ms],
    ['the gzipped bundle', commonSize, 'where none is', oneSize, bytes],
    [
      'Vite, 250 other files',
      medianOf(() => vite(small, {})).time,
      'without the plugin',
      medianOf(() => vite(small)).time,
      ms,
    ],
    [
      'Next with Turbopack, 250 other files',
      medianOf(() => next({})).time,
      'without the plugin',
      medianOf(() => next()).time,
      ms,
    ],
  ]);
}
