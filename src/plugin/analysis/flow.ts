// Finds the functions that an expression may be, by reading. It goes backwards from the expression with the steps
// that are still to be taken: `a.b` asks what `a` may be with the step `b`. A member is also sought by its key alone,
// in every file that the file imports. Finding too much costs bytes and never truth, since a mark counts only for
// the function that it was left for.
import type { Variable } from 'eslint-scope';
import { isFunction, isIdentifier, lastName, partiallyApplied, staticKey, unwrap } from '../../syntax/nodes';
import type { FunctionNode, Node } from '../../syntax/nodes';
import type { Module } from '../graph/module';

/** A key, or a call, or any key. */
type Step = string;
const [CALL, ANY] = ['()', '[]'];
const MOST_STEPS = 4;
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

type ClassNode = Extract<Node, { type: 'ClassDeclaration' | 'ClassExpression' }>;

export function constructorOf({ body }: ClassNode): FunctionNode | undefined {
  const member = body.body.find(
    (part) => part.type === 'MethodDefinition' && part.kind === 'constructor' && part.value.body,
  );
  return member?.type === 'MethodDefinition' ? member.value : undefined;
}

export function rootOf(expression: Node): Node {
  const node = unwrap(expression);
  return node.type === 'MemberExpression' ? rootOf(node.object) : node;
}

/** Whether an expression starts from a global such as `console`, or from `import.meta`. */
export function startsFromGlobal(module: Module, expression: Node): boolean {
  const root = rootOf(expression);
  if (root.type !== 'Identifier') return root.type === 'MetaProperty';
  return !module.variableOf(root) && !module.namespaces.has(root.name);
}

/** Whether a receiver is a global such as `console`, which has no helpers among its members. */
function isOfPlatform(module: Module, object: Node): boolean {
  return (
    startsFromGlobal(module, object) &&
    !/^(globalThis|window|self|global|exports|module)$/.test(lastName(rootOf(object)) ?? '')
  );
}

export function requiredBy(node: Node): string | undefined {
  const isRequire =
    node.type === 'CallExpression' && isIdentifier(node.callee, 'require') && node.arguments.length === 1;
  return isRequire ? staticKey(node.arguments[0]!, true) : undefined;
}

interface Visit {
  module: Module;
  node: Node;
  steps: readonly Step[];
  /** Whether there has been no other way to go so far. */
  isCertain: boolean;
  guesses: number;
}

class Search {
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

  private isNew(subject: object, steps: readonly Step[], context: unknown): boolean {
    const known = this.seen.get(subject) ?? this.seen.set(subject, new Set()).get(subject)!;
    return steps.length <= MOST_STEPS && known.size < known.add(`${context} ${this.guesses} ${steps.join(' ')}`).size;
  }

  add(module: Module, node: Node | null | undefined, steps: readonly Step[], isCertain: boolean = false): void {
    if (node && this.isNew(node, steps, isCertain)) {
      this.queue.push({ module, node, steps, isCertain, guesses: this.guesses });
    }
  }

  /** With steps still to take, a guess seldom leads to a function, and costs more. */
  private guess(steps: readonly Step[], explore: () => void): void {
    const before = this.guesses;
    this.guesses += 1 + steps.filter((step) => step !== CALL).length;
    if (this.guesses <= MOST_GUESSES) explore();
    this.guesses = before;
  }

  private visit({ module, node: written, steps, isCertain }: Visit): void {
    const node = unwrap(written);
    const [step, ...later] = steps;
    const maybe = (other: Node | null | undefined, left: readonly Step[] = steps): void =>
      this.add(module, other, left);
    if (isFunction(node)) {
      if (step === undefined && node.body) this.targets.functions.set(node, module);
      else if (step === CALL && node.body) for (const result of module.resultsOf(node)) maybe(result, later);
      return;
    }
    switch (node.type) {
      case 'Identifier':
        return this.visitVariable(module, module.variableOf(node), steps, isCertain);
      case 'MemberExpression':
        return this.visitMember(module, node.object, staticKey(node.property, node.computed), steps, isCertain);
      case 'CallExpression':
        return this.visitCall(module, node, steps, isCertain);
      case 'ImportExpression':
        return this.visitImport(module, staticKey(node.source, true), steps, false);
      case 'ClassDeclaration':
      case 'ClassExpression':
        return step === undefined ? maybe(constructorOf(node) ?? node.superClass) : undefined;
      case 'Super':
        for (const parent of module.ancestorsOf(node)) if ('superClass' in parent) return maybe(parent.superClass);
        return;
      case 'AwaitExpression':
        return maybe(node.argument);
      case 'AssignmentExpression':
        return maybe(node.right);
      case 'SequenceExpression':
        return this.add(module, node.expressions.at(-1), steps, isCertain && node.expressions[0]!.type === 'Literal');
      case 'ConditionalExpression':
        return [node.consequent, node.alternate].forEach((arm) => maybe(arm));
      case 'LogicalExpression':
        return [node.left, node.right].forEach((arm) => maybe(arm));
      case 'ArrayExpression':
        return step === ANY || Number(step) >= 0 ? node.elements.forEach((item) => maybe(item, later)) : undefined;
      case 'ObjectExpression':
        for (const part of node.properties) {
          if (part.type !== 'Property') maybe(part.argument);
          else if (step === ANY || step === staticKey(part.key, part.computed)) maybe(part.value, later);
        }
    }
  }

  private visitMember(
    module: Module,
    object: Node | undefined,
    key: string | undefined,
    steps: readonly Step[],
    isCertain: boolean,
  ): void {
    this.add(module, object, [key ?? ANY, ...steps], isCertain);
    if (key !== undefined && !(object && isOfPlatform(module, object))) this.addByKey(module, key, steps);
  }

  addByKey(module: Module, key: string, steps: readonly Step[]): void {
    this.guess(steps, () => {
      if (!this.isNew(module, steps, `.${key}`)) return;
      for (const [other, value] of this.surroundings.membersNamed(module, key)) this.add(other, value, steps);
    });
  }

  private visitCall(
    module: Module,
    call: Extract<Node, { type: 'CallExpression' }>,
    steps: readonly Step[],
    isCertain: boolean,
  ): void {
    const specifier = requiredBy(call);
    if (specifier !== undefined) return this.visitImport(module, specifier, steps, isCertain);
    const callee = unwrap(call.callee);
    if (callee.type === 'MemberExpression' && lastName(callee) === 'bind') {
      return partiallyApplied(call) ? undefined : this.add(module, callee.object, steps);
    }
    this.guess([], () => {
      this.add(module, callee, [CALL, ...steps]);
      // `Object.assign(f, …)`, `useCallback(f)` and a compiler's `__toESM(m)` give back what they were given.
      for (const [index, argument] of call.arguments.entries()) {
        if (index === 0 || isFunction(unwrap(argument)) || argument.type === 'ObjectExpression') {
          this.add(module, argument, steps);
        }
      }
    });
  }

  private visitVariable(
    module: Module,
    variable: Variable | undefined,
    steps: readonly Step[],
    wasCertain: boolean,
  ): void {
    if (!variable || !this.isNew(variable, steps, wasCertain)) return;
    const isCertain = wasCertain && module.isStable(variable);
    for (const { type, node, parent, name } of variable.defs as unknown as {
      type: string;
      node: Node;
      parent?: Node;
      name: Node;
    }[]) {
      if (type === 'FunctionName' || type === 'ClassName') this.add(module, node, steps);
      else if (type === 'Parameter') this.visitBinding(module, name, steps, false);
      else if (parent?.type === 'ImportDeclaration') {
        const key = node.type === 'ImportSpecifier' ? staticKey(node.imported, false)! : 'default';
        const left = node.type === 'ImportNamespaceSpecifier' ? steps : [key, ...steps];
        this.visitImport(module, String(parent.source.value), left, isCertain);
      }
    }
    for (const reference of variable.references) {
      if (reference.isWrite()) this.visitBinding(module, reference.identifier as Node, steps, isCertain);
    }
  }

  /** Goes from a name or pattern that is given a value to what gives it. */
  private visitBinding(module: Module, target: Node, steps: readonly Step[], isCertain: boolean): void {
    const parent = module.parents.get(target)!;
    if (parent.type === 'VariableDeclarator') {
      const loop = module.parents.get(module.parents.get(parent)!);
      if (loop?.type === 'ForOfStatement') this.add(module, loop.right, [ANY, ...steps]);
      else this.add(module, parent.init, steps, isCertain);
    } else if (parent.type === 'AssignmentExpression' || parent.type === 'AssignmentPattern') {
      this.add(module, parent.right, steps);
      if (parent.type === 'AssignmentPattern') this.visitBinding(module, parent, steps, false);
    } else if (parent.type === 'Property') {
      const key = staticKey(parent.key, parent.computed);
      this.visitMember(module, undefined, key, steps, false);
      this.visitBinding(module, module.parents.get(parent)!, [key ?? ANY, ...steps], isCertain);
    } else if (parent.type === 'ArrayPattern') {
      this.visitBinding(module, parent, [ANY, ...steps], false);
    } else if (isFunction(parent)) {
      this.guess(steps, () => this.visitArguments(module, parent, (parent.params as Node[]).indexOf(target), steps));
    }
  }

  /** What the calls in the same file pass for a parameter. */
  private visitArguments(module: Module, fn: FunctionNode, position: number, steps: readonly Step[]): void {
    const holder = module.parents.get(fn);
    const name = holder?.type === 'VariableDeclarator' ? holder.id : fn.id;
    for (const { identifier } of (name && module.variableOf(name)?.references) ?? []) {
      const call = module.parents.get(identifier as Node);
      if (call?.type === 'CallExpression' && call.callee === identifier) {
        this.add(module, call.arguments[position], steps);
      }
    }
  }

  private visitImport(
    importer: Module,
    specifier: string | undefined,
    steps: readonly Step[],
    isCertain: boolean,
  ): void {
    if (specifier === 'argname') return this.visitLibrary(steps, isCertain);
    const module = specifier === undefined ? undefined : this.surroundings.imported(importer, specifier);
    if (!module || !this.isNew(module, steps, isCertain)) return;
    const [key, ...later] = steps;
    if (!module.usesImport) return this.visitCommonJs(module, steps);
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
    for (const star of module.stars) this.visitImport(module, star, steps, isCertain);
  }

  private visitCommonJs(module: Module, steps: readonly Step[]): void {
    const [key, ...later] = steps;
    for (const whole of module.wholeExports) {
      this.add(module, whole, steps);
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
      if (module.parents.get(call)?.type === 'CallExpression' && requiredBy(call)) this.add(module, call, steps);
    }
  }

  private visitLibrary(steps: readonly Step[], isCertain: boolean): void {
    const name = steps
      .join('.')
      .replace(/^default\./, '')
      .replace(`createDbg.${CALL}`, 'dbg');
    this.targets.library.set(name, { isCertain: isCertain || (this.targets.library.get(name)?.isCertain ?? false) });
  }
}

/** The searches in one module, each made once. Many calls share a variable or a key. */
export class Flow {
  private readonly surroundings: Surroundings;
  private readonly module: Module;
  private readonly known = new Map<unknown, Targets>();

  constructor(surroundings: Surroundings, module: Module) {
    this.surroundings = surroundings;
    this.module = module;
  }

  /** What an expression may be, in one or two parts. */
  targetsOf(expression: Node): Targets[] {
    const { module } = this;
    const node = unwrap(expression);
    if (node.type !== 'MemberExpression') {
      return [this.search(module.variableOf(node) ?? node, (search) => search.add(module, node, [], true))];
    }
    const key = staticKey(node.property, node.computed);
    const byObject = this.search(node, (search) => search.add(module, node.object, [key ?? ANY], true));
    if (
      key === undefined ||
      isOfPlatform(module, node.object) ||
      [...byObject.library.values()].some(({ isCertain }) => isCertain)
    ) {
      return [byObject];
    }
    return [byObject, this.search(key, (search) => search.addByKey(module, key, []))];
  }

  private search(subject: unknown, start: (search: Search) => void): Targets {
    if (!this.known.has(subject)) {
      const search = new Search(this.surroundings);
      start(search);
      this.known.set(subject, search.run());
    }
    return this.known.get(subject)!;
  }
}
