// Reads files without blocking on a pipe, asking for a permission or reaching the network.
import type { Stats } from 'node:fs';
import { builtin, isBuildingSnapshot } from '../../base/builtin';
import { NO_SOURCE, TOO_LARGE, type Failure } from '../../base/failure';
import { notePassingFault } from '../../base/passing-faults';
import { withRealFs } from '../../base/real-fs';
import type { TextFile } from './host';
import { LARGEST_FILE } from './limits';

interface DenoPermissions {
  querySync(descriptor: { name: 'read'; path?: string }): { state: string };
}

/** These say something of the file. Any other error, such as `EMFILE`, says something of the moment. */
const OF_THE_FILE = /^(ENOENT|ENOTDIR|EISDIR|ELOOP|ENAMETOOLONG|EACCES|EPERM|EINVAL|ERR_\w+)$/;

/** mock-fs works below the functions of `fs`. It shows in that what every machine has is gone. */
function isMocked(fs: typeof import('node:fs')): boolean {
  const isGone = (path: string): boolean => {
    try {
      return !fs.statSync(path, { throwIfNoEntry: false });
    } catch (error) {
      return (error as NodeJS.ErrnoException).code === 'ENOENT';
    }
  };
  return !('Deno' in globalThis) && isGone(builtin('process').execPath) && isGone('/dev/null');
}

/** Undefined if the task fails. */
export function onDisk<Result>(task: (fs: typeof import('node:fs')) => Result | undefined): Result | undefined {
  return withRealFs((fs) => {
    try {
      const result = task(fs);
      if (result !== undefined) return result;
    } catch (error) {
      if (!OF_THE_FILE.test((error as NodeJS.ErrnoException).code ?? '')) notePassingFault();
    }
    if (isMocked(fs)) notePassingFault();
    return undefined;
  });
}

/** Deno would stop the program to ask. With no path, this is about all files. */
function mayRead(path?: string): boolean {
  const permissions = (globalThis as { Deno?: { permissions?: DenoPermissions } }).Deno?.permissions;
  return !permissions || permissions.querySync({ name: 'read', path }).state === 'granted';
}

/** For a task that leaves the reading to Node or to a library. Undefined if it fails. */
export function inOtherCode<Result>(task: () => Result): Result | undefined {
  try {
    // Node refuses to start from a snapshot in which its loader has run.
    return mayRead() && !isBuildingSnapshot() ? withRealFs(task) : undefined;
  } catch {
    return undefined;
  }
}

function statOf(path: string): Stats | undefined {
  if (!builtin('path').isAbsolute(path) || path.includes('\0')) return undefined;
  return onDisk((fs) => (mayRead(path) ? fs.statSync(path, { throwIfNoEntry: false }) : undefined));
}

export function exists(path: string): boolean {
  return statOf(path) !== undefined;
}

/** Undefined unless it is a regular file that we may read. */
export function statFile(path: string): Stats | undefined {
  const stats = statOf(path);
  return stats?.isFile() ? stats : undefined;
}

/** Whether `path` is on a Windows network share other than the one that `base` is on. */
export function isOnAnotherMachine(path: string, base: string): boolean {
  const { parse } = builtin('path');
  return /^[\\/]{2}/.test(path) && parse(path).root !== parse(base).root;
}

/** As UTF-8, with its byte order mark if it has one. */
export function readText(path: string): TextFile | Failure {
  const stats = statFile(path);
  if (!stats) return NO_SOURCE;
  if (stats.size > LARGEST_FILE) return TOO_LARGE;
  // Files under /proc say that they are empty, and some of them never end.
  const text = stats.size === 0 ? '' : onDisk((fs) => fs.readFileSync(path, 'utf8'));
  if (text === undefined) return NO_SOURCE;
  return { text, isNewer: stats.mtimeMs > builtin('perf_hooks').performance.timeOrigin };
}

export function withoutByteOrderMark(text: string): string {
  return text.startsWith('\ufeff') ? text.slice(1) : text;
}
