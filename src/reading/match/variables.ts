// Decides whether what runs in the place of a variable is that variable under another name.
import { lastName, rootOf, staticKey, unwrap, type Node } from '../tree/nodes';
import { isDerivedFrom, LONGEST_MANGLED_NAME } from '../tree/spellings';
import { Agreement } from './agreement';
import { pointersAt, pointsAt, type Sides } from './sides';

const { conflict, unexplained, full } = Agreement;

export function nameIn(node: Node): string | undefined {
  return node.type === 'ThisExpression' ? 'this' : node.type === 'Identifier' ? node.name : undefined;
}

/** `original` is a name or `this`. */
export function compareVariable(sides: Sides, running: Node, original: Node): Agreement {
  const { minified, unedited, map, original: source } = sides.mapping;
  const written = nameIn(original)!;
  const ran = nameIn(running);
  if (ran === written) return full;
  const exported = source.outline.imports.get(written);
  if (ran === undefined) return isQualified(sides, running, original, exported) ? full : unexplained;

  const pointers = pointersAt(sides, running);
  const isNamed = pointers.some(({ name }) => name === written);
  const isShort = ran.length <= LONGEST_MANGLED_NAME;
  const isAimed = pointsAt(sides, running, original);
  // esbuild: `import { log as note }; note(user)` as `log(user)`. A bundler calls an import what its own file calls it.
  if (exported !== undefined && isAimed && unedited && minified) return full;
  // esbuild: `f(account)` as `f(o)`.
  if (minified && isShort) {
    if (isNamed) return full;
    const namesAnother = pointers.some(({ name }) => name !== undefined);
    return isAimed && unedited && !namesAnother ? full : unexplained;
  }
  if (exported !== undefined && (isNamed || ran === exported)) return full;
  // Babel: `f(this)` as `f(_this2)`.
  // Rollup: `f(exports)` as `f(exports$1)`.
  const isDerived = isDerivedFrom(ran, written);
  if (isDerived && (isNamed || (unedited && map.inline))) return full;
  // With less from the map to go on: a name that a compiler made up is nowhere in the original.
  const isPlausible = isDerived
    ? unedited || /[_$]/.test(ran)
    : (isNamed && isShort) || (exported !== undefined && unedited);
  if (isPlausible && !source.definitions.hasName(ran)) return full;
  return ran.startsWith('_') || (pointers.length > 0 && !isAimed) ? unexplained : conflict;
}

/** tsc: `f(shared)` as `f(exports.shared)`. */
function isQualified(sides: Sides, running: Node, original: Node, exported: string | undefined): boolean {
  // webpack: `f(old)` as `_default()))`.
  if (running.type === 'CallExpression') return exported === 'default' && running.arguments.length === 0;
  if (running.type !== 'MemberExpression' || (exported === undefined && !nameIn(running.object))) return false;
  const key = staticKey(running.property, running.computed);
  // webpack: `f(value)` as `f(_module….U)`.
  // A bundler calls an import with no receiver. `l.log(x)` is from the body of an import that was inlined.
  const call = sides.running.node;
  const isMethod = call.type === 'CallExpression' && unwrap(call.callee) === running;
  const mayHaveAnyKey = exported !== undefined && sides.mapping.unedited && !isMethod;
  if (key === undefined || (key !== nameIn(original) && key !== exported && !mayHaveAnyKey)) return false;
  const holder = nameIn(running.object)!;
  const { definitions } = sides.mapping.original;
  const isOwnObject = exported === undefined && holder !== 'exports' && definitions.hasName(holder);
  if (isOwnObject && !definitions.isDeclared(holder, 'namespace', 'enum')) return false;
  // Were `user.name` edited to `name`, the property would still point past the start.
  return pointersAt(sides, running.property).every(({ offset }) => offset <= original.start + sides.original.shift);
}

/**
 * A bundler takes the member of a namespace straight from its module.
 * esbuild: `guards.check(user)` as `check(user)`.
 */
export function isMemberOfNamespace(sides: Sides, running: Node, original: Node): boolean {
  const { unedited, minified, original: source } = sides.mapping;
  const root = original.type === 'MemberExpression' ? nameIn(rootOf(original)) : undefined;
  if (root === undefined || !source.outline.imports.has(root) || !unedited) return false;
  // webpack: `guards.check(user)` as `o.z(user)`.
  const ran = lastName(running);
  if (ran === undefined || (running.type === 'MemberExpression' && ran.length > LONGEST_MANGLED_NAME)) return false;
  const [start, end] = [original.start + sides.original.shift, original.end + sides.original.shift];
  const isAimed = pointersAt(sides, running).some(({ offset }) => start <= offset && offset < end);
  return isAimed && (minified || running.type === 'Identifier');
}
