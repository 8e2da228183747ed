// What a file says of a name. A search for the word finds the places to parse, and their syntax gives the answer.
import { CHANGING_METHODS } from '../tree/known-names';
import type { Span } from '../tree/lines';
import type { Reader } from '../parsing/read-file';
import { nextToken, offsetsOfWord } from '../tree/tokens';
import { ALL_KEYS, Facts, OTHER_KEYS, type Declaration, type Write } from './facts';
import { EXPORTS, UNKNOWN, type Literal, type Term } from './terms';

/** Hands a reader the code that touches some spans, or with none, all of it. Says whether it could. */
type Read = (reader: Reader, spans?: readonly Span[]) => boolean;

/** Says whether the mention of a word at an offset is worth a parse. */
type Matters = (text: string, offset: number, word: string) => boolean;

/** All that a file does with one variable. */
export interface Variable {
  writes: readonly Write[];
  /** The start of its scope. */
  start: number;
  /** Undefined for a global, and -1 if the question was given up. */
  declaredAt: number | undefined;
  /** Whether other code gets what it holds, and may change the members of that. */
  isShared: boolean;
}

/** In a text of this size, a question that would take more than these parses is given up. */
const [BUNDLE, MOST_MENTIONS, LONGEST_LITERAL] = [512 * 1024, 200, 64 * 1024];
/** How far to look for a declaration first, in a file that is `FAR` times as long. Neighbours share a block. */
const [NEARBY, FAR, BLOCK] = [[3000, 30_000], 20, 2048];
const AFTER_READ_NAME = /^([.)]|\?\.| ?[=!]==)/;
const AFTER_READ_MEMBER = /^([.[();]| ?[=!]==| ?([-+<>?:]|&&|\|\|) |\?\.)/;
const READ_PATH = /(?:\.[\w$]+)*\.([\w$]+)(?:[();]| ?[=!]==| [-+<>?:] )/y;
const LOOK_AHEAD = 4;
const NO_FACTS = new Facts('');
/** What a question that was given up says of any name. */
const ANYTHING: readonly Write[] = [{ at: 0, path: [], value: UNKNOWN }];

function isKey(text: string, offset: number): boolean {
  return text[offset - 1] === '.' && text[offset - 2] !== '.';
}

/** False for most mentions: `object.name`, `name.key(…)`, and `name(…)` with no `function` before it. */
function mayChangeVariable(text: string, offset: number, { length }: string): boolean {
  READ_PATH.lastIndex = offset + length;
  const key = READ_PATH.exec(text)?.[1];
  if (isKey(text, offset) || (key !== undefined && !CHANGING_METHODS.test(key))) return false;
  if (text[offset + length] !== '(') return true;
  while (text.charCodeAt(offset - 1) <= 32) offset--;
  return /(function|[*/])$/.test(text.slice(Math.max(0, offset - 8), offset));
}

/** False where a key or a variable is only read: `user.name + 1`, `name.length` and `f(name)`. */
function mayStore(text: string, offset: number, { length }: string): boolean {
  const after = text.slice(offset + length, offset + length + LOOK_AHEAD);
  return !(isKey(text, offset) ? AFTER_READ_MEMBER : AFTER_READ_NAME).test(after);
}

/** False for `export function` and `exports.log`, which spell out their keys. */
function mayExportAnyKey(text: string, offset: number, word: string): boolean {
  const next = text[nextToken(text, offset + word.length)];
  return word === EXPORTS ? next !== '.' : next === '*';
}

/** `info at` is in a comment or a string. In code, only an operator or a keyword puts a word after a name. */
function isInProse(text: string, offset: number, word: string): boolean {
  const after = text.slice(offset + word.length, offset + word.length + 12);
  return (
    !/^(export|default)$/.test(word) &&
    /^ (?!(in|instanceof|of|as|from|extends|implements|satisfies)\b)[a-z]/.test(after)
  );
}

function holds({ start, end }: Pick<Literal, 'start' | 'end'>, offset: number): boolean {
  return start <= offset && offset < end;
}

export class Definitions {
  private readonly text: string;
  private readonly read: Read;
  /** Undefined for a question that was given up. */
  private readonly known = new Map<string, Facts | undefined>();
  private ofWholeFile?: Facts;

  constructor(text: string, read: Read) {
    this.text = text;
    this.read = read;
  }

  /** Whether the code, and not a comment or a string, may have this name or key. */
  hasName(name: string): boolean {
    return this.around(name, () => this.mentionsOf([name], () => true))?.names.has(name) ?? true;
  }

  /** The same for one mention of a name, or of a key that something is stored under. */
  hasNameAt(name: string, offset: number): boolean {
    const facts = this.around(`at ${offset}`, () => [[offset, offset]])!;
    return facts.names.has(name) || facts.stored.has(name);
  }

  isDeclared(name: string, ...keywords: string[]): boolean {
    const declarations = this.aboutVariable(name)?.declarations.get(name);
    return !!declarations?.some(({ keyword }) => keywords.includes(keyword));
  }

  /** The variable that a name means at an offset. A global may hold anything. */
  variableAt(name: string, at: number): Variable {
    const known = this.aboutVariableAt(name, at);
    const facts = known ?? NO_FACTS;
    const declarations = facts.declarations.get(name) ?? [];
    const scopeAt = (offset: number): Declaration | undefined =>
      declarations.reduce<Declaration | undefined>(
        (inner, each) => (holds(each, offset) && each.start >= (inner?.start ?? -1) ? each : inner),
        undefined,
      );
    const scope = scopeAt(at);
    const isOfIt = (use: { at: number }): boolean => (!scope || holds(scope, use.at)) && scopeAt(use.at) === scope;
    const start = scope?.start ?? -1;
    const declared = declarations
      .filter((each) => each.start === start && each.end === scope?.end)
      .map(({ value }) => ({ at: start, path: [], value }));
    return {
      writes: [...(scope ? declared : ANYTHING), ...(facts.writes.get(name) ?? []).filter(isOfIt)],
      start,
      declaredAt: known ? scope?.at : -1,
      isShared: !!facts.shares.get(name)?.some((share) => start < share.unlessWithin && isOfIt(share)),
    };
  }

  /** What that variable itself is given. */
  valuesOf(name: string, at: number): Term[] {
    return this.variableAt(name, at).writes.flatMap(({ path, value }) => (path.length === 0 ? value : []));
  }

  /** What is stored under a key, on any holder. */
  storedUnder(key: string): readonly Term[] {
    const facts = this.aboutKey(key);
    return facts ? (facts.stored.get(key) ?? []) : [UNKNOWN];
  }

  /** What the file may export under a key, or with none, under any. */
  exportsUnder(key: string | undefined): readonly Write[] {
    const exportsIn = (facts: Facts | undefined, isWanted: (first: string | undefined) => boolean): readonly Write[] =>
      facts ? (facts.writes.get(EXPORTS) ?? []).filter(({ path }) => isWanted(path[0])) : ANYTHING;
    const about = (name: string, matters: Matters): Facts | undefined =>
      this.around(name, () => this.mentionsOf(['export', EXPORTS], matters));
    if (key === undefined) {
      return exportsIn(
        about('export all', () => true),
        () => true,
      );
    }
    const isAnyKey = (first: string | undefined): boolean => [undefined, ALL_KEYS, OTHER_KEYS].includes(first);
    return [
      ...exportsIn(this.aboutKey(key), (first) => first === key),
      ...exportsIn(about('export *', mayExportAnyKey), isAnyKey),
    ];
  }

  /** The same for a module inside a bundle. */
  exportsOf({ body, names: [exports = '', module = ''] }: Term & { kind: 'loader' }): readonly Write[] {
    const writes = this.within(body)?.writes;
    if (!writes) return ANYTHING;
    const onModule = writes.get(module)?.map((write) => ({ ...write, path: write.path.slice(1) })) ?? [];
    const direct = [...new Set([exports, EXPORTS])].flatMap((name) => writes.get(name) ?? []);
    return [...direct, ...onModule].filter(({ at }) => holds(body, at));
  }

  /** The members that a literal lists, and those that its code gives to `this`. */
  membersOf(literal: Literal): readonly Write[] {
    const writes = this.within(literal)?.writes;
    const onThis = writes?.get('this')?.filter(({ at }) => holds(literal, at)) ?? [];
    return writes ? [...(writes.get(literal.start) ?? []), ...onThis] : ANYTHING;
  }

  returnsOf(fn: Literal): readonly Term[] {
    const facts = this.within(fn);
    return facts ? (facts.returns.get(fn.start) ?? []) : [UNKNOWN];
  }

  private aboutKey(key: string): Facts | undefined {
    return this.around(`.${key}`, () => this.mentionsOf([key], mayStore));
  }

  private aboutVariable(name: string): Facts | undefined {
    return this.around(`let ${name}`, () => this.mentionsOf([name], mayChangeVariable));
  }

  /** A bundle has thousands of variables named `value`. One that is declared nearby needs only the mentions there. */
  private aboutVariableAt(name: string, at: number): Facts | undefined {
    const block = at - (at % BLOCK);
    if (name === 'this') return this.around(`this ${block}`, () => [[block, block + BLOCK]]);
    for (const reach of NEARBY.filter((each) => each * FAR < this.text.length)) {
      const [from, to] = [Math.max(0, block - reach), block + BLOCK + reach];
      const facts = this.around(`let ${name} ${block} ${reach}`, () =>
        this.mentionsOf([name], mayChangeVariable, from, to),
      );
      const isInside = (each: Declaration): boolean => holds(each, at) && from <= each.start && each.end <= to;
      if (facts?.declarations.get(name)?.some(isInside)) return facts;
    }
    return this.aboutVariable(name);
  }

  private within({ start, end }: Literal): Facts | undefined {
    const isTooLong = this.text.length > BUNDLE && end - start > LONGEST_LITERAL;
    return isTooLong ? undefined : this.around(`in ${start}`, () => [[start, end]]);
  }

  private mentionsOf(words: readonly string[], matters: Matters, from: number = 0, to?: number): Span[] {
    const text = this.text.slice(from, to);
    const offsets = words.flatMap((word) =>
      offsetsOfWord(text, word).filter((offset) => !isInProse(text, offset, word) && matters(text, offset, word)),
    );
    return offsets.map((offset) => [from + offset, from + offset]);
  }

  private around(key: string, findSpans: () => Span[]): Facts | undefined {
    if (this.ofWholeFile || this.known.has(key)) return this.ofWholeFile ?? this.known.get(key);
    const spans = findSpans();
    const isGivenUp = this.text.length > BUNDLE && spans.length > MOST_MENTIONS;
    const facts = isGivenUp ? undefined : spans.length === 0 ? NO_FACTS : new Facts(this.text);
    if (!facts || facts === NO_FACTS || this.read(facts, spans)) {
      this.known.set(key, facts);
      return facts;
    }
    const whole = new Facts(this.text);
    this.read(whole);
    this.known.clear();
    return (this.ofWholeFile = whole);
  }
}
