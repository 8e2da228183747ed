/** Some helpers of version 1 take a mark only if it has a guard that is at work. Later marks need none. */
export const ALWAYS_GUARDED: { depth: number } = { depth: 1 };
