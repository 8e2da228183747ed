import fs from 'node:fs';
import path from 'node:path';
import { buildSync } from 'esbuild';
import { afterAll, expect, test } from 'vitest';
import { linkedApp, node, remove, scratchDirectory } from '../support/app.js';
import { caseFiles, layOut, outcomesIn } from '../support/cases.js';

const app = linkedApp();
afterAll(() => remove(app));

test('the JavaScript cases are right on plain Node', () => {
  const dir = scratchDirectory(app);
  const files = caseFiles.filter((name) => name.endsWith('.js'));
  layOut(dir, files, { saveAs: '.mjs', importAs: '.mjs' });
  const { right, others } = outcomesIn(node(['main.mjs'], dir).output);
  expect(others).toEqual([]);
  expect(right).toBeGreaterThan(200);
});

test('all cases are right when compiled to CommonJS, with the originals on disk', () => {
  const dir = scratchDirectory(app);
  layOut(dir, caseFiles, { saveAs: '.ts' });
  const entryPoints = fs.readdirSync(dir).map((name) => path.join(dir, name));
  buildSync({
    entryPoints,
    outdir: path.join(dir, 'out'),
    format: 'cjs',
    sourcemap: true,
    sourcesContent: false,
    logLevel: 'error',
  });
  const { right, others } = outcomesIn(node(['out/main.js'], dir).output);
  expect(others).toEqual([]);
  expect(right).toBeGreaterThan(220);
});
