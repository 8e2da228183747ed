// Where the decorators of each class and member are. Few questions need this, so it is read in a pass of its own.
import { cached } from '../../base/collections';
import { isClass, nodesIn, staticKey, type Node } from '../tree/nodes';
import type { Outline } from './outline';
import { readAroundErrors, readWhole, type Reader } from './read-file';

export interface DecoratorGroup {
  className: string;
  /** Undefined for the class itself, which takes in the parameters of its constructor. */
  key: string | undefined;
  isOfInstance: boolean;
  spans: [start: number, end: number][];
}

function decoratorsOf(node: Node | null | undefined): Node[] {
  const { decorators = [], parameter, left } = (node ?? {}) as { decorators?: Node[]; parameter?: Node; left?: Node };
  return decorators.length > 0 || !(parameter ?? left) ? decorators : decoratorsOf(parameter ?? left);
}

function groupsOf(node: Node, base: number): DecoratorGroup[] {
  if (!isClass(node) || !node.id) return [];
  const className = node.id.name;
  const spansOf = (nodes: Node[]): DecoratorGroup['spans'] =>
    nodes.flatMap(decoratorsOf).map(({ start, end }) => [base + start, base + end]);
  const groups: DecoratorGroup[] = [{ className, key: undefined, isOfInstance: false, spans: spansOf([node]) }];
  for (const member of node.body.body) {
    if (!('key' in member)) continue;
    const spans = spansOf([member, ...(member.type === 'MethodDefinition' ? member.value.params : [])]);
    const key = staticKey(member.key, member.computed);
    if (member.type === 'MethodDefinition' && member.kind === 'constructor') groups[0]!.spans.push(...spans);
    else if (key !== undefined) groups.push({ className, key, isOfInstance: !member.static, spans });
  }
  return groups.filter(({ spans }) => spans.length > 0);
}

const known = new WeakMap<Outline, DecoratorGroup[]>();

export function decoratorsIn(outline: Outline): DecoratorGroup[] {
  return cached(known, outline, () => {
    const groups: DecoratorGroup[] = [];
    const reader: Reader = {
      piece: (root, base) => groups.push(...nodesIn(root).flatMap((node) => groupsOf(node, base))),
      comment() {},
    };
    (outline.damage ? readAroundErrors : readWhole)(outline.text, outline.dialect, reader);
    return groups;
  });
}
