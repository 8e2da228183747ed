// Describes the calls and functions of a module with the code that does so at run time, through its map if it has one.
import { Failure } from '../../failure';
import { FORMAT } from '../../marks/format';
import { ownerIn, ownershipAt, toOriginal, type Original } from '../../match/to-original';
import { Source } from '../../source/source';
import { bindingsOf, type Binding } from '../../syntax/bindings';
import { forwardedIn, type Forwarded } from '../../syntax/forwarding';
import { parseFunction, type Fragment } from '../../syntax/fragment';
import { isMinified } from '../../syntax/minified';
import { isFunction, type CallNode, type FunctionNode } from '../../syntax/nodes';
import { FunctionFlag, type CallRow } from '../../syntax/outline';
import type { Module } from '../graph/module';

export type OriginalCall = Exclude<Original['call'], Failure>;

export class Describer {
  /** Whether the plugin has been through it before. */
  readonly isBuilt: boolean;
  private readonly module: Module;
  private readonly source: Source;
  private readonly rows = new Map<string, CallRow>();
  private readonly originals = new Map<CallNode, Original>();
  private readonly forwarded = new Map<CallNode, Forwarded[]>();

  constructor(module: Module) {
    const { file, text, outline, compiledFrom } = module;
    this.module = module;
    this.isBuilt = text.includes(`${FORMAT}{`);
    const content = { text, ...compiledFrom };
    this.source = new Source(file, content, [outline.dialect], () => {}).view(outline);
    for (const row of outline.calls.between(0, Infinity)) this.rows.set(`${row.start} ${row.end}`, row);
  }

  /** The call as its author wrote it. Undefined if that cannot be known, as in a minified package with no map. */
  originalOf(node: CallNode): OriginalCall | undefined {
    const { call, alteration } = this.trace(node) ?? {};
    if (!call || call instanceof Failure || alteration) return undefined;
    return isMinified(call.source.outline, call.row) ? undefined : call;
  }

  /** Whether the text that the plugin rewrites is the original. */
  isAsWritten(node: CallNode): boolean {
    return this.originalOf(node)?.fragment.node === node;
  }

  /** False if a minifier has moved the call into another function. */
  isInItsOwner(node: CallNode): boolean {
    const owner = ownerIn(this.trace(node)?.ownership);
    return owner !== undefined && owner.wrapper === undefined;
  }

  forwardedAt(node: CallNode): Forwarded[] {
    if (!this.forwarded.has(node)) {
      const owner = this.isInItsOwner(node) ? ownerIn(this.trace(node)!.ownership) : undefined;
      const call = owner && !(owner.row.flags & FunctionFlag.generator) ? this.originalOf(node) : undefined;
      this.forwarded.set(node, call ? [...forwardedIn(owner!.source.outline, owner!.row, call.row).values()] : []);
    }
    return this.forwarded.get(node)!;
  }

  /** The parameters as their author named them. A map leads there from a call in the function. */
  parametersOf(fn: FunctionNode, call: CallNode | undefined): { bindings?: Binding[]; compiled?: boolean } {
    if (!call || this.isAsWritten(call)) {
      return { bindings: bindingsOf(fn), compiled: call && this.originalOf(call)!.compiled };
    }
    const owner = this.originalOf(call) && this.isInItsOwner(call) ? ownerIn(this.trace(call)!.ownership) : undefined;
    const node = owner && parseFunction(owner.source.outline, owner.row)?.node;
    return node && isFunction(node) ? { bindings: bindingsOf(node), compiled: owner.compiled } : {};
  }

  fragmentOf(node: CallNode): Fragment<CallNode> {
    return { node, program: this.module.program, text: this.module.text, shift: 0 };
  }

  private trace(node: CallNode): Original | undefined {
    const row = this.rows.get(`${node.start} ${node.end}`);
    if (row && !this.originals.has(node)) {
      const fragment = this.fragmentOf(node);
      this.originals.set(node, toOriginal(this.source, { row, fragment }, ownershipAt(this.source, row.anchor)));
    }
    return this.originals.get(node);
  }
}
