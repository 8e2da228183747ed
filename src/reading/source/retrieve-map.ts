// source-map-support, in two roles. A copy of our own fetches the map that a script names, and the program's copy may
// have been given the map of a script that names none.
import type * as Support from 'source-map-support';
import { builtin } from '../../base/builtin';
import { withRealFs } from '../../base/real-fs';
import { inOtherCode, statFile } from './disk';
import type { GivenMap } from './host';

/** It reads the script again, and holds both files as text. */
const MOST_BYTES = 4 * 1024 * 1024;

/**
 * A copy of our own for each map. The shared one keeps every file for ever: what the program has put there may be
 * stale, and what we put there would change the program's traces.
 */
function privateCopy(): typeof Support | undefined {
  // Undefined in a bundle, which has no packages around it.
  return inOtherCode(() => {
    const { createRequire, Module } = builtin('module');
    const path = createRequire(__filename).resolve('source-map-support');
    const copy = new Module(path) as NodeJS.Module & { load(path: string): void };
    copy.load(path);
    return copy.exports as typeof Support;
  });
}

/** Under jsdom it would take the process for a browser, and send a request. */
function looksLikeBrowser(): boolean {
  return typeof window !== 'undefined' && typeof XMLHttpRequest === 'function';
}

/** It reads whatever a comment names and does not percent-decode, so it is asked only where neither matters. */
export function retrieveMap(mapPath: string, scriptPath: string, url: string): string | undefined {
  const { resolve, dirname } = builtin('path');
  const size = (statFile(mapPath)?.size || Infinity) + (statFile(scriptPath)?.size ?? Infinity);
  if (size > MOST_BYTES || looksLikeBrowser() || resolve(dirname(scriptPath), url) !== mapPath) return undefined;
  const found = withRealFs(() => privateCopy()?.retrieveSourceMap(scriptPath));
  return found?.url === mapPath && typeof found.map === 'string' ? found.map : undefined;
}

/** The program's handler may itself call a helper. */
let isAsking = false;

/** What the handlers of `install({ retrieveSourceMap })` have for a script. */
export function givenMap(scriptPath: string): GivenMap | undefined {
  if (isAsking || looksLikeBrowser()) return undefined;
  isAsking = true;
  try {
    const loaded = (builtin('module') as { _cache?: NodeJS.Dict<NodeJS.Module> })._cache ?? {};
    for (const path of Object.keys(loaded).filter((each) => each.endsWith('source-map-support.js'))) {
      const { retrieveSourceMap } = loaded[path]!.exports as typeof Support;
      // The frames of an ES module name it by its URL.
      for (const name of [scriptPath, builtin('url').pathToFileURL(scriptPath).href]) {
        const { map, url } = withRealFs(() => retrieveSourceMap(name)) ?? {};
        if (map) return { json: typeof map === 'string' ? map : JSON.stringify(map), url: url || scriptPath };
      }
    }
  } catch {
    // A handler may throw for a file that it does not know.
  } finally {
    isAsking = false;
  }
  return undefined;
}
