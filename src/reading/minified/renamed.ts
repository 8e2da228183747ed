// Finds code whose variables a minifier has renamed, however it is laid out.
//
// A minifier shortens every variable that it can, and a person leaves some long. So code counts as renamed if no
// parameter or inner variable in it has a long name, and something else points to a tool: `!0` for true, statements
// joined by commas, an import or export under a short alias, or, with no sign of a person, many short names or none but
// short ones. Some minifiers keep top-level names and those of functions, so these rule out only the alias and the last.
// The question is put to the module as a whole. A bundle mixes both kinds of code, so it is also put to each top-level
// statement, and to each run of statements that declare nothing but short names.
import { isIdentifier, type Node } from '../tree/nodes';

/** One or two letters, with the number that a bundler adds to avoid a clash. */
const SHORT = /^[A-Za-z_$][\w$]?(\$?\d+)?$/;
/** The letters that minifiers hand out first, since they are the commonest in code. */
const FAVOURITE = /^[etrno](\$?\d+)?$/;
/** A bundler's wrapper for CommonJS has these parameters, around code of either kind. */
const OF_WRAPPER = /^(exports|module|require)\$?\d*$/;
/** More one-letter names than a person tells apart. People use `a, b, c, x, y, z` and `e, n`, but seldom more. */
const MANY_SHORT_NAMES = 10;
const MANY_FAVOURITES = 3;
/** In a very large scope, a minifier runs out of two-letter names. */
const SHORT_NAMES_FOR_EACH_LONG = 50;

/** What a piece of code declares, and the signs of who wrote it. */
class Tally {
  readonly short: Set<string> = new Set();
  longInner: number = 0;
  longOuter: number = 0;
  longExported: number = 0;
  aliases: number = 0;
  idioms: number = 0;
  /** What minifiers take out or respell: `true`, single quotes, comments. */
  humanisms: number = 0;
  usesModules: boolean = false;

  add(other: Tally): void {
    for (const name of other.short) this.short.add(name);
    this.longInner += other.longInner;
    this.longOuter += other.longOuter;
    this.longExported += other.longExported;
    this.aliases += other.aliases;
    this.idioms += other.idioms;
    this.humanisms += other.humanisms;
    this.usesModules ||= other.usesModules;
  }

  get hasLongNames(): boolean {
    return this.longInner + this.longOuter + this.longExported > 0;
  }

  isRenamed(isWholeModule: boolean): boolean {
    const { short } = this;
    if (this.longInner * SHORT_NAMES_FOR_EACH_LONG > short.size) return false;
    if (this.idioms > 0 || (isWholeModule && this.aliases > 0 && this.longOuter === 0)) return true;
    if (this.humanisms > 0 || short.size === 0) return false;
    if (isWholeModule && this.usesModules && !this.hasLongNames) return true;
    return (
      short.size >= MANY_SHORT_NAMES || [...short].filter((name) => FAVOURITE.test(name)).length >= MANY_FAVOURITES
    );
  }
}

export interface Renaming {
  /** The parts of the text that are renamed. */
  spans: (readonly [start: number, end: number])[];
  /** Whether the rest of a module could change that, where only a part was read. */
  needsWholeModule: boolean;
}

function isShortFor(local: Node, known: Node): boolean {
  const name = known.type === 'Identifier' ? known.name : '';
  return local.type === 'Identifier' && SHORT.test(local.name) && name.length > 2;
}

/** Sees each node of a file, statement by statement. */
export class RenamingJudge {
  private readonly spans: Renaming['spans'] = [];
  private readonly suspects: Renaming['spans'] = [];
  private readonly module = new Tally();
  private statement = new Tally();
  private run = { tally: new Tally(), start: Infinity, end: 0 };

  see(node: Node, parent: Node | undefined, isInFunction: boolean): void {
    const tally = this.statement;
    switch (node.type) {
      case 'Literal':
        if (typeof node.value === 'boolean' || (node.raw![0] === "'" && !isSpelledByBundler(node, parent))) {
          tally.humanisms++;
        }
        return;
      case 'UnaryExpression':
        if (node.operator === '!' && node.argument.type === 'Literal' && /^[01]$/.test(node.argument.raw!)) {
          tally.idioms++;
        }
        return;
      case 'SequenceExpression':
        if (parent?.type === 'ReturnStatement' || parent?.type === 'ExpressionStatement') tally.idioms++;
        return;
      case 'VariableDeclaration':
        for (const { id } of node.declarations) this.declare(id, isInFunction ? 'longInner' : outerKindIn(parent));
        return;
      case 'FunctionDeclaration':
      case 'FunctionExpression':
      case 'ArrowFunctionExpression':
        for (let index = 0; index < node.params.length; index++) this.declare(node.params[index]!, 'longInner');
        return this.declare(node.id, outerKindIn(parent));
      case 'ClassDeclaration':
      case 'ClassExpression':
        return this.declare(node.id, outerKindIn(parent));
      case 'CatchClause':
        return this.declare(node.param, 'longInner');
      case 'ImportSpecifier':
      case 'ImportDefaultSpecifier':
      case 'ImportNamespaceSpecifier':
        if (node.type === 'ImportSpecifier' && isShortFor(node.local, node.imported)) tally.aliases++;
        tally.usesModules = true;
        return this.declare(node.local, 'longOuter');
      case 'ExportSpecifier':
        if (isShortFor(node.local, node.exported)) tally.aliases++;
        tally.usesModules = true;
        return;
      case 'ExportDefaultDeclaration':
        tally.usesModules = true;
        return;
      case 'Identifier':
        if (node.name === 'require' || node.name === 'exports') tally.usesModules = true;
    }
  }

  comment(content: string): void {
    // Minifiers keep licences and notes for other tools.
    if (!/^\s*[!#@]|@license|@preserve/.test(content) && content.includes(' ')) this.module.humanisms++;
  }

  endStatement(start: number, end: number): void {
    const { statement, module } = this;
    this.statement = new Tally();
    module.add(statement);
    if (statement.isRenamed(false)) this.spans.push([start, end]);
    if (statement.short.size + statement.idioms > 0) this.suspects.push([start, end]);
    if (statement.hasLongNames) return this.endRun();
    this.run.tally.add(statement);
    // A statement that declares nothing belongs to the run only if the run goes on after it.
    if (statement.short.size > 0) Object.assign(this.run, { start: Math.min(this.run.start, start), end });
  }

  finish(isWholeModule: boolean): Renaming {
    const { module, spans } = this;
    this.endRun();
    const isWritten = module.longInner > 0 || (module.longOuter > 0 && module.short.size === 0);
    // Under long top-level names, a statement that declares nothing short may be of another file in a bundle.
    const ofModule: Renaming['spans'] = module.longOuter === 0 ? [[0, Infinity]] : this.suspects;
    return {
      spans: isWholeModule && module.isRenamed(true) ? ofModule : spans,
      needsWholeModule: !isWholeModule && !isWritten,
    };
  }

  private endRun(): void {
    const { tally, start, end } = this.run;
    if (tally.short.size > 0 && tally.isRenamed(false)) this.spans.push([start, end]);
    this.run = { tally: new Tally(), start: Infinity, end: 0 };
  }

  private declare(pattern: Node | null | undefined, kind: 'longInner' | 'longOuter' | 'longExported'): void {
    switch (pattern?.type) {
      case 'Identifier':
        if (SHORT.test(pattern.name)) this.statement.short.add(pattern.name);
        else if (!OF_WRAPPER.test(pattern.name)) this.statement[kind]++;
        return;
      case 'AssignmentPattern':
        return this.declare(pattern.left, kind);
      case 'RestElement':
        return this.declare(pattern.argument, kind);
      case 'Property':
        if (kind === 'longOuter' && isShortFor(pattern.value, pattern.key)) this.statement.aliases++;
        return this.declare(pattern.value, kind);
      case 'ArrayPattern':
        return pattern.elements.forEach((element) => this.declare(element, kind));
      case 'ObjectPattern':
        return pattern.properties.forEach((property) => this.declare(property, kind));
    }
  }
}

function outerKindIn(parent: Node | undefined): 'longOuter' | 'longExported' {
  return parent?.type === 'ExportNamedDeclaration' ? 'longExported' : 'longOuter';
}

/** Rollup puts directives and the paths of imports in single quotes, and any minifier a text that has double ones. */
function isSpelledByBundler(literal: Extract<Node, { type: 'Literal' }>, parent: Node | undefined): boolean {
  const isPath =
    parent?.type === 'CallExpression' ? isIdentifier(parent.callee, 'require') : parent && 'source' in parent;
  return isPath || parent?.type === 'ExpressionStatement' || literal.raw!.includes('"');
}
