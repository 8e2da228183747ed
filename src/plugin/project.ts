// The one transform behind every bundler. Its output depends on the options and on the files that it reads, and on
// nothing else.
import { realpathSync } from 'node:fs';
import { basename } from 'node:path';
import { ArgnameError } from '../errors';
import { withoutByteOrderMark } from '../source/disk';
import { Lines } from '../syntax/lines';
import { Analysis } from './analysis/analysis';
import { File, Graph, type Resolving } from './graph/graph';
import { SCRIPT } from './graph/packages';
import { matcherOf, type Settings } from './options';
import { Editor } from './rewrite/editor';
import { Plan } from './rewrite/plan';
import { fileFrom } from './rewrite/records';
import { rewrite } from './rewrite/rewrite';

export interface Input {
  path: string;
  code: string;
  /** The map of an earlier step that compiled the file. */
  map?: () => object | undefined;
  /** Whether a file with no import or export is an ES module, where the host knows. */
  isModule?: boolean;
}

export interface Output {
  code?: string;
  map?: () => { version: number; sources: string[]; sourcesContent?: string[]; names: string[]; mappings: string };
  warning?: string;
  /** The other files that the output depends on. */
  dependencies(): string[];
}

function realPathOf(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return path;
  }
}

export class Project {
  readonly graph: Graph = new Graph();
  private readonly root: string;
  private readonly settings: Settings;
  private readonly isIncluded: (path: string) => boolean;
  private readonly isExcluded: (path: string) => boolean;
  private readonly warned = new Set<string>();
  private analysis?: Analysis;

  constructor(root: string, settings: Settings) {
    this.root = realPathOf(root);
    this.settings = settings;
    this.isIncluded = settings.include
      ? matcherOf(settings.include, this.root)
      : (path) => this.graph.isOfInterest(path);
    this.isExcluded = matcherOf(settings.exclude ?? [], this.root);
  }

  wants(path: string): boolean {
    return SCRIPT.test(path) && this.isIncluded(path) && !this.isExcluded(path) && !this.graph.isOfLibrary(path);
  }

  /** Throws an `ArgnameError` for misuse of `nameof`. Any other trouble leaves the file as it is, with a warning. */
  *transform(input: Input): Resolving<Output> {
    const code = withoutByteOrderMark(input.code);
    const file = this.fileFor(realPathOf(input.path), code, input);
    const leading = yield* this.graph.explore(file);
    const dependencies = (): string[] =>
      [...this.graph.closureOf(file)].map(({ path }) => path).filter((path) => path !== file.path);
    const { calls } = this.settings;
    if (!leading.has(file) && calls !== 'all' && !calls.some((name) => code.includes(name))) return { dependencies };
    try {
      return { ...this.rewrite(file, leading, input.isModule), dependencies };
    } catch (error) {
      if (error instanceof ArgnameError) throw error;
      return { warning: this.warningFor(file, error as Error), dependencies };
    }
  }

  private fileFor(path: string, code: string, { map }: Input): File {
    if (this.graph.at(path)?.text !== code) this.graph.refresh([path]);
    const stored = this.graph.at(path);
    if (stored?.text === code) return stored;
    const json = stored && JSON.stringify(map?.());
    const mapUrl = json && `data:application/json,${encodeURIComponent(json)}`;
    return new File(path, code, { compiled: stored !== undefined, mapUrl });
  }

  private rewrite(file: File, leading: Set<File>, isModuleByHost: boolean | undefined): Pick<Output, 'code' | 'map'> {
    const { module } = file;
    if (!module) throw file.error;
    if (this.analysis?.revision !== this.graph.revision) this.analysis = new Analysis(this.graph, this.settings.values);
    this.analysis.include([...leading, file]);
    const isModule = module.usesImport || module.isComponent || (isModuleByHost ?? moduleKindOf(file));
    if (this.analysis.describerOf(module).isBuilt || isModule === undefined) return {};

    const editor = new Editor(module, file.text);
    rewrite(editor, new Plan(editor, this.analysis, this.root, this.settings.calls));
    editor.finish(isModule);
    const code = editor.code.toString();
    const map: Output['map'] = () => {
      const { version, names, mappings } = editor.code.generateMap({ hires: 'boundary' });
      return { version, sources: [basename(file.path)], sourcesContent: [file.text], names, mappings };
    };
    return code === file.text ? {} : { code, map };
  }

  /** Undefined if it has been given: a file is transformed once for each target. */
  private warningFor({ path, text }: File, { message, pos }: Error & { pos?: number }): string | undefined {
    const line = pos === undefined ? '' : `:${new Lines(text).positionOf(pos).line + 1}`;
    const warning = `argname cannot read ${fileFrom(this.root, path)}${line} (${message}), so its calls have no labels.`;
    return this.warned.size < this.warned.add(warning).size ? warning : undefined;
  }
}

/** For a file with no import or export. Undefined for a plain script, which an import would make strict. */
function moduleKindOf({ path, text }: File): boolean | undefined {
  if (/\.m[jt]s$/.test(path) || text.includes('import.meta')) return true;
  return /\.c[jt]s$/.test(path) || /\b(require|exports)\b/.test(text)
    ? false
    : /\.tsx?$/.test(path) || /\bimport\(/.test(text) || undefined;
}
