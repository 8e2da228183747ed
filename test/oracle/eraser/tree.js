// Reads code into a tree that has no layout, and prints it, so that equal trees give equal texts.
import { generate } from '@babel/generator';
import { parse } from '@babel/parser';
import t from '@babel/types';

/** The comments that tools act on. Each is kept on the node after it. Prose changes no program, and is left out. */
const ANNOTATION = /[#@]__[A-Z_]+__|\b(istanbul|c8|v8) ignore|\bwebpack[A-Z]|@vite-ignore|@jsx/;

function parsed(code) {
  const options = { sourceType: 'module', attachComment: false, allowReturnOutsideFunction: true };
  try {
    return parse(code, { ...options, allowUndeclaredExports: true, plugins: ['jsx', 'typescript'] });
  } catch {
    return parse(code, { ...options, allowUndeclaredExports: true, plugins: ['typescript'] });
  }
}

export function read(code) {
  const { program, comments } = parsed(code);
  const nodes = [];
  t.traverseFast(program, (node) => {
    if (node !== program) nodes.push(node);
    node.loc = null;
    if (node.type !== 'DirectiveLiteral' && node.type !== 'JSXText') node.extra = undefined;
    if (node.shorthand) node.shorthand = false;
  });
  // The sort is stable, so the outermost node at an offset comes first.
  nodes.sort((a, b) => a.start - b.start);
  for (const { value, end } of comments) {
    const next = ANNOTATION.test(value) && nodes.find(({ start }) => start >= end);
    if (next) t.addComment(next, 'leading', value.replaceAll('*/', ''));
  }
  return program;
}

/**
 * A compiler numbers its own variables as it goes, and ours may take a number. So those that match `temporaries` are
 * numbered anew, in the order of their first use. That is harmless: two names stay two, and one stays one.
 */
function renumber(program, temporaries) {
  const names = new Map();
  t.traverseFast(program, (node) => {
    if (node.type !== 'Identifier' || !temporaries.test(node.name)) return;
    if (!names.has(node.name)) names.set(node.name, `${node.name.replace(/\d+/g, '')}$${names.size}`);
    node.name = names.get(node.name);
  });
}

export function print(program, temporaries) {
  if (temporaries) renumber(program, temporaries);
  return `${generate(program).code}\n`;
}
