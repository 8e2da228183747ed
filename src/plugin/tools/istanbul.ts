// Istanbul counts every statement, and takes its hints from comments.

/** These speak of the statement after them. */
export const COVERAGE_HINT: RegExp = /\b(istanbul|c8|v8) ignore (next|if|else)/;

/** Keeps the statement after it out of the figures. `mustLast`: a compiler drops ordinary comments first. */
export function uncountedHint(mustLast: boolean | undefined): string {
  return `/* istanbul ignore next${mustLast ? ' -- @preserve' : ''} */`;
}
