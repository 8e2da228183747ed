import { assert, callsite, type Callsite } from 'argname/light';

const site = callsite();
assert(site.ok);
export const known: Callsite = site;
