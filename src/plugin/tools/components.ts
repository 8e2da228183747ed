// The code in a Vue, Svelte, Astro or HTML file, as one script. All else is blanked out, so that offsets and lines stay
// those of the file. An expression of the template stands in brackets, and so sees the names that the script declares.
import type { Extent } from '../../reading/tree/nodes';
import { nextToken } from '../../reading/tree/tokens';
import { Module, type Component } from '../module/module';
import { parses } from '../module/parse';
import { astroParts } from './astro';
import { blanked, scriptsIn, type Parts } from './html';
import { svelteParts } from './svelte';
import { vueParts } from './vue';

export const COMPONENT: RegExp = /\.(vue|svelte|astro|html)$/;

function partsOf(file: string, source: string): Parts {
  if (file.endsWith('.astro')) return astroParts(source);
  if (file.endsWith('.html')) {
    return { scripts: scriptsIn(source, (tag) => /\stype=["']?module\b/.test(tag)), expressions: [] };
  }
  try {
    return file.endsWith('.vue') ? vueParts(file, source) : svelteParts(file, source);
  } catch (error) {
    // A script in the markup is indented, or inside a tag.
    const scripts = scriptsIn(source, (_tag, offset) => offset === 0 || source[offset - 1] === '\n');
    return { scripts, expressions: [], problem: String((error as Error).message).split('\n')[0] };
  }
}

function componentOf(file: string, source: string, readsTemplate: boolean): Component {
  const { scripts, expressions, problem } = partsOf(file, source);
  const language = scripts.map(({ tag }) => /\slang=["']?(tsx?|jsx)\b/.exec(tag)?.[1]).find(Boolean) ?? 'js';
  const extension = file.endsWith('.astro') ? '.astro' : `.${language}`;
  const characters = blanked(source).split('');
  const put = (offset: number, text: string): void => {
    for (let index = 0; index < text.length; index++) characters[offset + index] = text[index]!;
  };
  // The semicolons keep the last statement of one piece from running into the next.
  for (const { start, end } of scripts) put(start - 1, `;${source.slice(start, end)}`);

  const textOf = ({ start, end }: Extent): string => source.slice(start, end);
  // Any name may be an alias that the script has made, so all that has a call is read.
  const wanted = readsTemplate ? expressions.filter((span) => /[(`]/.test(textOf(span))) : [];
  const templates = wanted.filter(({ start, end }) => {
    const text = source.slice(start, end);
    // The brackets take the nearest blanks, which for an expression on lines of its own are on other lines.
    const [before, after] = [characters.lastIndexOf(' ', start - 1), characters.indexOf(' ', end)];
    const isClear = before >= 0 && after >= 0 && characters.slice(before, after).join('').trim() === '';
    const brackets = isClear ? ['[]', ';;'].find(([open, close]) => parses(open + text + close, extension)) : undefined;
    if (!brackets) return false;
    if (characters[before - 1] === ' ') put(before - 1, ';');
    put(before, brackets[0]!);
    put(start, text);
    put(after, brackets[1]!);
    return true;
  });

  const text = characters.join('');
  const [first] = scripts;
  const skipped = wanted.filter((span) => !templates.includes(span));
  const markup = (): string =>
    scripts.reduceRight((rest, { start, end }) => rest.slice(0, start) + rest.slice(end), source);
  return {
    text,
    extension,
    templates,
    head: first && Math.min(nextToken(text, first.start), first.end),
    seesOnlyOptions: file.endsWith('.vue') && !scripts.some(({ tag }) => /\ssetup\b/.test(tag)),
    // An attribute of Vue's may be in either kind of quotes, and one of Astro's in backticks.
    quote: file.endsWith('.vue') ? '`' : "'",
    unread:
      problem === undefined
        ? { problem: 'an expression cannot be parsed', markup: skipped.map(textOf).join('\n') }
        : { problem, markup: markup() },
  };
}

/** Throws if the code cannot be parsed. `kind` is the file's name, or what stands for it. */
export function moduleOf(file: string, code: string, { kind = file, readsTemplate = false } = {}): Module {
  const component = COMPONENT.test(kind) ? componentOf(kind, code, readsTemplate) : undefined;
  return new Module(file, component ?? { text: code, extension: kind });
}
