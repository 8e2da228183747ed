// Jest's `automock` is met by `__mocks__/runtime.cjs`, which the build writes beside the runtime.

/** Jest hoists a mock above the imports, and lets it see only the names that start with `mock`. */
export function prefixForMocks(source: string): string {
  return /\bjest\s*\.\s*mock\b/.test(source) ? 'mock' : '';
}
