// `argname/light`: the public functions that need no parser once calls are marked.
export { ArgnameError } from './base/errors';
export { assert, required } from './way-out/helpers/assert';
export { createDbg, dbg } from './way-out/helpers/dbg';
export { clearCache, configure } from './way-out/api/control';
export { argname, argnames, argparts, argsByName, callsite, varname } from './way-out/api/labels';
export { named } from './way-out/api/named';
export { nameof } from './way-out/api/nameof';
