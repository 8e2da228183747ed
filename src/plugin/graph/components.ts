// The scripts of a Vue or Svelte component. All else is blanked out, so that offsets and lines stay those of the file.

export interface Scripts {
  text: string;
  /** The extension that says how to parse them. */
  extension: string;
}

/** The offset after the `>` that ends a tag. One inside a quoted attribute does not. */
function endOfTag(text: string, start: number): number {
  for (let offset = start; offset < text.length; offset++) {
    const character = text[offset]!;
    if (character === '>') return offset + 1;
    if (character === '"' || character === "'") offset = text.indexOf(character, offset + 1);
    if (offset < 0) break;
  }
  return text.length;
}

function after(text: string, closer: string, from: number): number {
  const found = text.indexOf(closer, from);
  return found < 0 ? text.length : found + closer.length;
}

/** A component's own script starts its line or follows another block; one in the markup is indented or inside a tag. */
function isAtTopLevel(text: string, offset: number): boolean {
  const before = text.slice(0, offset);
  const isInside = (tag: string): boolean => before.lastIndexOf(`<${tag}`) > before.lastIndexOf(`</${tag}`);
  if (isInside('svelte:head') || isInside('template')) return false;
  return before.trim() === '' || /(\n|(<\/(script|template|style)>|-->)\s*)$/.test(before.slice(-200));
}

export function scriptsIn(component: string): Scripts {
  const blank = (text: string): string => text.replace(/[^\r\n\u2028\u2029]/g, ' ');
  let [text, extension] = ['', '.js'];
  for (let offset = component.indexOf('<'); offset >= 0; offset = component.indexOf('<', offset)) {
    if (component.startsWith('<!--', offset)) {
      offset = after(component, '-->', offset);
    } else if (/^<script[\s>]/.test(component.slice(offset, offset + 8))) {
      const start = endOfTag(component, offset);
      const tag = component.slice(offset, start);
      const end = tag.endsWith('/>') ? start : component.indexOf('</script', start);
      if (end < 0) break;
      if (end > start && isAtTopLevel(component, offset)) {
        // The semicolon keeps the last statement of one script from running into the next.
        text +=
          (text === '' ? ' ' : ';') + blank(component.slice(text.length + 1, start)) + component.slice(start, end);
        extension = `.${/\slang=["']?(tsx?|jsx)\b/.exec(tag)?.[1] ?? extension.slice(1)}`;
      }
      offset = end;
    } else {
      offset++;
    }
  }
  return { text, extension };
}
