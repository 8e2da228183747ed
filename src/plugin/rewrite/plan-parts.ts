// Chooses the parts of a call's arguments whose values are recorded, in the order of evaluation. Only a plain read is
// wrapped. What a compiler may know by its form stays whole: the target of a change, a tagged template, a function.
import type { StoredPart } from '../../library/from-marks/format';
import { isNothing, isFunction, isIdentifier, lastName, rootOf, unwrap, type Node } from '../../reading/tree/nodes';
import { headOf, startsFromGlobal, withoutCasts } from '../module/expressions';
import { importedBy } from '../module/imports';
import type { Module } from '../module/module';
import { isMacro } from '../tools/macros';
import { startOf } from './chains';
import type { Context } from './context';
import { changesObjects, holdsChange, readingMethodOn } from './effects';

export interface PlannedPart extends Omit<StoredPart, 'text' | 'offset'> {
  node: Node;
  /**
   * For `__DEV__` in `__DEV__ && ok`: the whole condition. It becomes `(kept(v, 0, __DEV__), __DEV__ && ok)`, which a build
   * still folds.
   */
  copyBefore?: Node | undefined;
}

/** In `user && user.age > limit`, `limit` is `shown`, the second `user` is a `base`, and the first is a `guard`. */
type Role = 'shown' | 'base' | 'guard';

/** Functions that only say whether their argument is there, or what kind of thing it is. */
const CHECKS_PRESENCE = /^(Boolean|hasOwn|is(Array|Object|PlainObject|Record|Defined|Nil|Null|Nullish|Undefined))$/;

/** `user !== null` and `user instanceof User`. */
function checksPresence({ operator, left, right }: Extract<Node, { type: 'BinaryExpression' }>): boolean {
  return operator === 'instanceof' || (/^[!=]==?$/.test(operator) && [left, right].map(unwrap).some(isNothing));
}

export function isLiteral(written: Node | null): boolean {
  const node = written && unwrap(written);
  if (!node || node.type === 'Literal' || isNothing(node)) return true;
  if (node.type === 'TemplateLiteral') return node.expressions.length === 0;
  if (node.type === 'UnaryExpression') return '+-'.includes(node.operator) && node.argument.type === 'Literal';
  if (node.type === 'ArrayExpression') return node.elements.every(isLiteral);
  return (
    node.type === 'ObjectExpression' &&
    node.properties.every((part) => part.type === 'Property' && !part.computed && isLiteral(part.value))
  );
}

/** `60 * 1000` and `'one,' + 'two'`, whose value the reader can see. */
function isConstant(written: Node): boolean {
  const node = unwrap(written);
  if (node.type === 'BinaryExpression') return isConstant(node.left) && isConstant(node.right);
  if (node.type === 'TemplateLiteral') return node.expressions.every(isConstant);
  if (node.type === 'ArrayExpression') return node.elements.every((element) => !element || isConstant(element));
  return node.type === 'UnaryExpression' ? isConstant(node.argument) : isLiteral(node);
}

/** The `a + b` of `a + b + c`. */
function isStartOfSum(module: Module, node: Node): boolean {
  const isSum = (each: Node | undefined): boolean => each?.type === 'BinaryExpression' && each.operator === '+';
  return isSum(node) && isSum(module.parents.get(node));
}

/** Build tools replace or erase these paths whole: `process.env.MODE`, `namespace.name`, a `const enum`'s `Level.High`. */
function mustStayWhole(module: Module, object: Node): boolean {
  const root = rootOf(object);
  const [definition] = module.variableOf(root)?.defs ?? [];
  const isStatic =
    definition?.type === 'ImportBinding' &&
    (definition.node.type === 'ImportNamespaceSpecifier' || /^[A-Z]/.test(lastName(root)!));
  return root.type === 'Super'
    ? unwrap(object) === root
    : startsFromGlobal(module, object) ||
        module.namespaces.has(lastName(root) ?? '') ||
        (isStatic && unwrap(object) === root);
}

/** Bundlers read the arguments of these. */
function isReadByBundler(node: Node): boolean {
  if (node.type === 'CallExpression') return isIdentifier(node.callee, 'require');
  return (
    node.type === 'NewExpression' && ['URL', 'Worker', 'SharedWorker'].some((name) => isIdentifier(node.callee, name))
  );
}

/** `process.env.MODE === 'test'`, `!__DEV__` and the like, which a build replaces, to drop the code that they guard. */
function isBuildConstant(module: Module, written: Node): boolean {
  const node = unwrap(written);
  if (node.type === 'BinaryExpression') return isLiteral(node.right) && isBuildConstant(module, node.left);
  if (node.type === 'UnaryExpression') {
    const isOfGlobal = unwrap(node.argument).type === 'Identifier' && startsFromGlobal(module, node.argument);
    return node.operator === 'typeof' ? isOfGlobal : node.operator === '!' && isBuildConstant(module, node.argument);
  }
  if (node.type === 'Identifier') return /^(__\w+__|[A-Z][A-Z\d_]+)$/.test(node.name);
  const isPath = node.type === 'MemberExpression' && !node.computed && startsFromGlobal(module, node);
  return isPath && (lastName(node.object) === 'env' || node.object.type === 'MetaProperty');
}

/**
 * `typeof chrome` works for a name that does not exist, and `typeof kept(v, 0, chrome)` would throw. A variable of the file
 * is safe.
 */
function isSureToExist(module: Module, name: Node): boolean {
  const [definition] = module.variableOf(name)?.defs ?? [];
  const isInNamespace = (node: Node): boolean =>
    [...module.ancestorsOf(node)].some(({ type }) => type === 'TSModuleDeclaration');
  return /^(Parameter|Variable|CatchClause)$/.test(definition?.type ?? '') && !isInNamespace(definition!.node as Node);
}

/** For `assert(jobs.length, describe(jobs))`, `count` is 1. The message still runs, and may change `jobs`. */
export function planParts(context: Context, args: readonly Node[], count: number): PlannedPart[] {
  const { module, analysis, isTest } = context;
  const parts: (PlannedPart & { role?: Role })[] = [];
  const textOf = ({ start, end }: Node): string => module.text.slice(start, end);
  const startsWithConstant = (node: Node): boolean =>
    node.type === 'LogicalExpression'
      ? startsWithConstant(unwrap(node.left))
      : isBuildConstant(module, node) && !textOf(node).includes('\n');

  /** `cart.has` in `cart.has(x)` cannot be recorded, or the call would lose its `this`. So only `cart` is. */
  function enterReference(written: Node, role: Role, copyBefore?: Node): void {
    const node = withoutCasts(written);
    if (node.type !== 'MemberExpression') return;
    if (!mustStayWhole(module, node.object)) visit(node.object, role, copyBefore);
    else if (role === 'shown' && unwrap(node.object).type === 'MemberExpression') visit(node.object);
    if (node.computed) visit(node.property);
  }

  /** The left side of `&&` or the test of `?:`. Wrapping a constant there would keep a bundler from folding `whole`. */
  function visitTest(written: Node, role: Role, whole: Node): void {
    const node = unwrap(written);
    if (!startsWithConstant(node)) return visit(written, role);
    if (node.type !== 'LogicalExpression') return visit(node, role, whole);
    visitTest(node.left, role, whole);
    if (!startsWithConstant(unwrap(node.right))) visit(node.right, role);
  }

  function visitCall(call: Extract<Node, { type: 'CallExpression' | 'NewExpression' }>): void {
    // An annotation must stay on its call.
    if (isReadByBundler(call) || module.isAnnotated(call) || isMacro(module, call.callee)) return;
    // In `formatMessage({ id })`, a package's own compiler may read the object, which so stays as it is.
    const isOfPackage = !!analysis.foreignPathOf(headOf(call.callee));
    if (call.type === 'CallExpression') {
      // The receiver of `fs.readFileSync(…)` is a whole module.
      const isOfModule = isOfPackage && analysis.foreignPathOf(call.callee)?.length === 1;
      if (unwrap(call.callee).type === 'CallExpression') visit(call.callee);
      else enterReference(call.callee, isOfModule ? 'base' : 'shown');
    }
    const role = CHECKS_PRESENCE.test(lastName(call.callee) ?? '') ? 'guard' : 'shown';
    for (const argument of call.arguments) {
      if (!isOfPackage || unwrap(argument).type !== 'ObjectExpression') visit(argument, role);
    }
  }

  /** In `(a ?? b).total`, `a` and `b` are a `base` like the whole. */
  function visitOperands(node: Node, role: Role, copyBefore: Node | undefined): void {
    const tested = role === 'base' ? role : 'guard';
    switch (node.type) {
      case 'MemberExpression':
        return enterReference(node, 'base', copyBefore);
      case 'CallExpression':
      case 'NewExpression':
        return visitCall(node);
      case 'UnaryExpression': {
        const operand = unwrap(node.argument);
        const isProbe = node.operator === 'typeof' && operand.type === 'Identifier' && !isSureToExist(module, operand);
        if (isProbe || node.operator === 'delete') return;
        return visit(
          node.argument,
          node.operator === '!' || node.operator === 'typeof' ? 'guard' : 'shown',
          copyBefore,
        );
      }
      case 'AssignmentExpression':
        return visit(node.right, role);
      case 'BinaryExpression': {
        const operands = checksPresence(node) ? 'guard' : 'shown';
        if (node.left.type !== 'PrivateIdentifier') visit(node.left, operands, copyBefore);
        return visit(node.right, node.operator === 'in' ? 'base' : operands);
      }
      case 'LogicalExpression':
        visitTest(node.left, tested, node);
        return visit(node.right, role);
      case 'ConditionalExpression':
        visitTest(node.test, 'guard', node);
        return [node.consequent, node.alternate].forEach((arm) => visit(arm, role));
      case 'SequenceExpression':
        return node.expressions.forEach((each) => visit(each, role));
      case 'TemplateLiteral':
        return node.expressions.forEach((each) => visit(each));
      case 'AwaitExpression':
      case 'YieldExpression':
        return visit(node.argument, role);
      case 'ArrayExpression':
        return node.elements.forEach((each) => visit(each, role));
      case 'ObjectExpression':
        for (const part of node.properties) {
          if (part.type === 'Property' && part.computed) visit(part.key);
          // `{ __proto__ }` written out as `{ __proto__: … }` would set the prototype.
          const isProto = part.type === 'Property' && part.shorthand && isIdentifier(part.key, '__proto__');
          if (!isProto) visit(part.type === 'Property' ? part.value : part, role);
        }
    }
  }

  function visit(written: Node | null | undefined, role: Role = 'shown', copyBefore?: Node): void {
    if (!written || isLiteral(written)) return;
    if (written.type === 'SpreadElement') return visit(written.argument, role);
    const node = withoutCasts(written);
    if (isFunction(node) || node.type === 'ClassExpression') return;
    visitOperands(unwrap(node), role, copyBefore);
    const changes = changesObjects(module, unwrap(node));
    if (startOf(module, node) !== undefined) parts.push({ node, role, copyBefore, changes });
    else if (changes) for (const part of parts) part.mayChange = true;
  }

  for (const argument of args.slice(0, count)) visit(argument);
  const changesLater = args.slice(count).some((node) => holdsChange(module, node));
  // `a?.b`, `a!.b` and `a.b` are one object.
  const pathOf = (node: Node): string => textOf(node).replace(/[?!]\./g, '.');
  const bases = new Set(parts.flatMap(({ node, role }) => (role === 'base' ? pathOf(node) : [])));
  const mayBeBase = (node: Node): boolean =>
    bases.has(pathOf(node)) ||
    (node.type === 'LogicalExpression' && [node.left, node.right].map(unwrap).some(mayBeBase));
  return parts.map(({ role, ...part }) => ({
    ...part,
    isBase: role === 'base' || (isTest && isConstant(part.node)) || isStartOfSum(module, part.node),
    isImported: importedBy(module, part.node)?.path.every((key) => key === 'default'),
    guardsMember: role === 'guard' && mayBeBase(part.node),
    method: readingMethodOn(module, part.node),
    mayChange: part.mayChange || changesLater,
  }));
}
