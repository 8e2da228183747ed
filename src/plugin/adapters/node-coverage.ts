// V8 counts coverage in offsets of the text that ran. Node's test runner lays those over the file on disk, and reads no
// map unless it is told to. So the offsets of rewritten files are moved back before the process ends.
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { takeCoverage } from 'node:v8';
import { isMainThread } from 'node:worker_threads';
import { textAt } from '../files/reading';
import { spanMapperOf } from '../maps';
import type { Rewritten } from '../transform';

interface Range {
  startOffset: number;
  endOffset: number;
}

interface Report {
  result: { url: string; functions: { ranges: Range[] }[] }[];
  'source-map-cache'?: Record<string, { data?: { mappings?: string } }>;
}

type Rewrite = (path: string, code: string) => Rewritten | undefined;

function mend(report: Report, rewrite: Rewrite): void {
  const maps = report['source-map-cache'] ?? {};
  for (const script of report.result) {
    const path = maps[script.url] && script.url.startsWith('file:') ? fileURLToPath(script.url) : undefined;
    const code = path && textAt(path);
    const rewritten = code ? rewrite(path, code) : undefined;
    // With another map, the text that ran was also compiled, and only that map leads back.
    if (!rewritten || rewritten.map().mappings !== maps[script.url]!.data?.mappings) continue;
    delete maps[script.url];
    const spanOf = spanMapperOf(rewritten.edited);
    function moved(range: Range): Range | [] {
      const isWhole = range.startOffset === 0 && range.endOffset >= rewritten!.code.length;
      const span = isWhole ? [0, code!.length] : spanOf(range.startOffset, range.endOffset);
      return span ? { ...range, startOffset: span[0]!, endOffset: span[1]! } : [];
    }
    for (const fn of script.functions) fn.ranges = fn.ranges.flatMap(moved);
    script.functions = script.functions.filter(({ ranges }) => ranges.length > 0);
  }
}

export function mendCoverageAtExit(rewrite: Rewrite): void {
  const directory = process.env.NODE_V8_COVERAGE;
  if (!directory || !isMainThread) return;
  function atExit(): void {
    try {
      takeCoverage();
      for (const name of readdirSync(directory!).filter((each) => each.startsWith(`coverage-${process.pid}-`))) {
        const report = JSON.parse(readFileSync(join(directory!, name), 'utf8')) as Report;
        mend(report, rewrite);
        // Node writes once more, perhaps under the same name.
        rmSync(join(directory!, name));
        writeFileSync(join(directory!, name.replace('.json', '0.json')), JSON.stringify(report));
      }
    } catch {
      // The report stays as V8 wrote it, with the maps that lead back.
    }
  }
  process.once('exit', atExit);
}
