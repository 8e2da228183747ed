// `follow`: goes up from a value for as long as it is a parameter that was passed on.
import type { Member } from '../../reading/calls/member';
import { selectAll } from '../../reading/calls/select';
import type { Value } from '../../reading/calls/value';
import type { Forwarded } from '../../reading/scopes/forwarding';
import type { Keys } from '../../reading/scopes/uses';
import { align, valueAt } from './alignment';
import type { Alignment, Call, Invocation, Received, Slot } from './invocation';
import { alignCall } from './received';

/** An object or array literal. */
function isLiteral(value: Value | undefined): boolean {
  return value?.entries !== undefined || value?.elements !== undefined;
}

/** Whether other code has had an object on the way to a member, below the parameter's own. */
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
  private isSized: boolean;
  /** Null if the caller's own call cannot be resolved. */
  private knownOuter?: Level | null;

  private constructor(invocation: Invocation, alignment: Alignment, values: ArrayLike<unknown> | undefined) {
    this.invocation = invocation;
    this.alignment = alignment;
    this.values = values;
    this.isSized = !alignment.sizes.includes(undefined);
  }

  static of(invocation: Invocation, values: ArrayLike<unknown> | undefined): Level | undefined {
    const [alignment, writer] = alignCall(invocation, values);
    return alignment && new Level(writer, alignment, values);
  }

  origin(written: Value | undefined): [Value | undefined, Invocation] {
    let found: [Value | undefined, Level] = [written, this];
    for (;;) {
      const [value, level] = found;
      const earlier: Value | undefined = value && level.beforeForwarding(value);
      if (!earlier) return [value, level.invocation];
      found = [earlier, level.outer()!];
    }
  }

  /** The parameter of the caller that a value starts from. */
  private parameterOf(value: Value | undefined): Forwarded | undefined {
    return value?.path?.rootIsName ? (this.invocation.call as Call).forwarded(value.path.root) : undefined;
  }

  /** The rest parameter, or `arguments`, that a slot spreads whole and as it was received. */
  private restSpreadBy(slot: Slot): Forwarded | undefined {
    const parameter = slot?.operand?.path?.steps.length === 0 ? this.parameterOf(slot.operand) : undefined;
    return parameter?.rest && !parameter.changed && !parameter.shared ? parameter : undefined;
  }

  private beforeForwarding(value: Value): Value | undefined {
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
    const outer = this.outer();
    const argument = outer && valueAt(outer.sized(), position);
    // A default may have taken the place of any argument but a literal that it is destructured from.
    const isLiteralAfter = (count: number): boolean =>
      count < parameter.steps!.length && isLiteral(selectAll(argument, parameter.steps!.slice(0, count)));
    if (!parameter.defaultsAfter.every(isLiteralAfter)) return undefined;
    const bound = selectAll(argument, parameter.steps);
    // A literal shows what an object held when it was passed, and other code may have changed it since.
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

  /** Values that came from a spread of the caller's rest parameter are the caller's last values too. */
  private valuesOfCaller(): unknown[] | undefined {
    const { slots, sizes } = this.alignment;
    const index = slots.findIndex((slot) => this.restSpreadBy(slot));
    if (!this.values || index < 0 || !sizes[index] || sizes.includes(undefined)) return undefined;
    const start = sizes.slice(0, index).reduce<number>((sum, size) => sum + size!, 0);
    const before = new Array<unknown>(this.restSpreadBy(slots[index])!.position);
    return before.concat(Array.prototype.slice.call(this.values, start, start + sizes[index]));
  }

  /** The length of a forwarded rest parameter is known from the caller's own call. */
  sized(): Alignment {
    if (this.isSized) return this.alignment;
    // A loop, and from the outermost call inwards, since wrappers can nest as deep as the stack allows.
    const waiting: Level[] = [this];
    for (const level of waiting) {
      const outer = level.alignment.slots.some(level.restSpreadBy, level) ? level.outer() : undefined;
      if (outer && !outer.isSized) waiting.push(outer);
    }
    for (const level of waiting.reverse()) level.sizeSpreads();
    return this.alignment;
  }

  private sizeSpreads(): void {
    const sizeOf = (spread: Value): number | undefined => {
      const rest = this.restSpreadBy(spread);
      const count = rest && this.outer()?.alignment.count;
      return count === undefined ? undefined : Math.max(0, count - rest!.position);
    };
    this.alignment = align(this.alignment.slots, this.alignment.count, sizeOf) ?? this.alignment;
    this.isSized = true;
  }
}

export function follow(invocation: Invocation, values: ArrayLike<unknown> | undefined): Received | undefined {
  const level = Level.of(invocation, values);
  return level && { alignment: level.sized(), origin: (written) => level.origin(written) };
}
