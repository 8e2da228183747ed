// Works out which functions of one file are helpers, and what its calls may reach, given the names in the project. A
// function is a helper if it asks, or if it calls a helper that asks about the calls further up.
import { decode, FORMAT, type Needs, type SignatureRecord } from '../../library/from-marks/format';
import { callbackOf, forwardingOf } from '../../reading/calls/indirect';
import { parametersOf } from '../../reading/scopes/bindings';
import {
  argumentsOf,
  calleeOf,
  contains,
  isCall,
  isFunction,
  lastName,
  staticKey,
  unwrap,
} from '../../reading/tree/nodes';
import type { CallNode, FunctionNode, Node } from '../../reading/tree/nodes';
import { cached } from '../../base/collections';
import type { Describer } from '../describe/describer';
import type { Packages } from '../files/packages';
import { builtInClassOf } from '../module/built-ins';
import { classOfConstructor, nameOf } from '../module/expressions';
import { importedBy } from '../module/imports';
import type { Module } from '../module/module';
import { isHookName } from '../tools/react';
import { isServerFunction } from '../tools/server-functions';
import { LIBRARY, type Origin, type Origins } from './origins';
import {
  FURTHEST_SOUGHT,
  isLabel,
  isMemberOfLibrary,
  isReadyMadeHelper,
  joinNeeds,
  NO_NEEDS,
  questionIn,
} from './questions';
import { isEmpty, joinReach, NOTHING, READS_ALL, type Reach } from './reach';
import { isPrimitive, libraryNameOf, Search, type Surroundings, type Targets } from './search';
import { ANY, CALL, type NameTable } from './name-table';

/** All that is known of the other files. */
export interface Names {
  readonly table: NameTable;
  readonly origins: Origins;
  readonly packages: Packages;
  /** Whether one of the project's own files imports `argname/light`. Only a bundler asks. */
  readonly importsLight?: boolean;
}

export interface Helper extends Needs {
  /** Whether an `of` may name it, and whether from another function, so that its runs are noted while they last. */
  isSought?: boolean;
  isTracked?: boolean;
  /** The name that it was written with, in a package that was built with the plugin. */
  builtName?: string;
}

/** The other exports of the library, and their members, need nothing of the plugin. */
function ofLibrary(names: readonly string[]): Reach {
  const library = names.filter((name) => isLabel(name) || isReadyMadeHelper(name) || name === 'createDbg');
  return library.length > 0 ? { ...NOTHING, library } : NOTHING;
}

export class Analysis implements Surroundings {
  readonly module: Module;
  readonly helpers: Map<Node, Helper> = new Map();
  /** The calls that may start a helper or a function of the library, directly or through a built-in. */
  readonly callsOfHelpers: Set<CallNode> = new Set();
  private readonly names: Names;
  private readonly describer: Describer;
  private readonly searches = new Map<unknown, Targets>();
  private readonly reaches = new Map<Targets, Reach>();
  private readonly ownReaches = new Map<Node, Reach>();
  private readonly origins = new Map<Node, Origin | undefined>();
  private hasChanged: boolean = false;

  constructor(module: Module, describer: Describer, names: Names) {
    this.module = module;
    this.describer = describer;
    this.names = names;
    // Wrappers can come in any order, and in circles.
    do {
      this.hasChanged = false;
      this.reaches.clear();
      for (const call of module.calls) this.learnFrom(call);
    } while (this.hasChanged);
  }

  originOf(expression: Node): Origin | undefined {
    return cached(this.origins, expression, () => {
      const imported = importedBy(this.module, expression);
      return imported && this.names.origins.of(imported, this.module.file);
    });
  }

  /** The function of the library that a callee is, if it can be nothing else. */
  certainNameOf(callee: Node): string | undefined {
    const origin = this.originOf(callee);
    return origin?.module === LIBRARY && origin.isCertain ? origin.path.join('.') : undefined;
  }

  /** Whether the project puts a helper on an object of the platform, under a path such as `console.log`. */
  isPatched(path: string): boolean {
    return !isEmpty(this.names.table.get(path));
  }

  /** Whether the file shows that a callee is a method of a built-in object, whatever helper has its name. */
  isOfBuiltIn(callee: Node): boolean {
    const name = builtInClassOf(this.module, unwrap(callee));
    return name !== undefined && !this.isPatched(`${name}.${lastName(callee)}`);
  }

  isForeign(specifier: string): boolean {
    return this.names.packages.isForeign(specifier, this.module.file);
  }

  /** The keys that an expression reads from a module that can have no helpers. Undefined if it is from no such module. */
  foreignPathOf(expression: Node): string[] | undefined {
    const imported = importedBy(this.module, expression);
    return imported && this.isForeign(imported.specifier)
      ? imported.path.filter((key) => key !== 'default')
      : undefined;
  }

  /** `onlySure` leaves out what a mere member or parameter may be. Names that are passed on would else spread without end. */
  reachOf(expression: Node, pending: readonly string[] = [], onlySure: boolean = false): Reach {
    if (pending.length === 0 && isFunction(expression)) return this.ownReaches.get(expression) ?? NOTHING;
    if (isPrimitive(expression) || (isFunction(expression) && pending[0] !== CALL)) return NOTHING;
    if (pending.length === 0 && (this.isPlainMember(expression) || this.isOfBuiltIn(expression))) return NOTHING;
    const targets = this.targetsOf(expression, pending);
    if (onlySure) return this.reachOfTargets(targets, true);
    return cached(this.reaches, targets, () => this.reachOfTargets(targets, false));
  }

  /** Whether a function claims its mark with a list of its parameters, having no `arguments` or `this` that it may use. */
  listsParameters(fn: FunctionNode): boolean {
    return (
      fn.type === 'ArrowFunctionExpression' ||
      this.isRewrittenByFramework(fn) ||
      this.module.declaresInside(fn, 'arguments')
    );
  }

  /** The compilers of hooks and of server functions refuse `arguments`, `this` and the function itself as a value. */
  isRewrittenByFramework(fn: FunctionNode): boolean {
    return isHookName(nameOf(this.module, fn)) || isServerFunction(this.module, fn);
  }

  /** Whether marked calls can run between a call and the body: in defaults, or in the fields of a base class. */
  startsLate(fn: FunctionNode): boolean {
    const holder = classOfConstructor(this.module, fn);
    const fields =
      holder && !holder.superClass ? holder.body.body.filter(({ type }) => type === 'PropertyDefinition') : [];
    return [...fn.params, ...fields].some((node) => contains(node, isCall));
  }

  /** Spares most method calls a search: nothing has the key, and the object is no module. */
  private isPlainMember(node: Node): boolean {
    const key = node.type === 'MemberExpression' && !node.computed ? lastName(node)! : undefined;
    if (key === undefined || key === 'default' || isMemberOfLibrary(key)) return false;
    return isEmpty(this.names.table.get(key)) && !this.module.members.has(key) && !this.originOf(node);
  }

  private reachOfTargets({ functions, library, names, isBound }: Targets, onlySure: boolean): Reach {
    const parts = library.size > 0 ? [ofLibrary([...library].sort())] : [];
    for (const fn of functions) parts.push(this.ownReaches.get(fn) ?? NOTHING);
    for (const { name, pending, isSure } of names) if (isSure || !onlySure) parts.push(this.lookUp(name, pending));
    const reach = joinReach(...parts);
    return isBound && !isEmpty(reach) ? { ...reach, isBound } : reach;
  }

  private reachOfFunction(fn: FunctionNode, helper: Helper): Reach {
    const parameters = parametersOf(fn);
    const isListed = this.listsParameters(fn);
    const firstUnread = parameters.findIndex(({ type }) => type === 'AssignmentPattern');
    const readOfList = parameters.at(-1)?.type === 'RestElement' ? READS_ALL : parameters.length;
    const reads = !isListed ? READS_ALL : firstUnread < 0 ? readOfList : firstUnread;
    return {
      ...NOTHING,
      ...joinNeeds(NO_NEEDS, helper),
      helpers: [helper.builtName ?? nameOf(this.module, fn)],
      hasBlindSpot: isListed && parameters.some(({ type }) => type.endsWith('Pattern')),
      startsLate: this.startsLate(fn),
      reads,
    };
  }

  private lookUp(name: string, pending: readonly string[]): Reach {
    const { table } = this.names;
    const last = pending.at(-1);
    if (last === undefined) return table.get(name);
    const library = this.lookUp(name, pending.slice(0, -1)).library.map((each) => libraryNameOf([each, last]));
    return joinReach(last === CALL || last === ANY ? table.get(name + pending.join('')) : NOTHING, ofLibrary(library));
  }

  private targetsOf(expression: Node, pending: readonly string[]): Targets {
    const node = unwrap(expression);
    const search = (): Targets => new Search(this).from(node, pending);
    // Many calls share a variable.
    return pending.length > 0 ? search() : cached(this.searches, this.module.variableOf(node) ?? node, search);
  }

  private require(fn: FunctionNode, needs: Needs, more?: Partial<Helper>): void {
    const known = this.helpers.get(fn);
    const helper = { ...known, ...joinNeeds(known ?? NO_NEEDS, needs), ...more };
    if (JSON.stringify(known) === JSON.stringify(helper)) return;
    this.hasChanged = true;
    this.helpers.set(fn, helper);
    this.ownReaches.set(fn, this.reachOfFunction(fn, helper));
  }

  private learnFrom(call: CallNode): void {
    if (this.describer.isBuilt) return this.learnFromBuilt(call);
    const forwarded = forwardingOf(call)?.callee;
    const callback = callbackOf(call);
    const ofCallback = callback ? this.reachOf(callback) : NOTHING;
    const needs = joinReach(
      this.reachOf(calleeOf(call)),
      forwarded ? this.reachOf(forwarded) : NOTHING,
      // Only `follow` leads on from the call of a built-in.
      ofCallback.args ? { ...ofCallback, library: [], depth: 0, seeks: 0 } : NOTHING,
    );
    if (isEmpty(needs) && isEmpty(ofCallback)) return;
    this.callsOfHelpers.add(call);
    const owner = this.module.ownerOf(call);
    if (!owner || !isFunction(owner)) return;
    const label = needs.library.find(isLabel);
    if (label && this.describer.isInItsOwner(call)) this.learnFromQuestion(owner, call, label);
    if (needs.seeks) {
      if (this.mentions(call, owner)) this.require(owner, { ...needs, seeks: 0 }, { isSought: true, isTracked: true });
      else this.require(owner, { ...needs, seeks: needs.seeks - 1 });
    }
    if (needs.depth) this.require(owner, { ...needs, seeks: 0, depth: needs.depth - 1 });
    const { follow, followsIn, climbsIn, parts, paths } = needs;
    if (follow && this.module.file.startsWith(followsIn ?? '') && this.describer.forwardedAt(call).length > 0) {
      this.require(owner, { ...NO_NEEDS, follow, followsIn, parts, paths });
    }
    if (climbsIn && this.module.file.startsWith(climbsIn)) this.require(owner, { ...NO_NEEDS, climbsIn });
  }

  /** In code that the plugin has been through, a helper starts with a claim, which holds its signature. */
  private learnFromBuilt(call: CallNode): void {
    const [owner, [first]] = [this.module.ownerOf(call), argumentsOf(call)];
    const description = first && staticKey(first, true);
    if (!description?.startsWith(`${FORMAT}{"id"`) || !owner || !isFunction(owner)) return;
    const { name, needs } = decode<SignatureRecord>(description);
    this.require(owner, { ...NO_NEEDS, ...needs }, { builtName: name });
  }

  private learnFromQuestion(owner: FunctionNode, call: CallNode, label: string): void {
    const question = questionIn(this.module, call, label);
    if (!question.of) return this.require(owner, question);
    const sought = [...this.targetsOf(question.of, []).functions];
    for (const fn of sought) this.require(fn, question, { isSought: true, ...(fn !== owner && { isTracked: true }) });
    // A function that is named outright is found while it runs. Any other is found along the chain of marks.
    const variable = this.module.variableOf(unwrap(question.of));
    const isNamed = variable && variable.defs[0]?.type !== 'Parameter';
    const isFoundRunning = sought.length === 1 && (sought[0] === owner || (isNamed && !sought[0]!.async));
    this.require(owner, isFoundRunning ? NO_NEEDS : { ...question, seeks: FURTHEST_SOUGHT });
  }

  /** Whether a call is handed the function that holds it, as in `fail(check)`. */
  private mentions(call: CallNode, owner: FunctionNode): boolean {
    const isOwner = (node: Node): boolean =>
      (node.type === 'Identifier' || node.type === 'MemberExpression') && this.targetsOf(node, []).functions.has(owner);
    return argumentsOf(call).some((argument) => contains(argument, isOwner));
  }
}
