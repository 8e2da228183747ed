// Node, and Deno and Bun through their Node modules. Nothing here uses the network.
import { builtin } from '../../base/builtin';
import { Failure, NO_SOURCE, STALE_SOURCE, TOO_LARGE } from '../../base/failure';
import { exists, isOnAnotherMachine, readText, statFile, withoutByteOrderMark } from './disk';
import { hashOf } from './hash';
import type { Host, SourceText, TextFile } from './host';
import { inspectScript } from './inspector';
import { givenMap, retrieveMap } from './retrieve-map';
import { mapFromVitest } from './vitest-map';

function resolveReference(reference: string, base?: string): string {
  const { isAbsolute, resolve, dirname } = builtin('path');
  const { fileURLToPath, pathToFileURL } = builtin('url');
  try {
    if (reference.startsWith('file:')) return fileURLToPath(reference);
    // Another scheme, or the drive letter of a path from another system.
    if (base === undefined || /^[a-z][\w+.-]*:/i.test(reference)) return reference;
    if (!isAbsolute(base)) return isAbsolute(reference) ? reference : new URL(reference, base).href;
  } catch {
    return reference;
  }
  // The spec says that references are URLs, but many tools write plain paths.
  const asPath = resolve(dirname(base), reference);
  try {
    const asUrl = fileURLToPath(new URL(reference, pathToFileURL(base)).href);
    return asUrl !== asPath && !isOnAnotherMachine(asPath, base) && statFile(asPath) ? asPath : asUrl;
  } catch {
    return asPath;
  }
}

/** Whether `running` is `written` with its types blanked out, as Node's type stripping does, which moves nothing. */
function isErasureOf(running: string, written: string): boolean {
  const tail = running.slice(written.length).trim();
  if (running.length < written.length || (tail !== '' && !tail.startsWith('//# sourceURL='))) return false;
  for (let offset = 0; offset < written.length; offset++) {
    // The stripper also writes the odd semicolon or parenthesis over a type.
    if (running[offset] !== written[offset] && !/[\s;()]/.test(running[offset]!)) return false;
  }
  return true;
}

/** Set once the inspector has shown that Node strips types in this process, so that its stripper is loaded. */
let stripsTypes = false;

/** Whether Node's stripper makes the text with this hash of a file. That spares the inspector. */
function isStrippedTo(hash: string, written: string, location: string): boolean {
  const { stripTypeScriptTypes: strip } = builtin('module') as { stripTypeScriptTypes?(code: string): string };
  const process = builtin('process');
  const { emitWarning } = process;
  try {
    // It warns that it is experimental, and the program has not used it.
    process.emitWarning = () => {};
    const stripped = strip!(written);
    const names = [builtin('url').pathToFileURL(location).href, location];
    return names.some((name) => hashOf(`${stripped}\n\n//# sourceURL=${name}`) === hash);
  } catch {
    return false;
  } finally {
    Reflect.set(process, 'emitWarning', emitWarning);
  }
}

function runningText(location: string, hash: string): SourceText | Failure {
  const file = readText(location);
  if (file === TOO_LARGE) return TOO_LARGE;
  const stored: string[] = [];
  if (!(file instanceof Failure)) {
    // CommonJS keeps a byte order mark, and ES modules drop it.
    stored.push(...new Set([file.text, withoutByteOrderMark(file.text)]));
    const ran = stored.find((text) => hashOf(text) === hash);
    if (ran !== undefined) return { text: ran, stored: true };
    // So does the stripper of types, which would give the same hash with the mark.
    const written = stored.at(-1)!;
    if (stripsTypes && /\.[cm]?ts$/.test(location) && isStrippedTo(hash, written, location)) {
      return { text: written, stored: true };
    }
  }
  const inspected = inspectScript(hash);
  if (!inspected) return file instanceof Failure ? file : STALE_SOURCE;
  const running = { ...inspected, mapJson: mapFromVitest(location, inspected.text) };
  // A require hook has changed the text, unless the file was written after it was loaded.
  if (!/\.([cm]?ts|[jt]sx)$/.test(location)) {
    // A test runner only wraps it.
    const isReplaced = stored.length > 0 && !running.text.includes(stored.at(-1)!);
    return { ...running, isReplaced, compiled: !(file instanceof Failure) && !file.isNewer };
  }
  const written = stored.find((text) => isErasureOf(running.text, text));
  stripsTypes ||= written !== undefined;
  return written === undefined ? { ...running, compiled: true } : { text: written, stored: true };
}

function read(location: string, script: string): TextFile | Failure {
  const file = isOnAnotherMachine(location, script) ? NO_SOURCE : readText(location);
  return file instanceof Failure ? file : { ...file, text: withoutByteOrderMark(file.text) };
}

export const nodeHost: Host = {
  resolve: resolveReference,
  runningText,
  read,
  readMap(location, script, url) {
    const text = isOnAnotherMachine(location, script) ? undefined : retrieveMap(location, script, url);
    return text === undefined ? read(location, script) : { text: withoutByteOrderMark(text), isNewer: false };
  },
  givenMap: (script, named) =>
    named !== undefined && (isOnAnotherMachine(named, script) || exists(named)) ? undefined : givenMap(script),
  // Some package stores set the time of every file to 0.
  versionOf: (location) => (statFile(location)?.mtimeMs ?? -1) + 1,
  decodeBase64: (data) => withoutByteOrderMark(builtin('buffer').Buffer.from(data, 'base64').toString()),
};
