// What the public functions need of the way in at run time. It is built as a file of its own, and loads on first need.
export { loadAcorn } from '../../base/dependencies';
export { passingFaults } from '../../base/passing-faults';
export { signatureOf } from '../../reading/signatures/signature';
export { allowInspector } from '../../reading/source/inspector';
export { framesIn, spareRealm } from './frames/capture';
export { forgetAll } from './cache';
export { invocationFromStack, knownTextAt } from './from-stack';
export { findWritten } from './find-function';
