// Standard error where there is one, and the console elsewhere.
import { builtin, currentProcess, hasBuiltins } from '../../base/builtin';

/** One for each stream: Node keeps a console alive until its writes have been confirmed, at the next tick. */
let knownStream: unknown;
let knownConsole: Console | undefined;

export function writeLine(line: string): void {
  // A console swallows the errors of a closed pipe, which a bare write would throw at the program.
  const stream = hasBuiltins() && builtin('process').stderr;
  // After a start from a snapshot, Node has no class of consoles.
  const Own = stream && builtin('console').Console;
  if (Own && knownStream !== stream) knownConsole = new Own((knownStream = stream));
  // The format string keeps a `%` in the line from being read as one.
  (Own ? knownConsole! : console)[stream ? 'error' : 'log']('%s', line);
}

export function wantsColor(): boolean {
  try {
    const { env, stderr } = builtin('process');
    // Node's own rule for its console: a stream that is no terminal gets colour only by force.
    const mayHaveColor = env.FORCE_COLOR !== undefined || stderr.isTTY;
    return mayHaveColor && builtin('tty').WriteStream.prototype.getColorDepth() > 2;
  } catch {
    // A browser, or Deno without the permission to read the environment.
    return false;
  }
}

const shortPaths = /* @__PURE__ */ new Map<string, [cwd: string, path: string]>();

/** A path relative to the working directory, which editors and terminals make clickable. */
export function shortPath(file: string): string {
  try {
    const cwd = currentProcess()!.cwd();
    if (shortPaths.get(file)?.[0] !== cwd) {
      const { isAbsolute, relative } = builtin('path');
      shortPaths.set(file, [cwd, isAbsolute(file) ? relative(cwd, file) : file]);
    }
    return shortPaths.get(file)![1];
  } catch {
    // A browser, or the working directory has been removed.
    return file;
  }
}
