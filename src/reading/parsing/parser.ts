// acorn, set up to read rather than to judge: the code has already run, so checks that only reject programs are off.
import type { Options, Parser } from 'acorn';
import { loadAcorn, loadImportPhases, loadJsxPlugin, loadTypeScriptPlugin } from '../../base/dependencies';
import type { Node } from '../tree/nodes';

export type Dialect = 'module' | 'script' | 'jsx' | 'ts' | 'tsx';

/** The part of acorn's plugin interface that we use. Its published types leave that out. */
export interface OpenParser {
  input: string;
  /** The start of the current token. */
  start: number;
  /** How far the tokenizer has read. */
  pos: number;
  strict: boolean;
  parse(): Node;
  next(...rest: unknown[]): void;
  nextToken(): void;
  skipSpace(): void;
  parseObj(...rest: unknown[]): Node;
  parseStatement(...rest: unknown[]): Node;
  parseMaybeAssign(...rest: unknown[]): Node;
  /** From the TypeScript plugin. */
  tsTryParseTypeParameters(parseModifiers: unknown): unknown;
  tsParseConstModifier: unknown;
  tsParseModifiers(options: unknown): unknown;
  tsParseImportType(): Node;
  parseExprAtom(...rest: unknown[]): Node;
  parseMaybeDefault(...rest: unknown[]): Node;
  parseRestBinding(): Node;
  eat(type: unknown): boolean;
  type: unknown;
  raise(pos: number, message: string): void;
}
export type ParserClass = new (options: Options, input: string) => OpenParser;

/** TypeScript is parsed by trial and error, which nested generics can make exponential. */
const MOST_READS_PER_CHARACTER = 50;

/** acorn's own errors count the lines above them, which makes each failed trial cost a pass over the file. */
function syntaxError(pos: number, message: string): SyntaxError {
  return Object.create(SyntaxError.prototype, { pos: { value: pos }, message: { value: message } }) as SyntaxError;
}

function cheapErrors(Base: ParserClass): ParserClass {
  return class extends Base {
    override raise(pos: number, message: string): never {
      throw syntaxError(pos, message);
    }
    raiseRecoverable(pos: number, message: string): never {
      throw syntaxError(pos, message);
    }
    catchStackOverflow(parse: () => Node): Node {
      return parse();
    }
  };
}

function lenient(Base: ParserClass): ParserClass {
  return class extends Base {
    constructor(options: Options, input: string) {
      super(options, input);
      // The 'module' dialect then takes nearly every CommonJS file too, and saves a second parse.
      this.strict = false;
    }
    get allowDirectSuper(): boolean {
      return true;
    }
    get allowNewDotTarget(): boolean {
      return true;
    }
    // Checking for duplicate names is also quadratic in the size of a scope.
    declareName(): void {}
    checkExport(): void {}
    checkLocalExport(): void {}
    validateRegExpFlags(): void {}
    validateRegExpPattern(): void {}
  };
}

function mendTypeScript(Base: ParserClass): ParserClass {
  const { comma, ellipsis, parenR } = loadAcorn().tokTypes;
  return class extends Base {
    /** The plugin forgets that `<const T>` is also allowed in signatures. */
    override tsTryParseTypeParameters(parseModifiers: unknown = this.tsParseConstModifier): unknown {
      return super.tsTryParseTypeParameters(parseModifiers);
    }

    /** It also refuses `<T extends U>(x) => x`, which is valid in TSX. */
    reportReservedArrowTypeParam(): void {}

    /** It refuses some modifiers that may stand together, as in `override accessor`. None of them needs a check. */
    private isInModifiers: boolean = false;
    override tsParseModifiers(options: unknown): unknown {
      this.isInModifiers = true;
      try {
        return super.tsParseModifiers(options);
      } finally {
        this.isInModifiers = false;
      }
    }
    override raise(pos: number, message: string): void {
      if (!this.isInModifiers || !message.includes('modifier')) super.raise(pos, message);
    }

    /** It expects the path alone in `import('fs', { with: { … } }).Stats`. */
    private isAtImportPath: boolean = false;
    override tsParseImportType(): Node {
      this.isAtImportPath = true;
      try {
        return super.tsParseImportType();
      } finally {
        this.isAtImportPath = false;
      }
    }
    override parseExprAtom(...rest: unknown[]): Node {
      const isPath = this.isAtImportPath;
      this.isAtImportPath = false;
      const atom = super.parseExprAtom(...rest);
      while (isPath && this.eat(comma) && this.type !== parenR) this.parseExprAtom();
      return atom;
    }

    /** After the decorators of a parameter, it expects no `...`. */
    override parseMaybeDefault(...rest: unknown[]): Node {
      return this.type === ellipsis ? this.parseRestBinding() : super.parseMaybeDefault(...rest);
    }

    private readsLeft: number = MOST_READS_PER_CHARACTER * this.input.length + 1000;
    override next(...rest: unknown[]): void {
      if (this.readsLeft-- < 0) throw new RangeError('The parser backtracks too much');
      super.next(...rest);
    }
  };
}

function build(dialect: Dialect): ParserClass {
  const extend = (base: ParserClass, plugin: (base: typeof Parser) => typeof Parser): ParserClass =>
    plugin(base as unknown as typeof Parser) as unknown as ParserClass;
  let parser = cheapErrors(loadAcorn().Parser as unknown as ParserClass);
  // Without a stack to read, the only text to parse is that of a running function.
  if (READS_STACK) {
    if (dialect === 'jsx') parser = extend(parser, loadJsxPlugin()());
    if (isTypeScript(dialect)) {
      parser = mendTypeScript(extend(parser, loadTypeScriptPlugin().tsPlugin({ jsx: dialect === 'tsx' })));
    }
    parser = extend(parser, loadImportPhases()());
  }
  return lenient(parser);
}

const classes: Partial<Record<Dialect, ParserClass>> = {};

export function parserClass(dialect: Dialect): ParserClass {
  return (classes[dialect] ??= build(dialect));
}

export function isTypeScript(dialect: Dialect): boolean {
  return dialect === 'ts' || dialect === 'tsx';
}

export function optionsFor(dialect: Dialect): Options {
  return {
    ecmaVersion: 'latest',
    sourceType: dialect === 'script' ? 'script' : 'module',
    allowReturnOutsideFunction: true,
    allowImportExportEverywhere: true,
    allowSuperOutsideMethod: true,
    allowReserved: true,
    checkPrivateFields: false,
    preserveParens: true,
    locations: isTypeScript(dialect),
  };
}

export const JAVASCRIPT: readonly Dialect[] = ['module', 'script'];

/** The dialects that an author may have written a file in, likeliest first. */
export function dialectsOf(file: string): readonly Dialect[] {
  if (/\.[cm]?ts$/i.test(file)) return ['ts'];
  if (/\.tsx$/i.test(file)) return ['tsx'];
  if (/\.jsx$/i.test(file)) return ['jsx', 'tsx'];
  if (/\.[cm]?js$/i.test(file)) return ['module', 'script', 'jsx', 'tsx'];
  return ['ts', 'script', 'tsx'];
}
