// Runs the cases on every host, or on those that are named, with the library installed from its tarball.
// `--verbose` lists each case that was not right. `--record` writes the misses of this run to misses.json.
import path from 'node:path';
import { parseArgs } from 'node:util';
import { remove, scratchDirectory, write } from '../support/app.js';
import { caseFiles, layOut, outcomesIn } from '../support/cases.js';
import { builds } from './builds.js';
import { hosts as readers } from './hosts.js';
import { expectedMisses, saveMisses } from './misses.js';
import { scenarios } from './scenarios/index.js';
import { installTools, packedApp } from './tools.js';
import { windowsHosts } from './windows.js';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { verbose: { type: 'boolean' }, keep: { type: 'boolean' }, record: { type: 'boolean' } },
});
const hosts = { ...readers, ...builds, ...windowsHosts };
const known = [...Object.keys(hosts), ...Object.keys(scenarios)];
/** A name that ends in `-` stands for all that start with it. */
const matching = (name) => known.filter((each) => (name.endsWith('-') ? each.startsWith(name) : each === name));
const unknown = positionals.filter((name) => matching(name).length === 0);
if (unknown.length > 0) throw new Error(`Unknown: ${unknown.join(', ')}. Choose from: ${known.join(', ')}.`);

async function runHost(name, dir) {
  const host = hosts[name];
  write(dir, { 'package.json': JSON.stringify({ name: 'app', type: host.type }) });
  layOut(
    dir,
    host.files ?? caseFiles.filter((file) => host.reads.includes(path.extname(file)) && !host.skips?.includes(file)),
    host,
  );
  const { right, others } = outcomesIn(
    await Promise.resolve(dir)
      .then(host.run)
      .catch((error) => error.stack),
  );
  for (const other of others) {
    if (other.outcome === 'wrong' && host.excuses?.includes(other.id)) other.outcome = 'missed';
    if (host.mayThrow && /^ArgnameError/.test(other.got) && !host.mayThrow.test(other.got)) other.outcome = 'threw';
  }
  const misses = others.filter(({ outcome }) => outcome === 'missed').map(({ id }) => id);
  if (values.record) expectedMisses.set(name, [...new Set(misses)].sort());
  const isExpected = ({ id, outcome }) => outcome === 'missed' && expectedMisses.get(name)?.includes(id);
  const [holds, missed] = [right > 0 && others.every(isExpected), misses.length];
  const details = others
    .filter((other) => values.verbose || !isExpected(other))
    .map(({ id, outcome, got, want }) => `${outcome}: ${id}: got ${JSON.stringify(got)}, want ${JSON.stringify(want)}`);
  return { holds, summary: `${right} right, ${missed} no answer, ${others.length - missed} wrong`, details };
}

async function runScenario(name, dir) {
  try {
    await scenarios[name](dir);
    return { holds: true, summary: '', details: [] };
  } catch (error) {
    return { holds: false, summary: '', details: [error.stack] };
  }
}

installTools();
const app = packedApp();
const names = positionals.length > 0 ? positionals.flatMap(matching) : known;
let failed = 0;
for (const name of names) {
  const dir = scratchDirectory(app);
  const { holds, summary, details } = await (name in hosts ? runHost : runScenario)(name, dir);
  if (!holds) failed++;
  console.log(`${holds ? 'ok  ' : 'FAIL'} ${name.padEnd(24)} ${summary} ${values.keep ? dir : ''}`.trimEnd());
  for (const detail of details) console.log(`       ${detail}`);
}
if (values.record) saveMisses();
if (!values.keep) remove(app);
console.log(`${names.length - failed} passed, ${failed} failed`);
process.exit(failed > 0 ? 1 : 0);
