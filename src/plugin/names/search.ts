// Finds what an expression may be, within one file.
//
// The search goes backwards from the expression, with the operations that are pending: `make()` asks what `make` may
// be, with a call still to be made. It ends at functions of this file, at functions of the library, and at names: of an
// import, a member, a parameter or a global. The project's table says what such a name may be. Finding too much costs
// bytes and never truth, since a helper claims only a mark that fits its run.
import type { Variable } from 'eslint-scope';
import {
  importedNameOf,
  isClass,
  isFunction,
  lastName,
  partiallyApplied,
  rootOf,
  staticKey,
  unwrap,
} from '../../reading/tree/nodes';
import type { FunctionNode, Node } from '../../reading/tree/nodes';
import { constructorOf, requiredBy, startsFromGlobal } from '../module/expressions';
import { importedBy } from '../module/imports';
import type { Module } from '../module/module';
import { LIBRARY, type Origin } from './origins';
import { isMemberOfLibrary, LIBRARY_NAMES } from './questions';
import { ANY, ANY_DEFAULT, CALL, defaultKeyFor } from './name-table';

/** What is still to be done to a value: a call, the reading of any key, or that of `.format` and the like. */
type Pending = readonly string[];

const MOST_PENDING = 3;
/** In a large bundle, every value leads to every other. The nearest nodes are visited first. */
const MOST_NODES = 100;

export interface Targets {
  functions: Set<FunctionNode>;
  library: Set<string>;
  /** `isSure`: the name is of an import or a global, and not just any member or parameter. */
  names: { name: string; pending: Pending; isSure: boolean }[];
  isBound: boolean;
}

export interface Surroundings {
  readonly module: Module;
  originOf(expression: Node): Origin | undefined;
  isForeign(specifier: string): boolean;
}

export function libraryNameOf(path: Pending): string {
  return path.join('.').replace(`createDbg.${CALL}`, 'dbg');
}

export function isPrimitive({ type }: Node): boolean {
  return type === 'Literal' || type === 'TemplateLiteral' || type === 'BinaryExpression' || type === 'UnaryExpression';
}

export class Search {
  private readonly targets: Targets = { functions: new Set(), library: new Set(), names: [], isBound: false };
  private readonly surroundings: Surroundings;
  private readonly module: Module;
  private readonly seen = new Map<unknown, Pending[]>();
  private readonly queue: [Node, Pending][] = [];

  constructor(surroundings: Surroundings) {
    this.surroundings = surroundings;
    this.module = surroundings.module;
  }

  from(expression: Node, pending: Pending): Targets {
    this.add(expression, pending);
    for (const [node, left] of this.queue) this.visit(unwrap(node), left);
    return this.targets;
  }

  private isNew(subject: unknown, pending: Pending): boolean {
    const known = this.seen.get(subject);
    const isSame = (other: Pending): boolean =>
      other.length === pending.length && other.every((step, at) => step === pending[at]);
    if (pending.length > MOST_PENDING || known?.some(isSame)) return false;
    if (!known?.push(pending)) this.seen.set(subject, [pending]);
    return true;
  }

  private add(node: Node | null | undefined, pending: Pending): void {
    if (!node || isPrimitive(node) || this.queue.length >= MOST_NODES) return;
    if (this.isNew(node, pending)) this.queue.push([node, pending]);
  }

  private addName(name: string, pending: Pending, isSure: boolean): void {
    this.targets.names.push({ name, pending, isSure });
  }

  private visit(node: Node, pending: Pending): void {
    const [next, ...later] = pending;
    const add = (other: Node | null | undefined): void => this.add(other, pending);
    const origin = this.surroundings.originOf(node);
    if (origin?.module === LIBRARY) this.targets.library.add(libraryNameOf([...origin.path, ...pending]));
    if (origin?.module === LIBRARY && origin.isCertain) return;
    if (isFunction(node)) {
      if (next === undefined && node.body) this.targets.functions.add(node);
      else if (next === CALL && node.body) for (const result of this.module.resultsOf(node)) this.add(result, later);
      return;
    }
    if (isClass(node)) {
      if (next === ANY) for (const member of node.body.body) if ('value' in member) this.add(member.value, later);
      return add((next === undefined && constructorOf(node)) || node.superClass);
    }
    switch (node.type) {
      case 'Identifier':
        return this.visitName(node.name, this.module.variableOf(node), pending);
      case 'MemberExpression':
        return this.visitMember(node.object, staticKey(node.property, node.computed), pending);
      case 'CallExpression':
        return this.visitCall(node, pending);
      case 'NewExpression':
        // A proxy passes its calls on.
        if (lastName(node.callee) === 'Proxy') add(node.arguments[0]);
        return next === ANY ? add(node.callee) : undefined;
      case 'ThisExpression':
        return next === ANY
          ? add([...this.module.ancestorsOf(node)].find((each) => isClass(each) || each.type === 'ObjectExpression'))
          : undefined;
      case 'Super':
        return add([...this.module.ancestorsOf(node)].find(isClass)?.superClass);
      case 'AwaitExpression':
        return add(node.argument);
      case 'AssignmentExpression':
        return add(node.right);
      case 'SequenceExpression':
        return add(node.expressions.at(-1));
      case 'ConditionalExpression':
        return [node.consequent, node.alternate].forEach(add);
      case 'LogicalExpression':
        return [node.left, node.right].forEach(add);
      case 'ArrayExpression':
        return next === ANY ? node.elements.forEach((item) => this.add(item, later)) : undefined;
      case 'ObjectExpression':
        for (const part of next === ANY ? node.properties : []) {
          if (part.type === 'Property') this.add(part.value, later);
          else add(part.argument);
        }
    }
  }

  private visitMember(object: Node | null | undefined, key: string | undefined, pending: Pending): void {
    if (key === undefined || /^\d+$/.test(key)) return this.add(object, [ANY, ...pending]);
    if (isMemberOfLibrary(key) && pending.length === 0) this.add(object, [key]);
    const imported = object ? importedBy(this.module, object) : undefined;
    if (imported && key === 'default') return this.visitDefault(imported.specifier, pending);
    this.addName(key, pending, !!imported && !this.surroundings.isForeign(imported.specifier));
    if (this.isNew(key, pending)) for (const value of this.module.members.get(key) ?? []) this.add(value, pending);
  }

  private visitDefault(specifier: string, pending: Pending): void {
    if (this.surroundings.isForeign(specifier)) return;
    this.addName(defaultKeyFor(specifier, this.module.file), pending, true);
    if (/^[#~$]?[\w-]+$|^@[\w-]+\/[\w-]+$/.test(specifier)) this.addName(ANY_DEFAULT, pending, false);
  }

  private visitCall(call: Extract<Node, { type: 'CallExpression' }>, pending: Pending): void {
    const specifier = requiredBy(call);
    if (specifier !== undefined) return this.visitDefault(specifier, pending);
    const callee = unwrap(call.callee);
    if (callee.type === 'MemberExpression' && lastName(callee) === 'bind') {
      if (partiallyApplied(call)) return;
      this.targets.isBound = true;
      const method = unwrap(callee.object);
      if (method.type === 'MemberExpression') this.addName(lastName(method) ?? '', pending, true);
      return this.add(method, pending);
    }
    this.add(callee, [CALL, ...pending]);
    // `Object.assign(f, …)`, `useCallback(f)` and `vi.fn(f)` give back what they were given. `rows.map(f)` does not.
    const root = rootOf(callee);
    const mayGiveBack = root === callee || startsFromGlobal(this.module, root) || !!importedBy(this.module, root);
    for (const [index, argument] of mayGiveBack ? call.arguments.entries() : []) {
      if (index === 0 || isFunction(unwrap(argument)) || argument.type === 'ObjectExpression') {
        this.add(argument, pending);
      }
    }
  }

  private visitName(name: string, variable: Variable | undefined, pending: Pending): void {
    if (!variable) {
      // A tool may import the library's functions by itself, and default exports by the names of their files.
      this.addName(ANY_DEFAULT + name, pending, false);
      if (LIBRARY_NAMES.includes(name)) this.targets.library.add(libraryNameOf([name, ...pending]));
      return this.addName(name, pending, true);
    }
    if (!this.isNew(variable, pending)) return;
    let isOpen = false;
    for (const { type, node: declaration, parent, name: id } of variable.defs) {
      const node = declaration as Node;
      if (type === 'FunctionName' || type === 'ClassName') this.add(node, pending);
      else if (parent?.type === 'ImportDeclaration') {
        isOpen = this.visitImport(node, String(parent.source.value), pending);
      } else isOpen = node.type !== 'VariableDeclarator' || !node.init || !isFunction(unwrap(node.init));
      if (type === 'Parameter') this.visitBinding(id as Node, pending);
    }
    if (isOpen) this.addName(name, pending, false);
    for (const reference of variable.references) {
      if (reference.isWrite()) this.visitBinding(reference.identifier as Node, pending);
    }
  }

  /** Says whether the module may have helpers. */
  private visitImport(binding: Node, specifier: string, pending: Pending): boolean {
    if (this.surroundings.isForeign(specifier)) return false;
    const key = importedNameOf(binding) ?? 'default';
    if (key === 'default') this.visitDefault(specifier, pending);
    else this.addName(key, pending, true);
    return true;
  }

  /** Goes from a name or pattern that is given a value to what gives it. */
  private visitBinding(target: Node, pending: Pending): void {
    const { parents } = this.module;
    const parent = parents.get(target)!;
    if (parent.type === 'VariableDeclarator') {
      const loop = parents.get(parents.get(parent)!);
      if (loop?.type === 'ForOfStatement') this.add(loop.right, [ANY, ...pending]);
      else this.add(parent.init, pending);
    } else if (parent.type === 'AssignmentExpression' || parent.type === 'AssignmentPattern') {
      this.add(parent.right, pending);
      if (parent.type === 'AssignmentPattern') this.visitBinding(parent, pending);
    } else if (parent.type === 'Property') {
      const declarator = parents.get(parents.get(parent)!);
      const object = declarator?.type === 'VariableDeclarator' ? declarator.init : undefined;
      this.visitMember(object, staticKey(parent.key, parent.computed), pending);
    } else if (parent.type === 'ArrayPattern') {
      this.visitBinding(parent, [ANY, ...pending]);
    } else if (isFunction(parent)) {
      this.visitArguments(parent, (parent.params as Node[]).indexOf(target), pending);
    }
  }

  /** What the calls in the same file pass for a parameter. */
  private visitArguments(fn: FunctionNode, position: number, pending: Pending): void {
    const { module } = this;
    const holder = module.parents.get(fn);
    const name = holder?.type === 'VariableDeclarator' ? holder.id : fn.id;
    for (const { identifier } of (name && module.variableOf(name)?.references) ?? []) {
      const call = module.parents.get(identifier as Node);
      if (call?.type === 'CallExpression' && call.callee === identifier) this.add(call.arguments[position], pending);
    }
  }
}
