// What the code that the plugin writes calls. People publish that code, so these names and their parameters never
// change. It is no public API. docs/internals.md shows each rewrite.
export { guard, hold, held, ifPresent, mark, markMethod, method, result } from './marks/calls';
export { alias, during, enter, leave, own, take } from './marks/functions';
export { following, labels, showing, text } from './marks/shortcuts';
