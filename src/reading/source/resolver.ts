// Finds what an expression may hold, through variables, members, calls and imports.
import { importedBy } from './imports';
import type { Source } from './source';
import { ALL_KEYS, COMPUTED, type Stored } from '../scopes/facts';
import { nameOfTerm, NO_FUNCTION, UNKNOWN, type Literal, type Term } from '../scopes/terms';

/** The file of a term. Inside `partial`, `run` has the call `partial(log, 'warn')`, which gives the parameters their values. */
interface Place {
  source: Source;
  run?: { fn: Literal; given: Term[]; from: Place; outer: Place['run'] };
}

/** A function, class or object as written. `name` is `check` for `const check = () => …`. */
export type Written = Literal & Place & { name?: string };

export type Meaning =
  | Written
  | { kind: 'module'; source: Source }
  /** It is a guess for `wrap(log, 'warn')`, where `wrap` cannot be read. */
  | { kind: 'bound'; of: Term; place: Place; hasReceiver: boolean; isGuess?: boolean }
  /** A function of this library, none of which has bound arguments. */
  | { kind: 'library' }
  | { kind: 'unknown'; name?: string; from?: 'parameter' | 'import'; isModule?: boolean };

type Holder = Extract<Meaning, { source: Source }>;

/** Programs can be built so that the search has no end. What lies past this is unknown. */
const [MOST_STEPS, MOST_MEANINGS] = [2000, 64];
/** For a side question, such as whether `node` in `node.info = …` is the logger. A bundle has hundreds of those. */
const [FEW_STEPS, MOST_SIDE_QUESTIONS] = [12, 300];
/** For each use of a name, of which there may be hundreds. */
export const STEPS_FOR_USE: number = 2 * FEW_STEPS;
/** What a search of all the originals in a map counts for, which is more than a side question has. */
const STEPS_FOR_A_MAP = 100;
const LIBRARY = /^argname(\/light)?$/;

function isSame(a: Meaning, b: Holder): boolean {
  if (a.kind !== b.kind || (a as Holder).source.whole !== b.source.whole) return false;
  return b.kind === 'module' || (a as Written).start === b.start;
}

/** Each member of `a.b.c` is read on all that came before, so a long list would multiply. */
function shortened(meanings: Meaning[]): Meaning[] {
  if (meanings.length <= MOST_MEANINGS) return meanings;
  const first = (kinds: RegExp): Meaning[] =>
    meanings.filter(({ kind }) => kinds.test(kind)).slice(0, MOST_MEANINGS / 4);
  return [...first(/bound/), ...first(/function|object|module|library/), ...first(/unknown/), { kind: 'unknown' }];
}

function named(meanings: Meaning[], name: string | undefined): Meaning[] {
  return meanings.map((meaning) => ('name' in meaning && meaning.name ? meaning : { ...meaning, name }));
}

export class Resolver {
  /** The files that the search has gone through. */
  seen: Set<Source> = new Set();
  /** The functions that the value has passed through, and that may have changed it: `tag` in `tag(logger)`, or a proxy's `get`. */
  readonly takers: Meaning[] = [];
  /** Whether an import led to no file that could be read. */
  hasUnreadImport: boolean = false;
  private readonly active = new Set<unknown>();
  private readonly likely: Source | undefined;
  private stepsLeft: number = 0;
  private sideQuestionsLeft: number = 0;

  /** `likely` is the file that an import is taken to lead to, where it cannot be followed. */
  constructor(likely: Source | undefined) {
    this.likely = likely?.whole;
  }

  /** What `term(…)` would call. For `require('./log')`, that is the file's `module.exports`. */
  calledBy(term: Term, source: Source, steps: number = MOST_STEPS): Meaning[] {
    [this.stepsLeft, this.sideQuestionsLeft] = [steps, MOST_SIDE_QUESTIONS];
    return this.callable(this.resolve(term, { source: source.whole }));
  }

  /** To call a module is to call its `module.exports`. */
  private callable(meanings: Meaning[]): Meaning[] {
    return meanings.flatMap((meaning) => {
      if (meaning.kind !== 'module') return meaning;
      const exported = this.once(meaning.source, () => this.callable(this.inheritedBy(meaning)));
      return exported.length > 0 ? exported : { kind: 'unknown', from: 'import' };
    });
  }

  /** A circle, as in `f = f.bind(self)`, adds nothing. */
  private once(step: unknown, find: () => Meaning[]): Meaning[] {
    if (this.active.has(step)) return [];
    if (this.stepsLeft-- <= 0) return [{ kind: 'unknown' }];
    this.active.add(step);
    const found = find();
    this.active.delete(step);
    return shortened(found);
  }

  private resolve(term: Term, place: Place): Meaning[] {
    this.seen.add(place.source);
    const { handler } = term;
    if (handler) {
      this.takers.push(...this.once(term, () => this.resolve({ kind: 'member', name: 'get', of: handler }, place)));
    }
    switch (term.kind) {
      case 'function':
      case 'object':
        return [{ ...term, ...place }];
      case 'bound':
        return [{ ...term, place }];
      case 'either':
        return term.of.flatMap((arm) => this.resolve(arm, place));
      case 'variable':
        return this.once(term, () => named(this.valuesOf(term, place), term.name));
      case 'member':
        return this.once(term, () => this.resolve(term.of, place).flatMap((of) => this.read(of, term, place)));
      case 'result':
        return this.once(term, () =>
          this.callable(this.resolve(term.of, place)).flatMap((fn) => this.call(fn, term, place)),
        );
      case 'parameter': {
        let { run } = place;
        while (run && run.fn.start !== term.owner) run = run.outer;
        if (!run) return [{ kind: 'unknown', from: 'parameter' }];
        this.takers.push({ ...run.fn, source: place.source });
        return this.resolve(run.given[term.position] ?? UNKNOWN, run.from);
      }
      case 'module': {
        if (LIBRARY.test(term.specifier)) return [{ kind: 'library' }];
        const source = term.specifier === '' ? place.source : importedBy(place.source, term.specifier, this.likely);
        // `const require = load` is the program's own function, and says nothing of a module.
        const [own] =
          source || term.requiredAt === undefined
            ? []
            : place.source.definitions.valuesOf('require', term.requiredAt).values;
        if (own?.kind === 'variable') return this.resolve({ kind: 'result', of: own, given: [] }, place);
        this.hasUnreadImport ||= !source;
        return [source ? { kind: 'module', source } : { kind: 'unknown', from: 'import', isModule: true }];
      }
      default:
        return [term];
    }
  }

  private valuesOf({ name, at }: Term & { kind: 'variable' }, place: Place): Meaning[] {
    const { source, run } = place;
    if (name === 'exports') return [{ kind: 'module', source }];
    const { values, isDeclared } = source.definitions.valuesOf(name, at, run?.fn);
    return (isDeclared ? values : [...values, UNKNOWN]).flatMap((value) => this.resolve(value, place));
  }

  private call(fn: Meaning, { given, isNew }: Term & { kind: 'result' }, from: Place): Meaning[] {
    if (fn.kind === 'library') return [fn];
    // `memoize(check)` from a package that cannot be read may give back `check`.
    if (fn.kind !== 'function') {
      const passed = given.flatMap((term) => this.resolve(term, from)).filter(({ kind }) => kind !== 'unknown');
      // With more arguments, it may be `partial(log, 'warn')`.
      const [first] = given;
      if (first && given.length > 1 && fn.kind === 'unknown' && fn.from === 'import' && !isNew) {
        const isOfFunction = this.resolve(first, from).some(({ kind }) => kind === 'function');
        if (isOfFunction) return [{ kind: 'bound', of: first, place: from, hasReceiver: true, isGuess: true }];
      }
      return [{ kind: 'unknown', from: fn.kind === 'unknown' ? fn.from : undefined }, ...passed];
    }
    const place = { source: fn.source, run: { fn, given, from, outer: fn.run } };
    // The body of a class says nothing of what `new` gives.
    const returned = isNew ? [] : fn.source.definitions.returnsOf(fn).flatMap((term) => this.resolve(term, place));
    return isNew ? [{ ...fn, ...place }] : returned;
  }

  private read(holder: Meaning, { name, of }: Term & { kind: 'member' }, place: Place): Meaning[] {
    if (holder.kind === 'library') return [holder];
    const found = 'source' in holder ? this.membersOf(holder, name, place) : [];
    if (found.length > 0 && name !== undefined) return named(found, name);
    // An ES module takes the `module.exports` of CommonJS as its default.
    if (holder.kind === 'module' && name === 'default') return [holder];
    const from = holder.kind === 'module' ? 'import' : holder.kind === 'unknown' ? holder.from : undefined;
    const isModule = holder.kind === 'module' || (holder.kind === 'unknown' && holder.isModule);
    // `tools` in `tools.check` may be a module too, after `export * as tools`.
    const exported = from === 'import' && name !== undefined ? this.likelyExports(name, place.source) : [];
    found.push(...exported.filter(({ kind }) => isModule || kind === 'bound'));
    // `context.warn = …` and `context.warn(…)` are about one object, though we do not know which.
    const isOnNamesake = (stored: Stored): boolean => nameOfTerm(stored.holder) === (nameOfTerm(of) ?? null);
    const stored = name === undefined || nameOfTerm(of) === 'this' ? [] : place.source.definitions.storedUnder(name);
    const assigned = stored.filter(isOnNamesake).flatMap(({ value }) => this.resolve(value, place));
    return [...found, ...assigned, { kind: 'unknown', name, from }];
  }

  /**
   * For an import that leads to no file. webpack leaves an index.js of `export { info } from './levels'` out of its map, but
   * levels.js is in it.
   */
  likelyExports(name: string, { whole: importer }: Source): Meaning[] {
    if (name === 'default') return [];
    const { likely } = this;
    const exportOf = (source: Source): Meaning[] =>
      named(this.membersOf({ kind: 'module', source }, name, { source: importer }), name);
    const own = likely ? exportOf(likely) : [];
    if (this.stepsLeft < STEPS_FOR_A_MAP) return own;
    this.stepsLeft -= STEPS_FOR_A_MAP;
    const { seen } = this;
    const others = [...new Set([importer.siblings, likely?.siblings])]
      .flatMap((originals) => originals?.sourcesThatMayExport(name) ?? [])
      .filter((source) => source !== likely && source !== importer)
      .flatMap((source) => {
        // These files may be on nobody's way.
        this.seen = new Set(seen);
        return exportOf(source).filter((meaning) => this.mayComeFromLikely(meaning));
      });
    this.seen = seen;
    return [...own, ...others];
  }

  /** False for a namesake, such as `export const log = console.log.bind(console, '>')`. */
  private mayComeFromLikely(meaning: Meaning): boolean {
    if (meaning.kind === 'unknown') return meaning.from === 'import';
    if (meaning.kind !== 'bound') return meaning.kind !== 'function' || meaning.source.whole === this.likely;
    // The steps end a circle, as in `f = f.bind(null, 1)`.
    if (this.stepsLeft <= 0) return true;
    return this.callable(this.resolve(meaning.of, meaning.place)).some((each) => this.mayComeFromLikely(each));
  }

  /** What is stored on a holder in the files that have been seen. With no key, all that its literal shows. */
  private membersOf(holder: Holder, key: string | undefined, place: Place): Meaning[] {
    const inLiteral = (): ReadonlyMap<string | undefined, readonly Stored[]> =>
      holder.kind === 'module' ? new Map() : holder.source.definitions.membersIn(holder);
    if (key === undefined) return this.storedOn(holder, [...inLiteral().values()].flat(), holder);
    // A file that the holder came through may have replaced the member.
    const others = [...this.seen].filter((source) => source !== holder.source && source !== place.source);
    const places: Place[] = [
      holder,
      ...(holder.source === place.source ? [] : [place]),
      ...others.map((source) => ({ source })),
    ];
    const own = places.flatMap((each) => {
      const { definitions } = each.source;
      return this.storedOn(holder, [...definitions.storedUnder(key), ...definitions.storedUnder(COMPUTED)], each);
    });
    if (own.length > 0) return own;
    return this.once(holder.kind === 'module' ? holder.source : `${holder.start} ${key}`, () =>
      this.inheritedBy(holder).flatMap((parent) => {
        if ('source' in parent) return this.membersOf(parent, key, place);
        return parent.kind === 'library' ? parent : [];
      }),
    );
  }

  private inheritedBy(holder: Holder): Meaning[] {
    const { definitions } = holder.source;
    const all =
      holder.kind === 'module' ? definitions.storedUnder(ALL_KEYS) : definitions.membersIn(holder).get(ALL_KEYS);
    return this.storedOn(holder, all ?? [], holder);
  }

  private storedOn(holder: Holder, all: readonly Stored[], { source, run }: Place): Meaning[] {
    const place = { source, run };
    const isOnHolder = ({ holder: term, value }: Stored): boolean => {
      if (term.kind === 'variable' && term.name === 'this') {
        return holder.kind !== 'module' && source === holder.source && holder.start < term.at && term.at < holder.end;
      }
      if (value === NO_FUNCTION) return false;
      if (term.kind === 'function' || term.kind === 'object') return isSame({ ...term, source }, holder);
      if (this.stepsLeft <= 0 || this.sideQuestionsLeft-- <= 0) return value.kind === 'bound';
      const before = this.stepsLeft;
      this.stepsLeft = Math.min(before, FEW_STEPS);
      const isSameHolder = this.resolve(term, place).some((each) => isSame(each, holder));
      // If the steps run out on `thing` in `thing.log = log.bind(…)`, it may be our holder.
      const isUndecided = this.stepsLeft <= 0 && value.kind === 'bound';
      // Each side question has steps of its own, but one inside another has not, or their numbers would multiply.
      this.stepsLeft = before > STEPS_FOR_USE ? before : before - (Math.min(before, FEW_STEPS) - this.stepsLeft);
      return isSameHolder || isUndecided;
    };
    return all.filter(isOnHolder).flatMap(({ value }) => this.resolve(value, place));
  }
}
