// The oracle: a compiler's output with the plugin, once our forms are erased, must equal its output without the plugin.
//
//   node test/oracle/run.js [compilers…] [--verbose] [--all]
//
// It uses the build in `dist`. `--verbose` shows every difference. `--all` takes every file of the larger libraries.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { fileURLToPath } from 'node:url';
import { install, installed } from './install.js';
import { report } from './report.js';

const here = (file) => fileURLToPath(new URL(file, import.meta.url));
const known = fs.readdirSync(here('compilers')).map((file) => file.replace(/\.js$/, ''));
const flags = process.argv.slice(2).filter((word) => word.startsWith('--'));
const names = process.argv.slice(2).filter((word) => !word.startsWith('--'));
const unknown = [...names, ...flags].find((word) => ![...known, '--verbose', '--all'].includes(word));
if (unknown) {
  console.error(`"${unknown}" is not known. Give --verbose, --all, or any of: ${known.join(', ')}.`);
  process.exit(2);
}

/** Several of the compilers need a newer Node than the library does. */
async function check(name) {
  const stdio = ['ignore', 'inherit', 'inherit', 'ipc'];
  const child = spawn(installed('node24/bin/node'), [here('check.js'), name, ...flags], { stdio });
  let outcomes;
  child.on('message', (message) => (outcomes = message));
  await once(child, 'close');
  return outcomes;
}

install();
const queue = names.length > 0 ? names : known;
const own = spawnSync(
  installed('node24/bin/node'),
  ['--test', '--test-reporter=dot', here('broken-rewrites.test.js')],
  { stdio: 'inherit' },
);
const total = { passed: 0, failed: own.status === 0 ? 0 : 1 };
async function work() {
  for (let name; (name = queue.shift());) {
    const start = Date.now();
    const outcomes = await check(name);
    const { passed, failed } = report(name, outcomes, (Date.now() - start) / 1000, flags.includes('--verbose'));
    total.passed += passed;
    total.failed += failed;
  }
}
await Promise.all([work(), work()]);
console.log(`${total.passed} passed, ${total.failed} failed`);
process.exitCode = total.failed > 0 ? 1 : 0;
