// The names and texts of an expression. Lowering changes its shape and keeps these, so they are compared instead.
import type { Identifier } from 'acorn';
import { runtimeChildren, type Node } from '../tree/nodes';
import { stem } from '../tree/spellings';
import { pointersAt, type Sides } from './sides';

interface Words {
  names: Identifier[];
  /** Those of the names that follow a dot. */
  members: Set<Node>;
  hasString: boolean;
  /** Strings, numbers and the like. Compilers join and trim these, so they are split at white space. */
  texts: string[];
}

export function wordsOf(
  node: Node,
  words: Words = { names: [], members: new Set(), texts: [], hasString: false },
): Words {
  const addText = (text: string): void => {
    for (const word of text.split(/\s+/)) if (word) words.texts.push(word);
  };
  if (node.type === 'Literal' && typeof node.value === 'string') words.hasString = true;
  if (node.type === 'MemberExpression' && !node.computed) words.members.add(node.property);
  if (node.type === 'Identifier') words.names.push(node);
  else if (node.type === 'PrivateIdentifier' || node.type === 'JSXIdentifier') addText(node.name);
  else if (node.type === 'Literal') addText(node.regex ? '' : String(node.bigint ?? node.value));
  else if (node.type === 'TemplateElement') addText(node.value.cooked ?? '');
  else if (node.type === 'JSXText') addText(node.value);
  else if (node.type !== 'MetaProperty') for (const child of runtimeChildren(node)) wordsOf(child, words);
  return words;
}

export function spellingsOf(node: Node): string[] {
  const { names, texts } = wordsOf(node);
  return [...names.map(({ name }) => name), ...texts];
}

/** Whether all that the original mentions is still there, and nothing that runs comes from outside it. */
export function keepsWords(sides: Sides, running: Node, original: Node): boolean {
  const ran = wordsOf(running);
  const variables = new Set<string | undefined>(['undefined', ...ran.texts]);
  const words = new Set<string | undefined>(ran.texts);
  for (const node of ran.names) {
    for (const spelling of [node.name, stem(node.name), ...pointersAt(sides, node).map(({ name }) => name)]) {
      words.add(spelling);
      if (!ran.members.has(node)) variables.add(spelling);
    }
  }
  const { imports } = sides.mapping.original.outline;
  const written = wordsOf(original);
  const hasTemporaries = ran.names.some(({ name }) => name.startsWith('_'));
  function isKept(node: Identifier): boolean {
    // Module systems and lowered destructuring turn variables and keys into members.
    const mayBeMember =
      written.members.has(node) || imports.has(node.name) || variables.has('exports') || hasTemporaries;
    const isKeptAsExport = imports.has(node.name) && words.has(imports.get(node.name));
    return variables.has(node.name) || (mayBeMember && words.has(node.name)) || isKeptAsExport;
  }
  const everything = [...words].join(' ');
  if (!written.names.every(isKept) || !written.texts.every((text) => words.has(text) || everything.includes(text))) {
    return false;
  }
  const end = original.end + sides.original.shift;
  return ran.names.every(
    (node) => node.name.startsWith('_') || pointersAt(sides, node).every(({ offset }) => offset <= end),
  );
}
