// Finds the `<script>` blocks of a component or a page.

export interface Span {
  start: number;
  end: number;
}

export interface Script extends Span {
  /** Its opening tag. */
  tag: string;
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

export function after(text: string, closer: string, from: number): number {
  const found = text.indexOf(closer, from);
  return found < 0 ? text.length : found + closer.length;
}

/** A component's own script starts its line or follows another block; one in the markup is indented or inside a tag. */
export function isAtTopLevel(text: string, offset: number): boolean {
  const before = text.slice(0, offset);
  const isInside = (tag: string): boolean => before.lastIndexOf(`<${tag}`) > before.lastIndexOf(`</${tag}`);
  if (isInside('svelte:head') || isInside('template')) return false;
  return before.trim() === '' || /(\n|(<\/(script|template|style)>|-->)\s*)$/.test(before.slice(-200));
}

export function scriptsIn(component: string, isWanted: (tag: string, offset: number) => boolean): Script[] {
  const scripts: Script[] = [];
  for (let offset = component.indexOf('<'); offset >= 0; offset = component.indexOf('<', offset)) {
    if (component.startsWith('<!--', offset)) {
      offset = after(component, '-->', offset);
    } else if (/^<script[\s>]/.test(component.slice(offset, offset + 8))) {
      const start = endOfTag(component, offset);
      const tag = component.slice(offset, start);
      const end = tag.endsWith('/>') ? start : component.indexOf('</script', start);
      if (end < 0) break;
      if (isWanted(tag, offset)) scripts.push({ start, end, tag });
      offset = end;
    } else {
      offset++;
    }
  }
  return scripts;
}
