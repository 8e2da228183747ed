export { callWith, parameters, splitOptions } from './api/signatures';
export * from './light';
export type { AnyFunction, Argument, Callsite, Options, Parameter, Part } from '../base/types';
export type { Reason, TextsByName, Unresolved } from '../base/types';
export type { NameOf, NamesOf, PathOf } from './api/nameof';
export type { Message } from './helpers/assert';
export type { Dbg, DbgOptions } from './helpers/dbg';
