// Leaves `argname/runtime` outside a bundle wherever the config leaves `argname` outside.
import { LIBRARY } from '../names/origins';

const RUNTIME = `${LIBRARY}/runtime`;

interface Request {
  request?: string;
}
type Done = (error?: Error | null, result?: unknown) => void;

/** What the config says of the library. Undefined if it bundles it. */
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
      const returned = externals.length === 3 ? externals(context, LIBRARY, done) : externals(request, done);
      if (returned?.then) returned.then(resolve, reject);
      else if (externals.length < 2) resolve(returned);
    });
  }
  if (externals instanceof RegExp) return externals.test(LIBRARY) || undefined;
  return externals === LIBRARY || (externals as Record<string, unknown> | undefined)?.[LIBRARY];
}

/** The same for the runtime. Undefined for a global variable, beside which a bundled runtime works. */
function forRuntime(external: unknown): unknown {
  if (external === true) return true;
  if (typeof external === 'string') {
    return external.split(' ').at(-1) === LIBRARY ? external.slice(0, -LIBRARY.length) + RUNTIME : undefined;
  }
  const entries = Object.entries(Object(external)).map(([type, name]) => [type, forRuntime(name)]);
  return !Array.isArray(external) && entries.length > 0 && entries.every(([, name]) => name)
    ? Object.fromEntries(entries)
    : undefined;
}

export function withRuntime(externals: unknown): unknown[] {
  function runtime(request: Request, done: Done): void {
    if (request.request !== RUNTIME) return done();
    externalOf(externals, { ...request, request: LIBRARY }).then((external) => done(null, forRuntime(external)), done);
  }
  return [externals, runtime].flat();
}
