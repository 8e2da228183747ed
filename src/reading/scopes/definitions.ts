// What a file shows of the function behind a name. Most calls need none of it, so it is read in a pass of its own.
// A variable is known by its name, and a member or an export by its key after a dot.
import { isNothing } from '../calls/value';
import type { Outline } from '../parsing/outline';
import { DEEPEST_NESTING, readAroundErrors, readWhole, type Reader } from '../parsing/read-file';
import { definedName, forEachChild, isFunction, isIdentifier, lastName, partiallyApplied } from '../tree/nodes';
import { resultOf, staticKey, unwrap, type Node } from '../tree/nodes';
import { bindingsOf } from './bindings';

/** The part of a file in which a name has a meaning. */
interface Reach {
  start: number;
  end: number;
}

interface Definition extends Reach {
  /** `wrapped`: a call's result, where the call was given a function. `computed`: any other value. */
  kind: 'alias' | 'parameter' | 'wrapped' | 'computed';
  /** The name that an alias stands for. */
  of?: string;
  /** The name of the function whose result it is. */
  factory?: string;
  /** Whether the expression that gives it binds arguments. */
  binds?: boolean;
}

const WHOLE_FILE: Reach = { start: -1, end: Infinity };

function member(key: string | undefined): string | undefined {
  return key === undefined ? undefined : `.${key}`;
}

function withoutDot(name: string): string {
  return name.replace(/^\./, '');
}

/** The name that a node gives to a value, and that value or its name. */
function nameAndValue(node: Node, isInPattern: boolean): [string?, (Node | string | null)?] {
  switch (node.type) {
    case 'FunctionDeclaration':
      return [node.id?.name, node];
    case 'VariableDeclarator':
      return [definedName(node.id), node.init];
    case 'AssignmentExpression':
      return [definedName(node.left), node.right];
    case 'Property':
    case 'PropertyDefinition':
    case 'MethodDefinition': {
      const key = member(staticKey(node.key, node.computed));
      return isInPattern ? [definedName(node.value!), key] : [key, node.value];
    }
    case 'ImportSpecifier':
      return [node.local.name, member(staticKey(node.imported, false))];
    case 'ExportSpecifier':
      return [member(staticKey(node.exported, false)), node.local];
    default:
      return [];
  }
}

/** The function that an expression passes its arguments to unchanged: `f` in `f.bind(self)` and `new Proxy(f, traps)`. */
function withoutPassage(expression: Node): Node {
  const node = resultOf(expression);
  if (node.type === 'NewExpression' && isIdentifier(node.callee, 'Proxy') && node.arguments[0]) {
    return withoutPassage(node.arguments[0]);
  }
  const callee = node.type === 'CallExpression' ? resultOf(node.callee) : undefined;
  const bindsReceiver = callee?.type === 'MemberExpression' && lastName(callee) === 'bind' && !partiallyApplied(node);
  return bindsReceiver ? withoutPassage(callee.object) : node;
}

function classify(name: string, written: Node | string): Omit<Definition, keyof Reach> | undefined {
  if (typeof written === 'string') return { kind: 'alias', of: written };
  const value = withoutPassage(written);
  const of = definedName(value);
  if (of !== undefined) return of === name ? undefined : { kind: 'alias', of };
  if (isFunction(value) || value.type === 'ClassExpression' || value.type === 'Literal') return undefined;
  if (value.type !== 'CallExpression') return { kind: 'computed' };
  const isGiven = (argument: Node): boolean => isFunction(unwrap(argument)) || lastName(argument) === withoutDot(name);
  return { kind: value.arguments.some(isGiven) ? 'wrapped' : 'computed', factory: lastName(value.callee) };
}

function bindsNoReceiver(call: Node): boolean {
  const [first] = call.type === 'CallExpression' ? call.arguments : [];
  return first !== undefined && isNothing(first);
}

export class Definitions {
  /** Whether the file binds arguments to a function that it is given, which may be any. */
  bindsAnyFunction: boolean = false;
  private readonly byName = new Map<string | undefined, Definition[]>();
  /** The names that are given arguments by `bind` anywhere in the file, and whether a receiver too. */
  private readonly bound = new Map<string, { hasReceiver: boolean }>();
  /** The names of the functions that have such a `bind` in them. */
  private readonly binders = new Set<string | undefined>();

  constructor({ text, dialect, damage }: Outline) {
    const reader: Reader = { piece: (node, base) => this.visit(node, undefined, base, WHOLE_FILE, 0), comment() {} };
    (damage ? readAroundErrors : readWhole)(text, dialect, reader);
  }

  at(name: string | undefined, offset: number): Definition[] {
    return this.byName.get(name)?.filter(({ start, end }) => start < offset && offset < end) ?? [];
  }

  /** The names that `name` may stand for at an offset, through aliases, and that name itself. All without their dots. */
  aliasesOf(name: string | undefined, offset: number): string[] {
    return [...this.chainOf(name, offset)].map(withoutDot);
  }

  /** Whether `name`, or a name that it may stand for, has a definition that passes a test. */
  mayBe(name: string | undefined, offset: number, test: (definition: Definition) => boolean | undefined): boolean {
    return [...this.chainOf(name, offset)].some((alias) => this.at(alias, offset).some(test));
  }

  /** Whether `name` may hold some function with bound arguments. */
  mayBeBound(name: string | undefined, offset: number): boolean {
    return this.mayBe(
      name,
      offset,
      ({ binds, factory }) => binds || (factory !== undefined && this.binders.has(factory)),
    );
  }

  /** The one function that `name` stands for at an offset. Undefined if the file shows that it may be another. */
  functionBehind(name: string | undefined, offset: number, ignored?: Definition['kind'][]): string | undefined {
    const seen = new Set<string>();
    while (name !== undefined && !seen.has(name)) {
      seen.add(name);
      const definitions = this.at(name, offset).filter(({ kind }) => !ignored?.includes(kind));
      const [first] = definitions;
      if (!first) break;
      const isSame = ({ kind, of }: Definition): boolean =>
        kind === 'alias' && withoutDot(of!) === withoutDot(first.of!);
      name = first.of !== undefined && definitions.every(isSame) ? first.of : undefined;
    }
    return name && withoutDot(name);
  }

  /** Undefined unless the file binds arguments to a function of this name. */
  boundFormOf(name: string): { hasReceiver: boolean } | undefined {
    return this.bound.get(name);
  }

  private chainOf(name: string | undefined, offset: number): Set<string> {
    const names = new Set(name === undefined ? [] : [name]);
    for (const known of names) {
      for (const { of } of this.at(known, offset)) if (of !== undefined) names.add(of);
    }
    return names;
  }

  private add(name: string, definition: Definition): void {
    const known = this.byName.get(name);
    if (known) known.push(definition);
    else this.byName.set(name, [definition]);
  }

  /** Says whether the node has a `bind` with arguments in it. */
  private visit(node: Node, parent: Node | undefined, base: number, outer: Reach, depth: number): boolean {
    if (depth > DEEPEST_NESTING) return false;
    const reach = isFunction(node) ? { start: base + node.start, end: base + node.end } : outer;
    if (isFunction(node)) for (const { name } of bindingsOf(node)) this.add(name, { kind: 'parameter', ...reach });
    const target = partiallyApplied(node);
    for (const name of target ? this.aliasesOf(definedName(withoutPassage(target)), base + node.start) : []) {
      this.bound.set(name, { hasReceiver: this.bound.get(name)?.hasReceiver || !bindsNoReceiver(node) });
    }
    if (target && !isFunction(withoutPassage(target))) {
      const name = definedName(withoutPassage(target));
      this.bindsAnyFunction ||=
        name === undefined || this.mayBe(name, base + node.start, ({ kind }) => kind === 'parameter');
    }
    let binds = target !== undefined;
    forEachChild(node, (child) => (binds = this.visit(child, node, base, reach, depth + 1) || binds));

    const isInPattern = parent?.type === 'ObjectPattern';
    const [name, value] = nameAndValue(node, isInPattern);
    if (name === undefined || !value) return binds;
    const found = classify(name, value);
    const isLocal = node.type === 'VariableDeclarator' || isInPattern;
    if (found) {
      this.add(name, { ...found, binds: binds && found.kind !== 'wrapped', ...(isLocal ? reach : WHOLE_FILE) });
    } else if (binds) this.binders.add(withoutDot(name));
    return binds;
  }
}
