// One parsed file, with the tables that the search for helpers reads.
import type { Program } from 'acorn';
import type { ScopeManager, Variable } from 'eslint-scope';
import { loadScopeAnalysis } from '../../platform/dependencies';
import { OutlineBuilder } from '../../syntax/build-outline';
import { forEachChild, isCall, isClass, isFunction, lastName, staticKey, unwrap } from '../../syntax/nodes';
import type { CallNode, ClassNode, FunctionNode, Node } from '../../syntax/nodes';
import type { Outline } from '../../syntax/outline';
import { dialectsOf, optionsFor, parserClass, type Dialect } from '../../syntax/parser';
import { useOf } from '../../syntax/uses';
import { scriptsIn } from './components';

/** Where the value of an export comes from: an expression here, or a name in another module, or all of that. */
export type Export = { node: Node } | { specifier: string; name?: string };

/** For a text that is not that of its file: an earlier step has compiled it, and may have left a map. */
export interface CompiledFrom {
  compiled: boolean;
  mapUrl: string | undefined;
}

function append<Key, Item>(lists: Map<Key, Item[]>, key: Key | undefined, item: Item): void {
  if (key !== undefined) (lists.get(key) ?? lists.set(key, []).get(key)!).push(item);
}

function parse(text: string, dialects: readonly Dialect[]): [Program, Dialect] {
  let furthest: (Error & { pos?: number }) | undefined;
  for (const dialect of dialects) {
    try {
      return [new (parserClass(dialect))({ ...optionsFor(dialect), ranges: true }, text).parse() as Program, dialect];
    } catch (error) {
      if (!furthest || (error as { pos: number }).pos > furthest.pos!) furthest = error as Error;
    }
  }
  throw furthest;
}

function isTypeOnly(node: Node): boolean {
  const { importKind, exportKind } = node as { importKind?: string; exportKind?: string };
  return importKind === 'type' || exportKind === 'type';
}

export class Module {
  readonly file: string;
  /** For a component, only its scripts. */
  readonly text: string;
  readonly isComponent: boolean;
  readonly compiledFrom: CompiledFrom | undefined;
  readonly program: Program;
  readonly outline: Outline;
  readonly usesImport: boolean;
  readonly parents: Map<Node, Node> = new Map();
  readonly calls: CallNode[] = [];
  /** The expressions that are stored under each key, in any object or class. */
  readonly members: Map<string, Node[]> = new Map();
  readonly exports: Map<string, Export> = new Map();
  /** The specifiers of `export *`. */
  readonly stars: string[] = [];
  /** What is assigned to `module.exports`. */
  readonly wholeExports: Node[] = [];
  /** TypeScript's namespaces, which the scope analysis does not know. */
  readonly namespaces: Set<string> = new Set();
  private readonly scopes: ScopeManager;
  private readonly decorators = new Map<ClassNode, Node[]>();
  private readonly returns = new Map<Node, Node[]>();
  private readonly variables = new Map<Node, Variable>();
  private readonly stability = new Map<Variable, boolean>();

  /** Throws if the text cannot be parsed. */
  constructor(file: string, code: string, compiledFrom?: CompiledFrom) {
    this.file = file;
    this.compiledFrom = compiledFrom;
    this.isComponent = /\.(vue|svelte)$/.test(file);
    const { text, extension } = this.isComponent ? scriptsIn(code) : { text: code, extension: file };
    this.text = text;
    const dialects = /\.cjs$/.test(file) ? (['script'] as const) : dialectsOf(extension);
    const [program, dialect] = parse(text, dialects);
    this.program = program;
    const builder = new OutlineBuilder(text, dialect);
    builder.piece(program, 0);
    this.outline = builder.finish();
    this.usesImport = program.body.some(
      (node) => /^(Import|Export).*Declaration$/.test(node.type) && !isTypeOnly(node),
    );
    this.index(program, undefined);
    for (const statement of program.body) this.addExports(statement);
    this.scopes = this.resolveVariables();
  }

  variableOf(identifier: Node): Variable | undefined {
    return this.variables.get(identifier);
  }

  /** Whether a variable has one value for as long as it has any. */
  isStable(variable: Variable): boolean {
    if (!this.stability.has(variable)) {
      const [definition, ...others] = variable.defs;
      const isWritten = ({ identifier, init }: Variable['references'][number]): boolean =>
        !init && useOf(identifier as Node, this.parents).effect === 'reassigned';
      const isFixed = definition?.type !== 'Variable' || definition.parent.kind === 'const' || !this.isComponent;
      this.stability.set(
        variable,
        !!definition && others.length === 0 && isFixed && !variable.references.some(isWritten),
      );
    }
    return this.stability.get(variable)!;
  }

  /** Whether a function has a parameter or a variable of this name at its top. */
  declaresInside(fn: FunctionNode, name: string): boolean {
    return this.scopes.acquire(fn as never, true)?.set.has(name) ?? false;
  }

  resultsOf(fn: FunctionNode): readonly Node[] {
    return fn.body.type === 'BlockStatement' ? (this.returns.get(fn) ?? []) : [fn.body];
  }

  *ancestorsOf(node: Node): Generator<Node> {
    for (let parent = this.parents.get(node); parent; parent = this.parents.get(parent)) yield parent;
  }

  /** The function, class field or static block that runs a node. Undefined at the top level. */
  ownerOf(node: Node): Node | undefined {
    let child = node;
    for (const parent of this.ancestorsOf(node)) {
      const isField = parent.type === 'PropertyDefinition' && parent.value === child;
      if (isFunction(parent) || isField || parent.type === 'StaticBlock') return parent;
      child = parent;
    }
    return undefined;
  }

  private index(node: Node, owner: Node | undefined): void {
    // The TypeScript parser needs lines and columns while it runs. They are half of the tree's memory.
    if ('loc' in node) node.loc = null;
    if (isCall(node)) this.calls.push(node);
    else if (node.type === 'ReturnStatement' && node.argument) append(this.returns, owner, node.argument);
    else if (node.type === 'TSModuleDeclaration' && node.id.type === 'Identifier') this.namespaces.add(node.id.name);
    else if (node.type === 'Decorator') {
      append(this.decorators, [...this.ancestorsOf(node)].find(isClass), node.expression);
    }
    this.addMember(node);
    forEachChild(node, (child) => {
      this.parents.set(child, node);
      this.index(child, isFunction(node) ? node : owner);
    });
  }

  private addMember(node: Node): void {
    const add = (key: string | undefined, value: Node | null | undefined): void => {
      if (value && value.type !== 'Literal') append(this.members, key, value);
    };
    if (node.type === 'Property' || node.type === 'PropertyDefinition' || node.type === 'MethodDefinition') {
      if (this.parents.get(node)!.type !== 'ObjectPattern') add(staticKey(node.key, node.computed), node.value);
    } else if (node.type === 'AssignmentExpression' && node.left.type === 'MemberExpression') {
      const isWhole = lastName(node.left) === 'exports' && lastName(node.left.object) === 'module';
      if (isWhole) this.wholeExports.push(node.right);
      else add(lastName(node.left), node.right);
    } else if (node.type === 'CallExpression' && lastName(node.callee) === 'defineProperty') {
      const [, key, descriptor] = node.arguments.map(unwrap);
      for (const part of key && descriptor?.type === 'ObjectExpression' ? descriptor.properties : []) {
        if (part.type === 'Property') add(staticKey(key!, true), part.value);
      }
    } else if (node.type === 'ExportNamedDeclaration' && this.parents.get(node) !== this.program) {
      for (const id of this.declaredBy(node.declaration)) add(lastName(id), id);
    }
  }

  private declaredBy(declaration: Node | null | undefined): Node[] {
    if (declaration?.type !== 'VariableDeclaration') {
      return declaration && 'id' in declaration && declaration.id ? [declaration.id] : [];
    }
    const names: Node[] = [];
    const visit = (node: Node, key?: string): void => {
      if (key === 'key' || key === 'right' || key === 'init' || key === 'typeAnnotation') return;
      if (node.type === 'Identifier') names.push(node);
      else forEachChild(node, visit);
    };
    forEachChild(declaration, visit);
    return names;
  }

  private addExports(node: Node): void {
    if (isTypeOnly(node)) return;
    if (node.type === 'ExportDefaultDeclaration') {
      this.exports.set('default', { node: node.declaration as Node });
    } else if (node.type === 'ExportAllDeclaration') {
      const specifier = String(node.source.value);
      if (node.exported) this.exports.set(staticKey(node.exported, false)!, { specifier });
      else this.stars.push(specifier);
    } else if (node.type === 'ExportNamedDeclaration') {
      for (const id of this.declaredBy(node.declaration)) this.exports.set(lastName(id)!, { node: id });
      for (const { exported, local } of node.specifiers) {
        const from = node.source && { specifier: String(node.source.value), name: staticKey(local, false) };
        this.exports.set(staticKey(exported, false)!, from ?? { node: local });
      }
    }
  }

  private resolveVariables(): ScopeManager {
    const options = { ecmaVersion: 2022, sourceType: 'module', fallback: 'iteration', ignoreEval: true } as const;
    // The analysis does not know decorators. For as long as it runs, they stand where it looks: beside the parent class.
    const parents = [...this.decorators].map(([node, expressions]) => {
      const { superClass } = node;
      node.superClass = { type: 'ArrayExpression', elements: [...expressions, superClass ?? null] } as never;
      return [node, superClass] as const;
    });
    const manager = loadScopeAnalysis().analyze(this.program as never, options);
    for (const [node, superClass] of parents) node.superClass = superClass;
    for (const scope of manager.scopes) {
      for (const variable of scope.variables) {
        const mentions = [...variable.identifiers, ...variable.references.map(({ identifier }) => identifier)];
        // The name of a class is declared twice, and the outer variable comes first.
        for (const node of mentions as Node[]) {
          if (!this.variables.has(node)) this.variables.set(node, variable as Variable);
        }
      }
    }
    return manager;
  }
}
