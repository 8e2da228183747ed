// The hosts on Node for Windows. Their fields are those of hosts.js.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { write } from '../support/app.js';
import { outcomesIn } from '../support/cases.js';
import { marked } from './builds.js';
import { configureTypeScript, plain, stripped, typed, withoutInspector } from './hosts.js';
import { tool } from './tools.js';
import { mountAsD, onZ, windowsNode } from './wine.js';

const json = JSON.stringify;
/** A space is escaped in a URL, so a path that was cut out of one shows. */
const APP = 'my app';

/** Moves the cases to `D:\my app`, with a copy of the installed packages, and gives that folder. */
function install(dir) {
  const app = path.join(dir, APP);
  const names = fs.readdirSync(dir);
  fs.cpSync(path.join(dir, '../node_modules'), path.join(app, 'node_modules'), { recursive: true, dereference: true });
  for (const name of names) fs.renameSync(path.join(dir, name), path.join(app, name));
  mountAsD(dir);
  return app;
}

/** Adds a file of cases to the program. It lies in a folder, so that its path has a separator even when relative. */
function addCases(app, { saveAs, importAs = '' }, name, text) {
  const main = `main${saveAs}`;
  write(app, {
    [`more cases/${name}${saveAs}`]: `import { is, t } from '../kit${importAs}';\n${text}`,
    [main]: `import './more cases/${name}${importAs}';\n${fs.readFileSync(path.join(app, main), 'utf8')}`,
  });
}

const placeCase = (file) => `import { callsite } from 'argname';
function where() { const site = callsite(); return site; }
t('the file of a call', () => { is([process.platform, where()], ['win32', { file: ${json(file)} }]); });
`;

/** Each host also checks `callsite().file`: the plugin makes it the same on every system. */
function onWindows(host, run) {
  const place = `more cases/place${host.saveAs}`;
  const file = host.hasPlugin ? place : path.win32.join('D:', APP, place);
  return {
    ...host,
    run(dir) {
      const app = install(dir);
      addCases(app, host, 'place', placeCase(file));
      return run(app, host);
    },
  };
}

function tsc(app) {
  configureTypeScript(app, { outDir: 'out' });
  windowsNode([onZ(tool('typescript/bin/tsc')), '--noCheck'], app);
  return windowsNode(['out\\main.js'], app);
}

/** esbuild does not run under Wine 8, so ts-loader takes the types out. */
function webpack(app) {
  configureTypeScript(app, { module: 'esnext', moduleResolution: 'bundler', sourceMap: false });
  const loader = json({ loader: onZ(tool('ts-loader')), options: { transpileOnly: true } });
  write(app, {
    'build.mjs': `import { createRequire } from 'node:module';
import argname from 'argname/webpack';
const webpack = createRequire(import.meta.url)(${json(onZ(tool('webpack')))});
webpack({ mode: 'production', target: 'node', entry: './main.ts', plugins: [argname({ values: true })],
  resolve: { extensions: ['.ts', '.js'] }, module: { rules: [{ test: /\\.ts$/, use: ${loader} }] } },
  (error, stats) => { if (error || stats.hasErrors() || stats.hasWarnings()) console.log(error ?? stats.toString('errors-warnings')); });`,
  });
  assert.equal(windowsNode(['build.mjs'], app), '', 'The build must have nothing to say.');
  return windowsNode(['dist\\main.js'], app);
}

/** The labels that are due come from the command line, so that they can change while this file does not. */
const editedCase = (argument) => `import { check } from '../checks.ts';
import { describe } from './describe.ts';
const user = { name: 'Ada', role: 'admin' };
t('labels follow edits', () => { is([check(${argument}), describe(user)], process.argv.slice(2)); });
`;

/** Each file of the cache, with what changes when it is written again. Empty where no cache is kept. */
function cachedFiles(app) {
  const cache = path.join(app, 'node_modules/.cache/argname');
  const names = fs.existsSync(cache) ? fs.readdirSync(cache, { recursive: true }).sort() : [];
  return names.flatMap((name) => {
    const stats = fs.statSync(path.join(cache, name));
    return stats.isFile() ? [{ name, inode: stats.ino, size: stats.size, written: stats.mtimeMs }] : [];
  });
}

function register(app, host) {
  function runExpecting(when, labels) {
    const output = windowsNode(['--import', 'argname/register', 'main.ts', ...labels], app);
    const { others } = outcomesIn(output);
    assert.equal(others.length, 0, `Not right ${when}: ${json(others)}`);
    return output;
  }
  const [edited, describe] = ['more cases/edited.ts', 'more cases/describe.ts'];
  write(app, {
    'package.json': json({ type: 'module', argname: { values: true } }),
    [describe]: "export function describe(_value) { return 'no helper'; }\n",
  });
  addCases(app, host, 'edited', editedCase('user.name'));

  runExpecting('in the first run', ['user.name', 'no helper']);
  const cached = cachedFiles(app);
  runExpecting('in the second run', ['user.name', 'no helper']);
  assert.deepEqual(cachedFiles(app), cached, 'The second run wrote to the cache, though nothing had changed.');

  // The file keeps its size.
  write(app, { [edited]: fs.readFileSync(path.join(app, edited), 'utf8').replace('user.name', 'user.role') });
  runExpecting('after an edit', ['user.role', 'no helper']);

  // The caller is as it was, yet now needs a mark.
  write(app, {
    [describe]: "import { argname } from 'argname';\nexport function describe(_value) { return argname(0); }\n",
  });
  return runExpecting('after a function became a helper', ['user.role', 'user']);
}

const withPlugin = { hasPlugin: true, files: marked, saveAs: '.ts' };

export const windowsHosts = {
  'windows-node': onWindows(stripped, (app) => windowsNode(['main.ts'], app)),
  'windows-no-inspector': onWindows({ ...plain, ...withoutInspector }, (app) => windowsNode(['main.mjs'], app)),
  'windows-tsc': onWindows(typed, tsc),
  'windows-register': onWindows({ ...withPlugin, importAs: '.ts' }, register),
  'windows-webpack': onWindows(withPlugin, webpack),
};
