// Makes the outline of a file, in one walk over each piece that the parser hands over.
import type { ImportDeclaration } from 'acorn';
import { SYNTAX, TOO_LARGE } from '../../base/failure';
import { noteIfStackIsFull } from '../../base/passing-faults';
import { mapUrlIn } from './map-comment';
import { RenamingDetector } from './renamed';
import { isBranching, isConsumed, isInTailPosition, isTrap, targetOf } from '../tree/context';
import { argumentsOf, calleeOf, forEachChild, hasSpread, importedNameOf, isCall, isFunction } from '../tree/nodes';
import type { CallNode, FunctionNode, Node } from '../tree/nodes';
import type { Span } from '../tree/lines';
import { Table } from '../tree/table';
import { nextToken } from '../tree/tokens';
import { CALL_FIELDS, CallFlag, FUNCTION_FIELDS, FunctionFlag, type FunctionRow, type Outline } from './outline';
import type { Dialect } from './parser';
import { DEEPEST_NESTING, readAroundErrors, readWhole, type Reader } from './read-file';

type Offsets = Pick<FunctionRow, 'start' | 'head' | 'body' | 'end'>;

export class OutlineBuilder implements Reader {
  readonly outline: Outline;
  /** The end of the last piece. */
  reached: number = 0;
  hasModuleSyntax: boolean = false;
  hasTopLevelAwait: boolean = false;
  private readonly detector: RenamingDetector;
  private base: number = 0;
  private readonly ancestors: Node[] = [];
  /** The `start` of the function around the node that is being visited. */
  private owner: number = -1;
  private inBranch: boolean = false;

  /** `spans`: the places that are read, if not all of the text is. */
  constructor(text: string, dialect: Dialect, spans?: readonly Span[]) {
    this.detector = new RenamingDetector(text, spans);
    const [calls, functions] = [new Table(CALL_FIELDS), new Table(FUNCTION_FIELDS)];
    this.outline = { text, dialect, calls, functions, imports: new Map(), spans };
  }

  piece(node: Node, base: number): void {
    if (node.type === 'Program') return node.body.forEach((statement) => this.piece(statement, base));
    this.base = base;
    this.visit(node);
    this.detector.endStatement(base + node.start, base + node.end);
    this.reached = base + node.end;
  }

  comment(content: string, start: number): void {
    const url = mapUrlIn(content);
    if (url !== undefined) this.outline.mapComment = { url, start };
    this.detector.comment(content, start);
  }

  finish(): Outline {
    this.outline.renaming = this.detector.finish();
    this.outline.calls.seal();
    this.outline.functions.seal();
    return this.outline;
  }

  private readonly visit = (node: Node): void => {
    const parent = this.ancestors[this.ancestors.length - 1];
    this.detector.see(node, parent, this.owner >= 0);
    if ((node.type === 'Identifier' && !('decorators' in node)) || node.type === 'Literal') return;
    if (this.ancestors.length > DEEPEST_NESTING) {
      this.outline.damage ??= { failure: TOO_LARGE, start: this.outline.text.length };
      return;
    }
    const { owner, inBranch } = this;
    if (parent?.type === 'PropertyDefinition' && parent.value === node) this.enterInitializer(parent.key.end, node.end);
    if (isCall(node)) this.addCall(node);
    else if (isFunction(node)) this.enterFunction(node, parent);
    else if (node.type === 'StaticBlock') this.enterInitializer(node.start, node.end);
    else if (isBranching(node)) this.inBranch = true;
    else if (node.type === 'ImportDeclaration') this.addImports(node);
    if (node.type.startsWith('Export') || node.type === 'ImportDeclaration') this.hasModuleSyntax = true;
    else if (node.type === 'AwaitExpression' && owner < 0) this.hasTopLevelAwait = true;

    this.ancestors.push(node);
    forEachChild(node, this.visit);
    this.ancestors.pop();
    this.owner = owner;
    this.inBranch = inBranch;
  };

  private addCall(node: CallNode): void {
    const { base, ancestors } = this;
    let callee = calleeOf(node);
    while (callee.type === 'TSNonNullExpression') callee = callee.expression;
    const open = this.openingOf(node);
    const name = callee.type === 'MemberExpression' && !callee.computed ? callee.property : callee;
    const isNamed = name.type === 'Identifier' || name.type === 'PrivateIdentifier' || name.type === 'Super';
    const isNew = node.type === 'NewExpression';
    const target = targetOf(node, ancestors);
    const passed = argumentsOf(node);
    const flags =
      (isNew ? CallFlag.new : 0) |
      (passed.length === 0 ? CallFlag.empty : 0) |
      (isConsumed(node, ancestors) || hasSpread(passed) ? CallFlag.consumed : 0) |
      (node.type !== 'NewExpression' && isInTailPosition(node, ancestors) ? CallFlag.tail : 0) |
      (this.inBranch ? CallFlag.inBranch : 0) |
      (target?.type === 'Literal' || target?.type === 'TemplateLiteral' ? CallFlag.targetIsKey : 0);
    const anchor = isNew ? base + node.start : isNamed ? base + name.start : open;
    const [targetStart, targetEnd] = this.spanOfName(target);
    this.outline.calls.add(anchor, base + node.start, open, base + node.end, targetStart, targetEnd, flags);
  }

  /** The tree has no node for the opening parenthesis. Only `?.`, space and comments can come before it. */
  private openingOf(node: CallNode): number {
    if (node.type === 'TaggedTemplateExpression') return this.base + node.quasi.start;
    const { text } = this.outline;
    const from = this.base + (node.typeArguments ?? node.callee).end;
    if (text[from] === '(') return from;
    const next = nextToken(text, from);
    const open = text.startsWith('?.', next) ? nextToken(text, next + 2) : next;
    return Math.min(open, this.base + node.end - 1);
  }

  /** An identifier's node also spans its type annotation. */
  private spanOfName(node: Node | null | undefined): [number, number] {
    if (!node) return [0, 0];
    const isAnnotated = node.type === 'Identifier' && 'typeAnnotation' in node;
    return [this.base + node.start, this.base + (isAnnotated ? node.start + node.name.length : node.end)];
  }

  private enterFunction(node: FunctionNode, parent: Node | undefined): void {
    if (!node.body) return;
    const isMember = parent?.type === 'MethodDefinition' || parent?.type === 'Property';
    const method = isMember && parent.value === node && (parent.kind !== 'init' || parent.method) ? parent : undefined;
    const isConstructor = method?.kind === 'constructor';
    const isAccessor = method?.kind === 'get' || method?.kind === 'set';
    const flags =
      (node.async ? FunctionFlag.async : 0) |
      (node.generator ? FunctionFlag.generator : 0) |
      (method ? FunctionFlag.method : 0) |
      (isConstructor ? FunctionFlag.constructor : 0) |
      (isAccessor || isTrap(node, this.ancestors) ? FunctionFlag.implicit : 0);
    const name = isConstructor ? this.nameOfClass() : (node.id ?? targetOf(node, this.ancestors));
    const span = this.spanOfName(
      name?.type === 'MemberExpression' ? (name.computed ? undefined : name.property) : name,
    );
    this.enter({ start: node.start, head: (method ?? node).start, body: node.body.start, end: node.end }, span, flags);
  }

  private nameOfClass(): Node | undefined {
    const depth = this.ancestors.length - 3;
    const node = this.ancestors[depth];
    if (node?.type !== 'ClassDeclaration' && node?.type !== 'ClassExpression') return undefined;
    return node.id ?? targetOf(node, this.ancestors.slice(0, depth));
  }

  /** The engine runs class fields and static blocks as functions of their own. */
  private enterInitializer(start: number, end: number): void {
    this.enter({ start, head: start, body: start, end }, [0, 0], FunctionFlag.initializer | FunctionFlag.implicit);
  }

  private enter({ start, head, body, end }: Offsets, name: [number, number], flags: number): void {
    const { base } = this;
    this.outline.functions.add(base + start, base + head, base + body, base + end, ...name, this.owner, flags);
    this.owner = base + start;
    this.inBranch = false;
  }

  private addImports({ specifiers }: ImportDeclaration): void {
    for (const each of specifiers) this.outline.imports.set(each.local.name, importedNameOf(each) ?? 'default');
  }
}

/** `await /2, 4/i` and `a <!--b` parse both as a script and as a module, and mean different things. */
export function mayReadOtherwiseAsScript({ outline, hasModuleSyntax, hasTopLevelAwait }: OutlineBuilder): boolean {
  const { dialect, text, spans = [[0, Infinity]] } = outline;
  if (dialect !== 'module' || hasModuleSyntax) return false;
  return hasTopLevelAwait || spans.some(([start, end]) => text.substring(start, end).includes('<!--'));
}

/** Tries each dialect in turn. If none takes the whole text, the one that got furthest reads around its errors. */
export function outlineOf(text: string, dialects: readonly Dialect[]): Outline {
  let asModule: Outline | undefined;
  let best: { dialect: Dialect; stop: number; damage: Outline['damage'] } | undefined;
  for (const dialect of dialects) {
    const builder = new OutlineBuilder(text, dialect);
    try {
      readWhole(text, dialect, builder);
      if (!dialects.includes('script') || !mayReadOtherwiseAsScript(builder)) return builder.finish();
      asModule = builder.finish();
    } catch (error) {
      noteIfStackIsFull(error);
      if (asModule) return asModule;
      const failure = error instanceof SyntaxError ? SYNTAX : TOO_LARGE;
      const stop = (error as { pos?: number }).pos ?? builder.reached;
      if (!best || stop > best.stop) best = { dialect, stop, damage: { failure, start: builder.reached } };
      if (failure === TOO_LARGE) break;
    }
  }
  const builder = new OutlineBuilder(text, best!.dialect);
  readAroundErrors(text, best!.dialect, builder);
  return { ...builder.finish(), damage: best!.damage };
}
