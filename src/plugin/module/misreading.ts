// The plugin writes only into code that it has read as the project's compiler will. Flow's types parse as TypeScript or as
// JavaScript, with another meaning: `(error: any).message` and `load<Order>(id)`.
import { isTypeScript } from '../../reading/parsing/parser';
import { nodesIn, type Node } from '../../reading/tree/nodes';
import type { Parsed } from './parse';

/** The expressions on which the dialects can disagree, each with its length. */
function ambiguousIn(root: Node): string {
  const nodes = nodesIn(root).filter(({ type }) => /^(Binary|Arrow)|TypeCast/.test(type));
  return String(nodes.map(({ type, start, end }) => `${type} ${end - start}`).sort());
}

/** `compilersTree` is that of the same text, if the tool has one. `name` says what kind of file it is. */
export function mayBeMisread({ program, dialect, comments }: Parsed, name: string, compilersTree?: object): boolean {
  if (compilersTree) return ambiguousIn(program) !== ambiguousIn(compilersTree as Node);
  const hasPragma = comments.slice(0, 2).some(({ content }) => /@(no)?flow\b/.test(content));
  return (isTypeScript(dialect) || hasPragma) && /\.([cm]?js|jsx)$/i.test(name);
}
