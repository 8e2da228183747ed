export { callWith, parameters, splitOptions } from './api/signatures';
export * from './light';
export type { Argument, Callsite, Options, Reason, Unresolved } from '../base/types';
