// `argname/light`: the public functions that need no parser once calls are marked.
export { ArgnameError } from '../base/errors';
export { assert, required } from './helpers/assert';
export { createDbg, dbg } from './helpers/dbg';
export { logEntry } from './helpers/log-entry';
export { clearCache, configure } from './api/control';
export { argname, argnames, argparts, argsByName, callsite, varname } from './api/labels';
export { named } from './api/named';
export { nameof } from './api/nameof';
