/** From worst to best. A call agrees as well as its worst part does. */
export const Agreement = {
  /** They say different things. */
  conflict: 0,
  /** They differ in a way that an edit or an optimiser could have caused. */
  unexplained: 1,
  /** An optimiser has put a constant for an expression, or has dropped a part that is never used. */
  folded: 2,
  /** They are the same, but for renaming and rewriting for an older engine. */
  full: 3,
} as const;
export type Agreement = number;
