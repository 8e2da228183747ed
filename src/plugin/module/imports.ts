// Follows an expression back to the import that it comes from.
import { importedNameOf, lastName, resultOf, staticKey, unwrap, type Node } from '../../reading/tree/nodes';
import { INTEROP } from '../../reading/tree/spellings';
import { requiredBy, valueOfConstant } from './expressions';
import type { Module } from './module';

export interface Imported {
  specifier: string;
  /** The keys that are read from the module: `['nameof', 'full']`. */
  path: string[];
  /** Whether the expression can be nothing else. */
  isCertain: boolean;
}

/** Aliases can come in a circle. */
const MOST_STEPS = 16;

function withKey(imported: Imported | undefined, key: string | undefined): Imported | undefined {
  return imported && key !== undefined ? { ...imported, path: [...imported.path, key] } : undefined;
}

function importedByPattern(module: Module, target: Node, steps: number): Imported | undefined {
  const parent = module.parents.get(target);
  if (parent?.type === 'VariableDeclarator') return parent.init ? importedBy(module, parent.init, steps) : undefined;
  if (parent?.type !== 'Property') return undefined;
  return withKey(importedByPattern(module, module.parents.get(parent)!, steps), staticKey(parent.key, parent.computed));
}

function importedByName(module: Module, identifier: Node, steps: number): Imported | undefined {
  const variable = module.variableOf(identifier);
  const definition = variable?.defs[0];
  if (definition?.type === 'ImportBinding' && definition.parent.type === 'ImportDeclaration') {
    const key = importedNameOf(definition.node as Node);
    return { specifier: String(definition.parent.source.value), path: key === undefined ? [] : [key], isCertain: true };
  }
  if (!variable) {
    const specifier = module.requiredNames.get(lastName(identifier)!);
    return specifier === undefined ? undefined : { specifier, path: [], isCertain: false };
  }
  const imported =
    definition?.type === 'Variable' ? importedByPattern(module, definition.name as Node, steps + 1) : undefined;
  return imported && { ...imported, isCertain: imported.isCertain && module.isStable(variable) };
}

/** What a variable's object literal holds under a key. */
function heldInLiteral(module: Module, object: Node, key: string | undefined): Node | undefined {
  const literal = valueOfConstant(module, object);
  const properties = literal.type === 'ObjectExpression' ? literal.properties : [];
  const found = properties.findLast((part) => part.type === 'Property' && staticKey(part.key, part.computed) === key);
  return found?.type === 'Property' ? found.value : undefined;
}

export function importedBy(module: Module, expression: Node, steps: number = 0): Imported | undefined {
  const node = resultOf(expression);
  if (steps > MOST_STEPS) return undefined;
  switch (node.type) {
    case 'Identifier':
      return importedByName(module, node, steps);
    case 'MemberExpression': {
      const key = staticKey(node.property, node.computed);
      const held = heldInLiteral(module, node.object, key);
      if (!held) return withKey(importedBy(module, node.object, steps + 1), key);
      const imported = importedBy(module, held, steps + 1);
      return imported && { ...imported, isCertain: false };
    }
    case 'AwaitExpression': {
      const awaited = unwrap(node.argument);
      const specifier = awaited.type === 'ImportExpression' ? staticKey(awaited.source, true) : undefined;
      return specifier === undefined ? undefined : { specifier, path: [], isCertain: true };
    }
    case 'CallExpression': {
      const specifier = requiredBy(node);
      if (specifier !== undefined) return { specifier, path: [], isCertain: true };
      // `test.extend({ … })` gives a runner's `test` with fixtures.
      const callee = unwrap(node.callee);
      const base =
        callee.type === 'MemberExpression' &&
        lastName(callee) === 'extend' &&
        importedBy(module, callee.object, steps + 1);
      if (base && /^(test|it)$/.test(base.path.at(-1) ?? '')) return base;
      const isInterop = node.arguments[0] && INTEROP.test(lastName(node.callee) ?? '');
      return isInterop ? importedBy(module, node.arguments[0]!, steps + 1) : undefined;
    }
    default:
      return undefined;
  }
}

/** Whether a callee is imported from a module that a plugin makes up. No search can tell if that has helpers. */
export function isOfVirtualModule(module: Module, callee: Node): boolean {
  return unwrap(callee).type === 'Identifier' && !!importedBy(module, callee)?.specifier.startsWith('virtual:');
}
