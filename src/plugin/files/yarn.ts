// Under Yarn's Plug'n'Play there is no node_modules to look in.
import * as nodeModule from 'node:module';

interface YarnApi {
  resolveToUnqualified(request: string, issuer: string): string | null;
}

/** The folder of a package, for a file that may import it. */
export function pluggedDirectoryOf(name: string, importer: string): string | undefined {
  if (!process.versions.pnp) return undefined;
  try {
    const api = (nodeModule as { findPnpApi?(path: string): YarnApi | null }).findPnpApi?.(importer);
    return api?.resolveToUnqualified(`${name}/package.json`, importer)?.replace(/[\\/]package\.json$/, '');
  } catch {
    // The importer does not depend on it.
    return undefined;
  }
}
