// What counts in a folder, for the search for helpers.
import { readdirSync, type Dirent } from 'node:fs';

export const SCRIPT: RegExp = /(?<!\.d)\.([cm]?[jt]s|[jt]sx|vue|svelte|astro|html)$/;

/** A test may replace it later. */
const readFolder = readdirSync;

export function isHiddenOrInstalled(name: string): boolean {
  return name === 'node_modules' || name.startsWith('.');
}

/** Leaves out the files that cannot matter, such as logs. */
export function entriesOf(directory: string): Dirent[] {
  const matters = (entry: Dirent): boolean =>
    SCRIPT.test(entry.name) ||
    /^(\.gitignore|package\.json)$/.test(entry.name) ||
    (!entry.isFile() && !isHiddenOrInstalled(entry.name));
  try {
    return readFolder(directory, { withFileTypes: true }).filter(matters);
  } catch {
    return [];
  }
}
