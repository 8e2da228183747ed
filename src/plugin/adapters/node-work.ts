// What `argname/register` does when its cache has no answer. Each result comes with the files that it depends on.
import { join } from 'node:path';
import { Selection } from '../files/selection';
import { note, withStamps, type Stamps } from '../files/stamps';
import { digestOf } from '../names/name-index';
import { restore, save, type SavedNames } from '../names/saved-names';
import type { Settings } from '../options';
import { Project } from '../project';
import { transform, type Input, type Output } from '../transform';
import { mendCoverageAtExit } from './node-coverage';

export interface Program {
  root: string;
  settings: Settings;
}

export interface Survey {
  names: SavedNames;
  digest: string;
  /** The folders that were searched. */
  searched: string[];
}

export type LoadedFile = Pick<Input, 'path' | 'code' | 'kind'> & { isModule?: boolean | undefined };

export interface RewrittenFile {
  code?: string | undefined;
  warning?: string | undefined;
}

/** Every result depends on the plugin itself, and on Yarn's table of packages. */
function noteTools(root: string): void {
  note(__filename);
  note(join(root, '.pnp.cjs'));
}

/** Throws if a module in `explain` cannot be found. */
export function surveyOf({ root, settings }: Program, running?: string): [Survey, Stamps] {
  return withStamps(() => {
    noteTools(root);
    const project = Object.assign(new Project(root, settings), { running });
    project.check();
    const names = save(project.names);
    return { names, digest: digestOf([root, settings, names]), searched: [...project.names.sources.walked] };
  });
}

function outputOf({ root, settings }: Program, { names }: Survey, { isModule, ...input }: LoadedFile): Output {
  const setup = { root, settings, selection: new Selection(root, settings), names: restore(root, settings, names) };
  return transform(setup, input, { isBundler: false, isModule });
}

export function resultOf(program: Program, survey: Survey, script: LoadedFile): [RewrittenFile, Stamps] {
  return withStamps(() => {
    noteTools(program.root);
    const { rewritten, warning, dependencies = [] } = outputOf(program, survey, script);
    dependencies.forEach(note);
    return { code: rewritten?.withMap(), warning };
  });
}

export function mendCoverage(program: Program, surveyFor: (path: string) => Survey): void {
  mendCoverageAtExit((path, code) => outputOf(program, surveyFor(path), { path, code }).rewritten);
}
