// Works out which functions are helpers, and which calls may reach them. A function is a helper if it asks, or if it
// calls a helper that asks about the calls further up.
import { decode, FORMAT, type Needs, type SignatureRecord } from '../../marks/format';
import {
  argumentsOf,
  calleeOf,
  forEachChild,
  isFunction,
  isIdentifier,
  lastName,
  staticKey,
  unwrap,
} from '../../syntax/nodes';
import type { CallNode, FunctionNode, Node } from '../../syntax/nodes';
import type { File, Graph } from '../graph/graph';
import type { Module } from '../graph/module';
import { Describer } from './describer';
import { Flow } from './flow';
import { FURTHEST_SOUGHT, isLabel, isReadyMadeHelper, joinNeeds, NO_NEEDS, questionIn } from './questions';
import type { Surroundings, Targets } from './search';

export interface Helper extends Needs {
  /** Whether an `of` may name it, so that its runs are noted while they last. */
  isSought?: boolean;
}

/** The function that `f.call(…)`, `f.apply(…)` or `Reflect.apply(f, …)` would call. */
function forwardedCallee(call: CallNode): Node | undefined {
  const callee = unwrap(calleeOf(call));
  if (call.type !== 'CallExpression' || callee.type !== 'MemberExpression') return undefined;
  const method = lastName(callee);
  if (isIdentifier(callee.object, 'Reflect')) {
    return method === 'apply' || method === 'construct' ? call.arguments[0] : undefined;
  }
  return method === 'call' || method === 'apply' ? callee.object : undefined;
}

/** Good for one revision of the graph. */
export class Analysis implements Surroundings {
  readonly revision: number;
  private readonly graph: Graph;
  readonly showsValues: boolean;
  private readonly files = new Map<Module, { file: File; index: number; reaches?: Uint8Array }>();
  private readonly indexes = new Map<File, number>();
  private readonly members = new Map<string, [Module, Node][]>();
  private readonly helpers = new Map<Node, Helper>();
  private readonly flows = new Map<Module, Flow>();
  private readonly describers = new Map<Module, Describer>();
  private hasChanged: boolean = false;

  constructor(graph: Graph, showsValues: boolean) {
    this.graph = graph;
    this.revision = graph.revision;
    this.showsValues = showsValues;
  }

  /** Takes in files, with all that they import on the way to the library. */
  include(files: Iterable<File>): void {
    const added = [...files].filter((file) => !this.indexes.has(file) && file.module);
    for (const file of added) {
      const module = file.module!;
      this.files.set(module, { file, index: this.indexes.size });
      this.indexes.set(file, this.indexes.size);
      for (const [key, values] of module.members) {
        const known = this.members.get(key) ?? this.members.set(key, []).get(key)!;
        for (const value of values) known.push([module, value]);
      }
    }
    // Wrappers can come in any order, and in circles.
    do {
      this.hasChanged = false;
      for (const { module } of added) for (const call of module!.calls) this.learnFrom(module!, call);
    } while (this.hasChanged);
  }

  imported(module: Module, specifier: string): Module | undefined {
    const file = this.graph.at(this.files.get(module)!.file.imports.get(specifier));
    return file && this.indexes.has(file) ? file.module : undefined;
  }

  /** Whether a specifier leads to the project's own code, or to a package that depends on argname. */
  importsOwnCode(module: Module, specifier: string): boolean {
    return Boolean(this.files.get(module)!.file.imports.get(specifier));
  }

  membersNamed(module: Module, key: string): [Module, Node][] {
    const entry = this.files.get(module)!;
    return (this.members.get(key) ?? []).filter(([other]) => {
      if (other === module) return true;
      const { index } = this.files.get(other)!;
      return (entry.reaches ??= this.reachOf(entry.file))[index >> 3]! & (1 << (index & 7));
    });
  }

  describerOf(module: Module): Describer {
    return this.describers.get(module) ?? this.describers.set(module, new Describer(module)).get(module)!;
  }

  helperOf(fn: Node | undefined): Helper | undefined {
    return fn && this.helpers.get(fn);
  }

  targetsOf(module: Module, expression: Node): Targets[] {
    return (this.flows.get(module) ?? this.flows.set(module, new Flow(this, module)).get(module)!).targetsOf(
      expression,
    );
  }

  /** The functions that an expression may be, each with its module. */
  functionsOf(module: Module, expression: Node): [FunctionNode, Module][] {
    return [...new Map(this.targetsOf(module, expression).flatMap(({ functions }) => [...functions]))];
  }

  calleesOf(module: Module, call: CallNode): Targets[] {
    return [calleeOf(call), forwardedCallee(call)].flatMap((node) => (node ? this.targetsOf(module, node) : []));
  }

  /** What the helpers that a call may reach need of it. Undefined if it reaches none. */
  needsOf(module: Module, call: CallNode): Needs | undefined {
    let needs: Needs | undefined;
    for (const { functions, library } of this.calleesOf(module, call)) {
      const all = [...functions.keys()].flatMap((fn) => this.helpers.get(fn) ?? []);
      for (const name of library.keys()) {
        if (isReadyMadeHelper(name)) all.push({ ...NO_NEEDS, parts: name === 'assert' && this.showsValues });
      }
      if (all.length > 0) needs = all.reduce(joinNeeds, needs ?? NO_NEEDS);
    }
    return needs;
  }

  /** The label function that a call may be a call of. */
  labelOf(module: Module, call: CallNode): string | undefined {
    return this.targetsOf(module, calleeOf(call))
      .flatMap(({ library }) => [...library.keys()])
      .find(isLabel);
  }

  /** One bit for each file, since sets of files would grow with the square of the project. */
  private reachOf(file: File): Uint8Array {
    const bits = new Uint8Array((this.indexes.size >> 3) + 1);
    for (const other of this.graph.closureOf(file)) {
      const index = this.indexes.get(other);
      if (index !== undefined) bits[index >> 3]! |= 1 << (index & 7);
    }
    return bits;
  }

  private require(fn: Node | undefined, needs: Needs, isSought: boolean = false): void {
    if (!fn || !isFunction(fn)) return;
    const known = this.helpers.get(fn);
    const helper = { ...joinNeeds(known ?? NO_NEEDS, needs), isSought: isSought || (known?.isSought ?? false) };
    this.hasChanged ||= JSON.stringify(known) !== JSON.stringify(helper);
    this.helpers.set(fn, helper);
  }

  private learnFrom(module: Module, call: CallNode): void {
    const owner = module.ownerOf(call);
    if (!owner || !isFunction(owner)) return;
    if (this.describerOf(module).isBuilt) return this.learnFromBuilt(owner, call);
    const label = this.labelOf(module, call);
    if (label && this.describerOf(module).isInItsOwner(call)) this.learnFromQuestion(module, owner, call, label);

    const needs = this.needsOf(module, call);
    if (needs?.seeks) {
      const namesItself = this.mentions(module, call, owner);
      this.require(owner, { ...needs, seeks: namesItself ? 0 : needs.seeks - 1 }, namesItself);
    }
    if (needs?.depth) this.require(owner, { ...needs, seeks: 0, depth: needs.depth - 1 });
    if (needs?.follow && this.describerOf(module).forwardedAt(call).length > 0) {
      this.require(owner, { ...NO_NEEDS, follow: true, parts: needs.parts });
    }
  }

  private learnFromQuestion(module: Module, owner: FunctionNode, call: CallNode, label: string): void {
    const question = questionIn(module, call, label);
    if (!question.of) return this.require(owner, question);
    const sought = this.functionsOf(module, question.of).filter(([, home]) => home === module);
    for (const [fn] of sought) this.require(fn, question, fn !== owner);
    // A function that is named outright is found while it runs. Any other is found along the chain of marks.
    const variable = module.variableOf(unwrap(question.of));
    const isNamed = variable && variable.defs[0]?.type !== 'Parameter' && sought.length === 1;
    const isFoundRunning = isNamed && (sought[0]![0] === owner || !sought[0]![0].async);
    this.require(owner, isFoundRunning ? NO_NEEDS : { ...question, seeks: FURTHEST_SOUGHT });
  }

  /** In code that the plugin wrote, a helper starts by handing its signature to the runtime. */
  private learnFromBuilt(owner: FunctionNode, call: CallNode): void {
    const [first] = argumentsOf(call);
    const description = first && staticKey(first, true);
    if (!description?.startsWith(`${FORMAT}{"id"`)) return;
    // `own` has the function, or its holder, as its second argument.
    const isOwn = argumentsOf(call).length > 1 && !['Identifier', 'Literal'].includes(argumentsOf(call)[1]!.type);
    if (!isOwn) this.require(owner, { ...NO_NEEDS, ...decode<SignatureRecord>(description).needs });
  }

  /** Whether a call is handed the function that holds it, as in `fail(check)`. */
  private mentions(module: Module, call: CallNode, owner: FunctionNode): boolean {
    let isFound = false;
    const visit = (node: Node): void => {
      const isReference = node.type === 'Identifier' || node.type === 'MemberExpression';
      if (isReference) isFound ||= this.targetsOf(module, node).some(({ functions }) => functions.has(owner));
      else if (!isFunction(node)) forEachChild(node, visit);
    };
    argumentsOf(call).forEach(visit);
    return isFound;
  }
}
