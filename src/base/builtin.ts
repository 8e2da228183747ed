interface Builtins {
  assert: typeof import('node:assert');
  buffer: typeof import('node:buffer');
  console: typeof import('node:console');
  crypto: typeof import('node:crypto');
  fs: typeof import('node:fs');
  inspector: typeof import('node:inspector');
  module: typeof import('node:module');
  path: typeof import('node:path');
  perf_hooks: typeof import('node:perf_hooks');
  process: typeof import('node:process');
  timers: typeof import('node:timers');
  tty: typeof import('node:tty');
  url: typeof import('node:url');
  util: typeof import('node:util');
  v8: typeof import('node:v8');
  vm: typeof import('node:vm');
  worker_threads: typeof import('node:worker_threads');
}

/** Read by reflection, since bundlers warn of `process`, or put a stand-in for it in the bundle. */
export function currentProcess(): NodeJS.Process | undefined {
  // Next's edge runtime has a `process` whose members throw.
  return 'EdgeRuntime' in globalThis ? undefined : Reflect.get(globalThis, 'process');
}

/** True in Node, Deno and Bun, also where a test runner imitates a browser. */
export function hasBuiltins(): boolean {
  return typeof currentProcess()?.getBuiltinModule === 'function';
}

/** A Node module, fetched in a way that needs no import, so that bundlers have nothing to resolve. */
export function builtin<Name extends keyof Builtins>(name: Name): Builtins[Name] {
  return currentProcess()!.getBuiltinModule(name) as Builtins[Name];
}

/** A start-up snapshot can hold neither a second context nor an inspector, and Node aborts if it finds one. */
export function isBuildingSnapshot(): boolean {
  const { execArgv = [], versions } = builtin('process');
  // `v8` takes 2 ms to load, and each way to build one is a flag.
  const mayBe = !versions.bun && !versions.deno && execArgv.some((flag) => /snapshot|sea/.test(flag));
  return mayBe && !!builtin('v8').startupSnapshot.isBuildingSnapshot();
}
