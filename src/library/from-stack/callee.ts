// What is known of the function that was called, from its frame and from the source around that.
import { cached } from '../../base/collections';
import { ownerIn, type Owner } from '../../reading/match/to-original';
import { parseFunction } from '../../reading/parsing/fragment';
import { nameOfFunction } from '../../reading/parsing/lookup';
import { FunctionFlag } from '../../reading/parsing/outline';
import { signatureIn } from '../../reading/signatures/signature';
import type { Meaning } from '../../reading/tracing/trace';
import { dropsTailCalls } from './frames/capture';
import { functionNameOf, type Frame } from './frames/frame';
import type { Site, SiteCall } from './site';

export interface Callee {
  /** `check2` from the frame of a bundle, and `check` from the original if that is known. */
  names: string[];
  /** `info`, if the function runs with `this.info` as itself. */
  method: string | undefined;
  /** Whether it has such a key. Undefined with no receiver, or with one that hides its keys. */
  isHeld: boolean | undefined;
  /** Undefined on Bun, whose frames do not tell. */
  hasReceiver: boolean | undefined;
  isConstructor: boolean;
  /** Where it is written, and where it is in the script that runs. Undefined if its own site has not been read. */
  written: Owner | undefined;
  running: Owner | undefined;
}

export function calleeIn(frame: Frame, site: Site | undefined): Callee {
  const written = ownerIn(site?.ownership);
  // V8 gives this name to every anonymous function in evaluated code.
  const name = functionNameOf(frame);
  const [method, hasReceiver] = [
    frame.getMethodName() || undefined,
    dropsTailCalls() ? undefined : !frame.isToplevel(),
  ];
  const showsKeys = hasReceiver && !frame.isConstructor() && !/^(Module|Proxy)$/.test(frame.getTypeName() ?? '');
  return {
    names: [name === 'eval' ? '' : name, (written && nameOfFunction(written.source.outline, written.row)) ?? ''].filter(
      Boolean,
    ),
    method,
    isHeld: method !== undefined || (showsKeys ? false : undefined),
    hasReceiver,
    isConstructor: frame.isConstructor(),
    written,
    running: site?.found?.running.owner,
  };
}

export function isNamed({ names }: Callee, name: string | undefined): boolean {
  return name !== undefined && names.includes(name);
}

/** Whether a minifier may have put the call of this function in the place of another's, and its original could show that. */
export function mayBeInlinedInto({ isOptimised }: SiteCall, { written, isConstructor }: Callee): boolean {
  return isOptimised && written?.compiled === false && !isConstructor;
}

export function isCallee(meaning: Meaning, { written, running }: Callee): boolean {
  if (typeof meaning === 'string') return meaning === 'library';
  const isAt = ({ source, row: { start, end, flags } }: Owner): boolean =>
    (flags & FunctionFlag.constructor ? meaning.start < start && end < meaning.end : meaning.end === end) &&
    source.text === meaning.source.text;
  return [written, running].some((owner) => owner && isAt(owner));
}

const parameterCounts = new WeakMap<Owner, number | undefined>();

/** Undefined for a function that has room for any number of values, and for one that takes none, as a getter does. */
export function parameterCountOf({ written }: Callee): number | undefined {
  if (!written) return undefined;
  return cached(parameterCounts, written, () => {
    const fragment = parseFunction(written.source.outline, written.row);
    const { declared = [], readsArguments } = fragment ? signatureIn(fragment, false) : {};
    const hasRoom = readsArguments || declared === 'inherited' || declared.some(({ rest }) => rest);
    return hasRoom ? undefined : declared.length || undefined;
  });
}
