// A file that holds neither a helper nor its calls, and stands between the two.
import { createLog, log as plainLog, Logger, partial } from './guards';

export { log as note } from './guards';
export const trace = createLog();
export const warn = plainLog.bind(null, 'warn');
export const log = partial(plainLog, 'debug');
export const traceAll = trace.bind(null, 'all');

export const root = new Logger();
export const child = { info: root.info.bind(root, 'child') };

export const byLevel = {};
for (const level of ['log', 'error']) byLevel[level] = plainLog.bind(null, level);

export function traced(prototype, key) {
  const descriptor = Object.getOwnPropertyDescriptor(prototype, key);
  const original = descriptor.value;
  descriptor.value = function (...args) { const result = original.apply(this, args); return [...result]; };
  Object.defineProperty(prototype, key, descriptor);
}
