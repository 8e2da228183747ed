// Which files the options choose. It needs no parser, so that Node's hooks can ask without loading the plugin.
import { join, relative, sep } from 'node:path';
import { matcherOf, withSlashes, type Settings } from '../options';
import { SCRIPT } from './folders';
import { isInstalled, Packages } from './packages';

/** The names that test runners look for, in a path from the project's root. */
const TEST_FILE = /(^|\/)(tests?|__tests__)\/|([._-]test|\.spec)\.[^/]*$|(^|\/)(test[-.]|spec\.)[^/]*$/;

const INSTALLED_LIBRARY = join(sep, 'node_modules', 'argname', 'dist', sep);

export class Selection {
  readonly isTest: (path: string) => boolean;
  private readonly isIncluded: (path: string) => boolean;
  private readonly isExcluded: (path: string) => boolean;

  constructor(root: string, { include = [], exclude = [], tests }: Settings) {
    const packages = new Packages();
    const hasTestName = (path: string): boolean => TEST_FILE.test(withSlashes(relative(root, path)));
    const matchesTests = tests && matcherOf(tests, root, hasTestName);
    // The project may itself lie in a node_modules.
    const isOfPackage = (path: string): boolean => isInstalled(path.startsWith(root) ? path.slice(root.length) : path);
    this.isTest = (path) => !!matchesTests && !isOfPackage(path) && matchesTests(path);
    this.isIncluded = matcherOf(include, root, (path) => packages.mayHaveHelpers(path));
    this.isExcluded = matcherOf(exclude, root, () => false);
  }

  /** `isAnyKind`: the caller has a script for it, whatever its name. */
  wants(path: string, isAnyKind: boolean = false): boolean {
    const isOfLibrary = path.startsWith(__dirname + sep) || path.includes(INSTALLED_LIBRARY);
    if (isOfLibrary || !(isAnyKind || SCRIPT.test(path))) return false;
    return (this.isIncluded(path) || this.isTest(path)) && !this.isExcluded(path);
  }
}
