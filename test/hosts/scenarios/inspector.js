// The inspector is shared with debuggers and coverage tools. Evaluated code makes the library open it.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { fileURLToPath } from 'node:url';
import { node, run, write } from '../../support/app.js';
import { nodeOf, tool } from '../tools.js';

const HEAD = `const { argname } = require('argname'), user = 1;
function show(_value) { console.log(argname(0)); }
`;

const PART = 'module.exports = (flag) => {\n  if (flag) {\n    return 1;\n  }\n  return 2;\n};\n';

export const inspectorScenarios = {
  'attached-debugger'(dir) {
    write(dir, { 'main.cjs': `${HEAD}debugger;\neval('show(user)');\ndebugger;\neval('show(user + 1)');\ndebugger;` });
    const client = fileURLToPath(new URL('debugger-client.js', import.meta.url));
    for (const runtime of [process.execPath, nodeOf(26)]) {
      const { output } = run(nodeOf(24), [client, runtime, 'main.cjs'], dir, { timeout: 60_000 });
      assert.deepEqual(JSON.parse(output), { pausedAt: [1, 3, 5, 7], printed: 'user\nuser + 1\n' });
    }
  },

  'typescript-spares-inspector'(dir) {
    const parts = [0, 1, 2, 3].map((index) => [
      `part${index}.ts`,
      `import { show } from './show.ts';\nexport function run(user: number) { show(user + ${index} as number); }`,
    ]);
    write(dir, {
      ...Object.fromEntries(parts),
      'package.json': '{ "type": "module" }',
      'show.ts':
        "import { argname } from 'argname';\nexport function show(_value: number) { console.log(argname(0)); }",
      'main.js': `import { Session } from 'node:inspector';
const { connect } = Session.prototype;
let sessions = 0;
Session.prototype.connect = function () { sessions++; return connect.call(this); };
for (const index of [0, 1, 2, 3]) (await import('./part' + index + '.ts')).run(1);
console.log(sessions);`,
    });
    const labels = [0, 1, 2, 3].map((index) => `user + ${index} as number\n`).join('');
    for (const version of [22, 24, 26]) assert.equal(run(nodeOf(version), ['main.js'], dir).output, `${labels}1\n`);
    assert.equal(node(['--import', tool('tsx/dist/loader.mjs'), 'main.js'], dir).output, `${labels}0\n`);
  },

  // Its coverage is started through the inspector, with nothing in the environment to tell by.
  'jest-v8-coverage'(dir) {
    function coverageWith(statement) {
      const test = `${HEAD}test('part', () => { require('./part.js')(true); ${statement}; require('./part.js')(true); });`;
      write(dir, { 'package.json': '{}', 'part.js': PART, 'part.test.js': test });
      const flags = ['--coverage', '--coverageProvider=v8', '--coverageReporters=json-summary', '--no-cache'];
      assert.match(node([tool('jest/bin/jest.js'), ...flags], dir).stdout, /\buser\b/);
      return JSON.parse(fs.readFileSync(`${dir}/coverage/coverage-summary.json`, 'utf8'))[`${dir}/part.js`];
    }
    const without = coverageWith("console.log('user')");
    assert.ok(without.lines.pct < 100);
    assert.deepEqual(coverageWith("eval('show(user)')"), without);
  },

  'c8-coverage'(dir) {
    function coverageWith(statement) {
      write(dir, { 'part.cjs': PART, 'main.cjs': `${HEAD}require('./part.cjs')(true);\n${statement};` });
      const flags = ['--reporter=json-summary', '--include=part.cjs'];
      const { stdout } = node([tool('c8/bin/c8.js'), ...flags, process.execPath, 'main.cjs'], dir);
      assert.equal(stdout, 'user\n');
      return JSON.parse(fs.readFileSync(`${dir}/coverage/coverage-summary.json`, 'utf8')).total;
    }
    const without = coverageWith("console.log('user')");
    assert.ok(without.lines.pct < 100);
    assert.deepEqual(coverageWith("eval('show(user)')"), without);
  },
};
