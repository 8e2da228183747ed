// Compares two outputs of a compiler as trees, and says where they part.
import { structuredPatch } from 'diff';
import { transformSync } from 'esbuild';
import { erase } from './eraser/erase.js';
import { print, read } from './eraser/tree.js';

function diffOf(before, after) {
  const { hunks } = structuredPatch('', '', before, after, '', '', { context: 1, maxEditLength: 2000 }) ?? {};
  const shorten = (line) => line.replace(/(?<=^.) +/, ' ');
  return hunks?.map(({ lines }) => lines.map(shorten).join('\n')).join('\n…\n') ?? 'Most lines differ.';
}

const minified = (code) =>
  transformSync(code, { loader: 'tsx', minifySyntax: true, treeShaking: true, legalComments: 'none' }).code;

/** Equal trees minify alike. Of unequal ones, the minifier shows what a stray annotation costs. */
function effectOf(before, after) {
  try {
    const [first, second] = [before, after].map(minified);
    return first === second ? '' : `After the minifier:\n${diffOf(first, second)}`;
  } catch (error) {
    return `The minifier fails: ${error.message}`;
  }
}

/** The output with no plugin is erased too, so that both are tidied alike. */
function canonical(code, dialect) {
  const program = read(code);
  erase(program, dialect);
  return dialect.view?.(program) ?? print(program, dialect.temporaries);
}

let last;

/** Undefined if there is none. */
export function differenceOf(bare, marked, dialect = {}) {
  if (bare === marked) return undefined;
  if (last?.code !== bare) last = { code: bare, text: canonical(bare, dialect) };
  let text;
  try {
    text = canonical(marked, dialect);
  } catch (error) {
    return `Cannot be erased: ${error.message}`;
  }
  if (text === last.text) return undefined;
  const diff = diffOf(last.text, text);
  return /__PURE__/.test(diff) && !dialect.view ? `${diff}\n${effectOf(last.text, text)}` : diff;
}
