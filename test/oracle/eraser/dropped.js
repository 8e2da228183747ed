// Checks what the eraser drops. It may read variables and call the runtime, and must do nothing else.
import { generate } from '@babel/generator';
import t from '@babel/types';

export function refuse(node, problem) {
  throw new Error(`${problem}: ${generate(node).code.slice(0, 200)}`);
}

/** The variables that hold a whole module. To read a member of one is to read an import. */
function modulesIn(program) {
  const loads = (init) =>
    t.isImport(init?.argument?.callee) ||
    t.isImportExpression(init?.argument) ||
    (t.isCallExpression(init) && (t.isIdentifier(init.callee, { name: 'require' }) || loads(init.arguments[0])));
  return program.body.flatMap(({ specifiers = [], declarations = [] }) => [
    ...specifiers.filter((each) => t.isImportNamespaceSpecifier(each)).map(({ local }) => local.name),
    ...declarations.filter(({ init }) => loads(init)).map(({ id }) => id.name),
  ]);
}

/** Gives `drop(...nodes)`, which throws if one of them has an effect. `isRead` knows a compiler's ways to read a variable. */
export function dropperFor(program, nameOf, isRead = () => false) {
  const modules = modulesIn(program);
  function isInert(node) {
    if (!node || (t.isLiteral(node) && !node.expressions?.length) || nameOf(node) || isRead(node)) return true;
    switch (node.type) {
      case 'Identifier':
      case 'ThisExpression':
      case 'MetaProperty':
        return true;
      case 'MemberExpression':
        return modules.includes(node.object.name);
      case 'UnaryExpression':
        return node.operator !== 'delete' && isInert(node.argument);
      case 'SpreadElement':
        return t.isIdentifier(node.argument);
      case 'ArrayExpression':
        return node.elements.every(isInert);
      case 'BinaryExpression':
        return isInert(node.left) && isInert(node.right);
      case 'AssignmentExpression':
        return !!nameOf(node.left) && isInert(node.right);
      case 'CallExpression':
        return !!nameOf(node.callee) && node.arguments.every(isInert);
      default:
        return false;
    }
  }
  return function drop(...nodes) {
    for (const node of nodes) if (!isInert(node)) refuse(node, 'A form of ours runs code of the program a second time');
  };
}
