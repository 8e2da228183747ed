// Finds what a callee holds, through variables, members, the results of calls and imports.
//
// The trace goes from the call towards the definitions, and carries what is still to be done with the value: for
// `make().info`, it comes to `make` with the steps "call it" and "get `info`". Where several values are possible, it
// follows them all. Whatever it cannot see is `unknown`, and so is all that lies past its limit.
import { ALL_KEYS, OTHER_KEYS, type Write } from '../scopes/facts';
import { EXPORTS, NO_FUNCTION, resultOfCalling, UNKNOWN, type Literal, type Passed, type Term } from '../scopes/terms';
import type { Source } from '../source/source';
import { importedBy, nearnessOf } from './imports';

export type Meaning =
  | (Literal & { source: Source })
  /** A function with arguments bound to it. */
  | 'bound'
  /** The `get` trap of a proxy may be what is running. */
  | 'trap'
  /** A function of this library. */
  | 'library'
  /** It comes from the call of a function whose run has no `passed`. */
  | 'handed-in'
  /** It comes from an import that leads to no file. */
  | 'unresolved'
  /** The object has no such member, unless other code has given it one. */
  | 'absent'
  | 'unknown';

/** The file of a term, and the calls that give the parameters around it their values. */
export interface Place {
  source: Source;
  run?: Activation;
}

export interface Activation {
  /** The start of the function. */
  owner: number;
  passed?: Passed & { from: Place };
  outer?: Activation;
}

interface Get {
  key: string | undefined;
  /** `exposed`: other code has had the object, and may have replaced the member. An `export` is taken as it is written. */
  holder?: 'exposed' | 'export';
}
type Apply = Passed & { from: Place; isNew?: boolean };
type Steps = readonly (Get | Apply)[];

/** How many variables and files a trace visits. */
const MOST_STEPS = 100;
const LIBRARY = /^argname(\/light)?$/;

function getAt(steps: Steps, index: number): Get | undefined {
  const step = steps[index];
  return step && 'key' in step ? step : undefined;
}

function marked(steps: Steps, index: number, holder: Get['holder']): Steps {
  const get = getAt(steps, index);
  return get && get.holder !== 'export' ? steps.map((step) => (step === get ? { ...get, holder } : step)) : steps;
}

/** For the parts of one object, of which only one has to have the member. */
function merged(meanings: Meaning[]): Meaning[] {
  return meanings.some((each) => each !== 'absent') ? meanings.filter((each) => each !== 'absent') : meanings;
}

/** What is known of the function that runs. */
export interface Running {
  /** Whether the receiver holds it. Undefined if there is none, or it is a module or a proxy, which hide their keys. */
  isHeld: boolean | undefined;
  /** The key under which it does. */
  method: string | undefined;
  files: readonly Source[];
}

export class Tracer {
  private readonly running: Running;
  private readonly active: [unknown, depth: number][] = [];
  private stepsLeft: number = MOST_STEPS;

  constructor(running: Running) {
    this.running = running;
  }

  trace(term: Term, place: Place, steps: Steps = []): Meaning[] {
    const [get, rest] = [getAt(steps, 0), steps.slice(1)];
    switch (term.kind) {
      case 'function':
      case 'object':
        return this.inLiteral(term, place, steps);
      case 'variable':
        if (term.name === EXPORTS) return this.inExports(place.source, steps);
        return this.once(term, steps, () => this.inVariable(term.name, term.at, place, steps));
      case 'member':
        return this.trace(term.of, place, [{ key: term.name }, ...steps]);
      case 'result':
        return this.trace(term.of, place, [
          { ...term, from: place },
          ...(term.isNew ? marked(steps, 0, 'exposed') : steps),
        ]);
      case 'either':
        return term.of.flatMap((arm) => this.trace(arm, place, steps));
      case 'merged':
        return merged(term.of.slice(0, get ? undefined : 1).flatMap((part) => this.trace(part, place, steps)));
      case 'bound':
        if (term.shifts) return [steps.length === 0 ? 'bound' : 'unknown'];
        // `logger.bind({ id }).info` is some method of the program's own.
        return get ? ['unknown'] : this.trace(term.of, place, steps);
      case 'proxy': {
        const trap: Term = { kind: 'member', name: get ? 'get' : 'apply', of: term.handler };
        if (this.trace(trap, place).length === 0) return this.trace(term.of, place, steps);
        if (get?.key === 'get' && rest.length === 0 && this.running.method === 'get') return ['trap'];
        return get ? this.trace(trap, place, [{ self: UNKNOWN, given: [term.of], from: place }, ...rest]) : ['unknown'];
      }
      case 'parameter':
        return this.inParameter(term, place, steps);
      case 'module':
        return this.inImport(term, place.source, steps);
      case 'loader':
        return get ? ['unknown'] : this.inExports(place.source, rest, term);
      case 'unknown':
        return ['unknown'];
    }
  }

  /** A circle, as in `f = f.bind(self)`, adds nothing. */
  private once(subject: unknown, { length }: Steps, find: () => Meaning[]): Meaning[] {
    if (this.active.some(([other, depth]) => other === subject && depth === length)) return [];
    if (this.stepsLeft-- <= 0) return ['unknown'];
    this.active.push([subject, length]);
    const found = find();
    this.active.pop();
    return found;
  }

  private inVariable(name: string, at: number, { source, run }: Place, steps: Steps): Meaning[] {
    const { writes, start, isShared } = source.definitions.variableAt(name, at);
    // A variable outside a function may hold what any of its runs has put there.
    while (run && run.owner > start && name !== 'this') run = run.outer;
    return this.inWrites(writes, { source, run }, isShared ? marked(steps, 0, 'exposed') : steps);
  }

  private inLiteral(literal: Literal, place: Place, steps: Steps): Meaning[] {
    const [{ source }, [step, ...rest]] = [place, steps];
    if (!step) return literal.kind === 'function' ? [{ ...literal, source }] : [];
    if ('key' in step) {
      const found = this.inWrites(source.definitions.membersOf(literal), place, steps);
      return found.length === 0 && step.holder ? ['absent'] : found;
    }
    const inside = { source, run: { owner: literal.start, passed: step, outer: place.run } };
    const returned = source.definitions.returnsOf(literal).flatMap((term) => this.trace(term, inside, rest));
    return step.isNew && rest.length > 0 ? merged([...returned, ...this.inLiteral(literal, inside, rest)]) : returned;
  }

  /** The values that a variable or an object is given, and those that are stored on it along the way of the steps. */
  private inWrites(writes: readonly Write[], place: Place, steps: Steps): Meaning[] {
    // The prototype of a function has the members of what `new` gives.
    const gets = steps[0] && 'isNew' in steps[0] && steps[0].isNew ? steps.slice(1) : steps;
    const [values, stored, inherited]: [Meaning[], Meaning[], Write[]] = [[], [], []];
    for (const write of writes) {
      const { path, value } = write;
      const isSpread = path.at(-1) === ALL_KEYS || path.at(-1) === OTHER_KEYS;
      const length = path.length - (isSpread ? 1 : 0);
      const fits = (key: string | undefined, index: number): boolean => {
        const get = getAt(gets, index);
        return !!get && (index === length || key === undefined || (get.key ?? key) === key);
      };
      if (path.length === 0) values.push(...this.trace(value, place, steps));
      else if (!path.every(fits)) continue;
      else if (path[0] === OTHER_KEYS) inherited.push(write);
      else if (length === 0) stored.push(...this.trace(value, place, gets));
      else stored.push(...this.inMember(value, place, gets, length));
    }
    const found = stored.length > 0 ? merged([...values, ...stored]) : values;
    const isFound = found.some((each) => each !== 'absent');
    return isFound ? found : merged([...found, ...this.inInherited(inherited, place, gets)]);
  }

  /** For the value that the first `count` steps have found. */
  private inMember(value: Term, place: Place, steps: Steps, count: number): Meaning[] {
    // What is absent further on is not made up for by another part of this object.
    const found = this.trace(value, place, steps.slice(count)).map((each) => (each === 'absent' ? 'unknown' : each));
    // A member of an exposed object is certain only as the method that runs: the frame says that its receiver holds it.
    const isHeld = steps.length === 1 && this.running.isHeld;
    return getAt(steps, 0)!.holder === 'exposed' && !isHeld ? [...found, 'unknown'] : found;
  }

  /** Only one `export *` can give a name. So they are tried in the order of their nearness to the function that runs. */
  private inInherited(parents: readonly Write[], place: Place, steps: Steps): Meaning[] {
    const nearness = (parent: Term): number =>
      parent.kind === 'module' ? nearnessOf(place.source, parent.specifier, this.running.files) : 0;
    const doubts: Meaning[] = [];
    const ordered = parents.map(({ value }) => [value, nearness(value)] as const).sort((a, b) => b[1] - a[1]);
    for (const [parent] of ordered) {
      const found = this.trace(parent, place, steps);
      if (found.some((each) => typeof each === 'object' || each === 'bound' || each === 'library')) return found;
      doubts.push(...found);
      if (this.stepsLeft <= 0) return ['unknown'];
    }
    return doubts;
  }

  private inParameter(
    { owners, position, isRest }: Term & { kind: 'parameter' },
    { run }: Place,
    steps: Steps,
  ): Meaning[] {
    while (run && !owners.includes(run.owner)) run = run.outer;
    if (!run?.passed) return [run ? 'handed-in' : 'unknown'];
    const { self, given, from } = run.passed;
    if (position === 'this') return this.trace(self, from, marked(steps, 0, 'exposed'));
    const beyond = given.at(-1) === UNKNOWN ? UNKNOWN : NO_FUNCTION;
    if (!isRest) return this.trace(given[position] ?? beyond, from, steps);
    const isElement = !!getAt(steps, 0) && !getAt(steps, 0)!.holder;
    return isElement
      ? this.trace({ kind: 'either', of: [...given.slice(position), beyond] }, from, steps.slice(1))
      : ['unknown'];
  }

  private inImport({ specifier, requiredAt }: Term & { kind: 'module' }, importer: Source, steps: Steps): Meaning[] {
    if (LIBRARY.test(specifier)) {
      // `required(logger).info` is none of ours.
      const isOurs = steps.every((step, index) => 'key' in step || getAt(steps, index - 1)?.key === 'createDbg');
      return [isOurs ? 'library' : 'unknown'];
    }
    const files =
      this.stepsLeft > 0 ? importedBy(importer, specifier, requiredAt !== undefined, this.running.files) : [];
    if (files.length > 0) return files.flatMap((file) => this.inExports(file, steps));
    // After `const require = load`, it is the program's own function.
    const [own] = requiredAt ? importer.definitions.valuesOf('require', requiredAt) : [];
    return own?.kind === 'variable' ? this.trace(resultOfCalling(own), { source: importer }, steps) : ['unresolved'];
  }

  /** `loader` names a module inside the file. */
  private inExports(source: Source, steps: Steps, loader?: Term & { kind: 'loader' }): Meaning[] {
    const [get, { definitions }] = [getAt(steps, 0), source];
    return this.once(`${source.location} ${loader?.body.start} ${get?.key}`, steps, () => {
      const writes = loader ? definitions.exportsOf(loader) : definitions.exportsUnder(get ? get.key : EXPORTS);
      const found = this.inWrites(writes, { source }, marked(marked(steps, 0, 'export'), 1, 'exposed'));
      // Any file can replace an export of CommonJS, whose assignment has an offset.
      const isReplaced = get && steps.length === 1 && this.running.isHeld === false && writes.some(({ at }) => at > 0);
      if (found.some((each) => each !== 'absent')) return isReplaced ? [...found, 'unknown'] : found;
      // An ES module takes the `module.exports` of CommonJS as its default.
      return get?.key === 'default' ? this.inExports(source, steps.slice(1), loader) : ['absent'];
    });
  }
}
