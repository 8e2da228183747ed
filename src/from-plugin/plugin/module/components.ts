// The code in a Vue, Svelte, Astro or HTML file, as one script. All else is blanked out, so that offsets and lines stay
// those of the file. An expression of the template stands in brackets, and so sees the names that the script declares.
import { nextToken } from '../../../syntax/tree/tokens';
import { parses } from './parse';
import { isAtTopLevel, scriptsIn, type Script, type Span } from './scripts';
import { astroExpressions, svelteExpressions, vueExpressions } from './templates';

export const COMPONENT: RegExp = /\.(vue|svelte|astro|html)$/;

export interface Component {
  text: string;
  /** The extension that says how to parse it. */
  extension: string;
  /** The expressions of the template that are in `text`. */
  templates: Span[];
  /** Where an import can go. Undefined if the file has no script. */
  head: number | undefined;
  /** Whether the template sees only what is among the options of the component, as in Vue with no `<script setup>`. */
  seesOnlyOptions: boolean;
}

/** Its `<script>` tags are modules of their own, which a bundler hands over one by one. */
function frontmatterOf(source: string): Script[] {
  const start = /^\s*---/.exec(source)?.[0].length;
  const end = start === undefined ? -1 : source.indexOf('\n---', start);
  return end < 0 ? [] : [{ start: start!, end: end + 1, tag: ' lang="ts"' }];
}

function blanked(text: string): string {
  return text.replace(/[^\r\n\u2028\u2029]/g, ' ');
}

/** One of the scripts that Astro bundles, in its place in the file. Those are the ones with no attribute but `src`. */
export function astroScriptOf(source: string, index: number): string | undefined {
  const from = frontmatterOf(source)[0]?.end ?? 0;
  const script = scriptsIn(blanked(source.slice(0, from)) + source.slice(from), (tag) =>
    /^<script(\s+src=\S+)?\s*\/?>$/.test(tag),
  )[index];
  return script && blanked(source.slice(0, script.start)) + source.slice(script.start, script.end);
}

function expressionsIn(file: string, source: string, scripts: readonly Script[]): Span[] {
  try {
    if (file.endsWith('.astro')) return astroExpressions(source, scripts[0]?.end ?? 0);
    return file.endsWith('.vue')
      ? vueExpressions(file, source)
      : file.endsWith('.svelte')
        ? svelteExpressions(file, source)
        : [];
  } catch {
    // The framework's own plugin reports what its parser cannot read.
    return [];
  }
}

/** `isWanted` chooses among the expressions of the template. Without it, the template is not read. */
export function componentOf(file: string, source: string, isWanted?: (text: string) => boolean): Component {
  const isAstro = file.endsWith('.astro');
  const scripts = isAstro
    ? frontmatterOf(source)
    : scriptsIn(source, (tag, offset) =>
        file.endsWith('.html') ? /\stype=["']?module\b/.test(tag) : isAtTopLevel(source, offset),
      );
  const language = scripts.map(({ tag }) => /\slang=["']?(tsx?|jsx)\b/.exec(tag)?.[1]).find(Boolean) ?? 'js';
  const extension = isAstro ? '.astro' : `.${language}`;
  const characters = blanked(source).split('');
  const put = (offset: number, text: string): void => {
    for (let index = 0; index < text.length; index++) characters[offset + index] = text[index]!;
  };
  // The semicolons keep the last statement of one piece from running into the next.
  for (const { start, end } of scripts) put(start - 1, `;${source.slice(start, end)}`);

  // Vue takes no second script beside one that is in another file, so an import would have no place.
  const hasPlace = !scripts.some(({ tag }) => /\ssrc=/.test(tag));
  const spans = isWanted && hasPlace ? expressionsIn(file, source, scripts) : [];
  const templates = spans.filter(({ start, end }) => {
    const text = source.slice(start, end);
    if (!isWanted!(text)) return false;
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
  const seesOnlyOptions = file.endsWith('.vue') && !scripts.some(({ tag }) => /\ssetup\b/.test(tag));
  return {
    text,
    extension,
    templates,
    head: first && Math.min(nextToken(text, first.start), first.end),
    seesOnlyOptions,
  };
}
