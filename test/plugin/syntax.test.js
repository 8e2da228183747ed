// The plugin reads all that the tools after it read, and writes only what they can.
import { describe, expect, test } from 'vitest';
import { bundle, printed, project, runIn, transform } from '../support/plugin.js';

const USES = "import { check } from './check.js';\n";

test.each([
  "import defer * as later from './later.js';",
  "import source binary from './later.wasm';",
  "const later = () => import.defer('./later.js');",
  'class Child extends Base { override accessor size = 2; }',
  'class Child { add(@logged ...items: number[]) {} }',
  "type Stats = import('node:fs', { with: { 'resolution-mode': 'import' } }).Stats;",
])('a file is marked beside %s', async (line) => {
  const code = `import { dbg } from 'argname';\n${line}\ndbg(process.pid);`;
  expect(await transform(code, {}, 'unsaved.ts')).not.toContain('dbg(process.pid);');
});

test.each([
  ['function* third(_, _, value) { argname(2); yield value; }', '...third(1, 2, 3)'],
  ['function* yield(value) { argname(0); yield value; }', '...yield(3)'],
  ['async function await(value) { argname(0); }', 'await(1) && 3'],
])('a script with the helper %s still runs', async (helper, use) => {
  const code = await transform(`const { argname } = require('argname');\n${helper}\nconsole.log(${use});`);
  expect(runIn(project({}), code, 'out.cjs')).toBe('3');
});

test('a map may have a percent sign in its name', async () => {
  const { code, map } = (await import('esbuild')).transformSync(`${USES}console.log(check(process.pid as number));`, {
    loader: 'ts',
    sourcemap: true,
    sourcefile: 'original.ts',
  });
  const files = { 'main.js': `${code}//# sourceMappingURL=100%.js.map\n`, '100%.js.map': map };
  expect(await printed(files)).toBe('process.pid as number');
});

describe('the limit of size', () => {
  test('a file past it is left as it is, with a warning', async () => {
    const dir = project({
      'main.js': `${USES}import './large.js';\nconsole.log(check(process.pid));`,
      'large.js': `${USES}console.log(check(process.ppid));\n${'void 0;\n'.repeat(600_000)}`,
    });
    const { code, warnings } = await bundle(dir);
    expect(warnings.map(({ text }) => text)).toEqual([expect.stringMatching(/large\.js.*more than 4 MB/)]);
    expect(runIn(dir, code)).toBe('undefined\nprocess.pid');
  });
});

test.each([
  ['cast.test.js', 'assert((error: any).message);'],
  ['generic.test.js', '// @flow\nassert(load<Order>(id));'],
])("leaves Flow's %s as it is, and says so", async (name, code) => {
  await expect(transform(code, { tests: true }, name)).rejects.toThrow("types that may be Flow's");
});
