// Runs every sample in the README and docs/, and the programs in examples/.
import fs from 'node:fs';
import path from 'node:path';
import { Marked } from 'marked';
import { afterAll, describe, expect, test } from 'vitest';
import { linkedApp, node, remove, root, scratchDirectory, write } from '../support/app.js';

const app = linkedApp(['tsx', 'pino', 'winston', '@nestjs']);
afterAll(() => remove(app));

function tokensOf(file, type) {
  const marked = new Marked();
  const found = [];
  marked.walkTokens(marked.lexer(fs.readFileSync(file, 'utf8')), (token) => token.type === type && found.push(token));
  return found;
}

const pages = ['README.md', ...fs.readdirSync(path.join(root, 'docs')).map((name) => `docs/${name}`)];

describe.each(pages)('%s', (page) => {
  const file = path.join(root, page);
  const blocks = tokensOf(file, 'code').filter(({ lang }) => !/^sh$| (config|sketch)$/.test(lang));

  // Blocks come in pairs: a program, and what it prints.
  for (let index = 0; index < blocks.length; index += 2) {
    const [{ lang, text }, printed] = blocks.slice(index);
    test(`sample ${index / 2 + 1} prints what the page says`, () => {
      expect([lang, printed?.lang]).toEqual([expect.stringMatching(/^(js|ts|js plugin)$/), 'text']);
      const dir = scratchDirectory(app);
      write(dir, {
        'package.json': '{ "type": "module", "argname": { "values": true, "explain": ["node:assert"] } }',
        [`app.${lang.slice(0, 2)}`]: text,
      });
      const args = {
        js: ['app.js'],
        ts: ['--import', 'tsx', 'app.ts'],
        'js plugin': ['--import', 'argname/register', 'app.js'],
      };
      expect(node(args[lang], dir).output).toBe(`${printed.text}\n`);
    });
  }

  test('has no broken link', () => {
    const anchorOf = ({ text }) => text.toLowerCase().replaceAll(' ', '-');
    const isBroken = ({ href }) => {
      const [name, anchor] = href.split('#');
      const target = name ? path.resolve(path.dirname(file), name) : file;
      return !fs.existsSync(target) || (anchor && !tokensOf(target, 'heading').map(anchorOf).includes(anchor));
    };
    expect(tokensOf(file, 'link').filter(isBroken)).toEqual([]);
  });
});

test.each([
  [
    'validation.js',
    'order.total - discount must be positive, got -5',
    'order.parcel.height must be a number, got "12"',
    'discount - 25 must be positive, got 0',
  ],
  [
    'logger.js',
    '{"level":30,"user":{"id":7},"total":42.5}',
    '{"level":40,"order":12,"user":{"password":"[Redacted]"},"total - 40":2.5,"msg":"guest is over the limit"}',
  ],
  [
    'zod.js',
    'request.shipping, at city: Invalid input: expected string, received undefined',
    'request.shipping, at lines[1]: Invalid input: expected string, received number',
  ],
])('examples/%s', (name, ...lines) => {
  expect(node([`examples/${name}`], root).output).toBe(`${lines.join('\n')}\n`);
});

test('examples/node-test', () => {
  const dir = scratchDirectory(app);
  fs.cpSync(path.join(root, 'examples/node-test'), dir, { recursive: true });
  const { output } = node(['--import', 'argname/register', '--test', '--test-reporter=tap'], dir);
  const lines = output.split('\n').map((line) => line.trim());
  const expected = ['# pass 1', '# fail 2', 'cart.items[0].price = 4', "cart.owner.roles = [ 'guest' ]"];
  expect(lines).toEqual(expect.arrayContaining(expected));
});

test('the recipe for a library of guards', () => {
  const dir = scratchDirectory(app);
  for (const { text } of tokensOf(path.join(root, 'docs/recipes.md'), 'code')) {
    const name = /^\/\/ (\w+\.mjs)\n/.exec(text)?.[1];
    if (name) write(dir, { [name]: text });
  }
  write(dir, {
    'package.json': '{ "type": "module" }',
    'app.js': "import { rgb } from './colors.mjs';\nrgb('dark', 0, 0);",
  });
  expect(node(['app.js'], dir).output).toContain('TypeError: red must be a number');
});
