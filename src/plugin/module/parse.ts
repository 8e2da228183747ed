import type { Program } from 'acorn';
import type { Extent } from '../../reading/tree/nodes';
import { dialectsOf, optionsFor, parserClass, type Dialect } from '../../reading/parsing/parser';
import { isLongerThan, LARGEST_REWRITTEN_CODE } from '../../reading/source/limits';

export interface Comment extends Extent {
  content: string;
}

export interface Parsed {
  program: Program;
  dialect: Dialect;
  comments: Comment[];
}

/** Tries each dialect that a file of this name may be in. Throws the error of the one that got furthest. */
export function parse(text: string, name: string): Parsed {
  if (isLongerThan(LARGEST_REWRITTEN_CODE, text)) throw new RangeError('it has more than 4 MB of code');
  let furthest: (Error & { pos?: number }) | undefined;
  for (const dialect of name.endsWith('.cjs') ? (['script'] as const) : dialectsOf(name)) {
    // TypeScript is parsed by trial and error, which reports a comment once for each trial.
    const comments = new Map<number, Comment>();
    const onComment = (_isBlock: boolean, content: string, start: number, end: number): void =>
      void comments.set(start, { content, start, end });
    try {
      const program = new (parserClass(dialect))({ ...optionsFor(dialect), ranges: true, onComment }, text).parse();
      return { program: program as Program, dialect, comments: [...comments.values()] };
    } catch (error) {
      if (!furthest || (error as { pos: number }).pos > furthest.pos!) furthest = error as Error;
    }
  }
  throw furthest;
}

export function parses(text: string, name: string): boolean {
  try {
    return !!parse(text, name);
  } catch {
    return false;
  }
}
