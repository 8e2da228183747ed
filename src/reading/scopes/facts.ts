// What the code that was read declares, assigns, exports and returns, as terms.
import { DEEPEST_NESTING, type Reader } from '../parsing/read-file';
import { forEachChild, isClass, isFunction, lastName, partiallyApplied, staticKey, unwrap } from '../tree/nodes';
import type { ClassNode, FunctionNode, Node } from '../tree/nodes';
import { parametersOf } from './bindings';
import { literalOf, nameOfTerm, NO_FUNCTION, OWN_MODULE, termOf, UNKNOWN, type Term } from './terms';

/** A variable, with the part of the file in which it can be seen. */
export interface Declaration {
  start: number;
  end: number;
  /** `const`, `enum` and so on. */
  keyword: string;
  value: Term;
}

export interface Stored {
  holder: Term;
  value: Term;
}

/** A named value is put to use: it is stored under another name, has arguments bound, or is given to a call. */
export interface Usage {
  value: Term;
  /** What the call gives, if it is one. */
  gives?: Term;
  /** The variable or key that takes the outcome. */
  storedAs?: string;
}

/** `const warn = log.bind(null, 'warn')` binds an argument to the target `log`, and is stored as `warn`. */
export interface PartialCall {
  at: number;
  target: Term;
  storedAs: string | undefined;
}

/** In the place of a key: the holder gets all the members of the value, by a spread, `extends` or `export *`. */
export const ALL_KEYS: string = '...';
/** In the place of a key: the value is a proxy's handler, or the getter in a property descriptor. */
export const [HANDLER, GETTER]: readonly [string, string] = ['new Proxy', 'get()'];

/** In the place of a key: the value has bound arguments and the key is computed, as in `this[level] = log.bind(this, level)`. */
export const COMPUTED: string = '[]';

const WHOLE_FILE = { start: -1, end: Infinity };
const BLOCK = /^(BlockStatement|For\w*Statement|SwitchStatement|CatchClause|StaticBlock|TSModuleBlock)$/;
const DESCRIPTOR_KEY = /^([gs]et|enumerable|configurable)$/;

function add<Key, Item>(lists: Map<Key, Item[]>, key: Key, item: Item): void {
  if (!lists.get(key)?.push(item)) lists.set(key, [item]);
}

function memberOf(of: Term, name?: string): Term {
  return { kind: 'member', name, of };
}

function resultOfGetter(of: Term): Term {
  return { kind: 'result', of, given: [] };
}

export class Facts implements Reader {
  /** Every name and key in the code. */
  readonly names: Set<string> = new Set();
  /** Those that are not only keys, as `log` is in `console.log` and `{ log: 1 }`. */
  readonly variables: Set<string> = new Set();
  readonly declarations: Map<string, Declaration[]> = new Map();
  readonly assignments: Map<string, { at: number; value: Term }[]> = new Map();
  /** By key, which is undefined where it is computed. */
  readonly members: Map<string | undefined, Stored[]> = new Map();
  /** By the start of the function. */
  readonly returns: Map<number, Term[]> = new Map();
  /** By the last name of the value. */
  readonly usages: Map<string, Usage[]> = new Map();
  /** The functions that are handed a variable or member, by its name, and the decorators of a member, by `@` and its key. */
  readonly takers: Map<string, Term[]> = new Map();
  readonly bindings: PartialCall[] = [];
  private readonly ancestors: Node[] = [];
  private readonly text: string;
  private base: number = 0;

  constructor(text: string) {
    this.text = text;
  }

  piece(node: Node, base: number): void {
    this.base = base;
    this.visit(node);
  }

  comment(): void {}

  private readonly visit = (node: Node): void => {
    if (node.type === 'Identifier') {
      if (!isKeyIn(this.ancestors.at(-1), node)) this.variables.add(node.name);
      return void this.names.add(node.name);
    }
    if (this.ancestors.length > DEEPEST_NESTING) return;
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
          this.bind(id, value, (name, part) => this.declare(name, part, node.kind));
        }
        return;
      case 'CatchClause':
        return this.bind(node.param, UNKNOWN, (name) => this.declare(name, UNKNOWN, 'catch', node));
      case 'AssignmentExpression': {
        const at = this.base + node.start;
        return this.bind(node.left, this.termOf(node.right), (name, value) =>
          add(this.assignments, name, { at, value }),
        );
      }
      case 'ReturnStatement': {
        const owner = this.ancestors.findLast(isFunction);
        return owner && add(this.returns, this.base + owner.start, this.termOf(node.argument));
      }
      case 'ObjectExpression':
        node.properties.forEach((property) => this.readMember(node, property));
        return this.readDescriptor(node, parent);
      case 'ArrayExpression':
        return node.elements.forEach((element) => element && this.readMember(node, element));
      case 'CallExpression':
      case 'NewExpression':
        return this.readCall(node, parent);
    }
  }

  private readFunction(node: FunctionNode): void {
    const parent = this.ancestors.at(-1);
    const self = literalOf(node, this.base);
    const isMember = parent?.type === 'MethodDefinition' || parent?.type === 'Property';
    const holder = isMember ? this.ancestors.at(parent.type === 'Property' ? -2 : -3) : undefined;
    const owner = this.base + (isMember && parent.kind === 'constructor' ? holder! : node).start;
    if (node.id) this.declare(node.id.name, self, 'function', node.type === 'FunctionExpression' ? node : undefined);
    const given = this.givenAtOnce(node);
    parametersOf(node).forEach((pattern, position) => {
      const parameter = given[position] ?? { kind: 'parameter', owner, position };
      this.bind(pattern, parameter, (name, value) => this.declare(name, value, '', node));
    });
    if (node.type !== 'ArrowFunctionExpression') this.declareThis(holder, node);
    else if (node.expression) add(this.returns, self.start, this.termOf(node.body));
  }

  /** UMD: `(function (root, factory) { module.exports = factory(); })(this, function () {…})`. */
  private givenAtOnce(node: FunctionNode): Term[] {
    const call = this.ancestors.findLast(({ type }) => type !== 'ParenthesizedExpression');
    if (call?.type !== 'CallExpression' || unwrap(call.callee) !== node || node.params.length === 0) return [];
    // An excerpt may leave out the statement in which the function calls itself with other arguments.
    const mayCallItself =
      node.id || this.text.slice(this.base + node.start, this.base + node.end).includes('arguments.callee');
    const term = mayCallItself ? UNKNOWN : this.termOf(call);
    return term.kind === 'result' ? term.given : [];
  }

  private readClass(node: ClassNode): void {
    const self = literalOf(node, this.base);
    if (node.id) this.declare(node.id.name, self, 'class', node.type === 'ClassExpression' ? node : undefined);
    if (node.superClass) this.store(self, ALL_KEYS, this.termOf(node.superClass));
    this.declareThis(node, node.body);
    for (const member of node.body.body) if ('key' in member && member.value) this.readMember(node, member);
  }

  /** A method may also be called on an object of a subclass, or on any other. */
  private declareThis(holder: Node | undefined, scope: Node): void {
    this.declare('this', holder ? { kind: 'either', of: [this.termOf(holder), UNKNOWN] } : UNKNOWN, '', scope);
  }

  private readMember(literal: Node, node: Node): void {
    const holder = literalOf(literal, this.base);
    if (node.type === 'SpreadElement') return this.store(holder, ALL_KEYS, this.termOf(node.argument));
    if (!('key' in node)) return this.store(holder, undefined, this.termOf(node));
    const [kind, value] = ['kind' in node && node.kind, this.termOf(node.value)];
    if (kind !== 'set') this.store(holder, keyOf(node), kind === 'get' ? resultOfGetter(value) : value);
    for (const { expression } of (node as { decorators?: { expression: Node }[] }).decorators ?? []) {
      add(this.takers, `@${keyOf(node)}`, this.termOf(expression));
    }
  }

  private readDescriptor(node: Extract<Node, { type: 'ObjectExpression' }>, parent: Node | undefined): void {
    const keys = node.properties.map((each) => (each.type === 'Property' && staticKey(each.key, each.computed)) || '');
    const valueAt = (key: string): Term => this.termOf((node.properties[keys.indexOf(key)] as { value?: Node })?.value);
    if (keys.includes('get') && keys.every((key) => DESCRIPTOR_KEY.test(key))) {
      this.store(UNKNOWN, GETTER, valueAt('get'));
    }
    if (parent?.type !== 'CallExpression' || parent.arguments[2] !== node) return;
    if (lastName(parent.callee) !== 'defineProperty') return;
    const value = keys.includes('get') ? resultOfGetter(valueAt('get')) : valueAt('value');
    this.store(this.termOf(parent.arguments[0]), staticKey(parent.arguments[1]!, true), value);
  }

  private readCall(node: Extract<Node, { type: 'CallExpression' | 'NewExpression' }>, parent: Node | undefined): void {
    const [name, [first, second]] = [lastName(node.callee), node.arguments];
    if (second && (name === 'Proxy' || name === 'revocable')) this.store(UNKNOWN, HANDLER, this.termOf(second));
    // tsc: `export * from './log'` as `__exportStar(require('./log'), exports)`.
    if (second && /^_+export_?star$/i.test(name ?? '')) this.store(OWN_MODULE, ALL_KEYS, this.termOf(first));
    // SWC and esbuild: `export { log }` as `_export(exports, { log: () => log })`.
    for (const each of second?.type === 'ObjectExpression' && /^_+export$/.test(name ?? '') ? second.properties : []) {
      if ('key' in each) this.store(this.termOf(first), keyOf(each), resultOfGetter(this.termOf(each.value)));
    }
    for (const each of node.arguments) {
      const taken = each.type === 'Identifier' || each.type === 'MemberExpression' ? nameOfTerm(this.termOf(each)) : '';
      if (taken) add(this.takers, taken, this.termOf(node.callee));
    }
    const target = partiallyApplied(node);
    if (target) {
      this.bindings.push({ at: this.base + node.start, target: this.termOf(target), storedAs: nameGivenBy(parent) });
    }
    if (parent?.type === 'ExpressionStatement') return;
    const values = (target ? [target] : node.arguments).map((value) => this.termOf(value)).filter(nameOfTerm);
    if (values.length === 0) return;
    const [gives, storedAs] = [this.termOf(node), nameGivenBy(parent)];
    for (const value of values) this.use({ value, gives, storedAs });
  }

  private readModuleSyntax(node: Node): void {
    const specifier = 'source' in node && node.source?.type === 'Literal' ? String(node.source.value) : undefined;
    const module: Term = specifier ? { kind: 'module', specifier } : UNKNOWN;
    const namespace = this.ancestors.findLast(({ type }) => type === 'TSModuleDeclaration');
    const give = (key: string | undefined, value: Term): void =>
      this.store(namespace ? literalOf(namespace, this.base) : OWN_MODULE, key, value);
    switch (node.type) {
      case 'ImportDeclaration':
        for (const each of node.specifiers) {
          const key = each.type === 'ImportSpecifier' ? staticKey(each.imported, false) : 'default';
          this.bind(
            each.local,
            each.type === 'ImportNamespaceSpecifier' ? module : memberOf(module, key),
            (name, value) => this.declare(name, value, 'import'),
          );
        }
        return;
      case 'ExportNamedDeclaration': {
        for (const { local, exported } of node.specifiers) {
          give(staticKey(exported, false), specifier ? memberOf(module, staticKey(local, false)) : this.termOf(local));
        }
        const declared =
          node.declaration?.type === 'VariableDeclaration' ? node.declaration.declarations : [node.declaration];
        const at = this.base + node.start;
        for (const each of declared) this.bind(each?.id, UNKNOWN, (name) => give(name, { kind: 'variable', name, at }));
        return;
      }
      case 'ExportDefaultDeclaration':
        return give(
          'default',
          this.termOf(
            node.declaration.type === 'FunctionDeclaration'
              ? (node.declaration.id ?? node.declaration)
              : node.declaration,
          ),
        );
      case 'ExportAllDeclaration':
        return give(node.exported ? staticKey(node.exported, false) : ALL_KEYS, module);
      case 'TSImportEqualsDeclaration': {
        const required = node.moduleReference.expression?.value;
        return this.declare(
          node.id.name,
          required ? { kind: 'module', specifier: String(required) } : UNKNOWN,
          'import',
        );
      }
      case 'TSModuleDeclaration':
      case 'TSEnumDeclaration': {
        const keyword = node.type === 'TSEnumDeclaration' ? 'enum' : 'namespace';
        return this.bind(node.id, literalOf(node, this.base), (name, value) => this.declare(name, value, keyword));
      }
    }
  }

  /** Gives each variable in a pattern its part of a value. */
  private bind(pattern: Node | null | undefined, value: Term, give: (name: string, value: Term) => void): void {
    switch (pattern?.type) {
      case 'Identifier':
        this.use({ value, storedAs: pattern.name });
        return give(pattern.name, value);
      case 'MemberExpression':
        // `module.exports = log`
        if (this.termOf(pattern) === OWN_MODULE) return this.store(OWN_MODULE, ALL_KEYS, value);
        return this.store(this.termOf(pattern.object), lastName(pattern), value);
      case 'AssignmentPattern':
        return this.bind(pattern.left, { kind: 'either', of: [value, this.termOf(pattern.right)] }, give);
      case 'RestElement':
        return this.bind(pattern.argument, UNKNOWN, give);
      case 'ArrayPattern':
        return pattern.elements.forEach((element) => this.bind(element, memberOf(value), give));
      case 'ObjectPattern':
        for (const each of pattern.properties) {
          if (each.type === 'RestElement') this.bind(each.argument, value, give);
          else this.bind(each.value, memberOf(value, staticKey(each.key, each.computed)), give);
        }
    }
  }

  private declare(name: string, value: Term, keyword: string, within?: Node): void {
    const isHoisted = keyword === 'var' || keyword === 'function';
    const isScope = (node: Node): boolean =>
      isFunction(node) || node.type === 'TSModuleBlock' || (!isHoisted && BLOCK.test(node.type));
    const scope = within ?? this.ancestors.findLast(isScope);
    const { start, end } = scope ? literalOf(scope, this.base) : WHOLE_FILE;
    add(this.declarations, name, { start, end, keyword, value });
  }

  private store(holder: Term, key: string | undefined, value: Term): void {
    add(this.members, key, { holder, value });
    if (key !== undefined) this.use({ value, storedAs: key });
    else if (value.kind === 'bound' && nameOfTerm(holder)) add(this.members, COMPUTED, { holder, value });
  }

  private use(usage: Usage): void {
    // What a factory makes goes by the name of the factory.
    const { value } = usage;
    const name = nameOfTerm(value.kind === 'result' ? value.of : value)?.replace('.', '');
    if (name !== undefined && (usage.gives || usage.storedAs !== name)) add(this.usages, name, usage);
  }
}

function nameGivenBy(parent: Node | undefined): string | undefined {
  if (parent?.type === 'VariableDeclarator') return lastName(parent.id);
  if (parent?.type === 'AssignmentExpression') return lastName(parent.left);
  return parent && keyOf(parent);
}

function isKeyIn(parent: Node | undefined, node: Node): boolean {
  if (parent?.type === 'MemberExpression') return parent.property === node && !parent.computed;
  return parent?.type === 'Property' && parent.key === node && !parent.computed && !parent.shorthand;
}

function keyOf(node: Node): string | undefined {
  return 'key' in node ? staticKey(node.key, 'computed' in node && node.computed) : undefined;
}
