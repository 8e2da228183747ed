// What the code that was read declares, assigns, exports and returns, as terms.
import { addTo } from '../../base/collections';
import { DEEPEST_NESTING, type Reader } from '../parsing/read-file';
import { CHANGING_METHODS } from '../tree/known-names';
import {
  declaredBy,
  forEachChild,
  importedNameOf,
  isClass,
  isFunction,
  lastName,
  staticKey,
  unwrap,
} from '../tree/nodes';
import type { CallExpression, ClassNode, FunctionNode, Node } from '../tree/nodes';
import { parametersOf } from './bindings';
import { EXPORTS, literalOf, NO_FUNCTION, resultOfCalling, termOf, termsOf, UNKNOWN, type Term } from './terms';
import type { Keys } from './uses';

/** A variable, with the part of the file in which it can be seen. */
export interface Declaration {
  start: number;
  end: number;
  /** The start of the statement or function that declares it. */
  at: number;
  /** `const`, `enum` and so on. */
  keyword: string;
  value: Term;
}

/** `app.log.info = value` is a write to `app`, with the path `log`, `info`. */
export interface Write {
  at: number;
  path: Keys;
  value: Term;
}

/** Other code gets what a variable holds. `return api` does that only if `api` is declared before `unlessWithin`. */
export interface Share {
  at: number;
  unlessWithin: number;
}

/** At the end of a path: the holder gets all the members of the value, as by a spread. */
export const ALL_KEYS: string = '...';
/** The same for the members that the holder lacks, as by `extends` or `export *`. */
export const OTHER_KEYS: string = '..?';

const WHOLE_FILE = { start: -1, end: Infinity };
const OWN_EXPORTS: Term = { kind: 'variable', name: EXPORTS, at: 0 };
const BLOCK = /^(BlockStatement|For\w*Statement|SwitchStatement|CatchClause|StaticBlock|TSModuleBlock)$/;

function memberOf(of: Term, name?: string): Term {
  return { kind: 'member', name, of };
}

function keyOf(node: Node): string | undefined {
  return 'key' in node ? staticKey(node.key, 'computed' in node && node.computed) : undefined;
}

export class Facts implements Reader {
  /** Every name and key in the code. */
  readonly names: Set<string> = new Set();
  readonly declarations: Map<string, Declaration[]> = new Map();
  /** By the name of a variable, or by the start of a class, object or array. */
  readonly writes: Map<string | number, Write[]> = new Map();
  /** The values of all those writes, by the last key of their path. */
  readonly stored: Map<string | undefined, Term[]> = new Map();
  readonly shares: Map<string, Share[]> = new Map();
  /** By the start of the function, or for a constructor, of its class. */
  readonly returns: Map<number, Term[]> = new Map();
  private readonly ancestors: Node[] = [];
  private readonly text: string;
  private base: number = 0;
  private current: number = 0;

  constructor(text: string) {
    this.text = text;
  }

  piece(node: Node, base: number): void {
    this.base = base;
    this.visit(node);
  }

  comment(): void {}

  private readonly visit = (node: Node): void => {
    if (node.type === 'Identifier') return void this.names.add(node.name);
    if (this.ancestors.length > DEEPEST_NESTING) return;
    this.current = node.start;
    if (isFunction(node)) this.readFunction(node);
    else if (isClass(node)) this.readClass(node);
    else if (/^(Import|Export|TS)/.test(node.type)) this.readModuleSyntax(node);
    else this.read(node);
    this.ancestors.push(node);
    forEachChild(node, this.visit);
    this.ancestors.pop();
  };

  private termOf(node: Node | null | undefined): Term {
    return node ? termOf(node, this.base) : NO_FUNCTION;
  }

  private read(node: Node): void {
    const parent = this.ancestors.at(-1);
    switch (node.type) {
      case 'VariableDeclaration':
        for (const { id, init } of node.declarations) {
          const value = parent?.type === 'ForOfStatement' ? memberOf(this.termOf(parent.right)) : this.termOf(init);
          this.bind(id, value, node.kind);
        }
        return;
      case 'CatchClause':
        return this.bind(node.param, UNKNOWN, 'catch', node);
      case 'AssignmentExpression':
        return this.bind(node.left, this.termOf(node.right));
      case 'ForOfStatement':
        return this.bind(node.left, UNKNOWN);
      case 'ReturnStatement': {
        const depth = this.ancestors.findLastIndex(isFunction);
        if (depth >= 0) this.addReturn(this.ownersOf(this.ancestors[depth]!, depth).at(-1)!, node.argument);
        return;
      }
      case 'ObjectExpression':
        return node.properties.forEach((property) => this.readMember(node, property));
      case 'ArrayExpression':
        return node.elements.forEach((element) => element && this.readMember(node, element));
      case 'CallExpression':
      case 'NewExpression':
        for (const argument of node.arguments) this.share(this.termOf(argument));
        if (node.type === 'CallExpression') this.readCall(node);
    }
  }

  /** `depth` is the count of the function's ancestors. */
  private ownersOf(node: Node, depth: number): number[] {
    const parent = this.ancestors[depth - 1];
    const isConstructor = parent?.type === 'MethodDefinition' && parent.kind === 'constructor';
    return (isConstructor ? [node, this.ancestors[depth - 3]!] : [node]).map(({ start }) => this.base + start);
  }

  private addReturn(owner: number, value: Node | null | undefined): void {
    addTo(this.returns, owner, this.termOf(value));
    this.share(this.termOf(value), owner);
  }

  private readFunction(node: FunctionNode): void {
    const owners = this.ownersOf(node, this.ancestors.length);
    const isExpression = node.type === 'FunctionExpression';
    this.bind(node.id, literalOf(node, this.base), 'function', isExpression ? node : undefined);
    const given = this.givenAtOnce(node);
    parametersOf(node).forEach((pattern, position) => {
      const isRest = pattern.type === 'RestElement';
      const value = (!isRest && given[position]) || { kind: 'parameter' as const, owners, position, isRest };
      this.bind(isRest ? pattern.argument : pattern, value, 'parameter', node);
    });
    if (node.type === 'ArrowFunctionExpression') {
      return node.expression ? this.addReturn(owners[0]!, node.body) : undefined;
    }
    const parent = this.ancestors.at(-1)?.type;
    const holder = parent === 'Property' ? -2 : parent === 'MethodDefinition' ? -3 : undefined;
    this.declare('this', { kind: 'parameter', owners, position: 'this' }, 'this', node);
    // The class or object around a method shows what it binds, though the method may be called on any other.
    if (holder) this.declare('this', this.termOf(this.ancestors.at(holder)), 'this', node);
  }

  /** UMD: `(function (root, factory) { module.exports = factory(); })(this, function () {…})`. */
  private givenAtOnce(node: FunctionNode): Term[] {
    const call = this.ancestors.findLast(({ type }) => type !== 'ParenthesizedExpression');
    if (call?.type !== 'CallExpression' || unwrap(call.callee) !== node || node.params.length === 0) return [];
    // An excerpt may leave out the statement in which the function calls itself with other arguments.
    const mayCallItself =
      node.id || this.text.slice(this.base + node.start, this.base + node.end).includes('arguments.callee');
    return mayCallItself ? [] : termsOf(call.arguments, this.base);
  }

  private readClass(node: ClassNode): void {
    const self = literalOf(node, this.base);
    this.bind(node.id, self, 'class', node.type === 'ClassExpression' ? node : undefined);
    if (node.superClass) this.write(self, [OTHER_KEYS], this.termOf(node.superClass));
    this.declare('this', UNKNOWN, 'this', node.body);
    for (const member of node.body.body) if ('key' in member && member.value) this.readMember(node, member);
  }

  private readMember(literal: Node, node: Node): void {
    const holder = literalOf(literal, this.base);
    if (node.type === 'SpreadElement') return this.write(holder, [ALL_KEYS], this.termOf(node.argument));
    if (!('key' in node)) return this.write(holder, [undefined], this.termOf(node));
    const [kind, key, value] = ['kind' in node && node.kind, keyOf(node), this.termOf(node.value)];
    if (kind === 'set') return;
    this.write(holder, [key === '__proto__' ? OTHER_KEYS : key], kind === 'get' ? resultOfCalling(value) : value);
  }

  /** The calls that write to an object. */
  private readCall(node: CallExpression): void {
    const [name = '', callee, [first, second, third]] = [lastName(node.callee), unwrap(node.callee), node.arguments];
    if (callee.type === 'MemberExpression' && CHANGING_METHODS.test(name ?? '')) {
      this.write(this.termOf(callee.object), ['0'], UNKNOWN);
    }
    if (!second) return;
    if (name === 'assign') {
      for (const each of node.arguments.slice(1)) this.write(this.termOf(first), [ALL_KEYS], this.termOf(each));
    } else if (name === 'defineProperty' && third) {
      const descriptor = this.termOf(third);
      const of = [memberOf(descriptor, 'value'), resultOfCalling(memberOf(descriptor, 'get'))];
      this.write(this.termOf(first), [staticKey(second, true)], { kind: 'either', of });
    } else if (/^_+export_?star$/i.test(name)) {
      // tsc: `export * from './log'` as `__exportStar(require('./log'), exports)`.
      this.write(OWN_EXPORTS, [OTHER_KEYS], this.termOf(first));
    } else if (/^_+export$/.test(name) && second.type === 'ObjectExpression') {
      // SWC and esbuild: `export { log }` as `_export(exports, { log: () => log })`.
      for (const each of second.properties) {
        if ('key' in each) this.write(this.termOf(first), [keyOf(each)], resultOfCalling(this.termOf(each.value)));
      }
    }
  }

  private readModuleSyntax(node: Node): void {
    const specifier = 'source' in node && node.source?.type === 'Literal' ? String(node.source.value) : undefined;
    const module: Term = specifier ? { kind: 'module', specifier } : UNKNOWN;
    const namespace = this.ancestors.findLast(({ type }) => type === 'TSModuleDeclaration');
    const give = (key: string | undefined, value: Term): void =>
      this.write(namespace ? literalOf(namespace, this.base) : OWN_EXPORTS, [key], value);
    switch (node.type) {
      case 'ImportDeclaration':
        for (const each of node.specifiers) {
          const key = importedNameOf(each);
          this.bind(each.local, key === undefined ? module : memberOf(module, key), 'import');
        }
        return;
      case 'ExportNamedDeclaration':
        for (const { local, exported } of node.specifiers) {
          give(staticKey(exported, false), specifier ? memberOf(module, staticKey(local, false)) : this.termOf(local));
        }
        return declaredBy(node.declaration).forEach((name) => give(lastName(name), this.termOf(name)));
      case 'ExportDefaultDeclaration':
        return give('default', this.termOf(('id' in node.declaration && node.declaration.id) || node.declaration));
      case 'ExportAllDeclaration':
        return give(node.exported ? staticKey(node.exported, false) : OTHER_KEYS, module);
      case 'TSImportEqualsDeclaration': {
        const required = node.moduleReference.expression?.value;
        const value: Term = required ? { kind: 'module', specifier: String(required), requiredAt: 0 } : UNKNOWN;
        return this.bind(node.id, value, 'import');
      }
      case 'TSModuleDeclaration':
      case 'TSEnumDeclaration':
        return this.bind(node.id, literalOf(node, this.base), node.type === 'TSEnumDeclaration' ? 'enum' : 'namespace');
    }
  }

  /** Gives each variable or member in a pattern its part of a value. */
  private forEachTarget(pattern: Node | null | undefined, value: Term, give: (target: Node, part: Term) => void): void {
    const node = pattern && unwrap(pattern);
    switch (node?.type) {
      case 'Identifier':
      case 'MemberExpression':
        return give(node, value);
      case 'AssignmentPattern':
        return this.forEachTarget(node.left, { kind: 'either', of: [value, this.termOf(node.right)] }, give);
      case 'RestElement':
        return this.forEachTarget(node.argument, UNKNOWN, give);
      case 'ArrayPattern':
        return node.elements.forEach((element) => this.forEachTarget(element, memberOf(value), give));
      case 'ObjectPattern':
        for (const each of node.properties) {
          if (each.type === 'RestElement') this.forEachTarget(each.argument, value, give);
          else this.forEachTarget(each.value, memberOf(value, keyOf(each)), give);
        }
    }
  }

  /** With a keyword it declares the variables of a pattern, and without, it assigns to them. */
  private bind(pattern: Node | null | undefined, value: Term, keyword?: string, scope?: Node): void {
    this.forEachTarget(pattern, value, (target, part) => {
      if (keyword) this.declare(lastName(target)!, part, keyword, scope);
      else this.write(this.termOf(target), lastName(target) === 'prototype' ? [OTHER_KEYS] : [], part);
    });
  }

  private declare(name: string, value: Term, keyword: string, within?: Node): void {
    const isHoisted = keyword === 'var' || keyword === 'function';
    const isScope = (node: Node): boolean =>
      isFunction(node) || node.type === 'TSModuleBlock' || (!isHoisted && BLOCK.test(node.type));
    const scope = within ?? this.ancestors.findLast(isScope);
    const { start, end } = scope ? literalOf(scope, this.base) : WHOLE_FILE;
    addTo(this.declarations, name, { start, end, at: this.base + this.current, keyword, value });
    this.share(value);
  }

  private write(holder: Term, path: Keys, value: Term): void {
    if (holder.kind === 'member') return this.write(holder.of, [holder.name, ...path], value);
    if (holder.kind === 'variable') addTo(this.writes, holder.name, { at: holder.at, path, value });
    else if ('start' in holder) addTo(this.writes, holder.start, { at: holder.start, path, value });
    if (path.length > 0) addTo(this.stored, path.at(-1), value);
    this.share(value);
  }

  private share(term: Term, unlessWithin: number = Infinity): void {
    if (term.kind === 'variable') addTo(this.shares, term.name, { at: term.at, unlessWithin });
    else if (term.kind === 'either') for (const arm of term.of) this.share(arm, unlessWithin);
  }
}
