// What the plugin costs code that only shares the names of helpers.
import { node, write } from '../test/support/app.js';
import { appWith, esbuild, must } from './apps.js';
import { ms, printTable } from './tables.js';

const LOOP = 'for (const word of words) { seen.add(word); counts.set(word, (counts.get(word) ?? 0) + 1); }';
const MAIN = `import { bare } from './bare';
function made(words) { const seen = new Set(), counts = new Map(); ${LOOP} }
function given(words, seen, counts) { ${LOOP} }
const words = Array.from({ length: 200000 }, (_, index) => index % 500), best = {};
for (let round = 0; round < 25; round++) for (const [name, loop] of Object.entries({ made, given, bare })) {
  const start = performance.now();
  loop(words, new Set(), new Map());
  best[name] = Math.min(best[name] ?? Infinity, performance.now() - start);
}
console.log(JSON.stringify(best));`;

function timesWith(parent, names) {
  const dir = appWith(parent, MAIN);
  write(dir, {
    'bare.ts': `export function bare(words, seen, counts) { ${LOOP} }`,
    'check.ts': `import { argname } from 'argname';\nexport const store = { ${names.map((name) => `${name}() { return argname(0); }`)} };`,
  });
  esbuild(dir, { exclude: 'bare.ts' });
  return JSON.parse(must(node(['out.mjs'], dir)));
}

export function reportNamesakes(parent) {
  const [two, withSet] = [timesWith(parent, ['get', 'add']), timesWith(parent, ['set'])];
  printTable([
    ['helpers `get` and `add`; the file makes its Map and Set', two.made, 'no marks', two.bare, ms, 1.15],
    ['the same; they are passed in', two.given, 'no marks', two.bare, ms, 2.5],
    ['a helper `set`; they are passed in', withSet.given, 'no marks', withSet.bare, ms, 2.5],
  ]);
}
