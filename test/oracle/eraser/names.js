// Knows the plugin's names, in the shapes that compilers give them.
import t from '@babel/types';

export const OURS = /^(?:useAn)?(?:mock)?_+an+_(\w+)$/;
const RUNTIME = /^argname\/runtime$|\/runtime\.c?js$/;

/** Whether a declaration or a statement loads the runtime. */
export function loadsRuntime(node) {
  let isFound = false;
  t.traverseFast(node, (each) => void (isFound ||= t.isStringLiteral(each) && RUNTIME.test(each.value)));
  return isFound;
}

/** Gives `nameOf(node)`: 'marked' for the runtime's `marked`, '0' for the variable `_an_0`, and else undefined. */
export function namesIn(program) {
  // Babel's `var _runtime = require(…)`, and Vitest's `const __vi_import_0__ = await import(…)`.
  const namespaces = program.body
    .flatMap((statement) => statement.declarations ?? [])
    .filter(({ init }) => (t.isCallExpression(init) || t.isAwaitExpression(init)) && loadsRuntime(init))
    .map(({ id }) => id.name);

  return function nameOf(node) {
    switch (node?.type) {
      case 'Identifier':
        return namespaces.includes(node.name) ? 'runtime' : OURS.exec(node.name)?.[1];
      case 'MemberExpression':
        if (nameOf(node.object) === 'runtime') return node.property.name;
        return OURS.exec(node.computed ? node.property.value : node.property.name)?.[1];
      case 'SequenceExpression':
        return node.expressions.length === 2 && node.expressions[0].value === 0
          ? nameOf(node.expressions[1])
          : undefined;
      case 'CallExpression':
        return node.callee.name === '_unref' ? nameOf(node.arguments[0]) : undefined;
    }
  };
}
