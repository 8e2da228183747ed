// The one transform behind every tool. Its output depends on the text of a file, the options and the index of names.
import { isBuiltin } from 'node:module';
import { basename, dirname, isAbsolute, join, relative } from 'node:path';
import type MagicString from 'magic-string';
import { version } from '../../package.json';
import { ArgnameError } from '../base/errors';
import { FORMAT } from '../library/from-marks/format';
import { withoutByteOrderMark } from '../reading/source/disk';
import { Lines } from '../reading/tree/lines';
import { Describer, type Provenance } from './describe/describer';
import { fileFrom } from './describe/records';
import { packageNameOf, realPathOf, SCRIPT } from './files/packages';
import { Selection } from './files/selection';
import { specifiersIn, textAt } from './files/sources';
import { composed, mapFileOf, mapNamedBy, withInlineMap, type RawMap } from './maps';
import { Analysis, type Names } from './names/analysis';
import { digestOf, NameIndex } from './names/name-index';
import { LIBRARY, LIGHT, Origins } from './names/origins';
import { withSlashes, type Settings } from './options';
import { Editor } from './rewrite/editor';
import type { Host } from './rewrite/host';
import { rewrite } from './rewrite/rewrite';
import { astroScriptOf } from './tools/astro';
import { moduleOf } from './tools/components';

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
}

export interface Rewritten {
  edited: MagicString;
  code: string;
  map(): RawMap;
  /** The code with a map in it, which leads on through any map that the input names. */
  withMap(): string;
}

export interface Output {
  rewritten?: Rewritten;
  warning?: string | undefined;
  /** The maps and originals that were read. */
  dependencies?: string[];
}

/** A bundler's resolver. */
export type Resolver = (specifier: string, importer: string) => Promise<string | undefined>;

/** What a bundler may have an alias for. The others are of frameworks, whose resolvers do more than resolve. */
const MAY_BE_ALIAS = /^(?!\$(app|env)\/)[@#~$\w][\w@#~$./-]*$/;

const MILLISECONDS_BETWEEN_LOOKS = 1000;

/** The bundler itself reports an import that it cannot resolve, and this may be no import at all. */
function quietly(resolver: Resolver): Resolver {
  return (specifier, importer) => resolver(specifier, importer).catch(() => undefined);
}

export class Project {
  readonly root: string;
  private readonly settings: Settings;
  private readonly selection: Selection;
  private readonly warned = new Set<string>();
  /** The files that aliases lead to, outside the folders that are searched. */
  private readonly outside = new Set<string>();
  private readonly savedNames: Names | undefined;
  private knownIndex?: NameIndex;
  private knownDigest?: string;
  private lastLook: number = 0;
  private started?: Promise<void>;

  /** `savedNames` stand in for a search of the project. */
  constructor(root: string, settings: Settings, savedNames?: Names) {
    this.savedNames = savedNames;
    this.root = realPathOf(root);
    this.settings = settings;
    this.selection = new Selection(this.root, settings);
  }

  private get index(): NameIndex {
    if (!this.knownIndex) {
      this.knownIndex = new NameIndex(this.root, this.settings, this.outside);
      this.lastLook = performance.now();
    }
    return this.knownIndex;
  }

  get names(): Names {
    return this.savedNames ?? this.index;
  }

  /** The one key for a cache of our output, beside the text of a file. */
  get digest(): string {
    return (this.knownDigest ??= digestOf([version, this.settings, this.index.digest]));
  }

  /** Throws if a module in `explain` cannot be found. */
  check(): void {
    const [missing] = this.missingPackages();
    if (missing) throw Origins.notFound(missing);
  }

  /** Like `check`, for a tool with a resolver. That also finds the helpers behind its aliases. */
  start(resolver: Resolver): Promise<void> {
    return (this.started ??= this.findExplained(quietly(resolver)).then(() => this.followAliases(quietly(resolver))));
  }

  /** Takes note of files that have changed. The default is to look for them. Says whether the digest has changed. */
  refresh(paths?: Iterable<string>): boolean {
    const known = this.knownIndex;
    if (!known || known.survives(paths)) return false;
    this.knownIndex = this.knownDigest = undefined;
    return this.index.digest !== known.digest;
  }

  /** For a tool that does not say when files change. Looks at one file, and at all of them if a second has passed. */
  refreshNowAndThen(path?: string): void {
    const isDue = performance.now() - this.lastLook > MILLISECONDS_BETWEEN_LOOKS;
    this.refresh(isDue ? undefined : [path ?? []].flat());
    if (isDue) this.lastLook = performance.now();
  }

  /** `isAnyKind`: the caller has a script for it, whatever its name. */
  wants(path: string, isAnyKind: boolean = false): boolean {
    return this.selection.wants(path, isAnyKind);
  }

  /** False for most files, with no parse. */
  mayRewrite(path: string, code: string): boolean {
    const { table, origins } = this.names;
    if (code.includes(`${FORMAT}{`)) return false;
    if (this.settings.calls === 'all' || table.mayCallHelper(code) || code.includes('virtual:')) return true;
    const isTest = this.selection.isTest(path);
    if (isTest && /expect|assert/.test(code)) return true;
    const mayImport = isTest || code.includes(LIBRARY) || this.settings.explain.length > 0;
    return mayImport && [...specifiersIn(code)].some((specifier) => origins.leadsAnywhere(specifier, path));
  }

  /** Throws an `ArgnameError` for misuse of `nameof`. Any other trouble leaves the file as it is, with a warning. */
  transform(input: Input, host: Host): Output {
    if (!this.mayRewrite(input.path, input.code)) return {};
    const path = isAbsolute(input.path) ? realPathOf(input.path) : input.path;
    const code = withoutByteOrderMark(input.code);
    try {
      return this.rewrite({ ...input, path, code }, host);
    } catch (error) {
      if (error instanceof ArgnameError) throw error;
      return input.kind ? {} : { warning: this.warningFor(path, code, error as Error) };
    }
  }

  /** The packages in `explain` that neither the root nor any file can import. A bundler may still know them. */
  private missingPackages(): string[] {
    const { packages, sources } = this.index;
    const isPackage = (module: string): boolean => !module.startsWith('.') && !isAbsolute(module) && !isBuiltin(module);
    const isInstalled = (module: string): boolean =>
      sources.packageNames.has(packageNameOf(module)) ||
      !!packages.directoryOf(module, join(this.root, 'package.json'));
    return this.settings.explain.filter((module) => isPackage(module) && !isInstalled(module));
  }

  private async findExplained(resolver: Resolver): Promise<void> {
    for (const module of this.missingPackages()) {
      if (!(await resolver(module, join(this.root, 'package.json')))) throw Origins.notFound(module);
    }
  }

  /** Adds the files that aliases lead to. */
  private async followAliases(resolver: Resolver): Promise<void> {
    const { sources, packages } = this.index;
    const count = this.outside.size;
    // One look tells whether all the specifiers with a prefix stay among the files that are known.
    const known = new Set<string>();
    for (const [specifier, importer] of sources.aliases) {
      const prefix = specifier.startsWith('@/') ? '@' : packageNameOf(specifier);
      if (known.has(prefix) || !MAY_BE_ALIAS.test(specifier)) continue;
      const path = await resolver(specifier, importer);
      const isScript = path !== undefined && isAbsolute(path) && SCRIPT.test(path) && packages.mayHaveHelpers(path);
      if (isScript && !sources.covers(realPathOf(path))) this.outside.add(path);
      else if (path !== undefined) known.add(prefix);
    }
    if (this.outside.size > count) this.knownIndex = this.knownDigest = undefined;
  }

  private provenanceOf({ path, code, map, scriptIndex, isTranslated }: Input): Provenance {
    const written = isAbsolute(path) ? textAt(path) : undefined;
    if (written === undefined || written === code) return {};
    if (isTranslated) return { written, map: { mappings: '' } };
    if (scriptIndex !== undefined) return { written: astroScriptOf(written, scriptIndex) ?? '' };
    const found = map?.() as RawMap | undefined;
    // Where a step has left no map, Rollup makes up one that leads back to the code itself.
    return { written, map: found?.mappings && found.sourcesContent?.[0] !== code ? found : undefined };
  }

  /** The specifier of the runtime, if not the usual one. */
  private runtimeFor({ path, code }: Input, { isBundler }: Host): string | undefined {
    // What is built on `argname/light` may be published, and the usual runtime would bring its users a parser.
    if (isBundler) {
      return this.index.importsLight && !specifiersIn(code).has(LIBRARY) ? `${LIGHT}/runtime` : undefined;
    }
    // A file of a workspace may call a helper, and yet not be able to import argname.
    if (!isAbsolute(path) || this.names.packages.directoryOf(LIBRARY, path)) return undefined;
    return `./${withSlashes(relative(dirname(path), join(__dirname, 'runtime.cjs')))}`;
  }

  private rewrite(input: Input, host: Host): Output {
    const { path, code, kind } = input;
    const { root, settings } = this;
    const module = moduleOf(path, code, { kind, readsTemplate: true });
    const describer = new Describer(module, this.provenanceOf(input));
    const analysis = new Analysis(module, describer, this.names);
    const ownHost = { runtime: this.runtimeFor(input, host), ...host };
    const editor = new Editor(module, code, ownHost);
    const edited = rewrite({
      module,
      editor,
      analysis,
      describer,
      settings,
      root,
      host: ownHost,
      isTest: this.selection.isTest(path),
    });
    const url = module.mapUrl;
    const dependencies = [(url && mapFileOf(path, url)) || [], describer.originalFiles.filter(isAbsolute)].flat();
    const unread = module.component?.unread;
    const warning =
      unread && this.names.table.mayCallHelper(unread.markup)
        ? this.warningOnce(`the template of ${fileFrom(root, path)}`, unread.problem)
        : undefined;
    if (!edited.hasChanged()) return { dependencies, warning };
    const output = edited.toString();
    const map = (source: string = path): RawMap => {
      const { names, mappings } = edited.generateMap({ hires: 'boundary' });
      return { version: 3, sources: [source], sourcesContent: [code], names, mappings };
    };
    const withMap = (): string => withInlineMap(output, composed(map(basename(path)), url && mapNamedBy(path, url)));
    return { rewritten: { edited, code: output, map, withMap }, dependencies, warning };
  }

  private warningFor(path: string, text: string, { message, pos }: Error & { pos?: number }): string | undefined {
    const line = pos === undefined ? '' : `:${new Lines(text).positionOf(pos).line + 1}`;
    return this.warningOnce(fileFrom(this.root, path) + line, message);
  }

  /** Undefined if it has been given: a file is transformed once for each target. */
  private warningOnce(subject: string, problem: string): string | undefined {
    const warning = `argname cannot read ${subject} (${problem}), so its calls have no labels.`;
    return this.warned.size < this.warned.add(warning).size ? warning : undefined;
  }
}
