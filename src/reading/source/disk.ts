// Reads files without blocking on a pipe, asking for a permission or reaching the network.
import { builtin } from '../../base/builtin';
import { NO_SOURCE, TOO_LARGE, type Failure } from '../../base/failure';
import { LARGEST_FILE } from './limits';

interface DenoPermissions {
  querySync(descriptor: { name: 'read'; path: string }): { state: string };
}

/** Undefined unless it is a regular file that we may read. */
export function statFile(path: string): { size: number; mtimeMs: number } | undefined {
  try {
    if (!builtin('path').isAbsolute(path)) return undefined;
    // Deno would stop the program to ask.
    const permissions = (globalThis as { Deno?: { permissions?: DenoPermissions } }).Deno?.permissions;
    if (permissions && permissions.querySync({ name: 'read', path }).state !== 'granted') return undefined;
    const stats = builtin('fs').statSync(path, { throwIfNoEntry: false });
    return stats?.isFile() ? stats : undefined;
  } catch {
    return undefined;
  }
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
  try {
    // Files under /proc say that they are empty, and some of them never end.
    const bytes = stats.size === 0 ? Buffer.alloc(0) : builtin('fs').readFileSync(path);
    return {
      bytes,
      get isNewer() {
        return stats.mtimeMs > builtin('perf_hooks').performance.timeOrigin;
      },
    };
  } catch {
    return NO_SOURCE;
  }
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
    return withoutByteOrderMark((isBigEndian ? Buffer.from(bytes).swap16() : bytes).toString('utf16le'));
  }
  return withoutByteOrderMark(legible(bytes, textOf(bytes)));
}
