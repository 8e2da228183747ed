// Tells a minifier's output from what a person wrote. A minifier leaves two traces, and either is enough: it renames
// variables, which `renamed.ts` finds, and it takes out white space, which the tokens around a call show. File names and
// line lengths mislead: minifiers wrap lines and leave licences, a bundle mixes both kinds, and people write tersely.
import { loadAcorn } from '../../base/dependencies';
import type { CallRow, Outline } from '../parsing/outline';
import type { Span } from '../tree/lines';

interface Token {
  text: string;
  isName: boolean;
  start: number;
  /** The space and comments before it. */
  gap: string;
  line: number;
}

interface Signs {
  /** The places where people put a space, such as after a comma, by what they hold. */
  tight: number;
  spaced: number;
  /** Distinct variables, by whether a minifier could have named them. */
  shortNames: number;
  longNames: number;
  /** What minifiers write, such as `!0`, and what they take out, such as `true` and comments. */
  idioms: number;
  humanisms: number;
  /** Strings in single quotes. */
  quotes: number;
  comments: number;
}

const REACH = 900;
const LONGEST_WRITTEN_LINE = 200;
const SHORTEST_WRAPPED_LINE = 75;
const SPACED_AFTER = /^([,;:?]|=>|[-+*/%&|^<>=!?]*=|&&|\|\||\?\?|[<>])$/;
const SPACED_BEFORE = /^(\?|=>|[-+*/%&|^<>=!?]*=|&&|\|\||\?\?)$/;
const TIGHT = /[,;:=?&|<>][^\s=>)/.]|\)\{/;
const NOT_VARIABLES =
  /^(of|as|from|let|async|await|yield|get|set|static|undefined|arguments|require|module|exports|define|window|document|self|global|process|console)$/;

function tokenize(text: string, from: number, to: number): Token[] {
  const { tokenizer, tokTypes } = loadAcorn();
  const tokens: Token[] = [];
  const piece = text.slice(from, to);
  let [reached, line] = [0, 0];
  try {
    for (const { type, start, end } of tokenizer(piece, { ecmaVersion: 'latest', allowHashBang: true })) {
      const gap = piece.slice(reached, start);
      if (gap.includes('\n')) line++;
      const word = type === tokTypes.template ? '' : piece.slice(start, end);
      tokens.push({ text: word, isName: type === tokTypes.name, start: from + start, gap, line });
      reached = end;
    }
  } catch {
    // The piece ends inside a token, or began inside one.
  }
  return tokens;
}

/** A start in the middle of a string or comment shows in that no token then begins where the call does. */
function tokensAround(text: string, call: CallRow): Token[] {
  const to = Math.min(call.end, call.start + REACH) + REACH;
  for (let reach = REACH; reach > 16; reach >>= 1) {
    const boundary = text.slice(call.start - reach, call.start).search(/[;{,\n]/);
    const tokens = tokenize(text, call.start <= reach ? 0 : call.start - reach + boundary + 1, to);
    if (tokens.some(({ start }) => start === call.start)) return tokens;
  }
  return tokenize(text, call.start, to);
}

function isFixedName(name: string): boolean {
  return NOT_VARIABLES.test(name) || (name.length > 2 && name in globalThis);
}

function isVariable({ text, isName }: Token, before: string | undefined, after: string | undefined): boolean {
  const isMember = before === '.' || before === '?.';
  const isKey = after === ':' && (before === '{' || before === ',');
  return isName && !isMember && !isKey && !isFixedName(text);
}

function isIdiom({ text, gap }: Token, before: string | undefined): boolean {
  if (before === 'from') return gap === '' && text.startsWith('"');
  return before === '!' ? text === '0' || text === '1' : before === 'as' && /^[a-z]$/.test(text);
}

/** Whether people put a space between two tokens. */
function takesSpace(before: string | undefined, text: string): boolean {
  if (text === '}' || text === ')' || text === ';') return false;
  return SPACED_AFTER.test(before ?? '') || SPACED_BEFORE.test(text) || (before === ')' && text === '{');
}

function signsOf(tokens: readonly Token[]): Signs {
  const signs = {
    tight: 0,
    spaced: 0,
    quotes: 0,
    shortNames: 0,
    longNames: 0,
    idioms: 0,
    humanisms: 0,
    comments: 0,
  };
  const names = new Set<string>();
  for (const [index, token] of tokens.entries()) {
    const { text, gap } = token;
    const [before, after] = [tokens[index - 1]?.text, tokens[index + 1]?.text];
    if (takesSpace(before, text) && !gap.endsWith('\n')) signs[gap === '' || gap.endsWith('*/') ? 'tight' : 'spaced']++;
    if (isVariable(token, before, after)) names.add(text);
    if (isIdiom(token, before)) signs.idioms++;
    if (text === 'true' || text === 'false' || (before === ';' && text === '}')) signs.humanisms++;
    if (/^'[^"]*$/.test(text) && text !== "'use strict'") signs.quotes++;
    if (/\/\/ *\w+ \w|\/\*[\s*]*\w+ \w/.test(gap) && !/licen[cs]e|copyright/i.test(gap)) signs.comments++;
  }
  for (const name of names) signs[name.length <= 2 ? 'shortNames' : 'longNames']++;
  return signs;
}

/** The call's own line where that says enough, so that its neighbours in a bundle do not speak for it. */
function tokensThatSpeakFor(text: string, call: CallRow): Token[] {
  const tokens = tokensAround(text, call);
  const first = tokens.find(({ start }) => start === call.start);
  const own = tokens.filter(({ line }) => line === first?.line);
  const { tight, spaced, shortNames, idioms } = signsOf(own);
  if (tight >= 25 && spaced === 0) return own;
  const lengths = new Map<number, number>();
  for (const { line, text: word } of tokens) lengths.set(line, (lengths.get(line) ?? 0) + word.length);
  const isLong = (line: number): boolean => lengths.get(line)! > LONGEST_WRITTEN_LINE;
  const looksWritten = spaced > 0 || (shortNames + idioms === 0 && tight < 3);
  return looksWritten ? tokens.filter(({ line }) => line === first?.line || !isLong(line)) : tokens;
}

/** Names and members are all that stays as written when only the space is taken out. */
function hasOnlyPaths(tokens: readonly Token[], call: CallRow): boolean {
  const inside = tokens.filter(({ start }) => call.open < start && start < call.end - 1);
  return inside.every(({ text, isName }) => isName || /^(this|[.,]|\?\.)$/.test(text));
}

/** Spares most code the tokenizer. A minifier indents no line, and its short last line follows a tight one. */
function mayBeCompact(text: string, { start }: CallRow): boolean {
  const [before, after] = [text.slice(Math.max(0, start - REACH), start), text.slice(start, start + REACH)];
  const lineEnd = before.lastIndexOf('\n');
  const own = before.slice(lineEnd + 1) + after.split('\n', 1)[0]!;
  if (own.length <= LONGEST_WRITTEN_LINE && /^\s/.test(own)) return false;
  return TIGHT.test(own) || TIGHT.test(before.slice(before.lastIndexOf('\n', lineEnd - 1) + 1, lineEnd + 1));
}

function isCompact(text: string, call: CallRow): boolean {
  if (!mayBeCompact(text, call)) return false;
  const tokens = tokensThatSpeakFor(text, call);
  const signs = signsOf(tokens);
  const { tight, spaced, shortNames, idioms, humanisms, quotes, comments } = signs;
  if (tight < 2 || spaced * 25 > tight) return false;
  if (idioms > 0 || (shortNames >= 8 && shortNames > signs.longNames && tight >= 25)) return true;
  // A person who leaves out spaces still ends a line after a statement.
  const lineCount = tokens.at(-1)!.line - tokens[0]!.line + 1;
  const hasShortLines =
    lineCount > 1 && (tokens.at(-1)!.start - tokens[0]!.start) / (lineCount - 1) < SHORTEST_WRAPPED_LINE;
  if (hasShortLines || comments > 0) return false;
  return tight >= 100 || (humanisms + quotes === 0 && (shortNames > 0 || !hasOnlyPaths(tokens, call)));
}

/** Where an excerpt does not settle the question, `readMore` gives the outline of some spans, or with none, of the file. */
export function isMinified(outline: Outline, call: CallRow, readMore?: (spans?: Span[]) => Outline): boolean {
  const { text, dialect, renaming } = outline;
  if (dialect !== 'module' && dialect !== 'script') return false;
  const holdsCall = ([start, end]: Span): boolean => start <= call.start && call.start < end;
  if (renaming!.renamed.some(holdsCall) || isCompact(text, call)) return true;
  const statement = renaming!.unsettled?.find(holdsCall);
  if (!statement) return false;
  // The top of a file mostly shows who named its variables.
  return isMinified(readMore!([statement, [0, 0]]), call, () => readMore!());
}
