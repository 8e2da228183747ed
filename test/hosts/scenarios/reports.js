// How test runners print a failed `assert` and `required`. SHOW_REPORTS=1 prints the reports.
import assert from 'node:assert/strict';
import { node, write } from '../../support/app.js';
import { tool } from '../tools.js';

const TESTS = `const user = { age: 12, email: null }, limit = 18;
test('age', () => {
  assert(user.age >= limit, 'too young');
});
test('address', () => {
  required(user.email);
});
`;
const IMPORT = "import { assert, required } from 'argname';";

function check(dir, file, head, args) {
  write(dir, { 'package.json': '{}', [file]: `${head}\n${TESTS}` });
  const { ok, output } = node(args, dir, { env: { NO_COLOR: '1' } });
  if (process.env.SHOW_REPORTS) console.log(output);
  assert.equal(ok, false);
  for (const part of [
    'too young: user.age >= limit',
    'Expected user.email to have a value, got null',
    `${file}:4:3`,
    `${file}:7:3`,
  ]) {
    assert.ok(output.includes(part), `The report lacks "${part}":\n${output}`);
  }
  assert.doesNotMatch(output, /argname\/dist|undefined|assert\.fail/);
}

export const reportScenarios = {
  'report-vitest': (dir) => check(dir, 'user.test.ts', IMPORT, [tool('vitest/vitest.mjs'), 'run', '--globals']),
  'report-jest': (dir) =>
    check(dir, 'user.test.js', "const { assert, required } = require('argname');", [tool('jest/bin/jest.js')]),
  'report-node-test': (dir) =>
    check(dir, 'user.test.mjs', `${IMPORT} import test from 'node:test';`, ['--test', '--test-reporter=spec']),
};
