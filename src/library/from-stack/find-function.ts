// Finds the script that a function is written in, to read its parameters from the original.
import { hasBuiltins } from '../../base/builtin';
import { hasRoomOnStack, noteIfStackIsFull, passingFaults, Room } from '../../base/passing-faults';
import type { AnyFunction } from '../../base/types';
import { signatureOf, type Signature } from '../../reading/signatures/signature';
import { writtenSignature, type WrittenSignature } from '../../reading/signatures/written';
import { mapOf } from '../../reading/source/find-map';
import { inspectFunction, scriptAt } from '../../reading/source/inspector';
import { Source } from '../../reading/source/source';
import { forgetDoubtful, scriptOf } from './cache';
import { capture } from './frames/capture';
import { isBuiltIn, isRuntime } from './frames/frame';

type FunctionPlace = [Source, offset: number];

/** The script of the call that asks, if it has the function's text once. That spares the inspector, or does without. */
function inCallingScript(text: string, entry: AnyFunction): FunctionPlace | undefined {
  const frame = capture(entry, 2)?.find((each) => !isBuiltIn(each));
  const hash = frame && !isRuntime(frame) && frame.getScriptHash?.();
  const source = hash && scriptOf(hash, frame.getFileName()).runningIn(frame);
  if (!(source instanceof Source)) return undefined;
  const offset = source.text.indexOf(text);
  return offset >= 0 && !source.text.includes(text, offset + 1) ? [source, offset] : undefined;
}

/** A function as it runs, and what its source map says of it. `written` is undefined if its script cannot be found. */
export interface Found {
  running: Signature | undefined;
  written?: WrittenSignature | 'later';
}

const MOST_TEXTS = 1000;
/** What the inspector has led to, by the text of a function and then by its place. Closures share both. */
const inspected = new Map<string, Map<string, Found>>();

function placeOf(fn: AnyFunction): ReturnType<typeof inspectFunction> {
  return hasBuiltins() && capture(placeOf, 1)?.[0]?.getScriptHash ? inspectFunction(fn) : undefined;
}

function inOriginal(fn: AnyFunction, text: string, running: Signature, entry: AnyFunction): Found {
  const near = inCallingScript(text, entry);
  if (near && !mapOf(near[0]) && !near[0].content.compiled) return { running, written: 'no-map' };
  // Another script may have a function of the same text, whose original differs.
  const [place, faults] = [placeOf(fn), passingFaults()];
  const script = place && scriptAt(place);
  const source = script && scriptOf(script.hash, script.url).runningAs(script.url, script.hash, false);
  const offset = source instanceof Source ? source.text.lastIndexOf(text, source.lines.offsetOf(script!)) : -1;
  if (offset < 0) return { running, written: near && writtenSignature(near[0], running, near[1]) };
  const found = { running, written: writtenSignature(source as Source, running, offset) };
  if (inspected.size > MOST_TEXTS) inspected.clear();
  if (passingFaults() === faults) {
    inspected.set(text, (inspected.get(text) ?? new Map()).set(JSON.stringify(place), found));
  }
  return found;
}

/** `entry` is the public function that was called. */
export function findSignature(fn: AnyFunction, text: string, entry: AnyFunction): Found {
  const known = inspected.get(text)?.get(JSON.stringify(inspectFunction(fn)));
  const running = known ? undefined : signatureOf(text);
  if (!running?.mayBeChanged) return known ?? { running };
  if (!hasRoomOnStack(Room.ToStart)) return { running, written: 'later' };
  forgetDoubtful();
  const faults = passingFaults();
  let found: Found = { running };
  try {
    found = inOriginal(fn, text, running, entry);
  } catch (error) {
    noteIfStackIsFull(error);
  }
  return passingFaults() > faults && typeof found.written !== 'object' ? { running, written: 'later' } : found;
}
