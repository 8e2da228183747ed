// Member paths such as `user.tags[0]`, read from expressions and types.
import { textOf, type Fragment } from '../parsing/fragment';
import { staticKey, unwrap, type Node } from '../tree/nodes';
import { memberAt, type Member } from '../tree/member';

export interface Path {
  /** The text that the path starts from. */
  root: string;
  rootIsName: boolean;
  steps: readonly Member[];
}

export function pathOf(fragment: Fragment, expression: Node): Path | undefined {
  const steps: Member[] = [];
  let written = expression;
  let node = unwrap(written);
  while (node.type === 'MemberExpression') {
    // The key and not its text, which a minifier may spell with escapes: `ma\u00DFe` for `maße`.
    const key = staticKey(node.property, node.computed);
    const text = node.computed ? `[${textOf(fragment, node.property)}]` : `.${key}`;
    steps.push({ key, text, optional: node.optional });
    written = node.object;
    node = unwrap(written);
  }
  const rootIsName = node.type === 'Identifier' || node.type === 'ThisExpression' || node.type === 'Super';
  if (!rootIsName && steps.length === 0) return undefined;
  const root = node.type === 'Identifier' ? node.name : textOf(fragment, rootIsName ? node : written);
  return { root, rootIsName, steps: steps.reverse() };
}

/** The path in `Shop.Order`, `Array<User>`, `typeof user.name` or `User['address']`. */
export function typePathOf(fragment: Fragment, node: Node): Path | undefined {
  const extend = (base: Node, step: Member): Path | undefined => {
    const path = typePathOf(fragment, base);
    return path && { ...path, steps: [...path.steps, step] };
  };
  switch (node.type) {
    case 'TSTypeReference':
      return typePathOf(fragment, node.typeName);
    case 'TSTypeQuery':
      return typePathOf(fragment, node.exprName);
    case 'TSImportType':
      return node.qualifier && typePathOf(fragment, node.qualifier);
    case 'TSQualifiedName':
      return extend(node.left, memberAt(node.right.name));
    case 'TSIndexedAccessType': {
      const { indexType } = node;
      const key = indexType.type === 'TSLiteralType' ? staticKey(indexType.literal, true) : undefined;
      return extend(node.objectType, { key, text: `[${textOf(fragment, indexType)}]` });
    }
    default: {
      const isName = node.type === 'Identifier' || node.type.endsWith('Keyword');
      return isName ? { root: textOf(fragment, node), rootIsName: true, steps: [] } : undefined;
    }
  }
}
