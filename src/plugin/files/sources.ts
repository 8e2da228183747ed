// Finds the files in which helpers may be written: the project's, those of its workspace, those of packages that depend
// on argname, and whatever these import from elsewhere.
import { isBuiltin } from 'node:module';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import ignore, { type Ignore } from 'ignore';
import { FORMAT } from '../../library/from-marks/format';
import { foldersFrom } from '../../reading/packages/resolver';
import { addNew } from '../../base/collections';
import { withSlashes } from '../options';
import { packageNameOf } from '../../reading/packages/paths';
import { entriesOf, isHiddenOrInstalled, SCRIPT } from './folders';
import { dependenciesOf, isInstalled, scriptAt, stemOf, type Packages } from './packages';
import { realPathOf, textAt, versionOf } from './reading';
import { note } from './stamps';

/** Whatever could be a specifier, in a comment too. It only chooses files to read, so a false hit does no harm. */
const POSSIBLE_SPECIFIER = /\b(?:from|import|require)\s*(?:\(\s*)?(?:\/\*[^*]*\*\/\s*)*(['"`])([^'"`\n]{1,500})\1/g;
/** Beside a package.json, these hold what a build has written. A file in them is still read if another imports it. */
const OUTPUT = /^(dist|build|out|coverage)$/;
/** A record, or a copy of the library: what an earlier build has written, wherever it was put. */
const BUILT = new RegExp(`${FORMAT}[{'"\`]`);
/** A root may be a home folder, or `/`. Past this, files are found through imports alone. */
const MOST_DIRECTORIES = 20_000;

export interface Roots {
  root: string;
  /** Those that the tool's config names. A helper in one may be imported by the tool, with no import to follow. */
  folders?: readonly string[];
  /** One that the search would skip, such as `dist`, and that the program runs from. */
  running?: string | undefined;
}

interface IgnoreRules {
  base: string;
  rules: Ignore;
}

export function specifiersIn(text: string): Set<string> {
  return new Set(Array.from(text.matchAll(POSSIBLE_SPECIFIER), (match) => match[2]!));
}

function rulesIn(base: string): IgnoreRules[] {
  const text = textAt(join(base, '.gitignore'));
  return text ? [{ base, rules: ignore().add(text) }] : [];
}

function isIgnored(directory: string, all: readonly IgnoreRules[]): boolean {
  return all.some(
    ({ base, rules }) => base !== directory && rules.ignores(`${withSlashes(relative(base, directory))}/`),
  );
}

/** Whether a walk from a package's folder could come to another. */
function isSearchedFrom(home: string, folder: string): boolean {
  const way = relative(home, folder);
  return !isAbsolute(way) && !way.split(sep).some(isHiddenOrInstalled);
}

export class Sources {
  readonly versions: Map<string, string> = new Map();
  /** Specifiers that only the bundler can resolve, each with a file that has it. */
  readonly aliases: Map<string, string> = new Map();
  /** The installed packages that some file imports. */
  readonly packageNames: Set<string> = new Set();
  /** Whether one of the project's own files imports `argname/light`. */
  importsLight: boolean = false;
  readonly walked: Set<string> = new Set();
  private readonly packages: Packages;
  private readonly followed = new Set<string>();
  private readonly skipped = new Set<string>();
  /** The stem of each path that is imported. Of an alias, only its last part is known. */
  private readonly imported = new Set<string>();
  /** Built files that nothing imports so far. They are slow to parse, and would make a build depend on the last one. */
  private readonly leftovers = new Set<string>();
  /** Later, a folder that has been searched may have new files in it. */
  private isFirstRead: boolean = true;
  private queue: string[] = [];

  constructor(packages: Packages) {
    this.packages = packages;
  }

  /** A later call finds the files that have been made since. */
  addProject({ root, folders = [], running }: Roots): void {
    this.walked.clear();
    this.addPackage(root);
    if (running) this.addPackage(running);
    const home = this.packages.packageHolding(root);
    if (!home || home === root) return;
    this.addDependencies(home);
    for (const folder of folders.map(realPathOf)) if (isSearchedFrom(home, folder)) this.addPackage(folder);
  }

  addFile(path: string): void {
    this.queue.push(realPathOf(path));
  }

  /** For a file that an import is known to lead to. */
  addImportedFile(path: string): void {
    this.imported.add(stemOf(realPathOf(path)));
    this.addFile(path);
  }

  /** Whether a file is in a folder that has been searched. */
  covers(path: string): boolean {
    return this.versions.has(path) || this.walked.has(dirname(path));
  }

  /** Reads the files that have been added since the last call, and all that they lead to. */
  read(): Map<string, string> {
    const texts = new Map<string, string>();
    do {
      for (const path of this.queue) this.readInto(texts, path);
      this.queue = [...this.leftovers].filter((path) => this.isImported(path));
      for (const path of this.queue) {
        this.leftovers.delete(path);
        this.versions.delete(path);
      }
    } while (this.queue.length > 0);
    this.isFirstRead = false;
    return texts;
  }

  private isImported(path: string): boolean {
    return this.imported.has(stemOf(path)) || this.imported.has(basename(stemOf(path)));
  }

  private readInto(texts: Map<string, string>, path: string): void {
    const version = this.versions.has(path) ? undefined : versionOf(path);
    const text = version && textAt(path, version);
    if (text === undefined) return;
    this.versions.set(path, version!);
    if (!isInstalled(path) && BUILT.test(text) && !this.isImported(path)) {
      this.leftovers.add(path);
      return;
    }
    texts.set(path, text);
    for (const specifier of specifiersIn(text)) this.follow(specifier, path);
  }

  private follow(specifier: string, importer: string): void {
    // The files of one folder mostly import the same things.
    if (this.isFirstRead && !addNew(this.followed, `${dirname(importer)}\0${specifier}`)) return;
    if (specifier.startsWith('.') || isAbsolute(specifier)) {
      const path = resolve(dirname(importer), specifier);
      this.imported.add(stemOf(path));
      const isCovered = this.isFirstRead
        ? this.walked.has(dirname(path)) && (SCRIPT.test(path) || !this.skipped.has(path))
        : this.versions.has(path);
      const script = isCovered ? undefined : scriptAt(path);
      if (script && this.packages.mayHaveHelpers(realPathOf(script))) this.addImportedFile(script);
    } else if (!isBuiltin(specifier) && !this.addImported(specifier, importer) && !isInstalled(importer)) {
      this.aliases.set(specifier, importer);
      this.imported.add(basename(stemOf(specifier)));
    }
  }

  /** Says whether the specifier is that of a package. */
  private addImported(specifier: string, importer: string): boolean {
    this.importsLight ||= specifier === 'argname/light' && !isInstalled(importer);
    if (/^argname($|\/)/.test(specifier)) return true;
    const directory = this.packages.folderOf(specifier, importer);
    if (directory) this.packageNames.add(packageNameOf(specifier));
    if (!directory || !this.packages.mayHaveHelpers(join(directory, 'package.json'))) return !!directory;
    this.addPackage(directory);
    const entry = this.packages.entryOf(specifier, directory);
    if (entry) this.addImportedFile(entry);
    return true;
  }

  private addDependencies(directory: string): void {
    for (const name of dependenciesOf(this.packages.manifestIn(directory), !isInstalled(directory))) {
      this.addImported(name, join(directory, 'package.json'));
    }
  }

  private addPackage(directory: string): void {
    if (this.walked.has(directory)) return;
    // Rules from above that ignore the whole package are not meant for it.
    const above = [...foldersFrom(directory)].slice(1).flatMap(rulesIn);
    this.walk(directory, isInstalled(directory) ? undefined : above.filter((rules) => !isIgnored(directory, [rules])));
    this.addDependencies(directory);
  }

  /** With no `inherited` rules, as for an installed package, built code is read too. No link to a folder is followed. */
  private walk(directory: string, inherited: readonly IgnoreRules[] | undefined): void {
    if (this.walked.has(directory) || this.walked.size >= MOST_DIRECTORIES) return;
    this.walked.add(directory);
    note(directory);
    const entries = entriesOf(directory);
    const has = (name: string): boolean => entries.some((entry) => entry.name === name);
    const rules = inherited && (has('.gitignore') ? [...inherited, ...rulesIn(directory)] : inherited);
    const isOutput = (name: string): boolean => OUTPUT.test(name) && has('package.json');
    const isLeftOut = (name: string, path: string): boolean =>
      isHiddenOrInstalled(name) || (!!rules && (isOutput(name) || isIgnored(path, rules)));
    for (const entry of entries) {
      const { name } = entry;
      const path = join(directory, name);
      if (entry.isDirectory() && !isLeftOut(name, path)) this.walk(path, rules);
      else if (!entry.isDirectory() && SCRIPT.test(name)) {
        this.queue.push(entry.isSymbolicLink() ? realPathOf(path) : path);
      } else if (!entry.isFile()) this.skipped.add(path);
    }
  }
}
