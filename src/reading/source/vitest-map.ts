// From release 5.1, Vitest keeps the map of a module beside its code, and inlines it only for a debugger.

interface Worker {
  evaluatedModules?: {
    getModulesByFile(file: string): Iterable<{ meta?: { code?: string; sourceMap?: unknown } }> | undefined;
  };
}

/** The map for the very code that is running. Undefined under any other host. */
export function mapFromVitest(location: string, running: string): string | undefined {
  try {
    const worker = Reflect.get(globalThis, '__vitest_worker__') as Worker | undefined;
    const file = location.split('?')[0]!.replaceAll('\\', '/');
    const modules = [...(worker?.evaluatedModules?.getModulesByFile(file) ?? [])];
    const map = modules.find(({ meta }) => meta?.code && running.includes(meta.code))?.meta!.sourceMap;
    return typeof map === 'string' ? map : undefined;
  } catch {
    // None of this is public. Where it has changed, Vitest's formatter of stacks still leads to the original.
    return undefined;
  }
}
