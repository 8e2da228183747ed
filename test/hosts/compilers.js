// Each tool turns one file into code and a map. `dir` has the file as main.ts or main.js, and what that imports.
import path from 'node:path';
import { requireTool, tool } from './tools.js';

function esbuild(source, options, dir) {
  const { buildSync, transformSync } = requireTool('esbuild');
  if (!options?.bundle) {
    return transformSync(source, { loader: 'ts', format: 'cjs', sourcemap: true, sourcefile: 'main.ts', ...options });
  }
  const config = { absWorkingDir: dir, entryPoints: ['main.js'], outfile: 'built.cjs', format: 'cjs', write: false };
  const [map, code] = buildSync({ ...config, sourcemap: 'external', ...options }).outputFiles;
  return { code: code.text, map: map.text };
}

const typescript = (name) => (source, options) => {
  const compilerOptions = { module: 'commonjs', target: 'es2022', sourceMap: true, inlineSources: true, ...options };
  const { outputText, sourceMapText } = requireTool(name).transpileModule(source, {
    fileName: 'main.ts',
    compilerOptions,
  });
  return { code: outputText.replace(/\/\/# sourceMappingURL.*/, ''), map: sourceMapText };
};

const babel = (source, options) =>
  requireTool('@babel/core').transformSync(source, {
    filename: 'main.js',
    sourceMaps: true,
    presets: [[tool('@babel/preset-env'), { targets: 'ie 11', ...options }]],
  });

const terser = (source, options) =>
  requireTool('terser').minify(
    { 'main.js': source },
    { toplevel: true, sourceMap: { includeSources: true }, ...options },
  );

const swc = (source, jsc, minify) =>
  requireTool('@swc/core').transformSync(source, {
    filename: 'main.js',
    sourceMaps: true,
    minify,
    module: { type: 'commonjs' },
    jsc,
  });

async function rollup(_source, _options, dir) {
  const bundle = await requireTool('rollup').rollup({ input: path.join(dir, 'main.js'), onwarn() {} });
  return (await bundle.generate({ format: 'cjs', sourcemap: true })).output[0];
}

function webpack(_source, options, dir) {
  const config = {
    context: dir,
    entry: './main.js',
    target: 'node',
    mode: 'development',
    devtool: 'hidden-source-map',
    ...options,
  };
  return new Promise((resolve, reject) => {
    requireTool('webpack')({ ...config, output: { path: path.join(dir, 'out') } }, (error) =>
      error ? reject(error) : resolve(),
    );
  }).then(() => {
    const read = (name) => requireTool('node:fs').readFileSync(path.join(dir, 'out', name), 'utf8');
    return { code: read('main.js'), map: read('main.js.map') };
  });
}

export const compilers = {
  esbuild,
  tsc: typescript('typescript'),
  tsc4: typescript('tsc4'),
  Babel: babel,
  terser,
  SWC: (source, options) =>
    swc(source, options ?? { target: 'es2022', minify: { compress: true, mangle: true } }, !options),
  Rollup: rollup,
  webpack,
};
