// Constants, which compilers respell and optimisers put in the place of expressions.
import type { Source } from '../source/source';
import { isIdentifier, runtimeChildren, unwrap, type Node } from '../tree/nodes';

/**
 * A canonical form of a constant.
 * esbuild: `f(true, 'a' + 'b')` as `f(!0, "ab")`.
 */
export function constantOf(expression: Node): string | undefined {
  const node = unwrap(expression);
  if (node.type === 'Literal') {
    if (node.regex) return undefined;
    return typeof node.value === 'string' ? `"${node.value}` : String(node.bigint ?? node.value);
  }
  if (node.type === 'TemplateLiteral' && node.expressions.length === 0) return `"${node.quasis[0]!.value.cooked}`;
  if (isIdentifier(node, 'undefined')) return 'undefined';
  if (node.type === 'BinaryExpression' && node.operator === '+') {
    const right = constantOf(node.right);
    const left = right?.startsWith('"') ? constantOf(node.left) : undefined;
    return left?.startsWith('"') ? left + right!.slice(1) : undefined;
  }
  if (node.type !== 'UnaryExpression') return undefined;
  const operand = constantOf(node.argument);
  if (node.operator === 'void' && operand !== undefined) return 'undefined';
  if (node.operator === '!' && (operand === '0' || operand === '1')) return String(operand === '0');
  return node.operator === '-' && Number(operand) > 0 ? `-${operand}` : undefined;
}

/**
 * Whether an optimiser could know the value of an expression, going by how its variables come into the file.
 * esbuild: `f(process.env.MODE)` as `f("test")`.
 */
export function isFoldable(node: Node, source: Source): boolean {
  if (node.type === 'MemberExpression' && !node.computed) return isFoldable(node.object, source);
  if (node.type === 'ThisExpression') return false;
  if (node.type !== 'Identifier') return runtimeChildren(node).every((child) => isFoldable(child, source));
  const isDefinedByBuild = /^(process$|__|[A-Z])/.test(node.name);
  return isDefinedByBuild || source.definitions.isDeclared(node.name, 'import', 'const', 'enum');
}
