// What a script with no original shows of the tool that wrote it.
import { cached } from '../../base/collections';
import { OF_BUNDLER, OF_COMPILER } from '../tree/spellings';
import { firstIndex } from '../tree/table';
import type { Source } from './source';

export interface Heading {
  offset: number;
  path: string;
}

/** Tools put their helpers first, and a bundle with none starts with a heading. A licence may come before either. */
const TOP_LENGTH = 8192;
/** esbuild and Bun: `// src/log.js`. Rolldown: `//#region src/log.js`. webpack: `;// ./src/log.js`, or after a comment, its key. */
const HEADING =
  /(?:(?:^|\n|\n\n[ \t]+)\/\/ |\n[ \t]*\/\/#region |\n;\/\/ (?:CONCATENATED MODULE: )?|\n\/\*\*\*\/ ")(?:\.\/)?([^\s"]+\.[a-z]+)(?:\n|".?\n)/g;
/** esbuild and Bun make `var` of these at the top of a bundle, and Rolldown and webpack have headings of their own form. */
const AT_TOP_OF_SOURCE = /\n(export )?(const|let) /;

const knownHeadings = new WeakMap<Source, Heading[]>();
const knownMakers = new WeakMap<Source, 'bundler' | 'compiler' | undefined>();

/** The comments that a bundler writes above its modules. In any other file, they are a person's. */
export function headingsOf({ whole }: Source): Heading[] {
  return cached(knownHeadings, whole, () =>
    Array.from(whole.text.matchAll(HEADING), (match) => ({ offset: match.index, path: match[1]! })),
  );
}

function findMaker(source: Source): 'bundler' | 'compiler' | undefined {
  const top = source.text.slice(0, TOP_LENGTH);
  const isInCode = (names: RegExp): boolean => {
    const found = names.exec(top);
    return !!found && source.definitions.hasNameAt(found[0], found.index);
  };
  if (source.content.holdsLibrary || isInCode(OF_BUNDLER)) return 'bundler';
  const first = top.match(HEADING)?.[0];
  const isHeaded = !!first && new Set(headingsOf(source).map(({ path }) => path)).size > 1;
  if (isHeaded && (/#region|;/.test(first) || !AT_TOP_OF_SOURCE.test(source.text))) return 'bundler';
  return isInCode(OF_COMPILER) ? 'compiler' : undefined;
}

/** Undefined for a script that shows no tool, which is then taken to be a person's. */
export function makerOf({ whole }: Source): 'bundler' | 'compiler' | undefined {
  return cached(knownMakers, whole, () => (whole.isTypeScript ? undefined : findMaker(whole)));
}

/** The file that the code at an offset came from. Undefined in a bundle that has no headings. */
export function moduleAt(source: Source, offset: number): string | undefined {
  if (makerOf(source) !== 'bundler') return source.file;
  const headings = headingsOf(source);
  return headings[firstIndex(headings.length, (index) => headings[index]!.offset > offset) - 1]?.path;
}
