import { hasBuiltins } from '../../base/builtin';
import { browserHost } from './browser-host';
import type { Host } from './host';
import { nodeHost } from './node-host';

export function host(): Host {
  return hasBuiltins() ? nodeHost : browserHost;
}
