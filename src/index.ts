export { callWith, parameters, splitOptions } from './api/signatures';
export * from './without-parser';
export type { Argument, Callsite, Options, Reason, Unresolved } from './types';
