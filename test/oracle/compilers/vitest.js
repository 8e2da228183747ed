import path from 'node:path';
import { hoistMocks } from '@vitest/mocker/node';
import { parse } from 'acorn';
import { transformSync } from 'esbuild';
import { root } from '../../support/app.js';
import { textFor } from '../plugin.js';

export const libraries = [
  { folder: '@openmrs/esm-api/src', files: '**/*.test.{ts,tsx}' },
  { folder: '@openmrs/esm-react-utils/src', files: '**/*.test.{ts,tsx}' },
  { folder: path.join(root, 'node_modules/zod/src'), files: '**/*.test.ts', every: 8 },
];

export const options = { explain: ['vitest', 'node:assert'], tests: true };
export const support = { 'price.js': 'export const price = (total) => total;' };

export const samples = {
  // What `vi.hoisted` is given runs before any import.
  'hoisted.test.js': `import assert from 'node:assert';
import { test, vi } from 'vitest';
import { price } from './price.js';
const { double } = vi.hoisted(() => { const by = (factor) => (total) => total * factor; return { double: by(2) }; });
vi.mock('./price.js', () => ({ price: (total) => double(total) }));
test('doubles', () => { assert.equal(price(2), 4); });`,
};

export const targets = {
  async hoisted(file, plugin) {
    const text = await textFor(file, plugin, { isVitest: true });
    const { code } = transformSync(text, { loader: path.extname(file.path).slice(1), jsx: 'automatic' });
    const read = (source) => parse(source, { ecmaVersion: 'latest', sourceType: 'module' });
    return hoistMocks(code, file.path, read)?.code ?? code;
  },
};

export const dialect = { temporaries: /^__vi_import_\d+__$/ };
