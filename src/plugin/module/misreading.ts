// The plugin writes only into code that it has read as the project's compiler will. Flow's types parse as TypeScript or as
// JavaScript, with another meaning: `(error: any).message` and `load<Order>(id)`.
import { isTypeScript } from '../../reading/parsing/parser';
import { forEachChild, type Node } from '../../reading/tree/nodes';
import type { Parsed } from './parse';

/** The expressions on which the dialects can disagree, each with its length. */
function ambiguousIn(node: Node, found: string[] = []): string[] {
  if (/^(Binary|Arrow)|TypeCast/.test(node.type)) found.push(`${node.type} ${node.end - node.start}`);
  forEachChild(node, (child) => ambiguousIn(child, found));
  return found;
}

/** `compilersTree` is that of the same text, if the tool has one. `name` says what kind of file it is. */
export function mayBeMisread({ program, dialect, comments }: Parsed, name: string, compilersTree?: object): boolean {
  if (compilersTree) {
    return (
      ambiguousIn(program).sort().join() !==
      ambiguousIn(compilersTree as Node)
        .sort()
        .join()
    );
  }
  const hasTypes =
    isTypeScript(dialect) ||
    /@(no)?flow\b/.test(
      comments
        .slice(0, 2)
        .map(({ content }) => content)
        .join(),
    );
  return hasTypes && /\.([cm]?js|jsx)$/i.test(name);
}
