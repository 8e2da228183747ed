// One parsed file, with the tables that the search for helpers reads.
import type { Program, TemplateLiteral } from 'acorn';
import type { ScopeManager, Variable } from 'eslint-scope';
import { OutlineBuilder } from '../../reading/parsing/build-outline';
import { mapUrlIn } from '../../reading/parsing/map-comment';
import type { Outline } from '../../reading/parsing/outline';
import { useOf } from '../../reading/scopes/uses';
import { forEachChild, isCall, isClass, isFunction, isWrapper, type Extent } from '../../reading/tree/nodes';
import type { CallNode, ClassNode, FunctionNode, Node } from '../../reading/tree/nodes';
import { nextToken } from '../../reading/tree/tokens';
import { addTo, cached } from '../../base/collections';
import { exportsOf, isTypeOnly, type Export } from './exports';
import { forEachStored, isModuleExports } from './members';
import { parse, type Comment, type Parsed } from './parse';
import { scopesOf, variablesIn } from './variables';

interface Code {
  text: string;
  /** The name or extension that says how to parse it. */
  extension: string;
}

/** The scripts and the template of a Vue, Svelte, Astro or HTML file, as one script with the offsets of the file. */
export interface Component extends Code {
  /** The expressions of the template that are in `text`. */
  templates: Extent[];
  /** Where an import can go. Undefined if the file has no script. */
  head: number | undefined;
  /** Whether the template sees only what is among the options of the component, as in Vue with no `<script setup>`. */
  seesOnlyOptions: boolean;
  /** The quote that can stand anywhere in the template. */
  quote: string;
  /** The part of the template that cannot be read. It is mostly empty. */
  unread: { problem: string; markup: string };
}

export class Module {
  readonly file: string;
  /** For a component, only its code. */
  readonly text: string;
  readonly component: Component | undefined;
  readonly program: Program;
  readonly comments: readonly Comment[];
  readonly usesImport: boolean;
  usesImportMeta: boolean = false;
  readonly parents: Map<Node, Node> = new Map();
  readonly calls: CallNode[] = [];
  /** Where each statement starts that is an expression. */
  readonly statementStarts: Set<number> = new Set();
  readonly withStatements: Node[] = [];
  /** The template literals that have no tag. */
  readonly templates: TemplateLiteral[] = [];
  readonly functions: FunctionNode[] = [];
  /** The expressions that are stored under each key, in any object or class. */
  readonly members: Map<string, Node[]> = new Map();
  readonly exports: ReadonlyMap<string, Export>;
  /** The specifiers of `export *`. */
  readonly stars: readonly string[];
  /** What is assigned to `module.exports`. */
  readonly wholeExports: Node[] = [];
  /** TypeScript's namespaces, which the scope analysis does not know. */
  readonly namespaces: Set<string> = new Set();
  /** The specifier of each name from TypeScript's `import name = require(…)`, which it does not know either. */
  readonly requiredNames: Map<string, string> = new Map();
  readonly parsed: Parsed;
  /** For the offset of what has a pure annotation, that of the annotation. */
  readonly annotations: Map<number, number>;
  private knownOutline?: Outline;
  private readonly scopes: ScopeManager;
  private readonly decorators = new Map<ClassNode, Node[]>();
  private readonly callsByOwner = new Map<Node | undefined, CallNode[]>();
  private readonly returns = new Map<Node | undefined, Node[]>();
  private readonly variables: ReadonlyMap<Node, Variable>;
  private readonly stability = new Map<Variable, boolean>();

  /** Throws if the text cannot be parsed. */
  constructor(file: string, code: Code | Component) {
    this.file = file;
    this.component = 'templates' in code ? code : undefined;
    this.text = code.text;
    this.parsed = parse(code.text, code.extension);
    const { program, comments } = this.parsed;
    this.program = program;
    this.comments = comments;
    const annotations = comments.filter(({ content }) => /[#@]__PURE__/.test(content));
    this.annotations = new Map(annotations.map(({ start, end }) => [nextToken(this.text, end), start]));
    this.usesImport = program.body.some(
      (node) => /^(Import|Export).*Declaration$/.test(node.type) && !isTypeOnly(node),
    );
    this.index(program, undefined);
    ({ exports: this.exports, stars: this.stars } = exportsOf(program));
    this.scopes = scopesOf(program, this.decorators);
    this.variables = variablesIn(this.scopes, this.parents);
  }

  get outline(): Outline {
    if (!this.knownOutline) {
      const builder = new OutlineBuilder(this.text, this.parsed.dialect);
      for (const { content, start } of this.comments) builder.comment(content, start);
      builder.piece(this.program, 0);
      this.knownOutline = builder.finish();
    }
    return this.knownOutline;
  }

  /** The URL of the source map that the text names. */
  get mapUrl(): string | undefined {
    return this.comments.map(({ content }) => mapUrlIn(content)).findLast(Boolean);
  }

  /** Whether a pure annotation stands before a call, or before parentheses around it. */
  isAnnotated(node: Node): boolean {
    const parent = this.parents.get(node);
    return this.annotations.has(node.start) || (!!parent && isWrapper(parent) && this.isAnnotated(parent));
  }

  isInTemplate(offset: number): boolean {
    return this.component?.templates.some(({ start, end }) => start <= offset && offset <= end) ?? false;
  }

  /** Undefined for a global, and for a name that TypeScript's `declare` says is one. */
  variableOf(identifier: Node): Variable | undefined {
    return this.variables.get(identifier);
  }

  mentionsGlobal(name: string): boolean {
    return this.scopes.globalScope!.through.some(({ identifier }) => identifier.name === name);
  }

  /** Whether a variable has one value for as long as it has any. */
  isStable(variable: Variable): boolean {
    return cached(this.stability, variable, () => {
      const [definition, ...others] = variable.defs;
      const isWritten = ({ identifier, init }: Variable['references'][number]): boolean =>
        !init && useOf(identifier as Node, this.parents).effect === 'reassigned';
      const isFixed = definition?.type !== 'Variable' || definition.parent.kind === 'const' || !this.component;
      return !!definition && others.length === 0 && isFixed && !variable.references.some(isWritten);
    });
  }

  /** Whether a function has a parameter or a variable of this name at its top. */
  declaresInside(fn: FunctionNode, name: string): boolean {
    return this.scopes.acquire(fn as never, true)?.set.get(name)?.defs[0] !== undefined;
  }

  /** The calls that a function makes itself. */
  callsOf(fn: Node): readonly CallNode[] {
    return this.callsByOwner.get(fn) ?? [];
  }

  resultsOf(fn: FunctionNode): readonly Node[] {
    return fn.body.type === 'BlockStatement' ? (this.returns.get(fn) ?? []) : [fn.body];
  }

  *ancestorsOf(node: Node): Generator<Node> {
    for (let parent = this.parents.get(node); parent; parent = this.parents.get(parent)) yield parent;
  }

  /** Each ancestor, with its child that is or holds the node. */
  stepsUpFrom(node: Node): [parent: Node, child: Node][] {
    const ancestors = [...this.ancestorsOf(node)];
    return ancestors.map((parent, index) => [parent, ancestors[index - 1] ?? node]);
  }

  /** The node that uses the value of an expression. */
  userOf(expression: Node): Node {
    const parent = this.parents.get(expression)!;
    return isWrapper(parent) ? this.userOf(parent) : parent;
  }

  /** The function, class field or static block that runs a node. Undefined at the top level. */
  ownerOf(node: Node): Node | undefined {
    for (let child = node, parent = this.parents.get(node); parent; child = parent, parent = this.parents.get(parent)) {
      const isField = parent.type === 'PropertyDefinition' && parent.value === child;
      if (isFunction(parent) || isField || parent.type === 'StaticBlock') return parent;
    }
    return undefined;
  }

  private readonly addMember = (key: string | undefined, value: Node | null | undefined): void => {
    if (key !== undefined && value && value.type !== 'Literal') addTo(this.members, key, value);
  };

  private index(node: Node, owner: Node | undefined): void {
    // The TypeScript parser needs lines and columns while it runs. They are half of the tree's memory.
    if ('loc' in node) node.loc = null;
    if (node.type === 'Literal' || (node.type === 'Identifier' && !('decorators' in node))) return;
    if (isCall(node)) {
      this.calls.push(node);
      addTo(this.callsByOwner, owner, node);
    } else if (isFunction(node) && node.body) this.functions.push(node);
    else if (node.type === 'ExpressionStatement') this.statementStarts.add(node.start);
    else if (node.type === 'WithStatement') this.withStatements.push(node);
    else if (node.type === 'TemplateLiteral' && this.parents.get(node)!.type !== 'TaggedTemplateExpression') {
      this.templates.push(node);
    } else if (node.type === 'MetaProperty') this.usesImportMeta ||= node.meta.name === 'import';
    else if (node.type === 'ReturnStatement' && node.argument) addTo(this.returns, owner, node.argument);
    else if (node.type === 'TSModuleDeclaration' && node.id.type === 'Identifier') this.namespaces.add(node.id.name);
    else if (node.type === 'TSImportEqualsDeclaration' && node.moduleReference.expression) {
      this.requiredNames.set(node.id.name, String(node.moduleReference.expression.value));
    } else if (node.type === 'Decorator') {
      addTo(this.decorators, [...this.ancestorsOf(node)].find(isClass)!, node.expression);
    } else if (node.type === 'AssignmentExpression' && isModuleExports(node.left)) this.wholeExports.push(node.right);
    forEachStored(node, this.parents, this.addMember);
    forEachChild(node, (child) => {
      this.parents.set(child, node);
      this.index(child, isFunction(node) ? node : owner);
    });
  }
}
