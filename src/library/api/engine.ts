type Engine = typeof import('#engine');

let loaded: Engine | undefined;

/** Undefined while it cannot be loaded: when a test has mocked the file system, or Jest has torn its environment down. */
export function engine(): Engine | undefined {
  try {
    if (READS_STACK && !loaded) {
      // eslint-disable-next-line @typescript-eslint/no-require-imports -- the only synchronous way to load on first need
      const module = require('#engine') as Engine;
      module.loadAcorn();
      // A copy, because the exports of a built module are getters, and these are read on every call.
      loaded = { ...module };
    }
  } catch {
    // The next call tries again.
  }
  return loaded;
}
