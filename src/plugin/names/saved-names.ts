// The index of names as JSON, for a cache on disk.
import { Packages } from '../files/packages';
import type { Settings } from '../options';
import type { Names } from './analysis';
import { Origins, type Barrel } from './origins';
import type { Reach } from './reach';
import { NameTable } from './name-table';

export interface SavedNames {
  table: [key: string, reach: Reach][];
  barrels: [stem: string, barrel: Barrel][];
}

/** A table compiles its filters once, and reads no file. */
const tables = new WeakMap<SavedNames, NameTable>();

export function save({ table, origins }: Names): SavedNames {
  return { table: [...table.entries], barrels: [...origins.barrels] };
}

/** What this gives has looked at no package yet, so that each look for a file's sake is seen. */
export function restore(root: string, settings: Settings, saved: SavedNames): Names {
  const packages = new Packages();
  const origins = new Origins(root, settings, packages);
  for (const [stem, barrel] of saved.barrels) origins.barrels.set(stem, barrel);
  if (!tables.has(saved)) {
    tables.set(saved, new NameTable(settings));
    for (const [key, reach] of saved.table) tables.get(saved)!.add(key, reach);
  }
  return { packages, origins, table: tables.get(saved)! };
}
