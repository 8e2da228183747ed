// Here the shaker runs before the eraser: what it drops without the plugin, it must drop with our forms inside.
import path from 'node:path';
import { transformSync } from 'esbuild';
import { root } from '../../support/app.js';
import { textFor } from '../plugin.js';

export const libraries = [
  { folder: path.join(root, 'node_modules/zod/src'), files: 'v4/{core,classic,mini}/*.ts', having: /__PURE__/ },
  { folder: path.join(root, 'node_modules/@noble/hashes/src'), files: '*.ts', having: /__PURE__/ },
];

export const samples = {
  'unused.js': `const make = (...parts) => console.log(parts);
const size = 2;
const none = /*#__PURE__*/ make();
const some = /*#__PURE__*/ make(1, size);
const nested = /*#__PURE__*/ make(/*#__PURE__*/ make(size));
export const kept = () => console.log(size);`,
};

export const targets = {
  async esbuild(file, plugin) {
    // With nothing exported from a library's constants, all that is pure can go.
    const text = (await textFor(file, plugin)).replace(/\bexport (?=const \w+[^=]*= \/\* ?[@#]__PURE__)/g, '');
    return transformSync(text, { loader: 'ts', format: 'esm', treeShaking: true }).code;
  },
};
