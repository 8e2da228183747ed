// Puts the written names back into compiled text, for which there is no original. With no map, it can only find the
// names that may be a tool's. A map has the written name, or else shows how wide that was.
import { Failure } from '../../base/failure';
import { textOf, type Fragment } from '../parsing/fragment';
import { EXPORTS, nameOfTerm } from '../scopes/terms';
import { mapOf } from '../source/find-map';
import { headingsOf, makerOf, moduleAt } from '../source/makers';
import type { Source } from '../source/source';
import type { SourceMap } from '../source/source-map';
import { forEachChild, isCall, calleeOf, lastName, resultOf, type Extent, type Node } from '../tree/nodes';
import { looksMadeUp, looksNumbered, stem } from '../tree/spellings';
import { isMinifiedAt } from './mapping';
import { wordsOf } from './words';

/** A variable that a tool may have named, or a member that it may have put in the place of one. */
export interface MadeUp {
  node: Node;
  /** What was written there. Undefined if that is in doubt. */
  written: string | undefined;
}

/** Whether a name is spelled as a tool spells those that it makes up in this script. */
export function mayBeMadeUp(name: string, source: Source): boolean {
  if (looksMadeUp(name) || (looksNumbered(name) && source.definitions.hasName(stem(name)))) return true;
  // webpack puts the name of its file or folder before a name that is taken.
  const [start, rest] = name.split('_');
  return (
    !!rest && makerOf(source) === 'bundler' && headingsOf(source).some(({ path }) => path.split(/\W/).includes(start!))
  );
}

/** Whether a variable is given a module by `require`, or by what a tool has in its place. */
function holdsModule(node: Node, shift: number, { definitions }: Source): boolean {
  const values = node.type === 'Identifier' ? definitions.valuesOf(node.name, node.start + shift) : [];
  return values.some(
    (value) =>
      value.kind === 'module' || (value.kind === 'result' && /require|import/i.test(nameOfTerm(value.of) ?? '')),
  );
}

/** A bundler calls an import what its own file calls it: `config` may have been written `shared`, or `all.config`. */
function mayBeImported(name: string, at: number, source: Source): boolean {
  if (makerOf(source) !== 'bundler') return false;
  const [{ declaredAt, start }, module] = [source.definitions.variableAt(name, at), moduleAt(source, at)];
  return declaredAt !== undefined && (module === undefined ? start < 0 : moduleAt(source, declaredAt) !== module);
}

/**
 * For a file that shows its tool nowhere else: `(0, _guards.check)(x)` of Babel or esbuild, Rollup's `config$1`, and the
 * `_a` of a lowered `?.`.
 */
export function showsTool({ node, shift }: Fragment, source: Source): boolean {
  const callee =
    isCall(node) && calleeOf(node).type === 'ParenthesizedExpression' ? resultOf(calleeOf(node)) : undefined;
  const holder = callee?.type === 'MemberExpression' ? callee.object : undefined;
  if (holder && looksMadeUp(lastName(holder) ?? '') && holdsModule(holder, shift, source)) return true;
  const text = source.text.slice(node.start + shift, node.end + shift);
  const isOfTool = ({ name }: { name: string }): boolean =>
    /\w\$\d+$/.test(name)
      ? source.definitions.isDeclared(stem(name), 'const', 'let', 'var', 'function', 'class')
      : looksMadeUp(name) && text.includes('void 0');
  return /\$\d|void 0/.test(text) && wordsOf(node).names.some(isOfTool);
}

/** What a map says of the code from `start` to `end`: the name that was written there, and how wide it was. */
function tracesOf(map: SourceMap, start: number, end: number): { name?: string; width?: number; nextOffset?: number } {
  const own = map.segments.row(map.indexAt(start));
  if (own?.offset !== start || own.source < 0) return {};
  const next = map.segments.row(map.segments.indexFrom(end));
  const isOnLine = next?.source === own.source && next.line === own.line && next.generatedLine === own.generatedLine;
  const width = isOnLine ? next.column - own.column - (next.offset - end) : undefined;
  return { name: map.nameOf(own), width, nextOffset: next?.offset };
}

/**
 * Whether a part of a fragment, with its names put back, has more characters than the map leaves room for in the original.
 * tsc: `f({ ...rows })` as `f(Object.assign({}, rows))`.
 */
export function isLongerThanWritten(fragment: Fragment, node: Node, source: Source): boolean {
  const [map, end] = [mapOf(source), node.end + fragment.shift];
  const { width, nextOffset } = map && !(map instanceof Failure) ? tracesOf(map, node.start + fragment.shift, end) : {};
  // A tool adds white space and parentheses as it likes.
  const count = (text: string): number => text.replace(/[\s()]/g, '').length;
  if (width === undefined) return false;
  const gap = source.text.slice(end, nextOffset);
  return count(textOf(fragment, node)) > width + gap.length - count(gap);
}

export function madeUpNamesIn({ node: root, shift, text }: Fragment, source: Source): MadeUp[] {
  const named = mapOf(source);
  const map = named instanceof Failure ? undefined : named;
  const isMinified = !!map && isMinifiedAt(map, root.start + shift);
  const tracesAt = ({ start, end }: Extent): ReturnType<typeof tracesOf> =>
    map ? tracesOf(map, start + shift, end + shift) : {};
  const found: MadeUp[] = [];

  function seeVariable(node: Node & { name: string }, member: Node | undefined): void {
    const { width, nextOffset = 0, ...traces } = tracesAt(node);
    const [key, at] = [member && lastName(member), node.start + shift];
    // Babel also has the names that it made up in its map.
    const name = traces.name === node.name ? undefined : traces.name;
    const isImported = !isMinified && mayBeImported(node.name, at, source);
    const isShort = isMinified && node.name.length <= 2 && !traces.name;
    if (!name && !isImported && !isShort && !(key && node.name === EXPORTS) && !mayBeMadeUp(node.name, source)) return;
    // Babel keeps a private static field in `_count._`, and Rollup has the name `all.settings` for a variable.
    if (isMinified || name?.includes('.') || key === '_') {
      return void found.push({ node: key === '_' ? member! : node, written: undefined });
    }
    // tsc: `f(settings)` as `f(config_1.settings)`. The member is one token in the map, as wide as the name that was written.
    const whole = key && !isImported && (name ?? key);
    if (
      member &&
      whole &&
      whole !== 'default' &&
      (tracesAt(member).width ?? (name === key ? key.length : 0)) === whole.length
    ) {
      // An import is given another name where its own is taken.
      const isTaken =
        !name && node.name !== EXPORTS && source.definitions.variableAt(whole, at).declaredAt !== undefined;
      return void found.push({ node: member, written: isTaken ? undefined : whole });
    }
    const ownWidth = !member || nextOffset <= node.end + shift + 1 ? width : undefined;
    if (!name && !isImported && ownWidth === node.name.length) return;
    // tsc: `f(this)` as `f(_this)`. A decorated class `Orders` is `Orders_1` inside.
    const isAlias = /^_this\d*$|_\d+$/.test(node.name) && ownWidth === stem(node.name).length;
    const isOfModule = !isAlias && member && (node.name === EXPORTS || holdsModule(node, shift, source));
    const isRenamed = name !== undefined && (!(isOfModule || isImported) || ownWidth === name.length);
    const written = isRenamed ? name : isAlias ? stem(node.name) : undefined;
    found.push({ node: isOfModule && !written ? member : node, written });
  }

  function visit(node: Node, key?: string, parent?: Node): void {
    // A lowered `await` or `?.`, and a value with the name that it stands for in a comment, as tsc and webpack write them.
    const isFolded = node.type === 'Literal' && (text.startsWith(' /*', node.end) || text.endsWith('*/', node.start));
    const isLowered = node.type === 'YieldExpression' || (node.type === 'UnaryExpression' && node.operator === 'void');
    if (isFolded || isLowered) found.push({ node, written: undefined });
    if (node.type !== 'Identifier') return forEachChild(node, (child, field) => visit(child, field, node));
    const isComputed = !!parent && 'computed' in parent && parent.computed;
    if (isComputed || (key !== 'property' && key !== 'key')) {
      return seeVariable(node, key === 'object' && lastName(parent!) !== undefined ? parent : undefined);
    }
    // A key that a minifier has mangled.
    const isInMadeUp = found.at(-1)?.node === parent || (parent?.type === 'Property' && parent.shorthand);
    if (!isInMadeUp && (tracesAt(node).name ?? node.name) !== node.name) found.push({ node, written: undefined });
  }
  visit(root);
  return found;
}

/**
 * Changes the tree and the text of a fragment to what was written, and leaves its offsets as they are. A member of a module
 * becomes its key even if that is in doubt, so that nothing takes it for a member that the author wrote.
 */
export function restoreNames<Root extends Node>(fragment: Fragment<Root>, names: readonly MadeUp[]): Fragment<Root> {
  const callee = isCall(fragment.node) ? calleeOf(fragment.node) : undefined;
  const edits = names.flatMap(({ node, written = node.type === 'MemberExpression' ? lastName(node) : undefined }) => {
    // All of `(0, guards_1.check)` stands for `check`.
    const replaced = callee && resultOf(callee) === node ? callee : node;
    return written === undefined ? [] : Object.assign(replaced, { type: 'Identifier', name: written });
  });
  return { ...fragment, edits: edits.sort((a, b) => a.start - b.start) };
}
