// source-map-support fetches the map of a script on disk. It reads whatever a comment names and does not
// percent-decode, so it is asked only where neither matters, and the caller reads the file itself otherwise.
import type * as Support from 'source-map-support';
import { builtin } from '../../base/builtin';
import { statFile } from './disk';

/** It reads the script again, and holds both files as text. */
const MOST_BYTES = 4 * 1024 * 1024;

/**
 * A copy of our own for each map. The shared one keeps every file for ever: what the program has put there may be
 * stale, and what we put there would change the program's traces.
 */
function privateCopy(): typeof Support | undefined {
  try {
    const { createRequire, Module } = builtin('module');
    const path = createRequire(__filename).resolve('source-map-support');
    const copy = new Module(path) as NodeJS.Module & { load(path: string): void };
    const load = createRequire(path);
    // Its decoder of maps takes longer to load than all the rest, and fetching does not use it.
    copy.require = (name: string): unknown => (name === 'source-map' ? {} : load(name));
    copy.load(path);
    return copy.exports as typeof Support;
  } catch {
    // We are in a bundle, with no packages around it.
    return undefined;
  }
}

export function retrieveMap(mapPath: string, scriptPath: string, url: string): string | undefined {
  const { resolve, dirname } = builtin('path');
  const size = (statFile(mapPath)?.size || Infinity) + (statFile(scriptPath)?.size ?? Infinity);
  // Under jsdom it would take the process for a browser, and send a request.
  const looksLikeBrowser = typeof window !== 'undefined' && typeof XMLHttpRequest === 'function';
  if (size > MOST_BYTES || looksLikeBrowser || resolve(dirname(scriptPath), url) !== mapPath) return undefined;
  const found = privateCopy()?.retrieveSourceMap(scriptPath);
  // It decodes as UTF-8 only.
  return found?.url === mapPath && typeof found.map === 'string' && !/[\0\ufffd]/.test(found.map)
    ? found.map
    : undefined;
}
