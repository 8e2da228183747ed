// Finds code whose variables a minifier has renamed, however it is laid out.
//
// A minifier shortens every variable that it can. So code counts as renamed if no parameter or inner variable in it has
// a long name, and it has a trace of a tool: `!0` for true, an import or export under a short alias, or many names in
// the order that minifiers hand them out. Fainter traces count only in a file with no comment and no single quote:
// a few names in that order, calls joined by commas, or a module with no long name at all.
// The question is put to the module as a whole. A bundle mixes both kinds of code, so it is also put to each top-level
// statement, and to each run of statements that declare nothing but short names.
import { isWithin, type Span } from '../tree/lines';
import { contains, isCall, isIdentifier, targetsIn, type Node } from '../tree/nodes';
import { lettersInMinifiersOrder } from './alphabet';

/** One or two letters, with the number that a bundler adds to avoid a clash. */
const SHORT = /^[A-Za-z_$][\w$]?(\$?\d+)?$/;
/** A bundler's wrapper for CommonJS has these parameters, around code of either kind. */
const OF_WRAPPER = /^(exports|module|require)\$?\d*$/;
/** People also write `e` for an event and `n` for a count, but do not go on down the list. */
const [FEW_LETTERS, MANY_LETTERS] = [3, 7];
/** In a very large scope, a minifier runs out of two-letter names. */
const SHORT_NAMES_FOR_EACH_LONG = 50;

/** What a piece of code declares, and the signs of who wrote it. */
class Tally {
  readonly short: Set<string> = new Set();
  longInner: number = 0;
  /** Those of them with four characters or more, which no minifier comes to. */
  words: number = 0;
  longOuter: number = 0;
  longExported: number = 0;
  aliases: number = 0;
  idioms: number = 0;
  joinedCalls: number = 0;
  /** What every minifier takes out or respells: single quotes, and comments above a statement. */
  humanisms: number = 0;
  /** `true` and `false`, which most respell. */
  booleans: number = 0;
  usesModules: boolean = false;

  add(other: Tally): void {
    for (const name of other.short) this.short.add(name);
    this.longInner += other.longInner;
    this.words += other.words;
    this.longOuter += other.longOuter;
    this.longExported += other.longExported;
    this.aliases += other.aliases;
    this.idioms += other.idioms;
    this.joinedCalls += other.joinedCalls;
    this.humanisms += other.humanisms;
    this.booleans += other.booleans;
    this.usesModules ||= other.usesModules;
  }

  get hasLongNames(): boolean {
    return this.longInner + this.longOuter + this.longExported > 0;
  }

  /** `code` is the text that was tallied. */
  traceIn(code: () => string, isWholeModule: boolean = false): 'clear' | 'faint' | undefined {
    const { short } = this;
    if (this.longInner * SHORT_NAMES_FOR_EACH_LONG > short.size) return undefined;
    if (this.idioms > 0 || (isWholeModule && this.aliases > 0 && this.longOuter === 0)) return 'clear';
    if (this.humanisms > 0 || short.size === 0) return undefined;
    const letters = short.size < FEW_LETTERS ? 0 : lettersInMinifiersOrder(short, code);
    if (letters >= MANY_LETTERS) return 'clear';
    const isAllShort = isWholeModule && this.usesModules && !this.hasLongNames && this.booleans === 0;
    return letters >= FEW_LETTERS || this.joinedCalls > 0 || isAllShort ? 'faint' : undefined;
  }
}

export interface Renaming {
  /** The parts of the text that are renamed. Empty for an excerpt. */
  renamed: readonly Span[];
  /** For an excerpt: the statements that the rest of the file could show to be renamed. */
  unsettled?: readonly Span[];
}

function isShortFor(local: Node, known: Node): boolean {
  const name = known.type === 'Identifier' ? known.name : '';
  return local.type === 'Identifier' && SHORT.test(local.name) && name.length > 2;
}

/** Sees each node of a file, statement by statement. */
export class RenamingDetector {
  private readonly spans: Record<'clear' | 'faint', Span[]> = { clear: [], faint: [] };
  private readonly suspects: Span[] = [];
  /** The statements of an excerpt. One that has no trace of its own comes with its count of short names. */
  private readonly statements: [Span, shortNames: number | undefined][] = [];
  private readonly module = new Tally();
  private statement = new Tally();
  /** `after` is the end of the statement with a long name that comes before the run. */
  private run = { tally: new Tally(), after: 0, start: Infinity, end: 0 };
  /** The runs of an excerpt that have a trace, or that it holds only a part of. */
  private readonly openRuns: Span[] = [];

  private comments: number[] = [];
  private readonly text: string;

  private readonly excerpted: readonly Span[] | undefined;

  constructor(text: string, excerpted: readonly Span[] | undefined) {
    this.text = text;
    this.excerpted = excerpted;
  }

  see(node: Node, parent: Node | undefined, isInFunction: boolean): void {
    const tally = this.statement;
    switch (node.type) {
      case 'Literal':
        if (typeof node.value === 'boolean') tally.booleans++;
        else if (node.raw![0] === "'" && !isSpelledByBundler(node, parent)) tally.humanisms++;
        return;
      case 'UnaryExpression':
        if (node.operator === '!' && node.argument.type === 'Literal' && /^[01]$/.test(node.argument.raw!)) {
          tally.idioms++;
        }
        return;
      case 'SequenceExpression': {
        const isStatement = parent?.type === 'ReturnStatement' || parent?.type === 'ExpressionStatement';
        if (isStatement && contains(node, isCall)) tally.joinedCalls++;
        return;
      }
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

  comment(content: string, start: number): void {
    // Minifiers keep licences and notes for other tools, and a bundler writes the path of each file.
    const isOfTool = /^\s*[!#@]|@license|@preserve/.test(content) || /^([^A-Za-z]*|\S*[./:]\S+)$/.test(content.trim());
    if (!isOfTool) this.comments.push(start);
  }

  endStatement(start: number, end: number): void {
    const { statement, module, comments } = this;
    // esbuild keeps those inside a class or an object. The parser has already passed the ones above the next statement.
    if (comments[0]! < start) statement.humanisms++;
    this.comments = comments.filter((offset) => offset >= end);
    this.statement = new Tally();
    module.add(statement);
    if (!this.excerpted) this.noteTrace(statement, start, end);
    else this.statements.push([[start, end], this.isPlain(statement, start, end) ? statement.short.size : undefined]);
    if (statement.short.size + statement.idioms > 0) this.suspects.push([start, end]);
    if (statement.hasLongNames) return this.endRun(start, end);
    this.run.tally.add(statement);
    // A statement that declares nothing belongs to the run only if the run goes on after it.
    if (statement.short.size > 0) Object.assign(this.run, { start: Math.min(this.run.start, start), end });
  }

  finish(): Renaming {
    const { module, text } = this;
    this.endRun(text.length, text.length);
    if (this.excerpted) {
      const staysPlain = ([span, shortNames]: [Span, number | undefined]): boolean =>
        shortNames !== undefined &&
        (module.words > 0 || (shortNames === 0 && module.longOuter > 0)) &&
        !isWithin(span, this.openRuns);
      return { renamed: [], unsettled: this.statements.filter((each) => !staysPlain(each)).map(([span]) => span) };
    }
    // Under long top-level names, a statement that declares nothing short may be of another file in a bundle.
    if (module.traceIn(() => text, true)) {
      return { renamed: module.longOuter === 0 ? [[0, Infinity]] : this.suspects };
    }
    const { clear, faint } = this.spans;
    return { renamed: module.humanisms === 0 ? [...clear, ...faint] : clear };
  }

  /** `function f(order) { … }` is, however little of it was read. `function add(a, b) { … }` has to be read whole. */
  private isPlain(statement: Tally, start: number, end: number): boolean {
    if (statement.words * SHORT_NAMES_FOR_EACH_LONG > statement.short.size) return true;
    return isWithin([start, end], this.excerpted!) && !statement.traceIn(() => this.text.slice(start, end));
  }

  private noteTrace(tally: Tally, start: number, end: number): void {
    const trace = tally.traceIn(() => this.text.slice(start, end));
    if (trace) this.spans[trace].push([start, end]);
  }

  /** The offsets are those of the statement with a long name that ends it. */
  private endRun(nextStart: number, nextEnd: number): void {
    const { tally, after, start, end } = this.run;
    this.run = { tally: new Tally(), after: nextEnd, start: Infinity, end: 0 };
    if (tally.short.size === 0) return;
    if (!this.excerpted) return this.noteTrace(tally, start, end);
    const isPlain = isWithin([after, nextStart], this.excerpted) && !tally.traceIn(() => this.text.slice(start, end));
    if (!isPlain) this.openRuns.push([start, nextStart]);
  }

  private declare(pattern: Node | null | undefined, kind: 'longInner' | 'longOuter' | 'longExported'): void {
    for (const each of kind === 'longOuter' && pattern?.type === 'ObjectPattern' ? pattern.properties : []) {
      if (each.type === 'Property' && isShortFor(each.value, each.key)) this.statement.aliases++;
    }
    for (const { name } of targetsIn(pattern).filter((target) => target.type === 'Identifier')) {
      if (SHORT.test(name)) this.statement.short.add(name);
      else if (!OF_WRAPPER.test(name)) {
        this.statement[kind]++;
        if (kind === 'longInner' && /^[\w$]{4}/.test(name.replace(/\$?\d+$/, ''))) this.statement.words++;
      }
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
