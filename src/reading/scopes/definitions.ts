// What a file says of a name. A search for the word finds the places to parse, and their syntax gives the answer.
import type { Span } from '../tree/lines';
import type { Reader } from '../parsing/read-file';
import { offsetsOfWord } from '../tree/tokens';
import {
  ALL_KEYS,
  COMPUTED,
  Facts,
  GETTER,
  HANDLER,
  type Declaration,
  type PartialCall,
  type Stored,
  type Usage,
} from './facts';
import type { Literal, Term } from './terms';

/** Hands a reader the code that touches some spans, or with none, all of it. Says whether it could. */
type Read = (reader: Reader, spans?: readonly Span[]) => boolean;

/** Says whether the mention of a word at an offset is worth a parse. */
type Matters = (text: string, offset: number, word: string) => boolean;

/** The words that stand where something is stored under one of these. Any other key stands there itself. */
const WORDS_OF_KEY = new Map<string, [words: string[], Matters]>([
  [ALL_KEYS, [['export', 'exports'], (text, offset, word) => text[offset + word.length] !== '.']],
  [HANDLER, [['Proxy'], () => true]],
  [GETTER, [['get'], mayStore]],
  [COMPUTED, [['bind'], () => true]],
]);
/** How far to look for a declaration first, in a file that is `FAR` times as long. */
const [NEARBY, FAR] = [[3000, 30_000], 20];
const AFTER_READ_NAME = /^([.)]|\?\.| ?[=!]==)/;
const AFTER_READ_MEMBER = /^([.[();]| ?[=!]==| ?([-+<>?:]|&&|\|\|) |\?\.)/;
const LOOK_AHEAD = 4;
const NO_FACTS = new Facts('');

/** False for most mentions: `name.key`, `object.name`, and `name(…)` with no `function` before it. */
function mayGiveValue(text: string, offset: number, { length }: string): boolean {
  const after = text[offset + length];
  if (after === '.' || (text[offset - 1] === '.' && text[offset - 2] !== '.')) return false;
  while (text.charCodeAt(offset - 1) <= 32) offset--;
  return after !== '(' || /(function|[*/])$/.test(text.slice(Math.max(0, offset - 8), offset));
}

/** False where a key or a variable is only read: `user.name + 1`, `name.length` and `f(name)`. */
function mayStore(text: string, offset: number, { length }: string): boolean {
  const after = text.slice(offset + length, offset + length + LOOK_AHEAD);
  const isMember = text[offset - 1] === '.' && text[offset - 2] !== '.';
  return !(isMember ? AFTER_READ_MEMBER : AFTER_READ_NAME).test(after);
}

/** False for `request.log.info(…)`, and true for `tag(request.log, id)`. */
function mayBeArgument(text: string, offset: number, { length }: string): boolean {
  return text[offset - 1] === '.' && !/[.([]/.test(text[offset + length] ?? '');
}

/** False for `log.bind`, and true for `log[level].bind`. */
function mayFollowComputedKey(text: string, offset: number): boolean {
  return !/[\w$]/.test(text[offset - 2] ?? '');
}

/** `info at` is in a comment or a string. In code, only an operator or a keyword puts a word after a name. */
function isInProse(text: string, offset: number, word: string): boolean {
  const after = text.slice(offset + word.length, offset + word.length + 12);
  return (
    !/^(export|import|default)$/.test(word) &&
    /^ (?!(in|instanceof|of|as|from|extends|implements|satisfies)\b)[a-z]/.test(after)
  );
}

export class Definitions {
  private readonly text: string;
  private readonly read: Read;
  private readonly known = new Map<string, Facts>();
  private ofWholeFile?: Facts;

  constructor(text: string, read: Read) {
    this.text = text;
    this.read = read;
  }

  /** Whether the code, and not a comment or a string, has this name or key. */
  hasName(name: string): boolean {
    return this.about(name).names.has(name);
  }

  /** Whether the code has a variable of this name, or passes such a member on. `console.log(x)` does neither. */
  hasValueNamed(name: string): boolean {
    return this.about(name).variables.has(name) || this.usagesOf(name).length > 0;
  }

  isDeclared(name: string, ...keywords: string[]): boolean {
    return !!this.aboutVariable(name)
      .declarations.get(name)
      ?.some(({ keyword }) => keywords.includes(keyword));
  }

  /**
   * What the variable that a name means at an offset is given, and whether it is declared at all. `near` is a function
   * that may declare it, which spares a look at the rest of the file.
   */
  valuesOf(name: string, at: number, near?: Literal): { values: Term[]; isDeclared: boolean } {
    const isNear = near && near.start <= at && at < near.end;
    const facts = isNear ? this.within(near) : this.aboutVariableAt(name, at);
    const declarations = facts.declarations.get(name) ?? [];
    const scopeAt = (offset: number): Declaration | undefined =>
      declarations.reduce<Declaration | undefined>(
        (inner, each) =>
          each.start <= offset && offset < each.end && each.start >= (inner?.start ?? -1) ? each : inner,
        undefined,
      );
    const scope = scopeAt(at);
    if (isNear && !(scope && scope.start >= near.start)) return this.valuesOf(name, at);
    const isInScope = (offset: number): boolean => !scope || (scope.start <= offset && offset < scope.end);
    const given = [
      ...declarations.filter(({ start, end }) => start === scope?.start && end === scope.end),
      ...(facts.assignments.get(name) ?? []).filter(({ at }) => isInScope(at) && scopeAt(at) === scope),
    ];
    return { values: given.map(({ value }) => value), isDeclared: scope !== undefined };
  }

  /** What is stored under a key, on any holder. */
  storedUnder(key: string): readonly Stored[] {
    const [words, matters] = WORDS_OF_KEY.get(key) ?? [[key], mayStore];
    return this.around(`.${key}`, () => this.mentionsOf(words, matters)).members.get(key) ?? [];
  }

  /** The members that are written inside a literal, by key. */
  membersIn(literal: Literal): ReadonlyMap<string | undefined, readonly Stored[]> {
    return this.within(literal).members;
  }

  returnsOf(fn: Literal): readonly Term[] {
    return this.within(fn).returns.get(fn.start) ?? [];
  }

  usagesOf(name: string): readonly Usage[] {
    return this.about(name).usages.get(name) ?? [];
  }

  /** The functions that a variable or member is handed to, and those that its namesakes nearby are. */
  takersOf(term: Term): readonly Term[] {
    if (term.kind === 'variable') return this.aboutVariableAt(term.name, term.at).takers.get(term.name) ?? [];
    const name = term.kind === 'member' && term.name;
    let root: Term = term;
    while (root.kind === 'member') root = root.of;
    if (!name || root.kind !== 'variable') return [];
    const { at } = root;
    const before = (): Span[] => this.mentionsOf([name], mayBeArgument, Math.max(0, at - NEARBY[0]!), at);
    return this.around(`given ${name} ${at}`, before).takers.get(`.${name}`) ?? [];
  }

  decoratorsOf(key: string): readonly Term[] {
    return this.about(key).takers.get(`@${key}`) ?? [];
  }

  /** Such as `log[level].bind(log, id)`, which no search for the name of a method finds. */
  bindingsOfComputedMembers(): readonly PartialCall[] {
    const { bindings } = this.around('[].bind', () => this.mentionsOf(['bind'], mayFollowComputedKey));
    return bindings.filter(({ target }) => target.kind === 'member' && target.name === undefined);
  }

  bindingsIn(fn: Literal): readonly PartialCall[] {
    return this.within(fn).bindings.filter(({ at }) => fn.start <= at && at < fn.end);
  }

  private about(name: string): Facts {
    return this.around(name, () => this.mentionsOf(name === 'default' ? [name, 'import'] : [name], () => true));
  }

  private aboutVariable(name: string): Facts {
    return this.known.get(name) ?? this.around(`let ${name}`, () => this.mentionsOf([name], mayGiveValue));
  }

  /** A bundle has thousands of variables named `value`. One that is declared nearby needs only the mentions there. */
  private aboutVariableAt(name: string, at: number): Facts {
    if (name === 'this') return this.around(`this ${at}`, () => [[at, at]]);
    for (const reach of NEARBY.filter((each) => each * FAR < this.text.length && !this.known.has(`let ${name}`))) {
      const [from, to] = [Math.max(0, at - reach), at + reach];
      const facts = this.around(`let ${name} ${at} ${reach}`, () => {
        const mentions = this.mentionsOf([name], mayGiveValue, from, to);
        return mentions.length > 0 ? [[at, at], ...mentions] : [];
      });
      const isInside = ({ start, end }: Declaration): boolean => from <= start && start <= at && at < end && end <= to;
      if (facts.declarations.get(name)?.some(isInside)) return facts;
    }
    return this.aboutVariable(name);
  }

  private within({ start, end }: Literal): Facts {
    return this.around(`in ${start}`, () => [[start, end]]);
  }

  private mentionsOf(words: readonly string[], matters: Matters, from: number = 0, to?: number): Span[] {
    const text = this.text.slice(from, to);
    const offsets = words.flatMap((word) =>
      offsetsOfWord(text, word).filter((offset) => !isInProse(text, offset, word) && matters(text, offset, word)),
    );
    return offsets.map((offset) => [from + offset, from + offset]);
  }

  private around(key: string, findSpans: () => Span[]): Facts {
    let facts = this.ofWholeFile ?? this.known.get(key);
    if (facts) return facts;
    const spans = findSpans();
    facts = spans.length === 0 ? NO_FACTS : new Facts(this.text);
    if (spans.length === 0 || this.read(facts, spans)) {
      this.known.set(key, facts);
      return facts;
    }
    this.read((facts = new Facts(this.text)));
    this.known.clear();
    return (this.ofWholeFile = facts);
  }
}
