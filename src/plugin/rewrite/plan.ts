// Decides what to do with each call and function of a module.
import { ArgnameError } from '../../errors';
import type { CallRecord, Needs } from '../../marks/format';
import { describeCall } from '../../syntax/call';
import { argumentsOf, calleeOf, isClass, isFunction, lastName, partiallyApplied, unwrap } from '../../syntax/nodes';
import type { CallNode, ClassNode, FunctionNode, Node } from '../../syntax/nodes';
import { subjectsOf } from '../../syntax/subjects';
import type { Analysis } from '../analysis/analysis';
import type { Describer, OriginalCall } from '../analysis/describer';
import { constructorOf, requiredBy, rootOf, startsFromGlobal } from '../analysis/expressions';
import { NO_NEEDS, questionIn } from '../analysis/questions';
import type { Module } from '../graph/module';
import type { Settings } from '../options';
import { busyDefaultsOf, classOfConstructor, mustStayStatement, needsGuard } from './before-body';
import { startOf } from './chains';
import type { Editor } from './editor';
import { identityOf, isDecorated } from './identity';
import { canMark, type MarkPlan } from './mark-call';
import { planParts } from './parts';
import { fileFrom, literalOf, offsetsIn, recordOf } from './records';
import {
  expectsError,
  isReplaceable,
  plainPositionIn,
  requiresOnlyLabels,
  resultOfMinifiedNameof,
  resultOfNameof,
  selectorKeysIn,
} from './shortcuts';
import type { TakePlan } from './take-mark';

export type CallPlan =
  | ({ kind: 'mark' } & MarkPlan)
  | { kind: 'label' }
  | { kind: 'name'; result: string | string[] }
  | { kind: 'bind' }
  | { kind: 'require' };

/** Functions that are given to these are moved above the imports, or sent as text to run elsewhere. */
const MOVES_FUNCTIONS =
  /^(hoisted|evaluate(Handle|All|OnNewDocument)?|\$\$?eval|addInitScript|waitForFunction|execute(Async)?Script)$/;

export class Plan {
  readonly calls: Map<Node, CallPlan> = new Map();
  readonly helpers: Map<Node, TakePlan> = new Map();
  /** For each part that is recorded, where its value goes. */
  readonly parts: Map<Node, string[]> = new Map();
  /** For each selector that is replaced, the interpolations that stay. */
  readonly selectors: Map<Node, Node[]> = new Map();
  /** The classes with no constructor of their own, whose parent may be a helper. */
  readonly passingClasses: Set<Node> = new Set();
  private readonly editor: Editor;
  private readonly module: Module;
  private readonly analysis: Analysis;
  private readonly describer: Describer;
  private readonly root: string;
  private readonly named: Settings['calls'];

  /** Throws an `ArgnameError` for misuse of `nameof`. */
  constructor(editor: Editor, analysis: Analysis, root: string, named: Settings['calls']) {
    const { module } = editor;
    this.editor = editor;
    this.module = module;
    this.analysis = analysis;
    this.describer = analysis.describerOf(module);
    this.root = root;
    this.named = named;
    const calls = module.calls.filter((call) => this.canEdit(call));
    for (const call of calls) this.planHelper(module.ownerOf(call), call);
    for (const node of module.parents.keys()) {
      if (isFunction(node)) this.planHelper(node, undefined);
      else if (isClass(node)) this.planClass(node);
    }
    for (const call of calls) {
      const plan = this.planCall(call);
      if (plan) this.calls.set(call, plan);
    }
  }

  private canEdit(node: Node): boolean {
    let child = node;
    for (const parent of this.module.ancestorsOf(node)) {
      // Inside `with`, the lookup of any name that we add could be seen. The call of a decorator must keep its form.
      if (parent.type === 'WithStatement' || (parent.type === 'Decorator' && child.start === node.start)) return false;
      if (
        parent.type === 'CallExpression' &&
        isFunction(child) &&
        MOVES_FUNCTIONS.test(lastName(parent.callee) ?? '')
      ) {
        return false;
      }
      child = parent;
    }
    return true;
  }

  private planHelper(fn: Node | undefined, call: CallNode | undefined): void {
    const helper = this.analysis.helperOf(fn);
    if (!helper || !fn || !isFunction(fn) || this.helpers.has(fn) || !this.canEdit(fn)) return;
    const identity = identityOf(this.module, fn);
    if (!identity) return;
    const { isSought = false, ...all } = helper;
    const needs = Object.entries(all).filter(([, need]) => need);
    const signature = literalOf({
      id: identity.kind === 'name' ? '' : `${fileFrom(this.root, this.module.file)} ${fn.start}`,
      ...this.describer.parametersOf(fn, call),
      needs: needs.length > 0 ? Object.fromEntries(needs) : undefined,
    });
    this.helpers.set(fn, { signature, identity, isSought });
  }

  private planClass(node: ClassNode): void {
    if (
      node.superClass &&
      !constructorOf(node) &&
      !isDecorated(node) &&
      this.canEdit(node) &&
      this.mayBeHelper(node.superClass)
    ) {
      this.passingClasses.add(node.body);
    }
  }

  private mayBeHelper(expression: Node): boolean {
    return this.analysis.functionsOf(this.module, expression).some(([fn]) => this.analysis.helperOf(fn));
  }

  /** Whether the function around a call has its own mark at hand there. */
  private hasOwnMark(call: CallNode): boolean {
    const owner = this.module.ownerOf(call) as FunctionNode | undefined;
    if (!owner || !this.helpers.has(owner) || !this.describer.isInItsOwner(call)) return false;
    return (
      call.start >= owner.body.start ||
      busyDefaultsOf(owner).some(({ start, end }) => start <= call.start && call.end <= end)
    );
  }

  private planCall(call: CallNode): CallPlan | undefined {
    const { module, analysis } = this;
    if (requiredBy(call) === 'argname') return requiresOnlyLabels(module, call) ? { kind: 'require' } : undefined;
    const callee = unwrap(calleeOf(call));
    const certain = [...analysis.targetsOf(module, callee)[0]!.library].find(([, { isCertain }]) => isCertain)?.[0];
    const isPlainBind =
      call.type === 'CallExpression' &&
      call.callee === callee &&
      lastName(callee) === 'bind' &&
      !partiallyApplied(call);
    if (
      isPlainBind &&
      callee.type === 'MemberExpression' &&
      callee.object.type !== 'Super' &&
      this.mayBeHelper(callee.object)
    ) {
      return startOf(module, call) === call.start ? { kind: 'bind' } : undefined;
    }
    if (!canMark(module, call)) return undefined;
    const label = analysis.labelOf(module, call);
    if (label && !analysis.needsOf(module, call)) {
      const passesOuter = this.hasOwnMark(call);
      const isPlain = certain === 'argname' && isReplaceable(call) && plainPositionIn(call) !== undefined;
      if (isPlain && passesOuter) return { kind: 'label' };
      return {
        kind: 'mark',
        record: '0',
        passesOuter,
        isGuarded: false,
        brings: questionIn(module, call, label).follow ? 'following' : undefined,
      };
    }
    const found = analysis.needsOf(module, call);
    const isNamed = this.named !== 'all' && this.named.includes(this.nameOfCallee(call) ?? '');
    if (!found && !isNamed && (this.named !== 'all' || certain || !this.mayBeUnseenHelper(call))) return undefined;
    const original = this.describer.originalOf(call);
    if (!original) return certain?.startsWith('nameof') ? this.planMinifiedName(certain, call) : undefined;
    const result = certain?.startsWith('nameof') ? this.planName(certain, call, original) : undefined;
    return result === undefined ? this.planMark(call, original, found, isNamed) : { kind: 'name', result };
  }

  private nameOfCallee(call: CallNode): string | undefined {
    const callee = unwrap(calleeOf(call));
    const isForwarding = callee.type === 'MemberExpression' && /^(call|apply)$/.test(lastName(callee) ?? '');
    return lastName(isForwarding ? callee.object : callee);
  }

  /** Compilers and bundlers look for calls of globals, of other packages and of tags by their exact form. */
  private mayBeUnseenHelper(call: CallNode): boolean {
    const { module } = this;
    const callee = calleeOf(call);
    if (call.type === 'TaggedTemplateExpression') return false;
    if (startsFromGlobal(module, callee)) {
      return lastName(rootOf(callee)) === 'Reflect' && /^(apply|construct)$/.test(lastName(callee)!);
    }
    const root = rootOf(callee);
    const source = (module.variableOf(root)?.defs[0]?.parent as Node | undefined) ?? root;
    const isForeign =
      source.type === 'ImportDeclaration' && !this.analysis.importsOwnCode(module, String(source.source.value));
    return !isForeign && lastName(root) !== 'require';
  }

  private planName(name: string, call: CallNode, original: OriginalCall): string | string[] | undefined {
    try {
      for (const [selector, keys] of selectorKeysIn(this.module, call)) this.selectors.set(selector, keys);
      const result = resultOfNameof(name, original);
      return isReplaceable(call) ? result : undefined;
    } catch (error) {
      if (!(error instanceof ArgnameError)) throw error;
      if (expectsError(this.module, call)) return undefined;
      const { line, column } = original.source.coordinatesOf(original.row.start);
      throw new ArgnameError(
        'misuse',
        `${fileFrom(this.root, original.source.file)}:${line}:${column}: ${error.message}`,
      );
    }
  }

  /** In a minified package, members keep their names as they do without the plugin. */
  private planMinifiedName(name: string, call: CallNode): CallPlan | undefined {
    const result = isReplaceable(call) ? resultOfMinifiedNameof(name, this.describer.fragmentOf(call)) : undefined;
    return result === undefined ? undefined : { kind: 'name', result };
  }

  private planMark(call: CallNode, original: OriginalCall, found: Needs | undefined, isNamed: boolean): CallPlan {
    const { module, analysis } = this;
    const needs = found ?? NO_NEEDS;
    const callees = analysis.calleesOf(module, call);
    const library = callees.flatMap((targets) => [...targets.library]);
    const isCertain = library.some(([, target]) => target.isCertain);
    const passesOuter = this.hasOwnMark(call);
    const forwarded = passesOuter && (needs.follow || !found) ? this.describer.forwardedAt(call) : [];
    // What a helper that was named by hand asks for is not known.
    const recording =
      needs.parts || (isNamed && !found && analysis.showsValues)
        ? this.planRecording(call, original, isCertain)
        : undefined;
    const more = {
      forwarded: forwarded.length > 0 ? forwarded : undefined,
      subjects: library.some(([name]) => name.startsWith('nameof')) ? subjectsOf(original.fragment) : undefined,
      parts: recording?.parts,
    };
    const written = describeCall(original.source.outline, original.row, original.fragment);
    const isForwarding = written.forwarded && !written.forwarded.isShifted && this.describer.isAsWritten(call);
    const mayThrowEarly = ([fn, home]: [FunctionNode, Module]): boolean =>
      !!analysis.helperOf(fn) &&
      (needsGuard(home, fn) || (written.direct.kind !== 'new' && !!classOfConstructor(home, fn)));
    return {
      kind: 'mark',
      record: recordOf(this.root, original, written, written.direct, more),
      forwardedRecord: isForwarding ? recordOf(this.root, original, written, written.forwarded!, more) : undefined,
      passesOuter,
      // A guard also lets go of recorded values that nothing took.
      isGuarded:
        !isCertain &&
        !mustStayStatement(module, call) &&
        (isNamed || !!recording || callees.some(({ functions }) => [...functions].some(mayThrowEarly))),
      recorder: recording?.recorder,
      brings: recording && library.some(([name]) => name === 'assert') ? 'showing' : undefined,
    };
  }

  private planRecording(
    call: CallNode,
    original: OriginalCall,
    isOfAssert: boolean,
  ): (Pick<MarkPlan, 'recorder'> & Pick<CallRecord, 'parts'>) | undefined {
    const { module, editor } = this;
    const passed = call.type === 'TaggedTemplateExpression' ? call.quasi.expressions : argumentsOf(call);
    const planned = this.describer.isAsWritten(call) ? planParts(module, isOfAssert ? passed.slice(0, 1) : passed) : [];
    const owner = module.ownerOf(call);
    const hasBody = owner ? isFunction(owner) && call.start >= owner.body.start : !module.isComponent;
    // Parameters and fields have no place for a variable, and Svelte would watch one at the top of a component.
    const isInline = !hasBody && (owner !== undefined || !/\bawait\b/.test(module.text.slice(call.start, call.end)));
    if (planned.length === 0 || (isInline && startOf(module, call) === undefined)) return undefined;
    const name = editor.variable(isInline ? undefined : (owner ?? module.program));
    const relativeOffset = offsetsIn(original);
    const parts = planned.map(({ node, isBase }, index) => {
      this.parts.set(node, [...(this.parts.get(node) ?? []), `${name}[${index}]`]);
      return { offset: relativeOffset(node.start), end: relativeOffset(node.end), isBase };
    });
    return { recorder: { name, isInline }, parts: parts as never };
  }
}
