// A scratch project that has the libraries' files as its own, since the plugin leaves `node_modules` alone.
import fs from 'node:fs';
import { isBuiltin } from 'node:module';
import path from 'node:path';
import { linkedApp, write } from '../support/app.js';
import { installed } from './install.js';

/** Names that belong to a compiler or to the language, which nobody would list in `calls`. */
const RESERVED = /^(\$.*|define[A-Z]\w+|withDefaults|require|import|super)$/;

function copy(root, { folder, files, having = /^/, every = 1 }, isAll) {
  const from = path.isAbsolute(folder) ? folder : installed(folder);
  const to = from.split(/node_modules[\\/]/).at(-1);
  // The rest is there for the compilers that follow imports.
  fs.cpSync(from, path.join(root, to), { recursive: true, filter: (file) => !/\.(map|css|md|mjs)$/.test(file) });
  const isWanted = (name) => !name.endsWith('.d.ts') && having.test(fs.readFileSync(path.join(from, name), 'utf8'));
  const names = fs.globSync(files, { cwd: from }).filter(isWanted);
  if (names.length === 0) throw new Error(`${folder} has no files that match ${files}`);
  return names
    .sort()
    .filter((_name, index) => isAll || index % every === 0)
    .map((name) => ({ name: path.join(to, name), isSample: false }));
}

/** The plugin tells a package from an alias by whether it is installed, so a missing peer gets an empty stand-in. */
function providePackages(app, names) {
  for (const name of new Set(names)) {
    const target = path.join(app, 'node_modules', name);
    if (isBuiltin(name) || fs.existsSync(target)) continue;
    fs.mkdirSync(path.dirname(target), { recursive: true });
    if (fs.existsSync(installed(name))) fs.symlinkSync(installed(name), target, 'junction');
    else write(target, { 'package.json': JSON.stringify({ name }), 'index.js': '' });
  }
}

export function createProject({ libraries, samples = {}, support = {}, options = {} }, isAll) {
  const root = linkedApp();
  write(root, { 'package.json': '{ "type": "module" }', ...support, ...samples });
  const files = [
    ...Object.keys(samples).map((name) => ({ name, isSample: true })),
    ...libraries.flatMap((library) => copy(root, library, isAll)),
  ].map((file) => ({ ...file, path: path.join(root, file.name) }));

  const text = files.map((file) => fs.readFileSync(file.path, 'utf8')).join('\n');
  const found = (pattern) => [...text.matchAll(pattern)].map((match) => match[1]);
  const imported = found(/\bfrom ['"]((?:@[\w-]+\/)?\w[\w.-]*)['"/]/g);
  providePackages(root, [
    'svelte',
    'vue',
    ...imported,
    ...(options.explain ?? []).filter((name) => /^\w+$/.test(name)),
  ]);
  // A rune's members, such as `$derived.by`, go with it.
  const callees = found(/(?<![\w$]|\$\w+\.)([A-Za-z_$][\w$]*)\(/g);
  return {
    root,
    files,
    calleeNames: [...new Set(callees)].filter((name) => !RESERVED.test(name) && !(name in globalThis)),
  };
}
