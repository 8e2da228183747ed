// The cache of `argname/register`. `node --test` starts a process for each file, and all of them share it.
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { crc32 } from 'node:zlib';
import { areCurrent, type Stamps } from '../files/stamps';

/** A test may replace the members of `fs` later, and must not see us use them. */
const disk = { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync };

const MOST_STRAYS = 100;

interface CacheFile<Value> {
  /** All that the value was made from, but for the files in `stamps`. */
  key: string;
  stamps: Stamps;
  value: Value;
}

/** A file is its checksum on a line, and then JSON. */
function read<Value>(path: string): CacheFile<Value> | undefined {
  try {
    const bytes = disk.readFileSync(path);
    const start = bytes.indexOf('\n') + 1;
    const isWhole = Number(bytes.toString('utf8', 0, start)) === crc32(bytes.subarray(start));
    return isWhole ? (JSON.parse(bytes.toString('utf8', start)) as CacheFile<Value>) : undefined;
  } catch {
    return undefined;
  }
}

/** Another process sees the old file or the new one, and never a part of one. */
function write(path: string, entry: CacheFile<unknown>): void {
  const json = JSON.stringify(entry);
  const draft = `${path}.${process.pid}-${process.hrtime.bigint()}`;
  try {
    try {
      disk.writeFileSync(draft, `${crc32(json)}\n${json}`);
      disk.renameSync(draft, path);
    } finally {
      disk.rmSync(draft, { force: true });
    }
  } catch {
    // The folder is read-only or full, and each process does the work itself.
  }
}

function fileNameOf(name: string): string {
  return crc32(name).toString(16);
}

export class Cache {
  private readonly directory: string;
  /** The paths that the entries so far were made from. The first has all the files of the project. */
  private readonly paths = new Set<string>();
  private isReady: boolean = false;

  constructor(root: string) {
    this.directory = join(root, 'node_modules/.cache/argname');
  }

  /** There is one file for each `name`, so the cache does not grow with edits. */
  get<Value>(name: string, key: string, make: () => [Value, Stamps]): Value {
    const path = join(this.directory, fileNameOf(name));
    const known = read<Value>(path);
    const isCurrent = known?.key === name + key && areCurrent(known.stamps);
    const [value, stamps] = isCurrent ? [known.value, known.stamps] : make();
    for (const [used] of [[name], ...stamps]) this.paths.add(used);
    if (isCurrent) return value;
    this.prepare();
    write(path, { key: name + key, stamps, value });
    return value;
  }

  /** Makes the folder. Once many entries are for no file of the project, as after renames, it drops those. */
  private prepare(): void {
    if (this.isReady) return;
    this.isReady = true;
    try {
      disk.mkdirSync(this.directory, { recursive: true });
      const wanted = new Set([...this.paths].map(fileNameOf));
      const strays = disk
        .readdirSync(this.directory)
        .filter((name) => /^[\da-f]+(\.|$)/.test(name) && !wanted.has(name));
      for (const name of strays.length > MOST_STRAYS ? strays : []) {
        disk.rmSync(join(this.directory, name), { force: true });
      }
    } catch {
      // Writing then fails as well.
    }
  }
}
