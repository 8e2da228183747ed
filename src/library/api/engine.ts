import { lazily } from '../../base/lazily';

type Engine = typeof import('#engine');

const loadEngine = /* @__PURE__ */ lazily((): Engine | undefined => {
  // A bundler follows `require` unless it stands in a branch that is dead.
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- the only synchronous way to load on first need
  const module = READS_STACK ? (require('#engine') as Engine) : undefined;
  module?.loadAcorn();
  // A copy, because the exports of a built module are getters, and these are read on every call.
  return module && { ...module };
});

/** Undefined while it cannot be loaded: when a test has mocked the disk, or Jest has torn its environment down. */
export function engine(): Engine | undefined {
  try {
    return READS_STACK ? loadEngine() : undefined;
  } catch {
    return undefined;
  }
}
