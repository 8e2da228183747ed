// Finds the script that a function is written in, to read its parameters from the original.
import { hasBuiltins } from '../../base/builtin';
import { hasRoomOnStack, noteIfStackIsFull, passingFaults, Room } from '../../base/passing-faults';
import type { AnyFunction } from '../../base/types';
import type { Signature } from '../../reading/signatures/signature';
import { writtenSignature, type WrittenSignature } from '../../reading/signatures/written';
import { mapOf } from '../../reading/source/find-map';
import { inspectFunction } from '../../reading/source/inspector';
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

function byInspector(fn: AnyFunction, text: string): FunctionPlace | undefined {
  const found = hasBuiltins() && capture(byInspector, 1)?.[0]?.getScriptHash ? inspectFunction(fn) : undefined;
  const source = found && scriptOf(found.hash, found.url).runningAs(found.url, found.hash, false);
  if (!(source instanceof Source)) return undefined;
  const offset = source.text.lastIndexOf(text, source.lines.offsetOf(found!));
  return offset < 0 ? undefined : [source, offset];
}

function inOriginal(
  fn: AnyFunction,
  text: string,
  running: Signature,
  entry: AnyFunction,
): WrittenSignature | undefined {
  try {
    const near = inCallingScript(text, entry);
    if (near && !mapOf(near[0]) && !near[0].content.compiled) return 'no-map';
    // Another script may have a function of the same text, whose original differs.
    const [source, offset] = byInspector(fn, text) ?? near ?? [];
    return source && writtenSignature(source, running, offset!);
  } catch (error) {
    noteIfStackIsFull(error);
    return undefined;
  }
}

/** Undefined if the script cannot be found. `entry` is the public function that was called. */
export function findWritten(
  fn: AnyFunction,
  text: string,
  running: Signature,
  entry: AnyFunction,
): WrittenSignature | 'later' | undefined {
  if (!hasRoomOnStack(Room.ToStart)) return 'later';
  forgetDoubtful();
  const faults = passingFaults();
  const written = inOriginal(fn, text, running, entry);
  return passingFaults() > faults && typeof written !== 'object' ? 'later' : written;
}
