// The project that a plugin and its loader share, and the file by which it tells a tool that all output is stale.
import { mkdirSync, utimesSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { cached } from '../../base/collections';
import { textAt } from '../files/reading';
import type { Settings } from '../options';
import { Project } from '../project';

const projects = new Map<string, Project>();

export function sharedProject(root: string, settings: Settings): Project {
  return cached(projects, JSON.stringify([root, settings]), () => new Project(root, settings));
}

export function stampOf({ root }: Project): string {
  return join(root, 'node_modules/.cache/argname/digest');
}

export function isStampCurrent(project: Project): boolean {
  return textAt(stampOf(project)) === project.digest;
}

export function writeStamp(project: Project): void {
  const [path, isNew] = [stampOf(project), textAt(stampOf(project)) === undefined];
  if (isStampCurrent(project)) return;
  try {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, project.digest);
    // A watcher takes a file from the moment before a build for one that changed during it.
    if (isNew) utimesSync(path, new Date(Date.now() - 60_000), new Date(Date.now() - 60_000));
  } catch {
    // In a folder that cannot be written, no tool keeps a cache either.
  }
}
