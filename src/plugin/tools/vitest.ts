import { isIdentifier, lastName, unwrap } from '../../reading/tree/nodes';
import type { Module } from '../module/module';

/** Vitest moves `vi.hoisted` above the imports, with the functions that it calls. Gives the name of that `vi`. */
export function hoisterIn({ calls }: Module): string | undefined {
  const callees = calls.flatMap((call) => (call.type === 'CallExpression' ? unwrap(call.callee) : []));
  const hoisted = callees.find((node) => node.type === 'MemberExpression' && lastName(node) === 'hoisted');
  return ['vi', 'vitest'].find((name) => hoisted?.type === 'MemberExpression' && isIdentifier(hoisted.object, name));
}
