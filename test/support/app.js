// A scratch app outside the checkout, and the means to run programs in it.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('../..', import.meta.url));

export function write(dir, files) {
  for (const [name, content] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(dir, name)), { recursive: true });
    fs.writeFileSync(path.join(dir, name), content);
  }
}

export function scratchDirectory(parent = os.tmpdir()) {
  return fs.realpathSync(fs.mkdtempSync(path.join(parent, 'argname-')));
}

export function remove(dir) {
  fs.rmSync(dir, { recursive: true, force: true });
}

/** A new folder in which `argname` is the build in this checkout. */
export function linkedApp(packages = []) {
  const dir = scratchDirectory();
  fs.mkdirSync(path.join(dir, 'node_modules'));
  fs.symlinkSync(root, path.join(dir, 'node_modules/argname'), 'junction');
  for (const name of packages) {
    fs.symlinkSync(path.join(root, 'node_modules', name), path.join(dir, 'node_modules', name), 'junction');
  }
  return dir;
}

export function run(command, args, cwd, { env, input, timeout = 180_000 } = {}) {
  const {
    FORCE_COLOR: _force,
    NO_COLOR: _no,
    NODE_OPTIONS: _options,
    CI: _ci,
    VITEST: _vitest,
    ...inherited
  } = process.env;
  const done = spawnSync(command, args, {
    cwd,
    input,
    timeout,
    encoding: 'utf8',
    maxBuffer: 1 << 28,
    killSignal: 'SIGKILL',
    env: { ...inherited, ...env },
  });
  const [stdout, stderr] = [done.stdout ?? '', `${done.stderr ?? ''}${done.error ?? ''}`];
  return { ok: done.status === 0, stdout, stderr, output: stdout + stderr };
}

export function node(args, cwd, options) {
  return run(process.execPath, args, cwd, options);
}
