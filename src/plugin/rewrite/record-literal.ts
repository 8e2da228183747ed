// The record of a call, as code. The text of each link in a chain holds all the links before it, so a long chain has
// its text written once, and each record takes its part of that.
import { FORMAT } from '../../library/from-marks/format';
import { calleeOf, isCall, rootOf, type CallNode } from '../../reading/tree/nodes';
import { descriptionOf, toJson } from '../describe/records';
import type { Context } from './context';
import type { Editor } from './editor';

/** Up to here, the repeats cost less than a function does. */
const LONGEST_UNSHARED = 200;

const chains = new WeakMap<Editor, Map<number, { name: string; json: string }>>();

export function recordLiteral({ module, editor }: Context, call: CallNode, record: { text: string }): string {
  const description = descriptionOf(record);
  const isLongChain = record.text.length > LONGEST_UNSHARED && isCall(rootOf(calleeOf(call)));
  if (!isLongChain || module.component) return editor.string(description);
  const json = toJson(record.text).slice(0, -1);
  const known = chains.get(editor) ?? chains.set(editor, new Map()).get(editor)!;
  // The last link is reached first.
  if (!known.get(call.start)?.json.startsWith(json)) {
    const name = editor.variable();
    known.set(call.start, { name, json });
    // A function is there before the module has run, as when imports go in a circle.
    editor.surround(
      module.program,
      `${editor.uncounted}function ${name}(length){return${editor.string(json)}.slice(0,length)}`,
    );
  }
  const lead = `${FORMAT}{"text":`;
  const shared = `${editor.pureIn(call)}${known.get(call.start)!.name}(${json.length})`;
  return `${editor.string(lead)}+${shared}+${editor.string(description.slice(lead.length + json.length))}`;
}
