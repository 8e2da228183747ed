// The answers of `nameof`, from what its arguments name. The plugin works them out with the same code.
import { ArgnameError } from '../../base/errors';
import type { NamedStep, Subject, Subjects } from '../../reading/calls/subjects';

export type NameForm = 'last' | 'full' | 'split' | 'toArray';

/** What only the running call knows. */
export interface Given {
  values: readonly unknown[];
  /** The keys that `nameof.interpolate` was given, oldest first. The ones that are used are taken off. */
  interpolated: (string | undefined)[];
  /** Whether the plugin has moved those calls out of a selector, so that they have run. */
  runsSelectorKeys: boolean;
}

/** Thrown when the answer depends on what was not given. */
export const NEEDS_VALUES: object = {};

const RULE = 'Pass one variable, member or selector such as (user) => user.name, or a type argument';

class Namer {
  private readonly text: string;
  private readonly given: Given | undefined;

  constructor(text: string, given: Given | undefined) {
    this.text = text;
    this.given = given;
  }

  name(form: string, { type, args }: Subjects, values: readonly unknown[] | undefined): string | string[] {
    if (form === 'toArray') return this.list(args, values);
    const takesIndex = form !== 'last';
    const isOfType = args.length === 0 || (takesIndex && args.length === 1 && this.isIndex(type, args[0]!, values));
    const [subject, index, ...others] = isOfType ? [type, ...args] : args;
    if (!subject?.steps || others.length > 0 || (index && !takesIndex)) throw this.misuse(`has no name. ${RULE}`);

    let steps = this.stepsOf(subject, subject.isSelector);
    if (index) steps = this.from(steps, index.index ?? this.valuesOr(values).at(-1));
    if (form === 'full') return steps.map(({ text }, at) => (at === 0 ? text!.replace(/^\./, '') : text)).join('');
    const keys = (form === 'last' ? steps.slice(-1) : steps).map(({ key }) => key);
    if (keys.includes(undefined)) throw this.misuse(`has no name. ${RULE}`);
    return form === 'last' ? keys[0]! : (keys as string[]);
  }

  /** `nameof.full<Shop.Order>(1)`, or with the index in a variable. */
  private isIndex(type: Subject | undefined, only: Subject, values: readonly unknown[] | undefined): boolean {
    if (!type || only.isSelector) return false;
    return only.index !== undefined || typeof this.valuesOr(values)[0] === 'number';
  }

  private list(args: Subject[], values: readonly unknown[] | undefined): string[] {
    const items = args.length === 1 ? args[0]!.items : undefined;
    // From the last, since each takes its interpolated keys off the end.
    return [...(items ?? args).entries()]
      .reverse()
      .map(([at, item]) => {
        const isRun = !items && !item.isSelector;
        if (item.nested && isRun && values) return values[at] as string;
        const subjects = item.nested ?? { args: [item] };
        const inSelector = subjects.args.map((subject) => ({ ...subject, isSelector: subject.isSelector || !isRun }));
        return this.name(item.nested?.form ?? 'last', { ...subjects, args: inSelector }, undefined) as string;
      })
      .reverse();
  }

  private stepsOf({ steps, isUnsteady }: Subject, isSelector: boolean | undefined): NamedStep[] {
    const count = steps!.filter(({ text }) => text === null).length;
    if (count === 0) return steps!;
    if (isUnsteady && !isSelector) {
      throw this.misuse('has ?., await or yield on the way to nameof.interpolate. Take it out');
    }
    if (!this.given) throw NEEDS_VALUES;
    if (isSelector && !this.given.runsSelectorKeys) {
      throw this.misuse(
        'has nameof.interpolate in a selector, which is never run. Add the argname plugin to the build',
      );
    }
    const keys = this.given.interpolated.splice(-count);
    if (keys.length < count || keys.includes(undefined)) throw this.misuse('needs a primitive in nameof.interpolate');
    return steps!.map((step) => (step.text === null ? { key: keys[0], text: `[${keys.shift()}]` } : step));
  }

  /** The steps from a dot on. */
  private from(steps: NamedStep[], index: unknown): NamedStep[] {
    const starts = [...steps.keys()].filter((at) => at === 0 || steps[at]!.text!.startsWith('.'));
    const start = Number.isInteger(index) ? starts.at(index as number) : undefined;
    if (start !== undefined) return steps.slice(start);
    throw this.misuse(`needs a whole number from ${-starts.length} to ${starts.length - 1} as its index`);
  }

  private valuesOr(values: readonly unknown[] | undefined): readonly unknown[] {
    if (values) return values;
    throw this.given
      ? this.misuse('has an index in a selector, which is never run. Write it as a number')
      : NEEDS_VALUES;
  }

  private misuse(problem: string): ArgnameError {
    return new ArgnameError('misuse', `${this.text} ${problem}.`);
  }
}

/** Throws an `ArgnameError` for misuse. `text` is that of the call. */
export function nameOf(form: NameForm, text: string, subjects: Subjects, given?: Given): string | string[] {
  return new Namer(text, given).name(form, subjects, given?.values);
}

/** Bundlers make a variable of another module a member, under a key of one or two letters. These are likelier words. */
const SHORT_WORDS = /^([xyz]|id|ok|to|at|by|on|db|ip|ms|op|ts)$/;

function mayBeBundlersKey(key: string | null | undefined): boolean {
  return typeof key === 'string' && key.length <= 2 && !SHORT_WORDS.test(key);
}

/** Whether all that the answer takes from minified text is what a minifier leaves alone. */
export function survivesMinifier(form: NameForm, { args }: Subjects): boolean {
  function isKept({ steps = [], isSelector, items, nested }: Subject, takesRoot: boolean, inSelector = false): boolean {
    if (items) return items.every((item) => isKept(item, takesRoot, true));
    const [first, member, further] = steps;
    const startsFromVariable = !isSelector && !inSelector;
    if (nested || !first || (startsFromVariable && takesRoot)) return false;
    // A selector that spells out a path from a variable has that as its first step.
    const hasRoot = !/^[.[]/.test(first.text ?? '[');
    if (hasRoot && (takesRoot || !member)) return false;
    const taken = takesRoot ? steps : steps.slice(-1);
    if (taken.some(({ key }) => key === undefined || key?.startsWith('#'))) return false;
    return !hasRoot || further !== undefined || !mayBeBundlersKey(member!.key);
  }
  const takesRoot = form === 'full' || form === 'split';
  return args.length > 0 && (takesRoot ? args.slice(0, 1) : args).every((subject) => isKept(subject, takesRoot));
}
