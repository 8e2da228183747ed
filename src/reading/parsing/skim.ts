// Finds the parts of a file that a parser can do without: statements, members of classes, and the insides of
// braces. It passes over the whole text as a tokenizer would, in a fraction of the time, since it stops only at brackets,
// literals, comments and the starts of lines. It gives up where only a parser could tell a regular expression from a
// division or an element from a comparison, and where the brackets do not pair.
import { nextToken } from '../tree/tokens';

export interface Skimmed {
  /** The first token of each part, and the token after its last. Leaving a part out does not change how the rest reads. */
  parts: Map<number, number>;
  /** The offset of each `import` at the top level. */
  imports: number[];
  /** The end of the part at `start`, if there is one and it ends by `limit`. */
  endOfPart(start: number, limit: number): number | undefined;
}

/** Each match ends with the character to stop at. The letters start a word that may start a statement. */
const IN_CODE = /[(){}'"`/<@]|(?:\n[ \t]*|;)[A-Za-z_$#]|\bi(?=mport\b)/g;
const IN_TEMPLATE = /[`\\]|\$\{/g;
const IN_TAG = /[{'"/<>]/g;
const IN_ELEMENT = /[{}<>]/g;
const STRING = /'(?:[^'\\\n]|\\\r\n|\\[^])*'|"(?:[^"\\\n]|\\\r\n|\\[^])*"/y;
const REGULAR_EXPRESSION = /\/(?:[^\\/[\n]|\\.|\[(?:[^\\\]\n]|\\.)*\])+\//y;
const TYPE_PARAMETERS = /<\s*(?:const\s+)?[\w$]+(?:\s*[,=]|\s+extends\s+[^\s=/>])/y;
const LINE_END = /[\n\r\u2028\u2029]/;
const WORD_CHARACTER = /[\w$]/;

/** Matches code up to a closing brace, if it has only strings, comments and brackets that nest this deeply at most. */
function simpleRun(depth: number): RegExp {
  const plain = '[^(){}\'"`/]*';
  const token = `${STRING.source}|${/\/\/.*[\r\n]|\/\*[^*]*\*+(?:[^*/][^*]*\*+)*\//.source}`;
  let item = token;
  while (depth-- > 0) item = `${token}|[({]${plain}(?:(?:${item})${plain})*[)}]`;
  return new RegExp(`^(?:${plain}(?:${item}))+(?<=\\})`);
}

/** In a large file, one match passes over several small statements, which then make one part. */
const SIMPLE_RUN = /* @__PURE__ */ simpleRun(5);
const [LARGE_FILE, LONGEST_RUN] = [200_000, 1000];

const words = (list: string): ReadonlySet<string> => new Set(list.split(' '));
/** These go on with the statement before. */
const CONTINUATION =
  /(?:else|catch|finally|while|in|instanceof|as|satisfies|extends|implements|from|with|assert(?=\s*\{))\b/y;
/** A statement goes on after the parenthesis that follows one of these. */
const HEADS = words('if for await while with switch');
const BEFORE_OPERAND = words('case default delete do else extends in instanceof new return throw typeof');
/** These may also be variables or types, and so end an operand. */
const BEFORE_EITHER = words('await of void yield');

function giveUp(): never {
  throw new SyntaxError('Only a parser can read on');
}

class Skimmer implements Skimmed {
  readonly parts: Map<number, number> = new Map();
  readonly imports: number[] = [];
  /** The start and end of each run that has not been divided. */
  private readonly runs = new Map<number, number>();
  private at: number = 0;
  /** The end of the last token. */
  private last: number = 0;
  /** The end of the token before the last pair of parentheses. */
  private head: number = 0;
  private parentheses: number = 0;
  private readonly text: string;
  private readonly hasElements: boolean;

  constructor(text: string, hasElements: boolean) {
    this.text = text;
    this.hasElements = hasElements;
    if (/^\ufeff?#!/.test(text)) this.at = text.search(LINE_END);
    this.code('', true);
  }

  endOfPart(start: number, limit: number): number | undefined {
    if (this.parts.get(start)! > limit) this.divide(start);
    const end = this.parts.get(start);
    return end! <= limit ? end : undefined;
  }

  /** Makes a part of each statement in a run, now that the parser has to go into it. */
  private divide(start: number): void {
    const end = this.runs.get(start);
    if (end === undefined) return;
    this.runs.delete(start);
    // The last statement may go on after the run, as `if (a) {…}` does with `else`.
    const next = this.parts.get(start)!;
    for (const [from, to] of skim(this.text.slice(start, end), this.hasElements)?.parts ?? []) {
      this.parts.set(start + from, start + to === end ? next : start + to);
    }
  }

  /** Reads past `closing`, or to the end of the text. A list is what may hold statements or members. */
  private code(closing: string, isList: boolean): void {
    const { text, parts } = this;
    const opening = this.at;
    const parentheses = this.parentheses;
    // Without its first part, the body of a `switch` would not start with a case.
    const isDivisible = isList && !(text[this.last - 1] === ')' && text.endsWith('switch', this.head));
    let start: number | undefined;
    let isDecorated = false;
    this.last = opening;
    for (let character = this.nextInCode(); character !== closing; character = this.nextInCode()) {
      const stop = this.at - 1;
      if (character === '(') this.parenthesis();
      else if (character === '{') this.code('}', true);
      else if (character === '`') this.template();
      else if (character === '"' || character === "'") this.pass(STRING, stop);
      else if (character === '<') this.angle(stop);
      else if (character === '/') {
        if (this.passesComment(stop)) continue;
        if (this.expectsOperand(stop) ?? this.isHarmless(stop)) this.pass(REGULAR_EXPRESSION, stop);
      } else if (character === ')' || character === '}' || character === '') giveUp();
      else {
        if (isDivisible && this.startsStatement(stop, isDecorated)) {
          parts.set(start ?? nextToken(text, opening), stop);
          start = stop;
          isDecorated = false;
          if (text.length > LARGE_FILE && this.passesSimpleRun(stop)) continue;
        }
        if (character === '@') isDecorated = true;
        else if (closing === '' && text.startsWith('import', stop)) this.imports.push(stop);
      }
      this.last = this.at;
    }
    // Braces with no call or function in them stay as they are, and so do the names that an import lists.
    const isPart = isList && (start !== undefined || this.parentheses > parentheses);
    if (isPart) parts.set(start ?? nextToken(text, opening), this.at - 1);
  }

  /** Moves past the next character to stop at, and gives that. It is empty at the end of the text. */
  private nextInCode(): string {
    const { text, at } = this;
    let stop = at;
    // Compact code has no line end after a block.
    if (text[at - 1] !== '}' || !WORD_CHARACTER.test(text.charAt(at))) {
      IN_CODE.lastIndex = at;
      stop = IN_CODE.test(text) ? IN_CODE.lastIndex - 1 : text.length;
    }
    let end = stop;
    while (end > at && text.charCodeAt(end - 1) <= 32) end--;
    if (end > at) this.last = end;
    this.at = stop + 1;
    return text.charAt(stop);
  }

  private passesSimpleRun(start: number): boolean {
    const run = SIMPLE_RUN.exec(this.text.slice(start, start + LONGEST_RUN))?.[0];
    if (!run || run.includes('import') || (this.hasElements && run.includes('<'))) return false;
    this.at = this.last = start + run.length;
    this.runs.set(start, this.at);
    return true;
  }

  private parenthesis(): void {
    const head = this.last;
    this.parentheses++;
    this.code(')', false);
    this.head = head;
  }

  private template(): void {
    for (let found = this.next(IN_TEMPLATE); found !== '`'; found = this.next(IN_TEMPLATE)) {
      if (found === '\\') this.at++;
      else this.code('}', false);
    }
  }

  private angle(stop: number): void {
    if (!this.hasElements) return;
    TYPE_PARAMETERS.lastIndex = stop;
    if (this.text[this.at] === '<') this.at++;
    else if ((this.expectsOperand(stop) ?? giveUp()) && !TYPE_PARAMETERS.test(this.text)) this.element();
  }

  /** A generic signature, as in `f: <T>(x: T) => T`, comes to a character that the text of an element cannot have. */
  private element(): void {
    for (let found = this.next(IN_TAG); found !== '>'; found = this.next(IN_TAG)) {
      if (found === '{') this.code('}', false);
      else if (found === '<') giveUp();
      else if (found !== '/') this.passNext(found);
      else if (!this.passesComment(this.at - 1)) return this.passNext('>');
    }
    for (;;) {
      const found = this.next(IN_ELEMENT);
      if (found === '{') this.code('}', false);
      else if (found !== '<') giveUp();
      else if (this.text[nextToken(this.text, this.at)] === '/') return this.passNext('>');
      else this.element();
    }
  }

  /** Whether a statement or a member surely starts with the word or decorator at `offset`. */
  private startsStatement(offset: number, isDecorated: boolean): boolean {
    const before = this.text[this.last - 1];
    const isAfterOperand = before === ')' ? !HEADS.has(this.wordBefore(this.head)) : before === "'" || before === '"';
    CONTINUATION.lastIndex = offset;
    return (before === ';' || before === '}' || (isAfterOperand && !isDecorated)) && !CONTINUATION.test(this.text);
  }

  /** Whether an operand starts at `offset`, and not an operator. Undefined where the token before does not settle that. */
  private expectsOperand(offset: number): boolean | undefined {
    const { text } = this;
    // As a prefix or as a suffix, `!` changes nothing.
    while (text[this.last - 1] === '!') {
      offset = --this.last;
      while (text.charCodeAt(this.last - 1) <= 32) this.last--;
    }
    const before = text.charAt(this.last - 1);
    const word = this.keywordBefore(before === ')' ? this.head : this.last);
    if (text.endsWith('++', this.last) || text.endsWith('--', this.last) || BEFORE_EITHER.has(word)) return undefined;
    if ('([{,;:?=&|+-*%^~'.includes(before) || text.endsWith('=>', this.last)) return true;
    // Nobody divides an object or a function.
    if (before === '}') return text[offset] === '/' || undefined;
    if ((before === ')' ? HEADS : BEFORE_OPERAND).has(word)) return true;
    // A line end may have ended the statement, as it does after a type.
    return /[\w$)\]'"`\x80-\uffff]/.test(before) && !LINE_END.test(text.slice(this.last, offset)) ? false : undefined;
  }

  /** For a slash that may start a regular expression. Says whether it can be taken for one, and gives up if that matters. */
  private isHarmless(slash: number): boolean {
    REGULAR_EXPRESSION.lastIndex = slash;
    const found = REGULAR_EXPRESSION.exec(this.text)?.[0];
    if (found === undefined) return false;
    const rest = found.replace(/\([^()]*\)/g, (group) => group.slice(1, -1)) + this.text[slash + found.length];
    return /['"`(){};].|\/[/*]/.test(rest) ? giveUp() : true;
  }

  /** Empty for the name of a member, as in `rows.with(…)`. */
  private keywordBefore(end: number): string {
    const word = this.wordBefore(end);
    const start = end - word.length;
    return /[.#]/.test(this.text.charAt(start - 1)) && !this.text.endsWith('...', start) ? '' : word;
  }

  private wordBefore(end: number): string {
    let start = end;
    while (WORD_CHARACTER.test(this.text.charAt(start - 1))) start--;
    return this.text.slice(start, end);
  }

  private passesComment(slash: number): boolean {
    const kind = this.text[slash + 1];
    if (kind === '*') {
      this.at = slash + 2;
      this.passNext('*/');
    } else if (kind === '/') this.pass(/.*/y, slash);
    return kind === '*' || kind === '/';
  }

  private pass(token: RegExp, start: number): void {
    token.lastIndex = start;
    if (!token.test(this.text)) giveUp();
    this.at = token.lastIndex;
  }

  private passNext(wanted: string): void {
    const start = this.text.indexOf(wanted, this.at);
    if (start < 0) giveUp();
    this.at = start + wanted.length;
  }

  private next(stops: RegExp): string {
    this.pass(stops, this.at);
    return this.text[this.at - 1]!;
  }
}

/** Undefined if the text is beyond it, or nests too deeply for the stack. */
export function skim(text: string, hasElements: boolean): Skimmed | undefined {
  try {
    return new Skimmer(text, hasElements);
  } catch {
    return undefined;
  }
}
