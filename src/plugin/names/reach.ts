// What a name or an expression may stand for, as plain data.
import type { Needs } from '../../library/from-marks/format';
import { joinNeeds, NO_NEEDS } from './questions';

export interface Reach extends Needs {
  /** The names that its helpers were written with. */
  helpers: readonly string[];
  /** The library's functions, such as `nameof.full`. */
  library: readonly string[];
  /** Whether a helper may have been bound, and so not get the receiver of the call. */
  isBound: boolean;
  /** Whether a helper has a pattern or a default that keeps it from comparing an argument with its mark. */
  hasBlindSpot: boolean;
  /** Whether other marked calls may run between the call of a helper and its claim. */
  startsLate: boolean;
  /** How many arguments every helper is sure to read. A bundler may drop a later one if it has no effect. */
  reads: number;
}

export const READS_ALL: number = 255;
export const NOTHING: Reach = {
  ...NO_NEEDS,
  helpers: [],
  library: [],
  isBound: false,
  hasBlindSpot: false,
  startsLate: false,
  reads: READS_ALL,
};

export function isEmpty({ helpers, library }: Reach): boolean {
  return helpers.length + library.length === 0;
}

export function joinReach(...all: readonly Reach[]): Reach {
  const parts = all.filter((reach) => !isEmpty(reach));
  if (parts.length <= 1) return parts[0] ?? NOTHING;
  const union = (key: 'helpers' | 'library'): string[] => [...new Set(parts.flatMap((part) => part[key]))].sort();
  return {
    ...parts.reduce<Needs>(joinNeeds, NO_NEEDS),
    helpers: union('helpers'),
    library: union('library'),
    isBound: parts.some(({ isBound }) => isBound),
    hasBlindSpot: parts.some(({ hasBlindSpot }) => hasBlindSpot),
    startsLate: parts.some(({ startsLate }) => startsLate),
    reads: Math.min(...parts.map(({ reads }) => reads)),
  };
}
