interface Builtins {
  buffer: typeof import('node:buffer');
  console: typeof import('node:console');
  crypto: typeof import('node:crypto');
  fs: typeof import('node:fs');
  inspector: typeof import('node:inspector');
  module: typeof import('node:module');
  path: typeof import('node:path');
  perf_hooks: typeof import('node:perf_hooks');
  process: typeof import('node:process');
  tty: typeof import('node:tty');
  url: typeof import('node:url');
  util: typeof import('node:util');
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
