// What Vitest, Jest, Mocha and `node --test` have in common.

/** Of these modules only `expect` and `assert` assert. The runner looks for calls of the rest, such as `vi.mock`. */
export const RUNNER: RegExp =
  /^(vitest|vite-plus\/test|@jest\/globals|node:test|bun:test|mocha|@playwright\/test|@rstest\/core)($|\/)/;

/** Matches a path from the project's root, with forward slashes. */
export const TEST_FILE: RegExp = /(^|\/)(tests?|__tests__)\/|([._-]test|\.spec)\.[^/]*$|(^|\/)test[-.][^/]*$/;
