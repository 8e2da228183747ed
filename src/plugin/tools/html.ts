// Finds the `<script>` blocks of a component or a page.
import type { Extent } from '../../reading/tree/nodes';

export interface ScriptTag extends Extent {
  /** Its opening tag. */
  tag: string;
}

/** The code in a component: its own scripts, and the expressions of its template. */
export interface Parts {
  scripts: ScriptTag[];
  expressions: Extent[];
  /** Why the template has not been read. */
  problem?: string | undefined;
}

export function blanked(text: string): string {
  return text.replace(/[^\r\n\u2028\u2029]/g, ' ');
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

export function scriptsIn(component: string, isWanted: (tag: string, offset: number) => boolean): ScriptTag[] {
  const scripts: ScriptTag[] = [];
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
