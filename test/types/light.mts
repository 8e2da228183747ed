import { argparts, assert, callsite, createDbg, nameof, type Callsite } from 'argname/light';

const site = callsite();
assert(site.ok);
export const known: Callsite = site;

// A library's declarations must be able to spell these out.
export const inferred = { trace: createDbg(), createDbg, nameof, parts: argparts() };
