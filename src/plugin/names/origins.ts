// Tells exactly which function of the library, or of a module in `explain`, an import is. A name is not enough for
// that, since such calls are replaced or have their errors changed. So barrels are followed by their paths.
import assert from 'node:assert';
import { isBuiltin } from 'node:module';
import { basename, dirname, isAbsolute, resolve } from 'node:path';
import { ArgnameError } from '../../base/errors';
import { containsWord } from '../../reading/tree/tokens';
import { entriesOf } from '../files/folders';
import { scriptAt, stemOf, type Packages } from '../files/packages';
import { realPathOf, textAt } from '../files/reading';
import { note } from '../files/stamps';
import type { Imported } from '../module/imports';
import type { Settings } from '../options';
import { RUNNER } from '../tools/test-runners';
import { LIBRARY_NAMES } from './questions';

export const LIBRARY: string = 'argname';
export const LIGHT: string = 'argname/light';

export function isLibrary(specifier: string | undefined): boolean {
  return specifier === LIBRARY || specifier === LIGHT;
}

export interface Origin extends Omit<Imported, 'specifier'> {
  /** `argname`, an entry of `explain`, or with `tests`, a runner. */
  module: string;
}

/** What a file passes on, by the name of the export or of its member. Null hides what a star would give. */
export interface Barrel {
  names: Record<string, Origin | null>;
  stars: Origin[];
  /** Whether a bundler may choose another file for the same import. */
  hasVariants?: boolean;
}

/** A bundler may choose `names.web.js` for `./names`. */
function hasVariants(path: string): boolean {
  const start = `${basename(path).split('.')[0]}.`;
  const isVariant = ({ name }: { name: string }): boolean =>
    name.startsWith(start) && !/\.(test|spec|d|stories|map|css)\b/.test(name);
  note(dirname(path));
  return entriesOf(dirname(path)).filter(isVariant).length > 1;
}

/** Whether an import that seems to name a barrel can lead to no other file. */
export function isExact(specifier: string, { hasVariants }: Barrel): boolean {
  return specifier.startsWith('.') && !hasVariants;
}

function withoutPrefix(specifier: string): string {
  return specifier.replace(/^node:/, '');
}

export class Origins {
  readonly barrels: Map<string, Barrel> = new Map();
  private readonly explained: readonly string[];
  private readonly hasTests: boolean;
  private readonly packages: Packages;
  /** The entries of `explain` that are files, by their stems. */
  private readonly explainedFiles = new Map<string, { module: string; text: string }>();

  /** Throws if a module in `explain` cannot be found. */
  constructor(root: string, { explain, tests }: Settings, packages: Packages) {
    this.explained = tests ? [...explain, 'node:assert'] : explain;
    this.hasTests = !!tests;
    this.packages = packages;
    for (const module of explain) {
      const isPath = module.startsWith('.') || isAbsolute(module);
      const file = isPath ? scriptAt(resolve(root, module)) : undefined;
      if (file) this.explainedFiles.set(stemOf(realPathOf(file)), { module, text: textAt(file) ?? '' });
      else if (isPath) throw Origins.notFound(module);
    }
  }

  static notFound(module: string): ArgnameError {
    const remedy = `Install the package, or give a file's path from the project's root, such as "./lib/check.js"`;
    return new ArgnameError(
      'misuse',
      `The argname option "explain" names ${JSON.stringify(module)}, which cannot be found. ${remedy}.`,
    );
  }

  /** Whether a specifier other than `argname` may lead anywhere. */
  get hasOthers(): boolean {
    return this.barrels.size + this.explained.length > 0;
  }

  /** Says whether that is a change. */
  addBarrel(path: string, barrel: Barrel): boolean {
    const known = this.barrels.get(stemOf(path));
    const whole = { ...barrel, hasVariants: known?.hasVariants ?? hasVariants(path) };
    this.barrels.set(stemOf(path), whole);
    return JSON.stringify(known) !== JSON.stringify(whole);
  }

  /** Whether anything that is imported with a specifier has an origin. */
  leadsAnywhere(specifier: string, importer: string): boolean {
    return this.moduleNamed(specifier) !== undefined || this.fileNamed(specifier, importer) !== undefined;
  }

  barrelNamed(specifier: string, importer: string): Barrel | undefined {
    return this.barrels.get(this.fileNamed(specifier, importer) ?? '');
  }

  of({ specifier, path, isCertain }: Imported, importer: string): Origin | undefined {
    const stem = this.moduleNamed(specifier) ? undefined : this.fileNamed(specifier, importer);
    const module = this.moduleNamed(specifier) ?? this.explainedFiles.get(stem ?? '')?.module;
    if (module) {
      return { module, path: path[0] === 'default' ? path.slice(1) : path, isCertain };
    }
    const barrel = this.barrels.get(stem ?? '');
    const origin = barrel && this.through(barrel, path);
    return origin && { ...origin, isCertain: origin.isCertain && isCertain && isExact(specifier, barrel) };
  }

  private through({ names, stars }: Barrel, path: string[]): Origin | undefined {
    for (const length of [2, 1]) {
      const name = path.slice(0, length).join('.') || 'default';
      if (!Object.hasOwn(names, name)) continue;
      const origin = names[name];
      return origin ? { ...origin, path: [...origin.path, ...path.slice(length)] } : undefined;
    }
    if (path[0] === 'default' && path.length > 1) return this.through({ names, stars }, path.slice(1));
    const star = stars.find(({ module }) => path[0] !== undefined && this.mayExport(module, path[0]));
    return star && { ...star, path };
  }

  private mayExport(module: string, name: string): boolean {
    if (module === LIBRARY) return LIBRARY_NAMES.includes(name);
    if (/^(node:)?assert\b/.test(module)) return name in assert;
    const file = [...this.explainedFiles.values()].find((each) => each.module === module);
    return !file || containsWord(file.text, name);
  }

  /** A package covers its subpaths, as `node:assert` does `node:assert/strict`. */
  private moduleNamed(specifier: string): string | undefined {
    if (isLibrary(specifier)) return LIBRARY;
    if (this.hasTests && RUNNER.test(specifier) && !this.explained.includes(specifier)) return specifier;
    return this.explained.find(
      (module) => !module.startsWith('.') && `${withoutPrefix(specifier)}/`.startsWith(`${withoutPrefix(module)}/`),
    );
  }

  /** The stem of a barrel or an explained file. An alias such as `@/lib/check` is known by how the path ends. */
  private fileNamed(specifier: string, importer: string): string | undefined {
    if (this.barrels.size + this.explainedFiles.size === 0 || isBuiltin(specifier)) return undefined;
    const isKnown = (stem: string): boolean => this.barrels.has(stem) || this.explainedFiles.has(stem);
    if (specifier.startsWith('.')) return [stemOf(resolve(dirname(importer), specifier))].find(isKnown);
    const directory = this.packages.folderOf(specifier, importer);
    if (directory) return [stemOf(this.packages.entryOf(specifier, directory) ?? '')].find(isKnown);
    const ending = `/${stemOf(specifier).replace(/^(@[\w-]*\/|[~#]\/?|\$)/, '')}`;
    const matching = [...new Set([...this.barrels.keys(), ...this.explainedFiles.keys()])].filter((stem) =>
      stem.endsWith(ending),
    );
    return matching.length === 1 ? matching[0] : undefined;
  }
}
