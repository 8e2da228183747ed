// The apps in which the plugin is measured, and the means to build them.
import { link } from '../test/hosts/tools.js';
import { node, scratchDirectory, write } from '../test/support/app.js';

export const CHECK =
  "import { argname } from 'argname';\nexport function check(_value) { const text = argname(0); return text; }\n";
export const repeat = (count, line) => Array.from({ length: count }, (_, index) => line(index)).join('\n');
export const calls = (count) =>
  `import { check } from './check';\nconst { order } = globalThis;\n${repeat(count, (index) => `console.log(check(order.field${index}));`)}`;

export function must({ ok, output, stdout }) {
  if (!ok) throw new Error(output.slice(-2000));
  return stdout;
}

export function timed(work) {
  const start = performance.now();
  const result = work();
  return { ...result, time: performance.now() - start };
}

export function appWith(parent, main) {
  const dir = scratchDirectory(parent);
  write(dir, { 'package.json': '{}', 'check.ts': CHECK, 'main.ts': main });
  link(dir, ['esbuild', 'vite', 'webpack']);
  return dir;
}

/** Runs `script` in a new process, where `plugins` is argname's plugin for a bundler, or empty with no `options`. */
export function runWithPlugin(dir, bundler, options, script) {
  const plugins = options ? `[(await import('argname/${bundler}')).default(${JSON.stringify(options)})]` : '[]';
  write(dir, {
    'build.mjs': `const plugins = ${plugins};
const spent = () => ({ cpu: (process.cpuUsage().user + process.cpuUsage().system) / 1000, memory: process.resourceUsage().maxRSS * 1024 });
${script}`,
  });
  return timed(() => JSON.parse(must(node(['build.mjs'], dir))));
}

/** Gives the time of a build, and the CPU time and peak memory of its process. */
export function build(dir, bundler, options, config) {
  const script = `await (await import('${bundler}')).build({ ...${JSON.stringify(config)}, plugins });`;
  return runWithPlugin(dir, bundler, options, `${script}\nconsole.log(JSON.stringify(spent()));`);
}

export const esbuild = (dir, options, more) =>
  build(dir, 'esbuild', options, {
    entryPoints: ['main.ts'],
    bundle: true,
    minify: true,
    format: 'esm',
    outfile: 'out.mjs',
    ...more,
  });
export const vite = (dir, options) =>
  build(dir, 'vite', options, {
    configFile: false,
    logLevel: 'error',
    build: { lib: { entry: 'main.ts', formats: ['es'], fileName: 'out' } },
  });
