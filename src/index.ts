export { clearCache, configure } from './api/control';
export { argname, argnames, argsByName, callsite, varname } from './api/labels';
export { named } from './api/named';
export { nameof } from './api/nameof';
export { callWith, parameters, splitOptions } from './api/signatures';
export { ArgnameError } from './errors';
export { assert, required } from './helpers/assert';
export { createDbg, dbg } from './helpers/dbg';
export type { Argument, Callsite, Options, Reason, Unresolved } from './types';
