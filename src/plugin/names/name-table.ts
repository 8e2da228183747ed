// The names under which helpers are known in a project. A key is a name, followed by `()` for what calling it gives
// and by `[]` for what it holds. The default export of `check.js` is `default:check`.
import { basename, dirname, resolve } from 'node:path';
import { stemOf } from '../files/packages';
import type { Settings } from '../options';
import { HELPER_NAMES, isLabel, LABEL_NAMES } from './questions';
import { isEmpty, joinReach, NOTHING, type Reach } from './reach';

export const CALL: string = '()';
export const ANY: string = '[]';
/** Every default export, for a specifier that does not show its file. */
export const ANY_DEFAULT: string = 'default:';

export function defaultKeyOf(path: string): string {
  return ANY_DEFAULT + basename(stemOf(path));
}

/** Nuxt and its kin import the default export of `say-name.js` as `sayName`. */
export function autoImportKeyOf(path: string): string {
  return defaultKeyOf(path).replace(/[-_.]+(.)/g, (_found, letter: string) => letter.toUpperCase());
}

export function defaultKeyFor(specifier: string, importer: string): string {
  return defaultKeyOf(specifier.startsWith('.') ? resolve(dirname(importer), specifier) : specifier);
}

const IMPORT_CLAUSE = /\bimport\b\s*(?:type\s+)?[\w$,\s]*(?:\{[^}]*\})?\s*from\b|\b(?:const|let|var)\s*\{[^}]*\}\s*=/g;
const ASKS = new RegExp(`(?<!['"/])\\b(${LABEL_NAMES.join('|')}|createDbg)\\b(?!['"/])`);

function bare(key: string): string {
  return key.replace(/(\(\)|\[\])+$/, '');
}

function anyOf(names: Iterable<string>): string {
  return `(?:${[...names].map((name) => name.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')).join('|') || '(?!)'})`;
}

function makesHelperOfCaller({ depth, seeks, follow, followsIn, library }: Reach): boolean {
  return depth > 0 || seeks > 0 || (follow && !followsIn) || library.some(isLabel);
}

/** Tests on the bare text, which spare most files a parse. One that passes needlessly only costs time. */
class Filters {
  readonly word: RegExp;
  readonly called: RegExp;
  readonly notCalled: RegExp;
  readonly taken: RegExp;
  /** Undefined where nothing could match, since even that takes a pass over the text. */
  readonly spreading: RegExp | undefined;
  readonly defaults: RegExp | undefined;
  /** How the paths start in which a `follow` that has a limit looks for wrappers. */
  readonly followedIn: string[];

  constructor(entries: ReadonlyMap<string, Reach>, listed: readonly string[]) {
    const keys = [...entries.keys()];
    const isDefault = (key: string): boolean => key.startsWith(ANY_DEFAULT);
    const names = anyOf(new Set([...keys.filter((key) => !isDefault(key)).map(bare), ...HELPER_NAMES, ...listed]));
    const word = `(?<!\\w)${names}(?![\\w$])`;
    const spreads = (key: string): boolean =>
      !isDefault(key) && (key.includes(CALL) || makesHelperOfCaller(entries.get(key)!));
    const stems = keys.filter(isDefault).map((key) => bare(key).slice(ANY_DEFAULT.length));
    const asCallback = `\\.(?:map|flatMap|forEach|filter|some|every|find\\w*|reduce\\w*|apply|construct)\\(\\s*[\\w$.]*${word}`;
    this.followedIn = [
      ...new Set([...entries.values()].flatMap(({ followsIn, climbsIn }) => [followsIn ?? [], climbsIn ?? []].flat())),
    ];
    this.word = new RegExp(word);
    this.called = new RegExp(
      `${word}(?:['"]\\])?\\s*(?:[(<\`![]|\\?\\.|\\.(?:call|apply|bind|format|full|split|toArray)\\b)|${asCallback}|\\b(?:new|extends)\\s+[\\w$.]*${word}`,
    );
    this.notCalled = new RegExp(`${word}(?!\\s*[(<])`);
    this.taken = new RegExp(
      `\\.${names}(?:\\.bind\\(|\\)\\()|[=:]\\s*[\\w$]+(?:\\.[\\w$]+)*\\.${names}\\s*[,;}\\n]|\\bexport\\s*\\{[^}]*${word}`,
    );
    const spreading = keys.filter(spreads).map(bare);
    this.spreading = spreading.length > 0 ? new RegExp(`(?<!\\w)${anyOf(spreading)}(?![\\w$])`) : undefined;
    const stem = anyOf(stems.filter(Boolean));
    const byDefault = `${stem}(?:/index)?(?:\\.\\w+)?['"]|['"]#[\\w-]+['"]|(?<![\\w.])${stem}[(<]`;
    this.defaults = stems.length > 0 ? new RegExp(byDefault) : undefined;
  }
}

export class NameTable {
  readonly entries: Map<string, Reach> = new Map();
  private readonly listed: readonly string[];
  private knownFilters?: Filters;
  private asked?: Set<string>;

  constructor({ calls }: Settings) {
    this.listed = calls === 'all' ? [] : calls;
  }

  /** Nuxt provides `check` as `$check`. */
  get(key: string): Reach {
    this.asked?.add(key);
    return this.entries.get(key) ?? (key.startsWith('$') ? this.get(key.slice(1)) : NOTHING);
  }

  /** Also gives the keys that the work has looked up. */
  noting<Result>(work: () => Result): [Result, ReadonlySet<string>] {
    const asked = (this.asked = new Set());
    const result = work();
    this.asked = undefined;
    return [result, asked];
  }

  /** Says whether that is a change. */
  add(key: string, reach: Reach): boolean {
    const [known, joined] = [this.entries.get(key), joinReach(this.entries.get(key) ?? NOTHING, reach)];
    if (isEmpty(reach) || JSON.stringify(known) === JSON.stringify(joined)) return false;
    this.entries.set(key, joined);
    this.knownFilters = undefined;
    return true;
  }

  /** Whether a text may have a call to mark, or a helper. */
  mayCallHelper(text: string): boolean {
    const { word, called, taken, defaults } = this.filters;
    if (ASKS.test(text) || defaults?.test(text)) return true;
    return word.test(text) && (called.test(text) || taken.test(text) || this.importsName(text));
  }

  /** Whether a text may give a helper a name: by asking, by wrapping one, or by passing one on. */
  mayAddNames(path: string, text: string): boolean {
    const { word, notCalled, taken, spreading, defaults, followedIn } = this.filters;
    if (ASKS.test(text) || spreading?.test(text) || defaults?.test(text)) return true;
    if (!word.test(text)) return false;
    if (followedIn.some((start) => path.startsWith(start))) return true;
    const withoutPlainImports = (): string =>
      text.replace(IMPORT_CLAUSE, (clause) => (/\sas\s|:/.test(clause) ? clause : '')).replace(/(['"])[^'"\n]*\1/g, '');
    return taken.test(text) || (this.importsName(text) && notCalled.test(withoutPlainImports()));
  }

  private importsName(text: string): boolean {
    return text.match(IMPORT_CLAUSE)?.some((clause) => this.filters.word.test(clause)) ?? false;
  }

  private get filters(): Filters {
    return (this.knownFilters ??= new Filters(this.entries, this.listed));
  }
}
