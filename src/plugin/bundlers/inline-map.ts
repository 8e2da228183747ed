import type { Output } from '../project';

/** The code with its map in a comment. A file that names a map of its own keeps that, since no line has moved. */
export function withInlineMap({ code, map }: Output): string {
  if (/^\/\/[#@] sourceMappingURL=/m.test(code!)) return code!;
  const json = JSON.stringify(map!());
  // In two pieces, or tools would take it for the map of this very file.
  return (
    [code, '//# sourceMappingURL'].join('\n') +
    `=data:application/json;base64,${Buffer.from(json).toString('base64')}\n`
  );
}
