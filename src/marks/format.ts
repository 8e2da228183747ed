// The descriptions that the plugin writes into code, as strings. People publish that code, so a later release must
// read whatever an earlier one wrote: add fields, and never rename or reuse one.
import type { Binding } from '../syntax/bindings';
import type { Forwarded } from '../syntax/forwarding';
import type { Subjects } from '../syntax/subjects';
import type { Value } from '../syntax/value';
import type { Callsite } from '../types';

/** Starts every description, which goes on as JSON. */
export const FORMAT = 'argname@1';

/** Starts the names that the plugin adds. It gets more of its last letter where a file has it already. */
export const PREFIX = '_an';

/** Whether the plugin has rewritten something in a text. */
export function hasRewrites(text: string): boolean {
  return text.includes(`${FORMAT}{`) || /\b_an+_(\d|call\b)/.test(text);
}

/** Describes a call. Offsets count from the start of `text`, and a value or part has an `end` in place of its text. */
export interface CallRecord extends Pick<
  Callsite,
  'text' | 'file' | 'line' | 'column' | 'kind' | 'callee' | 'root' | 'assignedTo' | 'caller'
> {
  compiled?: boolean;
  receiver?: Value;
  values: Value[];
  forwarded?: Forwarded[];
  subjects?: Subjects;
  /** In the order of evaluation. */
  parts?: { text: string; offset: number; isBase?: boolean }[];
}

/** What the calls of a function must carry, besides their own description. */
export interface Needs {
  /** How many calls further up it asks about. */
  depth: number;
  /** How many calls further up the function that its `of` names may be. */
  seeks: number;
  follow: boolean;
  parts: boolean;
}

/** Describes a function that takes marks. */
export interface SignatureRecord {
  /** Tells it from other functions with the same parameters. */
  id?: string;
  bindings?: Binding[];
  compiled?: boolean;
  /** For a later build that meets this code in a package. */
  needs?: Partial<Needs>;
}

const decoded = /* @__PURE__ */ new Map<string, unknown>();

export function decode<Record extends CallRecord | SignatureRecord>(description: string): Record {
  if (!decoded.has(description)) {
    let text: string | undefined;
    // The text of a call is its first field.
    const revive = (key: string, item: { text: string; offset: number; end?: number } | null): unknown => {
      if (key === 'text') text ??= item as never;
      if (item?.end !== undefined) item.text = text!.slice(item.offset, item.end);
      return item;
    };
    decoded.set(description, JSON.parse(description.slice(FORMAT.length), revive));
  }
  return decoded.get(description) as Record;
}
