// What can be told of an import from its spelling alone.

export const EXTENSIONS: readonly string[] = [
  '.ts',
  '.tsx',
  '.mts',
  '.js',
  '.jsx',
  '.mjs',
  '.cjs',
  '.cts',
  '.vue',
  '.svelte',
];

export function packageNameOf(specifier: string): string {
  return specifier.split('/', specifier.startsWith('@') ? 2 : 1).join('/');
}

/** A path may lack its extension, name a folder, or end in `.js` for a TypeScript file. The likeliest file comes first. */
export function filesMeantBy(path: string): string[] {
  const typed = [path.replace(/\.([cm]?)js(x?)$/, '.$1ts$2'), path.replace(/\.js$/, '.tsx')];
  if (EXTENSIONS.some((extension) => path.endsWith(extension))) return [...new Set([path, ...typed])];
  const stems = [path, `${path.replace(/[\\/]$/, '')}${path.includes('\\') ? '\\' : '/'}index`];
  return stems.flatMap((stem) => EXTENSIONS.map((extension) => stem + extension));
}
