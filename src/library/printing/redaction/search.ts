// Finds the objects from which a secret can be reached.
import { cached } from '../../../base/collections';
import { Limit } from '../limits';
import { isObject } from '../reflection';
import { contentsOf, isSecretAt, type Contents } from './contents';
import type { Secrets } from './strings';

const MOST_ITEMS = 100_000;
const MOST_MILLISECONDS = 250;

type Route = 'data' | 'views';

export interface Finding {
  /** Absent if it could not be searched, and so must be hidden whole. */
  contents?: Contents;
  /** `'views'`: only its inspector or its `toJSON` leads to a secret. Absent if nothing does. */
  leadsToSecret?: Route;
  holders: [holder: Finding, through: Route][];
  depth: number;
  /** The strings that it holds, which may turn out to be hidden elsewhere. */
  strings: [text: string, through: Route][];
}

export type Findings = Map<unknown, Finding>;

function flag(finding: Finding, through: Route): void {
  const toFlag: Finding['holders'] = [[finding, through]];
  for (const [each, way] of toFlag) {
    if (!each.leadsToSecret) for (const holder of each.holders) toFlag.push(holder);
    if (each.leadsToSecret !== 'data') each.leadsToSecret = way;
  }
}

/** Breadth first, so that the bounds fall on the deep parts, which are the last to be printed. */
export function search(root: object, secrets: Secrets, safe: WeakSet<object>): Findings {
  const findings: Findings = new Map([[root, { holders: [], strings: [], depth: 0 }]]);
  const allowance = { items: MOST_ITEMS, deadline: Date.now() + MOST_MILLISECONDS };
  const toFlag: Finding['holders'] = [];

  function follow(holder: Finding, through: Route, value: unknown): void {
    if (typeof value === 'string') {
      if (secrets.withoutFields(value) === value) holder.strings.push([value, through]);
      else toFlag.push([holder, through]);
    }
    // Any object may lead to all that a program has, where even a read can be seen: V8 formats a stack on the first.
    const depth = holder.depth + (through === 'data' ? 1 : 0);
    const isUnprinted = secrets.rules.isInspectedOnly && depth > Limit.Depth + 1;
    if (!isObject(value) || safe.has(value) || (isUnprinted && !findings.has(value))) return;
    cached(findings, value, () => ({ holders: [], strings: [], depth })).holders.push([holder, through]);
  }

  function hide(holder: Finding, value: unknown): void {
    secrets.add(value);
    toFlag.push([holder, 'data']);
  }

  function read(finding: Finding, contents: Contents): Contents {
    if (contents.isPartial) toFlag.push([finding, 'data']);
    for (const [key, descriptor] of contents.properties) {
      const { value: member, get, enumerable } = descriptor;
      follow(finding, 'data', key);
      // A getter may give anything to a printer that runs it.
      if (isSecretAt(contents, key, descriptor, secrets.rules) || (get && enumerable)) hide(finding, member);
      else follow(finding, 'data', member);
    }
    for (const [key, member] of contents.entries) {
      follow(finding, 'data', key);
      if (secrets.rules.hidesKey(key, member)) hide(finding, member);
      else follow(finding, 'data', member);
    }
    for (const [, , result] of contents.views) follow(finding, 'views', result);
    return contents;
  }

  for (const [value, finding] of findings) {
    try {
      finding.contents = read(finding, contentsOf(value as object, secrets, allowance));
    } catch {
      toFlag.push([finding, 'data']);
    }
  }
  for (const [finding, through] of toFlag) flag(finding, through);
  return findings;
}

/** Runs once all the values of a line have been searched. An object that there is no time for is hidden whole. */
export function flagCopies(findings: Findings, secrets: Secrets): void {
  const deadline = Date.now() + MOST_MILLISECONDS;
  for (const finding of secrets.isEmpty ? [] : findings.values()) {
    for (const [text, through] of finding.strings) {
      const isLate = Date.now() > deadline;
      if (isLate) finding.contents = undefined;
      if (isLate || secrets.withoutCopies(text) !== text) flag(finding, isLate ? 'data' : through);
    }
  }
}
