// The plugin under Babel: in Jest, and in Metro's transformer.
import { ASKS, scenariosOf, scripted, twice, USES, withJest } from '../programs.js';

const PRICE = `import assert from 'node:assert';\nimport { argname, assert as check } from 'argname';
const label = (value: number, floor = 0) => [argname(0), value - floor][1] as number;
export function price(order: { total: number }) {
  check(order.total > 0 && order.total < 9);
  assert.equal(order.total, 1);
  if (label(order.total) > 5) return 1;
  return 0;
}\n`;

export const babelScenarios = scenariosOf('with-babel', {
  flow: scripted(
    'babel',
    `const { transformSync } = await import('@babel/core');
for (const code of ['function f(id: number) { assert(id); }', 'assert((error: any).message);', '// @flow\\nassert(load<Order>(id));']) {
  const config = { filename: 'a.test.js', parserOpts: { plugins: ['flow'] }, plugins: [[argname, { tests: true }]] };
  say(transformSync(code, config).code.includes('_an_'));
}`,
    { files: { 'main.js': '' }, tools: ['@babel/core'], want: ['true', 'false', 'false'] },
  ),
  'jest-mocks-and-places': withJest({
    files: {
      'rate.js': 'export const rate = 1;',
      'main.test.ts': `${USES}import assert from 'node:assert';\nimport { nameof } from 'argname';\nimport { rate } from './rate.js';
jest.mock('./rate.js', () => ({ rate: require('./check.js').check(1 + 1) }));
test('mocked', () => { say(check(rate as 2) + nameof(rate)); try { check(0); assert.equal(rate * 2, 5); } catch (error: any) { say(error.message.split('\\n\\n').at(-1)); say(/main.test.ts:\\d+:\\d+/.exec(error.stack)); } });`,
    },
    options: { values: true, explain: ['node:assert'] },
    want: [
      '1 + 1',
      'rate as 2',
      '2rate',
      '0',
      'assert.equal(rate * 2, 5)\n  rate = 2\n  rate * 2 = 4',
      'main.test.ts:7:85',
    ],
  }),
  'jest-report': withJest({
    files: {
      'main.test.js':
        "import assert from 'node:assert';\nconst lines = [1];\ntest('fails', () => assert.deepEqual(lines.concat(2), [1]));",
    },
    options: { values: true, explain: ['node:assert'] },
    read: (output) => output.match(/lines\S* = \[ .*/g),
    // The result is the error's `actual`, and so in the diff.
    want: ['lines = [ 1 ]'],
  }),
  'jest-coverage': withJest({
    files: {
      'price.ts': PRICE,
      'main.test.ts': "import { price } from './price';\ntest('price', () => { price({ total: 1 }); });",
    },
    options: { values: true, explain: ['node:assert'] },
    flags: ['--coverage', '--coverageReporters=text-summary'],
    read: (output) => Array.from(output.matchAll(/\( (\d+\/\d+) \)/g), (match) => match[1]),
    want: ['6/7', '4/5', '2/2', '5/5'],
  }),
  'jest-cache': twice(
    withJest({
      files: {
        'look.js': "import { say } from './say.js';\nexport function look(_value) { say('plain'); }\n",
        'main.test.js': "import { look } from './look.js';\ntest('look', () => look(process.argv));",
      },
      want: ['plain', 'process.argv'],
    }),
    { 'look.js': `${ASKS}export function look(_value) { say(argname(0)); }\n` },
  ),
  metro: scripted(
    'babel',
    `const { transform } = await import('metro-babel-transformer');\nconst { transformFromAstSync } = await import('@babel/core');
for (const name of ['check.js', 'main.js']) {
  const filename = process.cwd() + '/' + name;
  const { ast } = transform({ filename, src: fs.readFileSync(name, 'utf8'), plugins: [[argname, {}]], options: { dev: false, hermesParser: name === 'main.js', enableBabelRCLookup: false, projectRoot: process.cwd(), platform: 'ios' } });
  fs.writeFileSync(name + '.next', transformFromAstSync(ast, '', { configFile: false }).code);
}
for (const name of ['check.js', 'main.js']) fs.renameSync(name + '.next', name);
await import('./main.js');\nsay(/from ["']argname/.test(fs.readFileSync('check.js', 'utf8')));`,
    {
      files: { 'main.js': `${USES}const total = Math.random();\ncheck(total + 1);` },
      tools: ['metro-babel-transformer', '@babel/core'],
      want: ['total + 1', 'false'],
    },
  ),
});
