// Standard error where there is one, and the console elsewhere.
import { builtin, hasBuiltins } from '../../base/builtin';

export function writeLine(line: string): void {
  // The console swallows the errors of a closed pipe, which a bare write would throw at the program. The format
  // string keeps a `%` in the line from being read as one.
  if (hasBuiltins()) new (builtin('console').Console)(builtin('process').stderr).log('%s', line);
  else console.log('%s', line);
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

/** A path relative to the working directory, which editors and terminals make clickable. */
export function shortPath(file: string): string {
  try {
    return builtin('path').isAbsolute(file) ? builtin('path').relative(builtin('process').cwd(), file) : file;
  } catch {
    // A browser, or the working directory has been removed.
    return file;
  }
}
