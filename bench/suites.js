// What the option `tests` costs real suites: find-my-way's under `node --test`, and Zod's under Vitest and Jest.
import fs from 'node:fs';
import path from 'node:path';
import { link, nodeOf, tool } from '../test/hosts/tools.js';
import { remove, root, run, scratchDirectory, write } from '../test/support/app.js';
import { must, timed } from './apps.js';
import { medianOf, ms, printTable } from './tables.js';

const json = JSON.stringify;

function copyOf(parent, folder) {
  const dir = scratchDirectory(parent);
  fs.cpSync(folder, dir, { recursive: true });
  return dir;
}

/** The times of a first run, with no cache, and of the run after it. */
function twoRuns(dir, args) {
  const once = () => timed(() => void must(run(nodeOf(24), args, dir, { env: { NODE_PATH: tool('') } }))).time;
  return medianOf(() => {
    remove(path.join(dir, 'node_modules/.cache'));
    return { first: once(), second: once() };
  });
}

function underNode(parent, isOn) {
  const dir = copyOf(parent, tool('find-my-way'));
  const manifest = JSON.parse(fs.readFileSync(path.join(dir, 'package.json'), 'utf8'));
  write(dir, { 'package.json': json({ ...manifest, argname: { tests: true } }) });
  // These need packages that are not installed.
  for (const name of fs.readdirSync(path.join(dir, 'test')).filter((each) => each.endsWith('.js'))) {
    const file = path.join(dir, 'test', name);
    if (/require\('(proxyquire|rfdc)'\)/.test(fs.readFileSync(file, 'utf8'))) remove(file);
  }
  return twoRuns(dir, [
    ...(isOn ? ['--import', 'argname/register'] : []),
    '--test',
    '--test-concurrency=1',
    'test/*.test.js',
  ]);
}

const zodIn = (parent) => copyOf(parent, path.join(root, 'node_modules/zod/src/v3'));

function underVitest(parent, isOn) {
  const dir = zodIn(parent);
  link(dir, ['vitest']);
  const config = json({ resolve: { alias: { 'zod/v3': path.join(dir, 'index.ts') } }, test: { maxWorkers: 1 } });
  write(dir, {
    'package.json': '{ "type": "module" }',
    'vitest.config.js': `import argname from 'argname/vite';\nexport default { ...${config}, plugins: ${isOn ? '[argname({ tests: true })]' : '[]'} };`,
  });
  return twoRuns(dir, [tool('vitest/vitest.mjs'), 'run']);
}

function underJest(parent, isOn) {
  const dir = zodIn(parent);
  const jest = {
    transform: { '\\.ts$': tool('babel-jest') },
    moduleNameMapper: { '^vitest$': '<rootDir>/globals.js', '^zod/v3$': '<rootDir>/index.ts', '^(\\..*)\\.js$': '$1' },
    cacheDirectory: '<rootDir>/node_modules/.cache',
  };
  const presets = [[tool('@babel/preset-env'), { targets: { node: 'current' } }], tool('@babel/preset-typescript')];
  write(dir, {
    'package.json': json({ jest }),
    'globals.js': 'module.exports = { describe, expect, test };',
    'babel.config.json': json({ presets, plugins: isOn ? [['argname/babel', { tests: true }]] : [] }),
  });
  return twoRuns(dir, [tool('jest/bin/jest.js'), '--runInBand']);
}

export function reportSuites(parent) {
  const runners = [
    ['`node --test`', underNode, 3, 1.6],
    ['Vitest', underVitest],
    ['Jest', underJest],
  ];
  printTable(
    runners.flatMap(([name, measure, firstTarget, secondTarget]) => {
      const [on, off] = [measure(parent, true), measure(parent, false)];
      return [
        [`${name}, first run`, on.first, 'without', off.first, ms, firstTarget],
        [`${name}, second run`, on.second, 'without', off.second, ms, secondTarget],
      ];
    }),
  );
}
