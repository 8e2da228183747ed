// Answers the transform's questions about imports with a bundler's resolver.
import type { Resolving } from '../graph/graph';

type Resolver<Path> = (specifier: string, importer: string) => Path;

export function runSync<Result>(work: Resolving<Result>, resolve: Resolver<string | undefined>): Result {
  for (let step = work.next(); ;) {
    if (step.done) return step.value;
    let path: string | undefined;
    try {
      path = resolve(step.value.specifier, step.value.importer);
    } catch {
      // The bundler reports an import that it cannot resolve, and this may be no import at all.
    }
    step = work.next(path);
  }
}

export async function runAsync<Result>(
  work: Resolving<Result>,
  resolve: Resolver<Promise<string | undefined>>,
): Promise<Result> {
  for (let step = work.next(); ;) {
    if (step.done) return step.value;
    step = work.next(await resolve(step.value.specifier, step.value.importer).catch(() => undefined));
  }
}
