// The cases that each host is known to miss. Any other miss fails the suite. Hosts that miss the same cases share a list.
import fs from 'node:fs';

const file = new URL('misses.json', import.meta.url);

export const expectedMisses = new Map(
  JSON.parse(fs.readFileSync(file, 'utf8')).flatMap(({ hosts, cases }) => hosts.map((host) => [host, cases])),
);

export function saveMisses() {
  const groups = new Map();
  for (const [host, cases] of [...expectedMisses].filter(([, cases]) => cases.length > 0).sort()) {
    const key = JSON.stringify(cases);
    groups.set(key, { hosts: [...(groups.get(key)?.hosts ?? []), host], cases });
  }
  fs.writeFileSync(file, `${JSON.stringify([...groups.values()], null, 2)}\n`);
}
