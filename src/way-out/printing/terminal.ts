// Standard error where there is one, and the console elsewhere.
import { builtin, hasBuiltins } from '../../base/builtin';

export function writeLine(line: string): void {
  // The console swallows the errors of a closed pipe, which a bare write would throw at the program. The format
  // string keeps a `%` in the line from being read as one.
  if (hasBuiltins()) new (builtin('console').Console)(builtin('process').stderr).log('%s', line);
  else console.log('%s', line);
}

export function wantsColor(): boolean {
  if (!hasBuiltins()) return false;
  try {
    const { env, stderr } = builtin('process');
    // Node's own rule for its console: a stream that is no terminal gets colour only by force.
    if (env.FORCE_COLOR === undefined && !stderr.isTTY) return false;
    return builtin('tty').WriteStream.prototype.getColorDepth() > 2;
  } catch {
    // Deno, without the permission to read the environment.
    return false;
  }
}

/** A path relative to the working directory, which editors and terminals make clickable. */
export function shortPath(file: string): string {
  try {
    const path = hasBuiltins() ? builtin('path') : undefined;
    return path?.isAbsolute(file) ? path.relative(builtin('process').cwd(), file) : file;
  } catch {
    // The working directory has been removed.
    return file;
  }
}
