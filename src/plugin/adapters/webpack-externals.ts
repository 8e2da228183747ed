// Leaves the other entry points outside a bundle wherever the config leaves `argname` or `argname/light` outside.
import { isLibrary, LIBRARY, LIGHT } from '../names/origins';
import { MARKS_ONLY } from './marks-only';

interface Request {
  request: string;
}
type Done = (error?: Error | null, result?: unknown) => void;

/** What the config says of a request. Undefined if it bundles it. */
async function externalOf(externals: unknown, request: Request): Promise<unknown> {
  if (Array.isArray(externals)) {
    for (const each of externals) {
      const found = await externalOf(each, request);
      if (found !== undefined) return found;
    }
    return undefined;
  }
  if (typeof externals === 'function') {
    return new Promise((resolve, reject) => {
      const done: Done = (error, result, type?: string) =>
        error ? reject(error) : resolve(type && typeof result === 'string' ? `${type} ${result}` : result);
      const { context } = request as { context?: string };
      const returned = externals.length === 3 ? externals(context, request.request, done) : externals(request, done);
      if (returned?.then) returned.then(resolve, reject);
      else if (externals.length < 2) resolve(returned);
    });
  }
  if (externals instanceof RegExp) return externals.test(request.request) || undefined;
  return externals === request.request || (externals as Record<string, unknown> | undefined)?.[request.request];
}

/** The same for another entry point. Undefined for a global variable, beside which a bundled runtime works. */
function forEntry(external: unknown, entry: string): unknown {
  if (external === true) return true;
  if (typeof external === 'string') {
    const name = external.split(' ').at(-1)!;
    return isLibrary(name) ? external.slice(0, -name.length) + entry : undefined;
  }
  const entries = Object.entries(Object(external)).map(([type, name]) => [type, forEntry(name, entry)]);
  return !Array.isArray(external) && entries.length > 0 && entries.every(([, name]) => name)
    ? Object.fromEntries(entries)
    : undefined;
}

export function withAllEntries(externals: unknown): unknown[] {
  async function externalFor(request: Request): Promise<unknown> {
    const ofName = (name: string): Promise<unknown> => externalOf(externals, { ...request, request: name });
    return forEntry((await ofName(LIBRARY)) || (await ofName(LIGHT)), request.request);
  }
  function others(request: Request, done: Done): void {
    if (!MARKS_ONLY.has(request.request)) return done();
    externalFor(request).then((external) => done(null, external), done);
  }
  return [externals, others].flat();
}
