// The names of the helpers in a project, found once for all its files.
//
// The files that ask are parsed first. The names of their helpers then choose further files to parse: those that wrap
// one or pass it on under a new name. That repeats until no name is added. One tree is held at a time, so a file is
// parsed again if a name that it looked up has changed. After an edit, only the edited file is parsed, unless what it adds has changed.
import { createHash } from 'node:crypto';
import { dirname, relative } from 'node:path';
import { FORMAT } from '../../library/from-marks/format';
import { Describer } from '../describe/describer';
import { SCRIPT } from '../files/folders';
import { Packages } from '../files/packages';
import { realPathOf, versionOf } from '../files/reading';
import { Sources, specifiersIn, type Roots } from '../files/sources';
import type { Module } from '../module/module';
import type { Settings } from '../options';
import { moduleOf } from '../tools/components';
import { Analysis, type Names } from './analysis';
import { contributionsOf, type Contributions } from './contributions';
import { Origins } from './origins';
import { NameTable } from './name-table';

/** Far more than any chain of barrels and wrappers. The table only grows, so this is a guard and no more. */
const MOST_ROUNDS = 50;
const MAY_ASK = /argname/;
const MAY_PASS_ON =
  /\bexport\s*(?:[*{]|default\s+[\w$.{]+\s*[;,\n]|(?:const|let|var)\s+(?:\{|[\w$]+\s*=\s*(?:\{|[\w$.]+\s*[;\n])))|\bexports\b|\.extend\b/;

export function digestOf(value: unknown): string {
  return createHash('sha256').update(JSON.stringify(value)).digest('hex').slice(0, 16);
}

function spell({ names, barrel }: Contributions): string {
  return names.length > 0 || barrel ? JSON.stringify([names, barrel]) : '';
}

type ParsedFile = [Module, Describer];

/** The transform warns of a file that cannot be read, if the build uses it. */
function unlessUnreadable<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

function parsed(path: string, text: string): ParsedFile | undefined {
  const module = unlessUnreadable(() => moduleOf(path, text));
  return module && [module, new Describer(module, {})];
}

export class NameIndex implements Names {
  readonly packages: Packages = new Packages();
  readonly table: NameTable;
  readonly origins: Origins;
  readonly sources: Sources = new Sources(this.packages);
  readonly importsLight: boolean;
  /** Changes when a helper comes or goes, or `importsLight` changes, and not otherwise. */
  readonly digest: string;
  private readonly roots: Roots;
  private readonly contributed = new Map<string, string>();

  /** `more` are files that the search from `roots` would not find. Throws if a file in `explain` does not exist. */
  constructor(roots: Roots, settings: Settings, more: Iterable<string>) {
    const { root } = roots;
    this.roots = roots;
    this.table = new NameTable(settings);
    this.origins = new Origins(root, settings, this.packages);
    this.sources.addProject(roots);
    for (const path of more) this.sources.addImportedFile(path);
    this.fill(this.sources.read());
    const barrels = [...this.origins.barrels].map(([stem, barrel]) => [relative(root, stem), barrel]);
    const sorted = (list: unknown[]): string[] => list.map((entry) => JSON.stringify(entry)).sort();
    this.importsLight = this.sources.importsLight;
    this.digest = digestOf([sorted([...this.table.entries]), sorted(barrels), this.importsLight]);
  }

  /** Whether the index still holds after some files have changed, come or gone. The default is to look at all. */
  survives(paths?: Iterable<string>): boolean {
    const { sources } = this;
    if (!paths) sources.addProject(this.roots);
    const changed = (paths ? [...paths].map(realPathOf) : [...sources.versions.keys()]).filter(
      (path) =>
        SCRIPT.test(path) &&
        (sources.covers(path) || sources.covers(dirname(path))) &&
        sources.versions.get(path) !== versionOf(path),
    );
    for (const path of changed) {
      sources.versions.delete(path);
      sources.addFile(path);
    }
    const texts = sources.read();
    if (sources.importsLight !== this.importsLight) return false;
    return [...new Set([...changed, ...texts.keys()])].every((path) => {
      const text = texts.get(path);
      const file = text !== undefined && this.mayContribute(path, text) ? parsed(path, text) : undefined;
      return spell(this.contributionsOf(file)) === (this.contributed.get(path) ?? '');
    });
  }

  private fill(texts: Map<string, string>): void {
    /** For each file that has been read, the keys that it looked up in the table. */
    const asked = new Map<string, ReadonlySet<string>>();
    // No name is known in the first round, so it passes over all but the files that may ask.
    const isTooEarly = (text: string, round: number): boolean => round === 0 && !MAY_ASK.test(text);
    let [grown, hasNewBarrel] = [new Set<string>(), false];
    for (let round = 0; round < MOST_ROUNDS && (round < 2 || grown.size > 0 || hasNewBarrel); round++) {
      const isDue = ([path, text]: [string, string]): boolean =>
        asked.has(path)
          ? hasNewBarrel || [...asked.get(path)!].some((key) => grown.has(key))
          : !isTooEarly(text, round) && this.mayContribute(path, text);
      const due = [...texts].filter(isDue);
      [grown, hasNewBarrel] = [new Set(), false];
      for (const [path, text] of due) {
        const [contributions, keys] = this.table.noting(() => this.contributionsOf(parsed(path, text)));
        asked.set(path, keys);
        this.contributed.set(path, spell(contributions));
        for (const [key, reach] of contributions.names) if (this.table.add(key, reach)) grown.add(key);
        if (contributions.barrel && this.origins.addBarrel(path, contributions.barrel)) hasNewBarrel = true;
      }
    }
  }

  private mayContribute(path: string, text: string): boolean {
    if (text.includes(`${FORMAT}{`) || this.table.mayAddNames(path, text)) return true;
    const passesOn = (specifier: string): boolean => this.origins.leadsAnywhere(specifier, path);
    return (
      (text.includes('argname') || this.origins.hasOthers) &&
      MAY_PASS_ON.test(text) &&
      [...specifiersIn(text)].some(passesOn)
    );
  }

  private contributionsOf(file: ParsedFile | undefined): Contributions {
    const analysis = file && unlessUnreadable(() => new Analysis(...file, this));
    return analysis ? contributionsOf(analysis, this) : { names: [], barrel: undefined };
  }
}
