// Reads files for a build, and notes each path for the caches. Nothing here throws.
import { readFileSync, realpathSync } from 'node:fs';
import { withoutByteOrderMark } from '../../reading/source/disk';
import { LARGEST_CODE } from '../../reading/source/limits';
import { note, statsOf } from './stamps';

export function realPathOf(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return path;
  }
}

/** Changes whenever the file does. Undefined for what is no file, or too large to parse. */
export function versionOf(path: string): string | undefined {
  note(path);
  const stats = statsOf(path);
  return stats?.isFile() && stats.size <= LARGEST_CODE ? `${stats.mtimeMs} ${stats.size}` : undefined;
}

export function textAt(path: string, version: string | undefined = versionOf(path)): string | undefined {
  try {
    return version && withoutByteOrderMark(readFileSync(path, 'utf8'));
  } catch {
    return undefined;
  }
}
