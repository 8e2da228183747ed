// Finds the functions that an expression may be, by reading. It goes backwards from the expression with the operations
// that are pending: `a.b` asks what `a` may be, with `b` still to be read. A member is also sought by its key alone,
// in every file that the file imports. Finding too much costs bytes and never truth, since a mark counts only for
// the function that it was left for.
import type { Variable } from 'eslint-scope';
import { isFunction, lastName, partiallyApplied, staticKey, unwrap } from '../../syntax/nodes';
import type { FunctionNode, Node } from '../../syntax/nodes';
import type { Module } from '../graph/module';
import { constructorOf, isOfPlatform, requiredBy } from './expressions';

/** What is done to a value: a key is read, or any key, or it is called. */
type Operation = string;
const CALL = '()';
export const ANY = '[]';
const MOST_PENDING = 4;
/** A guess is a turn that the source does not spell out: a member found by its key, a result, an argument. Each multiplies the work. */
const MOST_GUESSES = 3;

export interface Targets {
  functions: Map<FunctionNode, Module>;
  /** The library's functions, such as `nameof.full`, and whether the expression can be nothing else. */
  library: Map<string, { isCertain: boolean }>;
}

/** The other files, as one file sees them. */
export interface Surroundings {
  imported(module: Module, specifier: string): Module | undefined;
  /** What is stored under a key in a module and in those that it imports. */
  membersNamed(module: Module, key: string): Iterable<[Module, Node]>;
}

interface Visit {
  module: Module;
  node: Node;
  pending: readonly Operation[];
  /** Whether there has been no other way to go so far. */
  isCertain: boolean;
  guesses: number;
}

export class Search {
  readonly targets: Targets = { functions: new Map(), library: new Map() };
  private readonly surroundings: Surroundings;
  private readonly seen = new Map<object, Set<string>>();
  private readonly queue: Visit[] = [];
  /** Those on the way to the node that is being visited. */
  private guesses: number = 0;

  constructor(surroundings: Surroundings) {
    this.surroundings = surroundings;
  }

  run(): Targets {
    for (const visit of this.queue) {
      this.guesses = visit.guesses;
      this.visit(visit);
    }
    return this.targets;
  }

  private isNew(subject: object, pending: readonly Operation[], context: unknown): boolean {
    const known = this.seen.get(subject) ?? this.seen.set(subject, new Set()).get(subject)!;
    return (
      pending.length <= MOST_PENDING && known.size < known.add(`${context} ${this.guesses} ${pending.join(' ')}`).size
    );
  }

  add(module: Module, node: Node | null | undefined, pending: readonly Operation[], isCertain: boolean = false): void {
    if (node && this.isNew(node, pending, isCertain)) {
      this.queue.push({ module, node, pending, isCertain, guesses: this.guesses });
    }
  }

  /** With keys still to read, a guess seldom leads to a function, and costs more. */
  private guess(pending: readonly Operation[], explore: () => void): void {
    const before = this.guesses;
    this.guesses += 1 + pending.filter((next) => next !== CALL).length;
    if (this.guesses <= MOST_GUESSES) explore();
    this.guesses = before;
  }

  private visit({ module, node: written, pending, isCertain }: Visit): void {
    const node = unwrap(written);
    const [next, ...later] = pending;
    const maybe = (other: Node | null | undefined, left: readonly Operation[] = pending): void =>
      this.add(module, other, left);
    if (isFunction(node)) {
      if (next === undefined && node.body) this.targets.functions.set(node, module);
      else if (next === CALL && node.body) for (const result of module.resultsOf(node)) maybe(result, later);
      return;
    }
    switch (node.type) {
      case 'Identifier':
        return this.visitVariable(module, module.variableOf(node), pending, isCertain);
      case 'MemberExpression':
        return this.visitMember(module, node.object, staticKey(node.property, node.computed), pending, isCertain);
      case 'CallExpression':
        return this.visitCall(module, node, pending, isCertain);
      case 'ImportExpression':
        return this.visitImport(module, staticKey(node.source, true), pending, false);
      case 'ClassDeclaration':
      case 'ClassExpression':
        return next === undefined ? maybe(constructorOf(node) ?? node.superClass) : undefined;
      case 'Super':
        for (const parent of module.ancestorsOf(node)) if ('superClass' in parent) return maybe(parent.superClass);
        return;
      case 'AwaitExpression':
        return maybe(node.argument);
      case 'AssignmentExpression':
        return maybe(node.right);
      case 'SequenceExpression':
        return this.add(module, node.expressions.at(-1), pending, isCertain && node.expressions[0]!.type === 'Literal');
      case 'ConditionalExpression':
        return [node.consequent, node.alternate].forEach((arm) => maybe(arm));
      case 'LogicalExpression':
        return [node.left, node.right].forEach((arm) => maybe(arm));
      case 'ArrayExpression':
        return next === ANY || Number(next) >= 0 ? node.elements.forEach((item) => maybe(item, later)) : undefined;
      case 'ObjectExpression':
        for (const part of node.properties) {
          if (part.type !== 'Property') maybe(part.argument);
          else if (next === ANY || next === staticKey(part.key, part.computed)) maybe(part.value, later);
        }
    }
  }

  private visitMember(
    module: Module,
    object: Node | undefined,
    key: string | undefined,
    pending: readonly Operation[],
    isCertain: boolean,
  ): void {
    this.add(module, object, [key ?? ANY, ...pending], isCertain);
    if (key !== undefined && !(object && isOfPlatform(module, object))) this.addByKey(module, key, pending);
  }

  addByKey(module: Module, key: string, pending: readonly Operation[]): void {
    this.guess(pending, () => {
      if (!this.isNew(module, pending, `.${key}`)) return;
      for (const [other, value] of this.surroundings.membersNamed(module, key)) this.add(other, value, pending);
    });
  }

  private visitCall(
    module: Module,
    call: Extract<Node, { type: 'CallExpression' }>,
    pending: readonly Operation[],
    isCertain: boolean,
  ): void {
    const specifier = requiredBy(call);
    if (specifier !== undefined) return this.visitImport(module, specifier, pending, isCertain);
    const callee = unwrap(call.callee);
    if (callee.type === 'MemberExpression' && lastName(callee) === 'bind') {
      return partiallyApplied(call) ? undefined : this.add(module, callee.object, pending);
    }
    this.guess([], () => {
      this.add(module, callee, [CALL, ...pending]);
      // `Object.assign(f, …)`, `useCallback(f)` and a compiler's `__toESM(m)` give back what they were given.
      for (const [index, argument] of call.arguments.entries()) {
        if (index === 0 || isFunction(unwrap(argument)) || argument.type === 'ObjectExpression') {
          this.add(module, argument, pending);
        }
      }
    });
  }

  private visitVariable(
    module: Module,
    variable: Variable | undefined,
    pending: readonly Operation[],
    wasCertain: boolean,
  ): void {
    if (!variable || !this.isNew(variable, pending, wasCertain)) return;
    const isCertain = wasCertain && module.isStable(variable);
    for (const { type, node, parent, name } of variable.defs as unknown as {
      type: string;
      node: Node;
      parent?: Node;
      name: Node;
    }[]) {
      if (type === 'FunctionName' || type === 'ClassName') this.add(module, node, pending);
      else if (type === 'Parameter') this.visitBinding(module, name, pending, false);
      else if (parent?.type === 'ImportDeclaration') {
        const key = node.type === 'ImportSpecifier' ? staticKey(node.imported, false)! : 'default';
        const left = node.type === 'ImportNamespaceSpecifier' ? pending : [key, ...pending];
        this.visitImport(module, String(parent.source.value), left, isCertain);
      }
    }
    for (const reference of variable.references) {
      if (reference.isWrite()) this.visitBinding(module, reference.identifier as Node, pending, isCertain);
    }
  }

  /** Goes from a name or pattern that is given a value to what gives it. */
  private visitBinding(module: Module, target: Node, pending: readonly Operation[], isCertain: boolean): void {
    const parent = module.parents.get(target)!;
    if (parent.type === 'VariableDeclarator') {
      const loop = module.parents.get(module.parents.get(parent)!);
      if (loop?.type === 'ForOfStatement') this.add(module, loop.right, [ANY, ...pending]);
      else this.add(module, parent.init, pending, isCertain);
    } else if (parent.type === 'AssignmentExpression' || parent.type === 'AssignmentPattern') {
      this.add(module, parent.right, pending);
      if (parent.type === 'AssignmentPattern') this.visitBinding(module, parent, pending, false);
    } else if (parent.type === 'Property') {
      const key = staticKey(parent.key, parent.computed);
      this.visitMember(module, undefined, key, pending, false);
      this.visitBinding(module, module.parents.get(parent)!, [key ?? ANY, ...pending], isCertain);
    } else if (parent.type === 'ArrayPattern') {
      this.visitBinding(module, parent, [ANY, ...pending], false);
    } else if (isFunction(parent)) {
      this.guess(pending, () =>
        this.visitArguments(module, parent, (parent.params as Node[]).indexOf(target), pending),
      );
    }
  }

  /** What the calls in the same file pass for a parameter. */
  private visitArguments(module: Module, fn: FunctionNode, position: number, pending: readonly Operation[]): void {
    const holder = module.parents.get(fn);
    const name = holder?.type === 'VariableDeclarator' ? holder.id : fn.id;
    for (const { identifier } of (name && module.variableOf(name)?.references) ?? []) {
      const call = module.parents.get(identifier as Node);
      if (call?.type === 'CallExpression' && call.callee === identifier) {
        this.add(module, call.arguments[position], pending);
      }
    }
  }

  private visitImport(
    importer: Module,
    specifier: string | undefined,
    pending: readonly Operation[],
    isCertain: boolean,
  ): void {
    if (specifier === 'argname') return this.visitLibrary(pending, isCertain);
    const module = specifier === undefined ? undefined : this.surroundings.imported(importer, specifier);
    if (!module || !this.isNew(module, pending, isCertain)) return;
    const [key, ...later] = pending;
    if (!module.usesImport) return this.visitCommonJs(module, pending);
    for (const [name, found] of module.exports) {
      if (name !== key && key !== ANY) continue;
      if ('node' in found) this.add(module, found.node, later, isCertain && name === key);
      else {
        this.visitImport(
          module,
          found.specifier,
          found.name ? [found.name, ...later] : later,
          isCertain && name === key,
        );
      }
    }
    if (key === undefined || key === 'default' || module.exports.has(key)) return;
    for (const star of module.stars) this.visitImport(module, star, pending, isCertain);
  }

  private visitCommonJs(module: Module, pending: readonly Operation[]): void {
    const [key, ...later] = pending;
    for (const whole of module.wholeExports) {
      this.add(module, whole, pending);
      if (key === 'default') this.add(module, whole, later);
    }
    if (key === undefined) return;
    if (key === 'default' && later.length > 0) this.visitCommonJs(module, later);
    for (const value of module.members.get(key) ?? []) {
      this.add(module, value, later);
      // Compilers export through getters.
      const fn = unwrap(value);
      if (isFunction(fn) && fn.params.length === 0) this.add(module, value, [CALL, ...later]);
    }
    // `__exportStar(require('./checks'), exports)`.
    for (const call of module.calls) {
      if (module.parents.get(call)?.type === 'CallExpression' && requiredBy(call)) this.add(module, call, pending);
    }
  }

  private visitLibrary(pending: readonly Operation[], isCertain: boolean): void {
    const name = pending
      .join('.')
      .replace(/^default\./, '')
      .replace(`createDbg.${CALL}`, 'dbg');
    this.targets.library.set(name, { isCertain: isCertain || (this.targets.library.get(name)?.isCertain ?? false) });
  }
}
