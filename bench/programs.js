// The programs that are measured. Each asks for the text of `value`, and throws unless it gets it.
import { transformSync } from 'esbuild';

const HEAD = `const { argname } = require('argname'), value = 0;
function label(_value) { const text = argname(0); if (text !== 'value') throw new Error('Got ' + text); }
`;

function padding(lines, type = '') {
  const line = (_, index) => `function pad${index}(a${type}, b${type}) { return Math.max(a, b * ${index}); }\n`;
  return Array.from({ length: lines }, line).join('');
}

const LATER_SITES = 200;
const COLD_BODY = `const gc = globalThis.gc ?? (() => {});
gc();
const used = () => process.memoryUsage().heapUsed + process.memoryUsage().arrayBuffers;
const before = used(), start = performance.now();
label(value);
const first = performance.now() - start;
${'label(value);\n'.repeat(LATER_SITES)}
const later = (performance.now() - start - first) / ${LATER_SITES};
setTimeout(() => { gc(); gc(); console.log(JSON.stringify({ first, later, kept: used() - before })); }, 20);
`;

/** Prints the milliseconds for its first site and for each later one, and the bytes kept. */
export const coldProgram = (lines) => HEAD + padding(lines) + COLD_BODY;

const HANDLER = 'function handler() {\n  label(value);\n}\n';

/** Prints the milliseconds for a first site that is inside a function, as in a request's handler. */
export const handlerProgram = (lines) => HEAD + padding(lines) + HANDLER + timedProgram('handler()');

/** TypeScript, compiled, as the files `name` and its map. */
function compiled(name, source) {
  const { code, map } = transformSync(source, { loader: 'ts', sourcemap: true, sourcefile: `${name}.ts` });
  return { [name]: `${code}//# sourceMappingURL=${name}.map\n`, [`${name}.map`]: map };
}

const typedHandler = (lines) => padding(lines, ': number') + HANDLER;

/** `coldProgram` in TypeScript. */
export const mappedProgram = (name, lines) => compiled(name, HEAD + padding(lines, ': number') + COLD_BODY);

/** `handlerProgram` in TypeScript. */
export const mappedHandlerProgram = (name, lines) =>
  compiled(name, HEAD + typedHandler(lines) + timedProgram('handler()'));

/** A server whose modules each ask once. `name` prints the milliseconds for all of them. */
export function serverProgram(name, modules, { isTyped }) {
  const names = Array.from({ length: modules }, (_, index) => `${index}-${name}`);
  const files = names.map((file, index) => {
    const head = `const label = require('./label-${name}'), value = ${index};\n`;
    const tail = 'module.exports = handler;\n';
    return isTyped ? compiled(file, head + typedHandler(300) + tail) : { [file]: head + padding(300) + HANDLER + tail };
  });
  const loading = `const handlers = ${JSON.stringify(names)}.map((file) => require('./' + file));\n`;
  return Object.assign(...files, {
    [`label-${name}`]: `${HEAD}module.exports = label;\n`,
    [name]: loading + timedProgram('for (const handler of handlers) handler()'),
  });
}

/** `handlerProgram` as a test in TypeScript. It writes its figure to a file, since the runner owns the output. */
export const testProgram = (lines) => `${HEAD}${typedHandler(lines)}test('label', () => {
  const start = performance.now();
  handler();
  require('fs').writeFileSync('first.json', JSON.stringify({ first: performance.now() - start }));
});
`;

/** The sources of a bundle: `entry.ts`, which has the calls, and many modules. */
export function bundleSources(modules, linesEach) {
  const names = Array.from({ length: modules }, (_, index) => `modules/part${index}.ts`);
  const exported = Array.from({ length: linesEach }, (_, index) => `pad${index}`);
  const part = `${padding(linesEach, ': number')}module.exports = [${exported}];\n`;
  return {
    ...Object.fromEntries(names.map((name) => [name, part])),
    'entry.ts':
      names.map((name) => `require('./${name}');\n`).join('') +
      HEAD +
      HANDLER +
      `globalThis.kept = [label, handler];\n${timedProgram('handler()')}`,
  };
}

/** The peers read their caller's file, so this has the usual length. node-icecream cannot parse syntax from ES2019 on. */
export const PEERS_PROGRAM = `const nodeAssert = require('assert'), ow = require('ow').default, value = 0;
const icecream = require('node-icecream')({ outputFunction() {} });
${padding(300)}
exports.nodeAssert = () => { try {
nodeAssert.ok(value);
} catch (error) {} };
exports.ow = () => { try { ow(value, ow.string); } catch (error) {} };
exports.icecream = () => { icecream(value); };
`;

export const timedProgram = (statement) =>
  `const start = performance.now();\n${statement};\nconsole.log(JSON.stringify({ first: performance.now() - start }));`;
