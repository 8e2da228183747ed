// What is known of the function that was called, from its frame and from the source around that.
import { ownerIn, type Owner } from '../../reading/match/to-original';
import { nameOfFunction, parentOf } from '../../reading/parsing/lookup';
import { host } from '../../reading/source/current-host';
import type { Source } from '../../reading/source/source';
import { dropsTailCalls } from './frames/capture';
import { fileOf, functionNameOf, type Frame } from './frames/frame';
import type { Site } from './site';

export interface Callee {
  /** `check2` from the frame of a bundle, and `check` from the original if that is known. */
  names: string[];
  /** `info`, if the function runs with `this.info` as itself. */
  method: string | undefined;
  /** Undefined on Bun, whose frames do not tell. */
  hasReceiver: boolean | undefined;
  receiverType: string | null;
  isConstructor: boolean;
  /** `makeLogger`, for the closure in `function makeLogger() { return (value) => … }`. */
  factory: string | undefined;
  /** Where its script is. */
  location: string;
  /** The text of that script, which may have to be read again. */
  script: () => Source | undefined;
  /** Where it is written. Undefined with the option `of`, which does not read the function's own frame. */
  written: Owner | undefined;
}

export function calleeIn(frame: Frame, site: Site | undefined): Callee {
  const written = ownerIn(site?.ownership);
  const parent = written && parentOf(written.source.outline, written.row);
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
    factory: parent && nameOfFunction(written.source.outline, parent),
    location: host().resolve(fileOf(frame)),
    script: () => site?.found?.running.source,
    written,
  };
}

export function isNamed({ names }: Callee, name: string | undefined): boolean {
  return name !== undefined && names.includes(name);
}
