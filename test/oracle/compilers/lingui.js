import babel from '@babel/core';
import lingui from '@lingui/babel-plugin-lingui-macro';
import { babelOptions } from '../plugin.js';

const having = /@lingui\/(core|react)\/macro/;
export const libraries = [
  { folder: '@graphcommerce/magento-customer', files: '**/*.{ts,tsx}', having },
  { folder: '@graphcommerce/next-ui', files: '**/*.{ts,tsx}', having },
];

export const options = { explain: ['node:assert'] };
export const support = { 'lingui.config.cjs': "module.exports = { locales: ['en'], sourceLocale: 'en' };" };

export const samples = {
  // A message, and so its id, has the name of a variable, and a number for any other expression.
  'template.js': `import assert from 'node:assert';
import { t } from '@lingui/core/macro';
export const greets = (text, name) => assert.equal(text, t\`Hello \${name}\`);`,
};

export const targets = {
  macro: (file, plugin) => babel.transformSync(file.text, babelOptions(file, plugin, [lingui])).code,
};
