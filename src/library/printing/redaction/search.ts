// Finds the objects from which a secret can be reached.
import { isObject } from '../reflection';
import { contentsOf, type Contents } from './contents';
import { showsSecret, type IsSecret } from './names';

const MOST_ITEMS = 100_000;
const MOST_MILLISECONDS = 250;

export interface Finding {
  /** Absent if it could not be searched, and so must be hidden whole. */
  contents?: Contents;
  /** `'views'`: only its inspector or its `toJSON` leads to a secret. Absent if nothing does. */
  leadsToSecret?: 'data' | 'views';
  holders: [holder: Finding, through: 'data' | 'views'][];
}

/** Breadth first, so that the bounds fall on the deep parts, which are the last to be printed. */
export function search(root: object, isSecret: IsSecret, safe: WeakSet<object>): Map<unknown, Finding> {
  const findings = new Map<unknown, Finding>([[root, { holders: [] }]]);
  const allowance = { items: MOST_ITEMS, deadline: Date.now() + MOST_MILLISECONDS };
  const toFlag: Finding['holders'] = [];

  function follow(holder: Finding, through: 'data' | 'views', value: unknown): void {
    if (!isObject(value) || safe.has(value)) return;
    if (!findings.has(value)) findings.set(value, { holders: [] });
    findings.get(value)!.holders.push([holder, through]);
  }

  for (const [value, finding] of findings) {
    try {
      finding.contents = contentsOf(value as object, isSecret, allowance);
    } catch {
      toFlag.push([finding, 'data']);
      continue;
    }
    const { properties, entries, views, isPartial } = finding.contents;
    if (isPartial) toFlag.push([finding, 'data']);
    for (const [key, { value: member, get, enumerable }] of properties) {
      // A getter may give anything to a printer that runs it.
      if (isSecret(key) || (get && enumerable)) toFlag.push([finding, 'data']);
      else follow(finding, 'data', member);
    }
    for (const [key, member] of entries) {
      follow(finding, 'data', key);
      if (isSecret(key)) toFlag.push([finding, 'data']);
      else follow(finding, 'data', member);
    }
    for (const [, result] of views) {
      if (typeof result === 'string' && showsSecret(result, isSecret)) toFlag.push([finding, 'views']);
      else follow(finding, 'views', result);
    }
  }

  for (const [finding, through] of toFlag) {
    if (!finding.leadsToSecret) for (const holder of finding.holders) toFlag.push(holder);
    if (finding.leadsToSecret !== 'data') finding.leadsToSecret = through;
  }
  return findings;
}
