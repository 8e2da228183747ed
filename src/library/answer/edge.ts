// The edge of the file or folder at which `follow` stops.
import { isFailure, RENAMED } from '../../base/failure';
import type { Options } from '../../base/types';
import { failed, type Call, type Invocation } from './invocation';

/** Undefined if that cannot be told. */
export type SideOf = (call: Pick<Call, 'file' | 'module'>) => 'inside' | 'outside' | undefined;

/** Undefined for `follow: true`, which has no edge. The names of files are all paths, or all URLs. */
export function edgeOf(extent: Options['follow'], invocation: Invocation): SideOf | undefined {
  if (extent !== 'file' && extent !== 'folder') return undefined;
  const home = invocation.home?.();
  const folder = extent === 'folder' ? home?.replace(/[^\\/]*$/, '') : undefined;
  return ({ file, module = file }) => {
    if (home === undefined || module === null) return undefined;
    // With the plugin, paths start from the project's root: `../other/file.js` is not below `file.js`.
    const isInFolder = folder !== undefined && module.startsWith(folder) && !module.startsWith('../', folder.length);
    return module === home || isInFolder ? 'inside' : 'outside';
  };
}

/** The first invocation whose call is outside the edge, or is at the top level of a script. */
export function firstOutside(invocation: Invocation, sideOf: SideOf): Invocation {
  for (;;) {
    const call = invocation.minified ?? invocation.call;
    const place = isFailure(call) ? invocation.near?.() : call;
    const side = place && sideOf(place);
    if (side !== 'inside') return side || isFailure(invocation.call) ? invocation : failed(RENAMED);
    const outer = invocation.outer();
    const isAtTop = !isFailure(call) && call.isOutsideGuards && !call.caller;
    if (isAtTop && isFailure(outer.call) && outer.call.reason === 'no-caller') return invocation;
    invocation = outer;
  }
}
