import ts from 'typescript';
import { expect, test } from 'vitest';
import { root } from '../support/app.js';

test('the declarations type what test/types says', () => {
  const options = {
    strict: true,
    noEmit: true,
    declaration: true,
    skipLibCheck: true,
    types: [],
    module: ts.ModuleKind.NodeNext,
    target: ts.ScriptTarget.ES2022,
  };
  const problems = ts.getPreEmitDiagnostics(
    ts.createProgram(
      ['api.ts', 'light.cts', 'light.mts'].map((name) => `${root}/test/types/${name}`),
      options,
    ),
  );
  const describe = ({ file, start, messageText }) =>
    `line ${file?.getLineAndCharacterOfPosition(start).line + 1}: ${ts.flattenDiagnosticMessageText(messageText, '\n')}`;
  expect(problems.map(describe)).toEqual([]);
});

test('callsite() narrows without strictNullChecks', () => {
  const options = { noEmit: true, skipLibCheck: true, types: [], module: ts.ModuleKind.NodeNext };
  expect(ts.getPreEmitDiagnostics(ts.createProgram([`${root}/test/types/loose.ts`], options))).toHaveLength(0);
});
