import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { node, root, scratchDirectory, write } from '../../support/app.js';
import { compilers } from '../compilers.js';
import { FILES, rewritings } from '../rewritings.js';

/** Builds a case in a new folder. */
export async function buildRewriting(parent, name) {
  const { program = '@;', options, edit = (map) => map } = rewritings[name];
  const [, compiler, before] = /^(\w+): `(.*)`$/.exec(name);
  const source = `${program.replace('@', () => before)}\n`;
  const dir = scratchDirectory(parent);
  write(dir, { ...FILES, 'main.js': source, 'main.ts': source });
  const { code, map } = await compilers[compiler](source, options, dir);
  const json = JSON.stringify(edit(JSON.parse(typeof map === 'string' ? map : JSON.stringify(map))));
  write(dir, { 'built.cjs': `${code}\n//# sourceMappingURL=built.map\n`, 'built.map': json });
  return { dir, code };
}

export function textsIn(dir) {
  const { stdout, stderr } = node(['-r', './globals.cjs', 'built.cjs'], dir);
  return [...Array.from(stdout.matchAll(/^<(.*)>>$/gm), (match) => match[1]), ...(stderr ? [stderr] : [])];
}

/** For each comment of the form "tool: `before` as `after`", its name and `after`. */
function documented() {
  const folder = path.join(root, 'src/reading/match');
  const text = fs
    .readdirSync(folder)
    .map((name) => fs.readFileSync(path.join(folder, name), 'utf8'))
    .join('\n');
  const comments = text.matchAll(new RegExp(`((?:${Object.keys(compilers).join('|')}): \`.*?\`) as \`(.*)\`\\.`, 'g'));
  return new Map(Array.from(comments, ([, name, after]) => [name, after]));
}

export const rewritingScenarios = {
  async rewritings(parent) {
    const afters = documented();
    assert.deepEqual([...afters.keys()].sort(), Object.keys(rewritings).sort());
    const bare = (code) => code.replace(/\s/g, '');
    for (const [name, after] of afters) {
      const { dir, code } = await buildRewriting(parent, name);
      for (const part of after.split('…')) {
        assert.ok(bare(code).includes(bare(part)), `${name} no longer gives ${after}:\n${code}`);
      }
      assert.deepEqual(textsIn(dir), rewritings[name].want, name);
    }
  },
};
