// The toolchains, which are installed in this folder, apart from the project's dev dependencies.
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { root, run, scratchDirectory, write } from '../support/app.js';

const here = fileURLToPath(new URL('.', import.meta.url));
export const tool = (file) => path.join(here, 'node_modules', file);
/** From the folder of the later major releases, whose peers clash with those of the others. */
export const newerTool = (file) => path.join(here, 'newer/node_modules', file);
export const requireTool = createRequire(import.meta.url);

export const nodeOf = (major) => tool(`node${major}/bin/node`);
export const deno = () => tool('@deno/linux-x64-glibc/deno');
export const bun = () => [tool('@oven/bun-linux-x64/bin/bun'), tool('bun/bin/bun.exe')].find(fs.existsSync);

export function npm(args, cwd) {
  const done = run('npm', args, cwd, { timeout: 1_200_000 });
  if (!done.ok) throw new Error(`npm ${args.join(' ')} failed:\n${done.output.slice(-2000)}`);
}

function installIn(dir) {
  const lock = fs.readFileSync(path.join(dir, 'package-lock.json'), 'utf8');
  const stamp = path.join(dir, 'node_modules/.installed');
  if (fs.existsSync(stamp) && fs.readFileSync(stamp, 'utf8') === lock) return;
  console.log('Installing toolchains, which may take a few minutes');
  // Several of them have a program named `node`. All ship their binaries, so none needs its install script.
  npm(['ci', '--no-bin-links', '--ignore-scripts'], dir);
  fs.writeFileSync(stamp, lock);
}

export function installTools() {
  installIn(here);
  installIn(path.join(here, 'newer'));
}

export const runVitest = (dir) => run(process.execPath, [tool('vitest/vitest.mjs'), 'run'], dir).output;
export const runVitest5 = (dir, flags = []) =>
  run(nodeOf(24), [newerTool('vitest/vitest.mjs'), 'run', ...flags], dir).output;

/** An empty app with the library installed from its tarball. */
export function packedApp() {
  const app = scratchDirectory();
  npm(['pack', '--pack-destination', app], root);
  write(app, { 'package.json': '{ "name": "app", "private": true }' });
  npm(['install', '--prefer-offline', `./${fs.readdirSync(app).find((name) => name.endsWith('.tgz'))}`], app);
  return app;
}

/** Makes toolchains importable from a folder. */
export function link(dir, names, from = tool) {
  for (const name of names) {
    const target = path.join(dir, 'node_modules', name);
    fs.mkdirSync(path.dirname(target), { recursive: true });
    fs.symlinkSync(from(name), target);
  }
}
