// The files that a file imports, directly or not. Only those that lead to argname are ever parsed.
import { readFileSync, realpathSync, statSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { dirname, join, resolve, sep } from 'node:path';
import { FORMAT } from '../../marks/format';
import { withoutByteOrderMark } from '../../source/disk';
import { LARGEST_CODE } from '../../source/limits';
import { Module, type CompiledFrom } from './module';
import { Packages, SCRIPT, scriptAt } from './packages';

/** Work that needs the bundler to resolve an import now and then. Some answer at once, and some later. */
export type Resolving<Result> = Generator<{ specifier: string; importer: string }, Result, string | undefined>;

/** Whatever could be a specifier, in a comment too. It only chooses the files to parse, so a false hit does no harm. */
const POSSIBLE_SPECIFIER = /\b(?:from|import|require)\s*(?:\(\s*)?(?:\/\*[^*]*\*\/\s*)*(['"`])([^'"`\n]{1,500})\1/g;

export class File {
  readonly path: string;
  readonly text: string;
  readonly specifiers: readonly string[];
  /** Whether it imports argname, or was built with the plugin. */
  readonly mentionsLibrary: boolean;
  /** The path for each specifier. Null for one that leads to nothing of interest, and absent if that is not known. */
  readonly imports: Map<string, string | null> = new Map();
  /** Why it cannot be parsed, once that has been tried. */
  error?: Error;
  private readonly compiledFrom: CompiledFrom | undefined;
  private parsed?: Module;

  constructor(path: string, text: string, compiledFrom?: CompiledFrom) {
    this.compiledFrom = compiledFrom;
    this.path = path;
    this.text = text;
    const all = new Set(Array.from(text.matchAll(POSSIBLE_SPECIFIER), (match) => match[2]!));
    this.mentionsLibrary = all.delete('argname') || text.includes(`${FORMAT}{`);
    this.specifiers = [...all].filter((specifier) => !isBuiltin(specifier) && !specifier.startsWith('argname/'));
  }

  get module(): Module | undefined {
    try {
      if (!this.error) this.parsed ??= new Module(this.path, this.text, this.compiledFrom);
    } catch (error) {
      this.error = error as Error;
    }
    return this.parsed;
  }
}

function versionOf(path: string): string | undefined {
  try {
    const stats = statSync(path);
    return stats.isFile() && stats.size <= LARGEST_CODE ? `${stats.mtimeMs} ${stats.size}` : undefined;
  } catch {
    return undefined;
  }
}

function textAt(path: string): string | undefined {
  try {
    return withoutByteOrderMark(readFileSync(path, 'utf8'));
  } catch {
    return undefined;
  }
}

export class Graph {
  readonly packages: Packages = new Packages();
  /** Counts the changes, after each of which what was worked out from several files is void. */
  revision: number = 0;
  private readonly files = new Map<string, { version: string | undefined; file: File | undefined }>();
  private readonly resolved = new Map<string, string | null>();
  /** The files from which no import leads to the library. */
  private clean = new WeakSet<File>();

  /** The file as it is on disk. */
  at(path: string | null | undefined): File | undefined {
    if (!path) return undefined;
    if (!this.files.has(path)) {
      const version = versionOf(path);
      const text = version && textAt(path);
      this.files.set(path, { version, file: text === undefined ? undefined : new File(path, text) });
    }
    return this.files.get(path)!.file;
  }

  /** Forgets the files among `paths` that have changed on disk. The default is all that have been read. */
  refresh(paths: Iterable<string> = this.files.keys()): void {
    const changed = [...paths].filter(
      (path) => this.files.has(path) && this.files.get(path)!.version !== versionOf(path),
    );
    if (changed.length === 0) return;
    for (const path of changed) this.files.delete(path);
    this.forgetImports((target) => target === null || (changed.includes(target) && !versionOf(target)));
  }

  /** An import that led nowhere may lead to a file that has just been made. */
  forgetImports(isStale: (target: string | null) => boolean = (target) => target === null): void {
    this.revision++;
    this.clean = new WeakSet();
    const all = [this.resolved, ...[...this.files.values()].flatMap(({ file }) => file?.imports ?? [])];
    for (const imports of all) for (const [key, target] of imports) if (isStale(target)) imports.delete(key);
  }

  /** `start` and all that it imports, as far as that has been resolved. */
  closureOf(start: File): Set<File> {
    const closure = new Set([start]);
    for (const { imports } of closure) {
      for (const path of imports.values()) closure.add(this.at(path) ?? start);
    }
    return closure;
  }

  /** Resolves the imports below `start`, and gives the files among them that lead to the library. */
  *explore(start: File): Resolving<Set<File>> {
    const importers = new Map<File, File[]>([[start, []]]);
    for (const file of importers.keys()) {
      for (const specifier of this.clean.has(file) ? [] : file.specifiers) {
        if (!file.imports.has(specifier)) file.imports.set(specifier, yield* this.resolve(specifier, file.path));
        const imported = this.at(file.imports.get(specifier));
        if (imported) (importers.get(imported) ?? importers.set(imported, []).get(imported)!).push(file);
      }
    }
    const leading = new Set([...importers.keys()].filter((file) => file.mentionsLibrary));
    for (const file of leading) for (const importer of importers.get(file)!) leading.add(importer);
    for (const file of importers.keys()) if (!leading.has(file)) this.clean.add(file);
    return leading;
  }

  /** Whether a file is the project's own, or in a package that depends on argname. */
  isOfInterest(path: string): boolean {
    return SCRIPT.test(path) && !this.isOfLibrary(path) && this.packages.mayHaveHelpers(path);
  }

  isOfLibrary(path: string): boolean {
    return path.startsWith(__dirname + sep) || path.includes(join(sep, 'node_modules', 'argname', 'dist', sep));
  }

  private *resolve(specifier: string, importer: string): Resolving<string | null> {
    const isRelative = specifier.startsWith('.');
    const key = isRelative ? resolve(dirname(importer), specifier) : `${dirname(importer)}\0${specifier}`;
    if (!this.resolved.has(key)) {
      const path = (isRelative && scriptAt(key)) || (yield* this.resolveWithBundler(specifier, importer));
      this.resolved.set(key, path && versionOf(path) && this.isOfInterest(path) ? realpathSync.native(path) : null);
    }
    return this.resolved.get(key)!;
  }

  private *resolveWithBundler(specifier: string, importer: string): Resolving<string | undefined> {
    // A style sheet, an image, or a file that is imported as text.
    if (/\?|\.(s?css|less|json|svg|png|jpe?g|gif|webp|html|md|wasm|node)$/.test(specifier)) return undefined;
    const directory = specifier.startsWith('.') ? undefined : this.packages.directoryOf(specifier, importer);
    if (directory && !this.packages.mayHaveHelpers(join(directory, 'package.json'))) return undefined;
    const path = yield { specifier, importer };
    return path && versionOf(path) && this.isOfInterest(path)
      ? path
      : directory && this.packages.entryOf(specifier, directory);
  }
}
