// What code of version 1 has noted of its functions, for the claims and questions of every version.
import { existingState } from '../state';

/** For a bound function or an implicit constructor, the function that gets its arguments. */
export function aliasOf(fn: unknown): object | undefined {
  return existingState()!.aliases.get(fn as object);
}

/** Whether a run is of a function, by its callee's aliases, or with no callee, by the signature that `own` gave. */
export function isNotedRunOf(fn: object, callee: unknown, signature: string): boolean {
  if (!callee) return signature === existingState()!.signatures.get(fn);
  for (let alias = aliasOf(callee); alias; alias = aliasOf(alias)) if (alias === fn) return true;
  return false;
}
