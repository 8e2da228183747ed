import babel from '@babel/core';
import hoist from 'babel-plugin-jest-hoist';
import { babelOptions } from '../plugin.js';

export const libraries = [
  { folder: 'ra-core/src', files: '**/*.spec.{ts,tsx}', having: /jest\.mock\(/ },
  { folder: 'ra-core/src', files: '**/*.spec.{ts,tsx}', having: /^(?![^]*jest\.mock\()[^]*from 'expect'/, every: 3 },
];

export const options = { explain: ['expect', 'node:assert'] };
export const support = { 'price.js': 'export const price = (total) => total;' };

export const samples = {
  // A factory may use only the names from outside that start with `mock`.
  'factory.test.js': `import assert from 'node:assert';
import { price } from './price.js';
const mockRound = (total) => Math.round(total);
jest.mock('./price.js', () => ({ price: (total) => mockRound(total * 2) }));
test('doubles', () => { assert.equal(price(2), 4); });`,
};

export const targets = {
  hoisted(file, plugin) {
    const plugins = [hoist.default ?? hoist];
    return babel.transformSync(file.text, babelOptions(file, plugin, plugins)).code;
  },
};
