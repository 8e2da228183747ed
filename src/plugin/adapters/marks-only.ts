import { join } from 'node:path';

/** The build of the library that reads marks alone, and so brings no parser. It stands in for the other in a bundle. */
export const MARKS_ONLY: ReadonlyMap<string, string> = new Map([
  ['argname', join(__dirname, 'marks-only/index.js')],
  ['argname/light', join(__dirname, 'marks-only/light.js')],
  ['argname/runtime', join(__dirname, 'marks-only/runtime.js')],
  ['argname/light/runtime', join(__dirname, 'marks-only/runtime.js')],
]);
