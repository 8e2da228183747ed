// Describes the calls and functions of a module with the code that does so at run time, through its map if it has one.
import { Failure, UNMAPPED } from '../../base/failure';
import { FORMAT } from '../../library/from-marks/format';
import { findWithNoMap } from '../../reading/match/by-order';
import type { ParsedCall } from '../../reading/match/find-original';
import { madeUpNamesIn } from '../../reading/match/made-up-names';
import { Mapping } from '../../reading/match/mapping';
import { ownerIn, ownershipAt, toOriginal, type Original } from '../../reading/match/to-original';
import { isMinified } from '../../reading/calls/minified';
import { parseFunction, type Fragment } from '../../reading/parsing/fragment';
import { rowOf } from '../../reading/parsing/lookup';
import { FunctionFlag } from '../../reading/parsing/outline';
import { dialectsOf } from '../../reading/parsing/parser';
import { bindingsOf, type Binding } from '../../reading/scopes/bindings';
import { forwardedIn, type Forwarded } from '../../reading/scopes/forwarding';
import { Source } from '../../reading/source/source';
import { SourceMap } from '../../reading/source/source-map';
import { Lines } from '../../reading/tree/lines';
import {
  contains,
  isFunction,
  isIdentifier,
  type CallNode,
  type FunctionNode,
  type Node,
} from '../../reading/tree/nodes';
import { cached } from '../../base/collections';
import type { Module } from '../module/module';

/** For a text that is not that of its file. */
export interface Provenance {
  /** What the file holds. The text is a part of that, as a script is of its page, or an earlier step made it from that. */
  written?: string;
  /** The map of that step, if it left one. */
  map?: object;
}

export type OriginalCall = Exclude<Original['call'], Failure> & { hasMadeUpCallee?: boolean };

/** Any other file is one of the project's sources, and so is as its author wrote it, however tersely. */
const MAY_BE_BUILT = /[\\/](node_modules|\.yarn|vendor|dist|build|out)[\\/]|[.-](min|bundle|umd)\.\w+$/;

export class Describer {
  /** Whether the plugin has been through it before. */
  readonly isBuilt: boolean;
  private readonly module: Module;
  private readonly provenance: Provenance;
  private knownSource?: Source;
  /** The file as it was written, if an earlier step changed it and left no map. */
  private unmapped?: Mapping;
  private readonly originals = new Map<CallNode, Original>();
  private readonly forwarded = new Map<CallNode, Forwarded[]>();

  constructor(module: Module, provenance: Provenance) {
    this.module = module;
    this.provenance = provenance;
    this.isBuilt = module.text.includes(`${FORMAT}{`);
  }

  /** The other files that have been read. */
  get originalFiles(): string[] {
    const files = [...this.originals.values()].flatMap(({ call }) =>
      call instanceof Failure ? [] : call.source.location,
    );
    return [...new Set(files)].filter((file) => file !== this.module.file);
  }

  /** The call as its author wrote it. Undefined if that cannot be known, as in a minified package with no map. */
  originalOf(node: CallNode): OriginalCall | undefined {
    const { call, whyNotAsWritten } = this.trace(node) ?? {};
    if (!call || call instanceof Failure || whyNotAsWritten) return undefined;
    const names = call.compiled ? madeUpNamesIn(call.fragment, call.source) : [];
    if (names.some(({ node }) => node.start + call.fragment.shift > call.row.open)) return undefined;
    const mayBeMinified = call.compiled || MAY_BE_BUILT.test(call.source.location);
    if (mayBeMinified && isMinified(call.source.outline, call.row)) return undefined;
    return names.length > 0 ? { ...call, hasMadeUpCallee: true } : call;
  }

  /** Whether a minifier's text is all that there is of a call. */
  isMinified(node: CallNode): boolean {
    return !this.originalOf(node) && !this.unmapped;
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
    return cached(this.forwarded, node, () => {
      const owner = this.isInItsOwner(node) && this.mayPassOn(node) ? ownerIn(this.trace(node)!.ownership) : undefined;
      const call = owner && !(owner.row.flags & FunctionFlag.generator) && this.originalOf(node);
      if (!call) return [];
      return [...forwardedIn(owner.source.outline, owner.row, call.row, owner.source.analysed).values()];
    });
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

  /** Spares most calls a second parse of their function. */
  private mayPassOn(call: CallNode): boolean {
    const { module } = this;
    const owner = module.ownerOf(call);
    const isReceived = (node: Node): boolean => {
      const [definition] = module.variableOf(node)?.defs ?? [];
      return (
        isIdentifier(node, 'arguments') || (definition?.type === 'Parameter' && definition.node === (owner as object))
      );
    };
    return !this.isAsWritten(call) || contains(call, isReceived);
  }

  private get source(): Source {
    if (this.knownSource) return this.knownSource;
    const { file, text, outline } = this.module;
    const { written, map } = this.provenance;
    const start = written?.indexOf(text) ?? -1;
    const origin = start < 0 ? undefined : new Lines(written!).positionOf(start);
    const compiled = written !== undefined && !origin;
    const mapJson = compiled && map ? JSON.stringify(map) : undefined;
    const source = new Source(file, { text, origin, compiled, mapJson }, [outline.dialect], () => {}).view(outline);
    if (compiled && !map && !outline.mapComment) {
      const original = new Source(file, { text: written }, dialectsOf(file), () => {});
      this.unmapped = new Mapping(new SourceMap('{"mappings":""}', undefined, source), undefined, source, original, 0);
    }
    return (this.knownSource = source);
  }

  private traceCall(call: ParsedCall): Original {
    const { source, unmapped } = this;
    const ownership = ownershipAt(source, call.row.anchor);
    if (!unmapped) return toOriginal(source, call, ownership);
    const found = findWithNoMap(unmapped, call);
    if (!found) return { ownership, call: UNMAPPED };
    const { original } = unmapped;
    return {
      ownership: ownershipAt(original, found.row.anchor),
      call: { ...found, source: original, compiled: false },
    };
  }

  private trace(node: CallNode): Original | undefined {
    const row = this.originals.has(node) ? undefined : rowOf(this.module.outline, node);
    if (row) this.originals.set(node, this.traceCall({ row, fragment: this.fragmentOf(node) }));
    return this.originals.get(node);
  }
}
