// Compares the call that ran with a call in the original, node by node. A map only says where to look: it may be
// coarse, or from another build, and the original may have been edited. This is what decides that we found the call.
import {
  argumentsOf,
  calleeOf,
  hasSpread,
  isCall,
  lastName,
  resultOf,
  runtimeChildren,
  staticKey,
  unwrap,
  type MemberExpression,
} from '../tree/nodes';
import type { CallNode, Node } from '../tree/nodes';
import { LONGEST_MANGLED_NAME } from '../tree/spellings';
import { containsWord } from '../tree/tokens';
import { Agreement } from './agreement';
import { constantOf, isFoldable } from './constants';
import { hasNewLink, mayBeLowered } from './lowering';
import { pointersAt, pointsAt, type Sides } from './sides';
import { compareVariable, isMemberOfNamespace, nameIn } from './variables';
import { keepsWords, wordsOf } from './words';

const { conflict, unexplained, folded, full } = Agreement;

/** Operators that a minifier swaps for one another count as one. */
function operatorOf(node: Node, minified: boolean): string | undefined {
  if (!('operator' in node)) return undefined;
  // terser: `f(typeof limit === typeof rows)` as `f(typeof limit==typeof rows)`.
  return minified && /^([=!]==?|[<>]=?|&&|\|\|)$/.test(node.operator) ? 'comparison' : node.operator;
}

export class Comparison {
  private readonly sides: Sides;

  constructor(sides: Sides) {
    this.sides = sides;
  }

  ofCalls(): Agreement {
    return this.calls(this.sides.running.node, this.sides.original.node);
  }

  /** Whether both call the same name, whatever became of the rest. */
  hasSameCallee(): boolean {
    const [running, original] = [
      resultOf(this.calleeRun(this.sides.running.node, this.sides.original.node)),
      resultOf(calleeOf(this.sides.original.node)),
    ];
    if (running.type === 'MemberExpression' && original.type === 'MemberExpression') {
      return this.keys(running, original) >= folded;
    }
    if (isCall(running) && isCall(original)) return true;
    return this.callees(running, this.sides.original.node) === full;
  }

  /**
   * esbuild: `api.f?.(user)` as `_a.call(api, user)`.
   * tsc: `f(...rows)` as `f.apply(void 0, rows)`.
   */
  private addedMethod(running: CallNode, original: CallNode): string | undefined {
    const name = resultOf(calleeOf(running)).type === 'MemberExpression' ? lastName(calleeOf(running)) : undefined;
    const isAdded = name === 'call' ? hasNewLink(original) : name === 'apply' && hasSpread(argumentsOf(original));
    return isAdded && name !== lastName(calleeOf(original)) ? name : undefined;
  }

  private calleeRun(running: CallNode, original: CallNode): Node {
    const callee = calleeOf(running);
    return this.addedMethod(running, original) ? (resultOf(callee) as MemberExpression).object : callee;
  }

  private callees(running: Node, original: CallNode): Agreement {
    const agreement = this.compare(running, calleeOf(original));
    // tsc: `api?.deep?.f(user)` as `_a.f(user)`. The start of the chain is in a temporary variable by then.
    const isInTemporary =
      agreement === unexplained &&
      hasNewLink(original) &&
      wordsOf(running).names.some(({ name }) => name.startsWith('_'));
    return isInTemporary ? full : agreement;
  }

  private calls(running: CallNode, original: CallNode): Agreement {
    const added = this.addedMethod(running, original);
    const callees = this.callees(this.calleeRun(running, original), original);
    const [passed, written] = [argumentsOf(running).slice(added ? 1 : 0), argumentsOf(original)];
    // tsc: `tag`a${user}`` as `tag(__makeTemplateObject(…), user)`.
    if (original.type === 'TaggedTemplateExpression' && running.type === 'CallExpression') {
      return Math.min(callees, this.lists(passed.slice(1), written.slice(1)));
    }
    if (running.type !== original.type) return conflict;
    // tsc: `new F(...rows)` as `new (F.bind.apply(F, …))()`.
    const isSpreadLowered =
      added === 'apply' || (running.type === 'NewExpression' && hasSpread(written) && passed.length === 0);
    if (isSpreadLowered) return keepsWords(this.sides, running, original) ? full : unexplained;
    // Rollup: `local(user, 1, 2)` as `local(user)`. The function has one parameter.
    const isShortened = passed.length < written.length && this.lists(passed, written.slice(0, passed.length)) >= folded;
    return Math.min(callees, isShortened ? folded : this.lists(passed, written));
  }

  private lists(running: readonly Node[], original: readonly Node[]): Agreement {
    if (running.length !== original.length) return unexplained;
    return running.reduce<Agreement>(
      (worst, node, index) => worst && Math.min(worst, this.compare(node, original[index]!)),
      full,
    );
  }

  private compare(running: Node, original: Node): Agreement {
    const written = unwrap(original);
    const ran = written.type === 'SequenceExpression' ? unwrap(running) : resultOf(running);
    const agreement = this.shapes(ran, written);
    if (agreement === full || isMemberOfNamespace(this.sides, ran, written)) return full;
    if (!mayBeLowered(running, original)) {
      return agreement === unexplained && this.isPruned(ran, written) ? folded : agreement;
    }
    if (agreement === conflict && ran.type === written.type) return conflict;
    return keepsWords(this.sides, running, original) ? full : Math.max(agreement, unexplained);
  }

  private shapes(running: Node, original: Node): Agreement {
    const [ranConstant, writtenConstant] = [constantOf(running), constantOf(original)];
    if (ranConstant !== undefined) {
      if (ranConstant === writtenConstant) return full;
      // terser: `local(1, user)` as `(0,user)`. The function never reads that argument.
      if (writtenConstant !== undefined && !(this.sides.mapping.minified && ranConstant === '0')) return conflict;
      return this.isInlinedEnum(running, original) ? full : this.foldedIf(original);
    }
    if (nameIn(original) !== undefined && running.type !== 'ConditionalExpression') {
      return compareVariable(this.sides, running, original);
    }
    // terser: `limit ? f(user) : (f)(rows)` as `o(i?s:a)`.
    if (running.type !== original.type && !(isCall(running) && isCall(original))) {
      return running.type === 'ConditionalExpression' ? conflict : unexplained;
    }
    if (isCall(running)) return this.calls(running, original as CallNode);
    if (running.type === 'MemberExpression' && original.type === 'MemberExpression') {
      const parts = Math.min(this.compare(running.object, original.object), this.keys(running, original));
      return running.optional === original.optional || this.isGuarded(running) ? parts : Math.min(parts, unexplained);
    }
    if (running.type === 'Property' && original.type === 'Property') {
      return Math.min(this.keys(running, original), this.compare(running.value, original.value));
    }
    if (running.type === 'TemplateElement' && original.type === 'TemplateElement') {
      return running.value.cooked === original.value.cooked ? full : unexplained;
    }
    if (running.type === 'Literal' && original.type === 'Literal') {
      return running.regex?.pattern === original.regex?.pattern ? full : unexplained;
    }
    const children = this.lists(runtimeChildren(running), runtimeChildren(original));
    const { minified } = this.sides.mapping;
    if (operatorOf(running, minified) === operatorOf(original, minified)) return children;
    return children === full ? conflict : Math.min(children, unexplained);
  }

  /** esbuild: `api?.f(user)` as `api == null ? void 0 : api.f(user)`. The test is outside the call. */
  private isGuarded(running: Node): boolean {
    const start = this.sides.running.node.start + this.sides.running.shift;
    const before = this.sides.mapping.running.text.slice(Math.max(0, start - 8), start);
    return running.start === this.sides.running.node.start && /(:|&&|\|\|)\s*$/.test(before);
  }

  private foldedIf(original: Node): Agreement {
    // In minified code the answer changes nothing, and is not worth a search of the file.
    return this.sides.mapping.minified || isFoldable(original, this.sides.mapping.original) ? folded : unexplained;
  }

  /** Rollup: `f(DEBUG ? rows : user)` as `f(user)`. It also drops the properties that are never read. */
  private isPruned(running: Node, original: Node): boolean {
    const isKept = (part: Node, written: readonly Node[]): boolean =>
      written.some((node) => pointsAt(this.sides, part, node) && this.compare(part, node) >= folded);
    if (original.type === 'ConditionalExpression') return isKept(running, [original.consequent, original.alternate]);
    if (original.type === 'SequenceExpression') return isKept(running, original.expressions.slice(-1));
    if (original.type === 'LogicalExpression') return isKept(running, [original.right]);
    if (running.type !== 'ObjectExpression' || original.type !== 'ObjectExpression') return false;
    return running.properties.every((property) => isKept(property, original.properties));
  }

  /**
   * esbuild: `f(Level.High)` as `f(1 …)`. A comment with the name follows the value, or in webpack, goes before it.
   * Under `removeComments`, the call must end where the map says, in an original that has not been written since the build.
   */
  private isInlinedEnum(running: Node, original: Node): boolean {
    const { mapping, running: ran, original: written } = this.sides;
    const name = lastName(original);
    if (name === undefined) return false;
    if (ran.text.endsWith(`/* inlined export .${name} */`, running.start)) return true;
    if (original.type !== 'MemberExpression') return false;
    const [comment] = ran.text.slice(running.end, running.end + 200).split('*/', 1);
    if (comment!.startsWith(' /*')) return containsWord(comment!, name);
    const ends = [...mapping.pointers(ran.node.end + ran.shift)].map(({ offset }) => offset - written.shift);
    const isUnedited = ends.includes(written.node.end) && mapping.map.isNewerThan(mapping.original);
    return isUnedited && !mapping.minified && isFoldable(original, mapping.original);
  }

  private keys(running: MemberExpression | Extract<Node, { type: 'Property' }>, original: typeof running): Agreement {
    const [ran, written] = [running, original].map((node) => ('key' in node ? node.key : node.property)) as [
      Node,
      Node,
    ];
    const [ranKey, writtenKey] = [staticKey(ran, running.computed), staticKey(written, original.computed)];
    if (ranKey !== undefined && writtenKey !== undefined) {
      if (ranKey === writtenKey) return full;
      if (!this.sides.mapping.minified || ranKey.length > LONGEST_MANGLED_NAME) return conflict;
      // esbuild: `f(user.secret_)` as `f(user.s)`. The map has the name.
      const isNamed = pointersAt(this.sides, ran).some(({ name }) => name === writtenKey || `#${name}` === writtenKey);
      return isNamed || writtenKey.startsWith('#') ? full : unexplained;
    }
    if (running.computed && original.computed) return this.compare(ran, written);
    return original.computed ? this.foldedIf(written) : unexplained;
  }
}
