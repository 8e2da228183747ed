// The cache of `argname/register`. `node --test` starts a process for each file, and all of them share it.
import { mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { crc32 } from 'node:zlib';
import { areCurrent, type Stamps } from '../files/stamps';

/** A test may replace the members of `fs` later, and must not see us use them. */
const disk = { mkdirSync, readFileSync, renameSync, rmSync, writeFileSync };

interface Entry<Value> {
  /** All that the value was made from, but for the files in `stamps`. */
  key: string;
  stamps: Stamps;
  value: Value;
}

/** A file is its checksum on a line, and then JSON. */
function read<Value>(path: string): Entry<Value> | undefined {
  try {
    const bytes = disk.readFileSync(path);
    const start = bytes.indexOf('\n') + 1;
    const isWhole = Number(bytes.toString('utf8', 0, start)) === crc32(bytes.subarray(start));
    return isWhole ? (JSON.parse(bytes.toString('utf8', start)) as Entry<Value>) : undefined;
  } catch {
    return undefined;
  }
}

/** Another process sees the old file or the new one, and never a part of one. */
function write(path: string, entry: Entry<unknown>): void {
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

export class Cache {
  private readonly directory: string;

  constructor(root: string) {
    this.directory = join(root, 'node_modules/.cache/argname');
  }

  /** There is one file for each `name`, so the cache does not grow with edits. */
  get<Value>(name: string, key: string, make: () => [Value, Stamps]): Value {
    const path = join(this.directory, crc32(name).toString(16));
    const known = read<Value>(path);
    if (known?.key === name + key && areCurrent(known.stamps)) return known.value;
    // First, since a new folder changes the stamp of the one that holds it.
    this.makeDirectory();
    const [value, stamps] = make();
    write(path, { key: name + key, stamps, value });
    return value;
  }

  private makeDirectory(): void {
    try {
      disk.mkdirSync(this.directory, { recursive: true });
    } catch {
      // Writing then fails as well.
    }
  }
}
