// Runs programs under `argname/register`.
import { node } from './app.js';
import { project } from './plugin.js';

export const registered = (options, files) =>
  project({ 'package.json': JSON.stringify({ type: 'module', argname: options }), ...files });

/** Gives all that the program prints. */
export const runRegistered = (dir, file, flags = []) =>
  node(['--import', 'argname/register', ...flags, file], dir).output.trim();
