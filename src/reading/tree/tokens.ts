// Small looks at raw text, at offsets that a parser or a source map has already shown to be token boundaries.

function matchAt(pattern: RegExp, text: string, offset: number): string {
  pattern.lastIndex = offset;
  return pattern.exec(text)?.[0] ?? '';
}

const WORD = /#?[\w$\u00aa-\u1fff\u2070-\ufdff]+/y;
const SPACE_OR_COMMENT = /\s+|\/\/.*|\/\*[^]*?\*\//y;

export function wordAt(text: string, offset: number): string {
  return matchAt(WORD, text, offset);
}

export function isInsideWord(text: string, offset: number): boolean {
  return offset > 0 && wordAt(text, offset) !== '' && wordAt(text, offset - 1).length > 1;
}

/** The start of the next token at or after `offset`. */
export function nextToken(text: string, offset: number): number {
  for (let gap = matchAt(SPACE_OR_COMMENT, text, offset); gap; gap = matchAt(SPACE_OR_COMMENT, text, offset)) {
    offset += gap.length;
  }
  return offset;
}

/** Whether a class starts at `offset`, which is where engines place its implicit constructor. */
export function startsClass(text: string, offset: number): boolean {
  const word = wordAt(text, offset);
  const isModifier = word === 'export' || word === 'default' || word === 'abstract';
  return isModifier ? startsClass(text, nextToken(text, offset + word.length)) : word === 'class';
}

function* mentionsOf(text: string, word: string): Generator<number> {
  for (let offset = word ? text.indexOf(word) : -1; offset >= 0; offset = text.indexOf(word, offset + 1)) {
    if (!isInsideWord(text, offset) && !isInsideWord(text, offset + word.length)) yield offset;
  }
}

export function offsetsOfWord(text: string, word: string): number[] {
  return [...mentionsOf(text, word)];
}

export function containsWord(text: string, word: string): boolean {
  return !mentionsOf(text, word).next().done;
}
