// The index of names for one build, kept fresh as files change, and the transform that uses it.
import { isBuiltin } from 'node:module';
import { isAbsolute, join } from 'node:path';
import { version } from '../../package.json';
import { addNew } from '../base/collections';
import { packageNameOf } from '../reading/packages/paths';
import { SCRIPT } from './files/folders';
import { realPathOf } from './files/reading';
import { Selection } from './files/selection';
import type { Roots } from './files/sources';
import { digestOf, NameIndex } from './names/name-index';
import { Origins } from './names/origins';
import type { Settings } from './options';
import type { BuildTool } from './rewrite/build-tool';
import { transform, type Input, type Output, type Setup } from './transform';

/** A bundler's resolver. */
export type ResolveImport = (specifier: string, importer: string) => Promise<string | undefined>;

/** What a bundler may have an alias for. The others are of frameworks, whose resolvers do more than resolve. */
const MAY_BE_ALIAS = /^(?!\$(app|env)\/)[@#~$\w][\w@#~$./-]*$/;

const MILLISECONDS_BETWEEN_LOOKS = 1000;

/** The bundler itself reports an import that it cannot resolve, and this may be no import at all. */
function quietly(resolver: ResolveImport): ResolveImport {
  return (specifier, importer) => resolver(specifier, importer).catch(() => undefined);
}

export class Project implements Setup, Roots {
  readonly root: string;
  readonly folders: readonly string[];
  readonly settings: Settings;
  readonly selection: Selection;
  private readonly warned = new Set<string>();
  /** The files that aliases lead to, outside the folders that are searched. */
  private readonly outside = new Set<string>();
  private knownIndex?: NameIndex;
  private knownDigest?: string;
  private lastLook: number = 0;
  private started?: Promise<void>;

  constructor(root: string, settings: Settings, folders: readonly string[] = []) {
    this.root = realPathOf(root);
    this.folders = folders;
    this.settings = settings;
    this.selection = new Selection(this.root, settings);
  }

  get names(): NameIndex {
    if (!this.knownIndex) {
      this.knownIndex = new NameIndex(this, this.settings, this.outside);
      this.lastLook = performance.now();
    }
    return this.knownIndex;
  }

  /** The one key for a cache of our output, beside the text of a file. */
  get digest(): string {
    return (this.knownDigest ??= digestOf([version, this.settings, this.names.digest]));
  }

  /** Throws if a module in `explain` cannot be found. */
  check(): void {
    const [missing] = this.missingPackages();
    if (missing) throw Origins.notFound(missing);
  }

  /** Like `check`, for a tool with a resolver. That also finds the helpers behind its aliases. */
  start(resolver: ResolveImport): Promise<void> {
    return (this.started ??= this.findExplained(quietly(resolver)).then(() => this.followAliases(quietly(resolver))));
  }

  /** Takes note of files that have changed. The default is to look for them. Says whether the digest has changed. */
  refresh(paths?: Iterable<string>): boolean {
    const known = this.knownIndex;
    if (!known || known.survives(paths)) return false;
    this.knownIndex = this.knownDigest = undefined;
    return this.names.digest !== known.digest;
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

  /** Gives each warning once, since a file is transformed for each target. */
  transform(input: Input, tool: BuildTool): Output {
    const output = transform(this, input, tool);
    return output.warning && !addNew(this.warned, output.warning) ? { ...output, warning: undefined } : output;
  }

  /** The packages in `explain` that neither the root nor any file can import. A bundler may still know them. */
  private missingPackages(): string[] {
    const { packages, sources } = this.names;
    const isPackage = (module: string): boolean => !module.startsWith('.') && !isAbsolute(module) && !isBuiltin(module);
    const isInstalled = (module: string): boolean =>
      sources.packageNames.has(packageNameOf(module)) || !!packages.folderOf(module, join(this.root, 'package.json'));
    return this.settings.explain.filter((module) => isPackage(module) && !isInstalled(module));
  }

  private async findExplained(resolver: ResolveImport): Promise<void> {
    for (const module of this.missingPackages()) {
      if (!(await resolver(module, join(this.root, 'package.json')))) throw Origins.notFound(module);
    }
  }

  /** Adds the files that aliases lead to. */
  private async followAliases(resolver: ResolveImport): Promise<void> {
    const { sources, packages } = this.names;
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
}
