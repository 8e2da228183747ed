// The one transform behind every tool. Its output depends on the text of a file, the options and the index of names.
import { basename, dirname, isAbsolute, join, relative } from 'node:path';
import type MagicString from 'magic-string';
import { ArgnameError } from '../base/errors';
import { FORMAT } from '../library/from-marks/format';
import { withoutByteOrderMark } from '../reading/source/disk';
import { nodeHost } from '../reading/source/node-host';
import { Lines } from '../reading/tree/lines';
import { Describer, type Provenance } from './describe/describer';
import { fileFrom } from './describe/records';
import { realPathOf, textAt } from './files/reading';
import type { Selection } from './files/selection';
import { specifiersIn } from './files/sources';
import { composed, mapNamedBy, withInlineMap, type RawMap } from './maps';
import { mayBeMisread } from './module/misreading';
import { Analysis, type Names } from './names/analysis';
import { LIBRARY, LIGHT } from './names/origins';
import { withSlashes, type Settings } from './options';
import { Editor } from './rewrite/editor';
import type { BuildTool } from './rewrite/build-tool';
import { rewrite } from './rewrite/rewrite';
import { astroScriptOf } from './tools/astro';
import { moduleOf } from './tools/components';

export interface Setup {
  readonly root: string;
  readonly settings: Settings;
  readonly selection: Selection;
  readonly names: Names;
}

export interface Input {
  /** The file, or the id of a module that has none. */
  path: string;
  code: string;
  /** A name that says how to parse `code`, if `path` does not. Code of such a kind may turn out to be no script. */
  kind?: string | undefined;
  /** For a script of an Astro page, which comes printed afresh: its number there. */
  scriptIndex?: number;
  /** Whether `code` was compiled from a language that we cannot read, so that it is all that there is to quote. */
  isTranslated?: boolean;
  /** The map of an earlier step that compiled the file. */
  map?: () => object | undefined;
  /** The program, as the project's compiler has parsed it. */
  tree?: object;
}

export interface Rewritten {
  edited: MagicString;
  code: string;
  map(): RawMap;
  /** The code with a map in it, which leads on through any map that the input names. */
  withMap(): string;
}

export interface Output {
  rewritten?: Rewritten | undefined;
  warning?: string | undefined;
  /** The maps and originals that were read. */
  dependencies?: string[];
}

/** False for most files, with no parse. */
export function mayRewrite({ names, settings, selection }: Setup, path: string, code: string): boolean {
  if (code.includes(`${FORMAT}{`)) return false;
  if (settings.calls === 'all' || names.table.mayCallHelper(code) || code.includes('virtual:')) return true;
  const isTest = selection.isTest(path);
  if (isTest) return true;
  const mayImport = code.includes(LIBRARY) || settings.explain.length > 0;
  return mayImport && [...specifiersIn(code)].some((specifier) => names.origins.leadsAnywhere(specifier, path));
}

function provenanceOf({ path, code, map, scriptIndex, isTranslated }: Input): Provenance {
  const written = isAbsolute(path) ? textAt(path) : undefined;
  if (written === undefined || written === code) return {};
  if (isTranslated) return { written, map: { mappings: '' } };
  if (scriptIndex !== undefined) return { written: astroScriptOf(written, scriptIndex) ?? '' };
  const found = map?.() as RawMap | undefined;
  // Where a step has left no map, Rollup makes up one that leads back to the code itself.
  return { written, map: found?.mappings && found.sourcesContent?.[0] !== code ? found : undefined };
}

function runtimeFor({ importsLight, packages }: Names, { path, code }: Input, { isBundler }: BuildTool): string {
  // What is built on `argname/light` may be published, and the usual runtime would bring its users a parser.
  if (isBundler) return `${importsLight && !specifiersIn(code).has(LIBRARY) ? LIGHT : LIBRARY}/runtime`;
  if (!isAbsolute(path) || packages.folderOf(LIBRARY, path)) return `${LIBRARY}/runtime`;
  // A file of a workspace may call a helper, and yet not be able to import argname.
  return `./${withSlashes(relative(dirname(path), join(__dirname, 'runtime.cjs')))}`;
}

function warningOf(subject: string, problem: string): string {
  return `argname cannot read ${subject} (${problem}), so its calls have no labels.`;
}

function rewrittenOf({ path, code }: Input, edited: MagicString, mapUrl: string | undefined): Rewritten {
  const output = edited.toString();
  const map = (source: string = path): RawMap => {
    const { names, mappings } = edited.generateMap({ hires: 'boundary' });
    return { version: 3, sources: [source], sourcesContent: [code], names, mappings };
  };
  const withMap = (): string =>
    withInlineMap(output, composed(map(basename(path)), mapUrl && mapNamedBy(path, mapUrl)));
  return { edited, code: output, map, withMap };
}

function outputOf({ root, settings, selection, names }: Setup, input: Input, tool: BuildTool): Output {
  const { path, code, kind } = input;
  const module = moduleOf(path, code, { kind, readsTemplate: true });
  if (mayBeMisread(module.parsed, kind ?? path, input.tree)) throw new SyntaxError("it has types that may be Flow's");
  const describer = new Describer(module, provenanceOf(input));
  const edited = rewrite({
    module,
    editor: new Editor(module, code, tool),
    analysis: new Analysis(module, describer, names),
    describer,
    settings,
    root,
    tool,
    runtime: runtimeFor(names, input, tool),
    isTest: selection.isTest(path),
  });
  const { mapUrl, component } = module;
  const unread = component && names.table.mayCallHelper(component.unread.markup) ? component.unread : undefined;
  return {
    rewritten: edited.hasChanged() ? rewrittenOf(input, edited, mapUrl) : undefined,
    dependencies: [...(mapUrl ? [nodeHost.resolve(mapUrl, path)] : []), ...describer.originalFiles].filter(isAbsolute),
    warning: unread && warningOf(`the template of ${fileFrom(root, path)}`, unread.problem),
  };
}

/** Throws an `ArgnameError` for misuse of `nameof`. Any other trouble leaves the file as it is, with a warning. */
export function transform(setup: Setup, input: Input, tool: BuildTool): Output {
  if (!mayRewrite(setup, input.path, input.code)) return {};
  const path = isAbsolute(input.path) ? realPathOf(input.path) : input.path;
  const code = withoutByteOrderMark(input.code);
  try {
    return outputOf(setup, { ...input, path, code }, tool);
  } catch (error) {
    if (error instanceof ArgnameError) throw error;
    if (input.kind) return {};
    const { message, pos } = error as Error & { pos?: number };
    const line = pos === undefined ? '' : `:${new Lines(code).positionOf(pos).line + 1}`;
    return { warning: warningOf(fileFrom(setup.root, path) + line, message) };
  }
}
