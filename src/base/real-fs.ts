// Tests replace the functions of `fs`, and Node's own `require` then runs whatever text a stub gives.
import { builtin, hasBuiltins } from './builtin';

type FileSystem = typeof import('node:fs');

/** Those that we and Node's loader read with. */
const READERS = [
  'readFileSync',
  'statSync',
  'lstatSync',
  'fstatSync',
  'realpathSync',
  'existsSync',
  'openSync',
  'readSync',
  'closeSync',
  'readdirSync',
  'readlinkSync',
  'accessSync',
];

function readers(): [name: string, fn: unknown][] {
  const fs = hasBuiltins() && builtin('fs');
  return fs ? READERS.map((name) => [name, Reflect.get(fs, name)]) : [];
}

/** This very file was loaded through them, so they read real files. */
const atLoad = /* @__PURE__ */ readers();

/** Runs a task with the `fs` that the library was loaded with. A stub neither answers its reads nor counts them. */
export function withRealFs<Result>(task: (fs: FileSystem) => Result): Result {
  const fs = (atLoad.length > 0 && hasBuiltins() ? builtin('fs') : {}) as FileSystem;
  const replaced = atLoad.filter(([name, real]) => Reflect.get(fs, name) !== real);
  const stubs = replaced.map(([name]) => Object.getOwnPropertyDescriptor(fs, name));
  try {
    for (const [name, value] of replaced) Reflect.defineProperty(fs, name, { value, configurable: true });
    return task(fs);
  } finally {
    replaced.forEach(([name], index) =>
      stubs[index] ? Reflect.defineProperty(fs, name, stubs[index]) : Reflect.deleteProperty(fs, name),
    );
  }
}
