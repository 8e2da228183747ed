// Compiled by types.test.js with no strict option, and never run.
import { callsite } from 'argname';

const site = callsite();
export const said: string = site.ok ? site.text : `${site.reason}: ${site.message}`;
