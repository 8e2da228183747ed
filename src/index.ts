export { callWith, parameters, splitOptions } from './way-out/api/signatures';
export * from './light';
export type { Argument, Callsite, Options, Reason, Unresolved } from './base/types';
