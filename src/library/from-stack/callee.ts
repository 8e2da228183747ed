// What is known of the function that was called, from its frame and from the source around that.
import { ownerIn, type Owner } from '../../reading/match/to-original';
import { nameOfFunction } from '../../reading/parsing/lookup';
import { dropsTailCalls } from './frames/capture';
import { functionNameOf, type Frame } from './frames/frame';
import type { Site } from './site';

export interface Callee {
  /** Its name in the frame, and in the source where that is known. */
  names: string[];
  /** The key under which the receiver has it. */
  method: string | undefined;
  /** Undefined on Bun, whose frames do not tell. */
  hasReceiver: boolean | undefined;
  receiverType: string | null;
  isConstructor: boolean;
  /** The function in its source, if that was read on the way here. */
  written: Owner | undefined;
}

export function calleeIn(frame: Frame, site: Site | undefined): Callee {
  const written = ownerIn(site?.ownership);
  // V8 gives this name to every anonymous function in evaluated code.
  const name = functionNameOf(frame);
  return {
    names: [name === 'eval' ? '' : name, (written && nameOfFunction(written.source.outline, written.row)) ?? ''].filter(
      Boolean,
    ),
    method: frame.getMethodName() || undefined,
    hasReceiver: dropsTailCalls() ? undefined : !frame.isToplevel(),
    receiverType: frame.getTypeName(),
    isConstructor: frame.isConstructor(),
    written,
  };
}

export function isNamed({ names }: Callee, name: string | undefined): boolean {
  return name !== undefined && names.includes(name);
}
