// `follow`: goes up from a value for as long as it is a parameter that was passed on.
import { isFailure } from '../../base/failure';
import type { Options } from '../../base/types';
import type { Member } from '../../reading/tree/member';
import { selectAll } from '../../reading/calls/select';
import type { Value } from '../../reading/calls/value';
import type { Forwarded } from '../../reading/scopes/forwarding';
import type { Keys } from '../../reading/scopes/uses';
import { align, alignValues, leastCountOf, listedCount, valueAt } from './alignment';
import { edgeOf, type SideOf } from './edge';
import type { Alignment, Call, Invocation, Received, Slot } from './invocation';
import { hasProof, writerOf } from './received';

/** An object or array literal. */
function isLiteral(value: Value | undefined): boolean {
  return value?.entries !== undefined || value?.elements !== undefined;
}

/** In `fix(user.address); inner(user.address.city)`, other code has had `user.address`, and may have changed `city`. */
function passesThroughLent({ lent }: Forwarded, steps: readonly Member[]): boolean {
  const leadsThere = (keys: Keys): boolean =>
    keys.length < steps.length && keys.every((key, index) => (key ?? steps[index]!.key) === steps[index]!.key);
  return steps.length > 1 && lent.some(leadsThere);
}

/** One function on the way up, with what it received. */
class Level {
  /** The call that wrote the slots. */
  private readonly invocation: Invocation;
  private readonly values: ArrayLike<unknown> | undefined;
  private alignment: Alignment;
  /** The fewest values that the call can have passed. Undefined until its spreads have been measured. */
  private written: number | undefined;
  /** Null if the caller's own call cannot be resolved. */
  private knownOuter?: Level | null;

  private constructor(invocation: Invocation, alignment: Alignment, values: ArrayLike<unknown> | undefined) {
    this.invocation = invocation;
    this.alignment = alignment;
    this.values = values;
    const { slots } = alignment;
    this.written = leastCountOf(slots) === slots.length ? slots.length : undefined;
  }

  /** A minified call has no text to give, but shows which parameter it passes on. */
  static of(invocation: Invocation, values: ArrayLike<unknown> | undefined): Level | undefined {
    const writer = writerOf(invocation, values);
    const call = writer.minified ?? writer.call;
    const alignment = isFailure(call) ? undefined : alignValues(call.slots, values);
    return alignment && new Level(writer, alignment, values);
  }

  /** `isAlone`: the question is about no other value. */
  origin(written: Value | undefined, sideOf: SideOf | undefined, isAlone: boolean): [Value | undefined, Invocation] {
    let found: [Value | undefined, Invocation] = [undefined, this.invocation];
    for (let value = written, level = this as Level; value; level = level.knownOuter!) {
      const [{ invocation, call }, side] = [level, sideOf?.(level.call)];
      // The variables of a guard mean nothing to its user.
      const hasText = !invocation.minified && (!sideOf || side === 'outside' || call.isOutsideGuards);
      if (hasText || sideOf) found = [hasText ? value : undefined, invocation];
      value = !sideOf || side === 'inside' ? level.beforeForwarding(value, isAlone) : undefined;
    }
    return found;
  }

  private get call(): Call {
    return this.invocation.minified ?? (this.invocation.call as Call);
  }

  /** `user` for the value `user.address`, in `function outer(user) { inner(user.address); }`. */
  private parameterOf(value: Value | undefined): Forwarded | undefined {
    return value?.path?.rootIsName ? this.call.forwarded(value.path.root) : undefined;
  }

  /** `rest` for the slot `...rest`, in `function outer(...rest) { inner(...rest); }`. Not after `rest.shift()`. */
  private restSpreadBy(slot: Slot): Forwarded | undefined {
    const parameter = slot?.operand?.path?.steps.length === 0 ? this.parameterOf(slot.operand) : undefined;
    return parameter?.rest && !parameter.changed && !parameter.shared ? parameter : undefined;
  }

  private beforeForwarding(value: Value, isAlone: boolean): Value | undefined {
    const parameter = this.parameterOf(value);
    if (!parameter?.steps) return undefined;
    let { steps } = value.path!;
    let { position } = parameter;
    if ((parameter.changed && steps.length > 0) || steps.some(({ key }) => key === undefined)) return undefined;
    if (parameter.rest) {
      if (parameter.shared || !/^\d+$/.test(steps[0]?.key ?? '')) return undefined;
      position += Number(steps[0]!.key);
      steps = steps.slice(1);
    }
    const alignment = this.outer()?.proven(isAlone && position === 0);
    const argument = alignment && valueAt(alignment, position);
    // For `function f({ size } = {})`, `f(options)` may have used the default, and `f({ size: 1 })` cannot have.
    const isLiteralAfter = (count: number): boolean =>
      count < parameter.steps!.length && isLiteral(selectAll(argument, parameter.steps!.slice(0, count)));
    if (!parameter.defaultsAfter.every(isLiteralAfter)) return undefined;
    const bound = selectAll(argument, parameter.steps);
    // After `outer({ size: 1 })` and `fix(options)` inside it, `options.size` may no longer be `1`.
    const isExposed =
      steps.length > 0 && (parameter.shared || value.exposed || passesThroughLent(parameter, value.path!.steps));
    if (isExposed && isLiteral(bound)) return undefined;
    const earlier = selectAll(bound, steps);
    return earlier && isExposed ? { ...earlier, exposed: true } : earlier;
  }

  /** What the caller itself received. */
  private outer(): Level | undefined {
    if (this.knownOuter === undefined) {
      this.knownOuter = Level.of(this.invocation.outer(), this.valuesOfCaller()) ?? null;
    }
    return this.knownOuter ?? undefined;
  }

  /** In `(level, ...rest) => log(level, ...rest)`, the last values of `log` are also the last values of its caller. */
  private valuesOfCaller(): unknown[] | undefined {
    if (!this.values) return undefined;
    const { slots, sizes } = this.alignment;
    const index = slots.findIndex((slot) => this.restSpreadBy(slot));
    if (index < 0 || sizes.includes(undefined)) return undefined;
    const start = sizes.slice(0, index).reduce<number>((sum, size) => sum + size!, 0);
    const before = new Array<unknown>(this.restSpreadBy(slots[index])!.position);
    return before.concat(Array.prototype.slice.call(this.values, start, start + sizes[index]!));
  }

  /** Undefined unless the arguments of the call are known to be the values received. */
  proven(isFirstAlone: boolean): Alignment | undefined {
    if (this.written === undefined) this.measureWrappers();
    return hasProof(this.invocation, this.values, this.written!, isFirstAlone) ? this.alignment : undefined;
  }

  /** A loop, and from the outermost call inwards, since wrappers can nest as deep as the stack allows. */
  private measureWrappers(): void {
    const waiting: Level[] = [this];
    for (const level of waiting) {
      const outer = level.alignment.slots.some(level.restSpreadBy, level) ? level.outer() : undefined;
      if (outer && outer.written === undefined) waiting.push(outer);
    }
    for (const level of waiting.reverse()) level.measure();
  }

  /** In `(...rest) => inner(...rest, last)`, the length of `rest` comes from the call of that wrapper. */
  private measure(): void {
    const { slots, sizes, count } = this.alignment;
    const sizeOf = (spread: Slot, countOf: (outer: Level) => number | undefined): number | undefined => {
      const [rest, outer] = [this.restSpreadBy(spread), this.knownOuter];
      const received = rest && outer ? countOf(outer) : undefined;
      return received === undefined ? undefined : Math.max(0, received - rest!.position);
    };
    const leastOf = (slot: Slot): number => (slot?.operand ? (sizeOf(slot, (outer) => outer.written) ?? 0) : 1);
    this.written = slots.reduce((sum, slot) => sum + leastOf(slot), 0);
    if (!sizes.includes(undefined)) return;
    this.alignment =
      align(slots, count, (slot) => sizeOf(slot, (outer) => outer.proven(false)?.count)) ?? this.alignment;
  }
}

export function follow(
  invocation: Invocation,
  values: ArrayLike<unknown> | undefined,
  extent?: Options['follow'],
  only?: number,
): Received | undefined {
  const level = Level.of(invocation, values);
  const alignment = level?.proven(only === 0);
  if (!level || !alignment) return undefined;
  const sideOf = edgeOf(extent, invocation);
  const origin: Received['origin'] = (written) => level.origin(written, sideOf, only !== undefined);
  const hasText = (_slot: unknown, position: number): boolean => !!origin(valueAt(alignment, position))[0];
  const isKnown = !invocation.minified || Array.from({ length: listedCount(alignment) }).some(hasText);
  return isKnown ? { alignment, origin } : undefined;
}
