// The names that compilers and bundlers make up. A person may spell a name in the same way, so none of these proves
// that a tool wrote it.

/** No minifier needs longer names than this. */
export const LONGEST_MANGLED_NAME: number = 3;

/** What tools put around `require`: `__importStar`, `_interopRequireDefault`, `__toESM`. */
export const INTEROP: RegExp = /^_+(import(Default|Star)|interop|toESM|toCommonJS)/;

/** What stands at the top of a file that a compiler wrote, and of a bundle. */
export const OF_COMPILER: RegExp =
  /\b(__(esModule|import\w+|toESM|toCommonJS|decorate\w*|awaiter|async|assign|extends|spread\w+|publicField|(classP|p)rivate\w+)|_(interop|class_?[cpCP]|define_?[pP]rop|async_?[tT]o|object_?[sS]pread|ts_|optionalChain)\w*|jitiImport)\b/;
export const OF_BUNDLER: RegExp = /\b__(commonJS\w*|esm\w*|exportAll|webpack_\w+)\b/;

/**
 * tsc: `config_1`, `_a`. Babel and SWC: `_config`, `_this`. Rollup: `config$1`. esbuild: `import_config`, `config_default`.
 * webpack: `_config__WEBPACK_IMPORTED_MODULE_0__`, `config_namespaceObject`.
 */
const MADE_UP = /^_(?!$|_(dir|file)name$)|[_$]\d+$|^(import|require)_|_(default|exports|namespace|namespaceObject)$/;

/** `user` for `_user`, `user2`, `user_1` and `user$1`, the names that tools make to avoid a clash. */
export function stem(name: string): string {
  return name.replace(/^_+|[_$]?\d+$/g, '');
}

/** It leaves out `config2`, which people write far more often. */
export function looksMadeUp(name: string): boolean {
  return MADE_UP.test(name);
}

/** What a destructured parameter is called in ES5: `_a` by tsc, `_ref` by Babel, `param` by SWC. */
export function looksLikePattern(name: string): boolean {
  return /^(_[a-z]|_ref\d*|_?param\d*)$/.test(name);
}

/** esbuild and Bun count from 2. */
export function looksNumbered(name: string): boolean {
  return /\D([2-9]|[1-9]\d+)$/.test(name);
}

export function isDerivedFrom(ran: string, written: string): boolean {
  if (ran.startsWith('_') && stem(ran) === stem(written)) return true;
  return ran.endsWith(`_${written}`) || (ran.startsWith(written) && /^[_$]?\d+$/.test(ran.slice(written.length)));
}
