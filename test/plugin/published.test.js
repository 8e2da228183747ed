// Packages that were built with each version of the plugin keep their labels, alone and beside today's output.
import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { root, write } from '../support/app.js';
import { CHECK, printed, project, runIn } from '../support/plugin.js';

const sample = (name) => fs.readFileSync(path.join(root, 'test/published', name), 'utf8');
const MANIFEST = JSON.stringify({ name: 'checks', type: 'module', dependencies: { argname: '*' } });
const packaged = (name) => ({
  'node_modules/checks/package.json': MANIFEST,
  'node_modules/checks/index.js': sample(name),
});

describe.each([
  [1, '', { values: true }],
  [2, 'version-2/', { values: true, explain: ['node:assert'] }],
  [3, 'version-3/', { values: true, tests: 'main.js' }],
  [3, 'release-0.4.2/', { values: true, tests: 'main.js' }],
  [4, 'version-4/', { tests: 'main.js' }],
])('a package of version %i in ./%s', (version, folder, options) => {
  const main =
    "import { check, report } from 'checks';\nconst cart = { size: 1 };\nconsole.log(JSON.stringify(await report()));\nconsole.log(check(cart.size));";
  const filesWith = (built) => ({ ...packaged(folder + built), 'main.js': main });
  const REPORT = JSON.stringify(JSON.parse(sample(`${folder}report.json`)));

  test('keeps its labels in an app with no plugin, and reads the stack for that app', () => {
    expect(runIn(project(filesWith('built.txt')), main)).toBe(`${REPORT}\ncart.size`);
  });

  test.each(['built.txt', 'built-with-library.txt'])('%s goes through the plugin again', async (built) => {
    expect(await printed(filesWith(built))).toBe(`${REPORT}\ncart.size`);
  });

  test('with a copy of the library inside, it obeys the settings of the app', () => {
    const dir = project(filesWith('built-with-library.txt'));
    write(dir, { 'off.mjs': "import { configure } from 'argname';\nconfigure({ enabled: false });" });
    expect(runIn(dir, main)).toBe(`${REPORT}\nundefined`);
    expect(runIn(dir, main, 'out.mjs', ['--import', './off.mjs'])).not.toContain('order.total -');
  });

  // Those of version 3 with `tests` catch errors to read explanations, which only a runner gets.
  test.skipIf(version === 3 && options.tests)('its source gives the same today', async () => {
    const source = sample(`${folder}source.txt`);
    const files = { 'main.js': `${source}\nconsole.log(JSON.stringify(await report()));`, 'check.js': CHECK };
    expect(await printed(files, options)).toBe(REPORT);
  });
});

test.each(['built.txt', 'built-with-library.txt'])(
  "version 1 and today's output call each other: %s",
  async (built) => {
    const main = `import { argname } from 'argname';\nimport { box, callBack, Log, pick } from 'checks';
    const order = { total: 1 }, context = { log: new Log(1) }, { log } = context;
    class Sub extends Log { constructor(size) { super(size + 1); } }
    console.log(log.debug(order), context.log.debug(order.total), new Log(order).debug(1, 2), box.note(order), pick(order), pick.call(null, order), new Sub(1).label);
    class Own { look(_value) { return argname(0); } }
    console.log(callBack((_value) => argname(0), new Own()));`;
    expect(await printed({ ...packaged(`both-ways/${built}`), 'main.js': main })).toBe(
      'order order.total 1 order order order size + 1\nsize + 1,size + 2',
    );
  },
);
