// Bun does not read the map in what a plugin has loaded, so its own maps lead to the rewritten text. This leads them on.
import { readFileSync, writeFileSync } from 'node:fs';
import { basename, isAbsolute } from 'node:path';
import remapping from '@jridgewell/remapping';
import { inlineUrlOf, jsonIn, mapUrlAtEnd } from '../../reading/parsing/map-comment';
import { nodeHost } from '../../reading/source/node-host';
import type { RawMap } from '../maps';
import type { Rewritten } from '../transform';

interface BunBuildResult {
  outputs: { kind: string; path: string }[];
}

/** Gives the function to tell of each rewritten file. Only maps that are written to disk can be mended. */
export function mendMapsOfBun(build: {
  onEnd?(callback: (result: BunBuildResult) => unknown): void;
  config?: object;
}): ((file: Rewritten) => void) | undefined {
  const { sourcemap = 'none' } = (build.config ?? {}) as { sourcemap?: unknown };
  if (!sourcemap || sourcemap === 'none' || !build.onEnd) return undefined;
  const byText = new Map<string, Rewritten>();

  function mended(json: string): string {
    const map = JSON.parse(json) as RawMap;
    const fileOf = (source: string): Rewritten | undefined =>
      byText.get(map.sourcesContent?.[map.sources.indexOf(source)] ?? '');
    const joined = remapping(map as never, (source, { depth }) => {
      const file = depth === 1 ? fileOf(source) : undefined;
      return file ? ({ ...file.map(), sources: [basename(source)] } as never) : null;
    });
    return JSON.stringify({ ...map, ...joined });
  }

  build.onEnd(({ outputs }) => {
    for (const { kind, path } of outputs.filter(({ path }) => isAbsolute(path))) {
      if (kind === 'sourcemap') writeFileSync(path, mended(readFileSync(path, 'utf8')));
      else if (/\.[cm]?js$/.test(path) && (sourcemap === 'inline' || sourcemap === true)) {
        const code = readFileSync(path, 'utf8');
        const url = mapUrlAtEnd(code);
        if (url) writeFileSync(path, code.replace(url, inlineUrlOf(mended(jsonIn(url, nodeHost.decodeBase64)))));
      }
    }
  });
  return (file) => void byText.set(file.withMap(), file);
}
