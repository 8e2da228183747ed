// What the public functions need of the way in at run time. It is built as a file of its own, and loads on first need.
export { loadAcorn } from '../../base/dependencies';
export { passingFaults } from '../../base/passing-faults';
export { allowInspector } from '../../reading/source/inspector';
export { forgetAll } from './cache';
export { askStack } from './from-stack';
export { findSignature } from './find-function';
