// Checks one compiler, in a process of its own. A file in `compilers/` exports:
//
//   libraries   the real code: a folder of a package, a glob for its files, what their text must be `having`, and
//               `every`, to take one file in so many
//   samples     our own files, by name. `support` has those that are only imported
//   options     further options for the plugin
//   targets     for each kind of output, `(file, plugin) => code`. `plugin` is undefined for the run without it
//   dialect     what the eraser must know of this compiler's output
import fs from 'node:fs';
import { remove } from '../support/app.js';
import { differenceOf } from './compare.js';
import { pluginFor } from './plugin.js';
import { createProject } from './project.js';

const REWRITTEN = /_an+_|\b(marked|noted|explained)\b\)?\(/;
const RECORDED = /_an+_\d+\[\d+\] ?=|kept\)?\(/;

const [name, ...flags] = process.argv.slice(2);
const compiler = await import(`./compilers/${name}.js`);
const project = createProject(compiler, flags.includes('--all'));
process.on('exit', () => remove(project.root));
process.chdir(project.root);

// A library calls no helper of ours, so `values` alone records nothing in it. It does for a name that `calls` lists.
const common = { values: true, ...compiler.options };
const modes = {
  'all calls': pluginFor(project.root, { ...common, calls: 'all' }),
  'listed calls': pluginFor(project.root, { ...common, calls: project.calleeNames }),
};

async function attempt(make) {
  const warnings = [];
  console.warn = (message) => warnings.push(message);
  try {
    return { code: await make(), warnings };
  } catch (error) {
    return { code: '', warnings, error: error.message };
  }
}

function problemOf(bare, { code, warnings, error }) {
  if (error) return `Fails only with the plugin: ${error}`;
  if (warnings.length > bare.warnings.length) return `Warns only with the plugin: ${warnings.at(-1)}`;
  return differenceOf(bare.code, code, compiler.dialect);
}

async function outcomeOf({ path, name, isSample }) {
  const file = { path, root: project.root, text: fs.readFileSync(path, 'utf8') };
  const outcome = { file: name, isSample };
  for (const [target, compile] of Object.entries(compiler.targets)) {
    const bare = await attempt(() => compile(file));
    // A library may have a file that needs more of its build than is set up here. A sample may not.
    if (bare.error && isSample) throw new Error(`${name}: ${bare.error}`);
    if (bare.error) return { ...outcome, refusal: bare.error };
    for (const [mode, plugin] of Object.entries(modes)) {
      const marked = await attempt(() => compile(file, plugin));
      outcome.rewritten ||= REWRITTEN.test(marked.code);
      outcome.recorded ||= RECORDED.test(marked.code);
      const text = problemOf(bare, marked);
      if (text) outcome.difference ??= { where: `(${target}, ${mode})`, text: text.replaceAll(`${project.root}/`, '') };
    }
  }
  return { ...outcome, compared: true };
}

const outcomes = [];
for (const file of project.files) outcomes.push(await outcomeOf(file));
process.send(outcomes, () => process.exit());
