// What Vitest, Jest, Mocha and `node --test` have in common.
import { lastName, type Node } from '../../reading/tree/nodes';
import { headOf } from '../module/expressions';

/** Of these modules only `expect` and `assert` assert. The runner looks for calls of the rest, such as `vi.mock`. */
export const RUNNER: RegExp =
  /^(vitest|vite-plus\/test|@jest\/globals|node:test|bun:test|mocha|@playwright\/test|@rstest\/core)($|\/)/;

/** The runner reads and moves these calls, such as `jest.mock(…)`. */
export function isMocking(callee: Node): boolean {
  return /^(jest|vi|vitest)$/.test(lastName(headOf(callee)) ?? '');
}
