// Reads files without blocking on a pipe, asking for a permission or reaching the network.
import type { Stats } from 'node:fs';
import { builtin, isBuildingSnapshot } from '../../base/builtin';
import { NO_SOURCE, TOO_LARGE, type Failure } from '../../base/failure';
import { notePassingFault } from '../../base/passing-faults';
import { withRealFs } from '../../base/real-fs';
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

export function readBytes(path: string): { bytes: Buffer; isNewer: boolean } | Failure {
  const stats = statFile(path);
  if (!stats) return NO_SOURCE;
  if (stats.size > LARGEST_FILE) return TOO_LARGE;
  // Files under /proc say that they are empty, and some of them never end.
  const bytes = stats.size === 0 ? builtin('buffer').Buffer.alloc(0) : onDisk((fs) => fs.readFileSync(path));
  if (!bytes) return NO_SOURCE;
  return {
    bytes,
    get isNewer() {
      return stats.mtimeMs > builtin('perf_hooks').performance.timeOrigin;
    },
  };
}

/**
 * A runtime reads every file as UTF-8, and turns the letters of a Latin-1 file into U+FFFD. Gives those letters back
 * where that moves no offset.
 */
export function legible(bytes: Buffer, asUtf8: string): string {
  return asUtf8.length === bytes.length && asUtf8.includes('\ufffd') ? bytes.toString('latin1') : asUtf8;
}

/** As UTF-8. Most scripts and maps are ASCII, which only has to be copied. */
export function textOf(bytes: Buffer): string {
  return bytes.toString(builtin('buffer').isAscii(bytes) ? 'latin1' : 'utf8');
}

export function withoutByteOrderMark(text: string): string {
  return text.startsWith('\ufeff') ? text.slice(1) : text;
}

/** The offset in the decoded text of the first byte that is not UTF-8. */
export function firstBadByteIn(bytes: Buffer, text: string): number | undefined {
  if (builtin('buffer').isUtf8(bytes)) return undefined;
  const asUtf8 = bytes.toString('utf8');
  return Math.min(asUtf8.indexOf('\ufffd'), text.length);
}

/** Decodes as compilers do: UTF-16 by its byte order mark or the zero byte of its first character, else UTF-8. */
export function decode(bytes: Buffer): string {
  const [first, second] = bytes;
  const isLittleEndian = (first === 0xff && second === 0xfe) || (first !== 0 && second === 0);
  const isBigEndian = (first === 0xfe && second === 0xff) || (first === 0 && second !== 0);
  if (bytes.length % 2 === 0 && (isLittleEndian || isBigEndian)) {
    return withoutByteOrderMark(
      (isBigEndian ? builtin('buffer').Buffer.from(bytes).swap16() : bytes).toString('utf16le'),
    );
  }
  return withoutByteOrderMark(legible(bytes, textOf(bytes)));
}
