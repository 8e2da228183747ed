import babel from '@babel/core';
import reactCompiler from 'babel-plugin-react-compiler';
import { babelOptions } from '../plugin.js';

export const libraries = [
  { folder: 'ra-core/src', files: '**/!(*.spec|*.stories).{ts,tsx}', having: /\buse[A-Z]\w+\(/, every: 3 },
];

export const samples = {
  // The compiler gives up on a function if it needs a variable of its own inside a condition.
  'condition.js': `import { isEmpty, useRows, warn } from './rows.js';
export function useTable(props) {
  warn(props.title && !isEmpty(props.columns));
  return [useRows()];
}`,
};

export const targets = {
  memo(file, plugin) {
    const verdicts = [];
    const logEvent = (_file, { kind, fnLoc }) => verdicts.push(`${kind} at line ${fnLoc?.start.line}`);
    const { code } = babel.transformSync(
      file.text,
      babelOptions(file, plugin, [[reactCompiler, { logger: { logEvent } }]]),
    );
    return `${code}\n;verdicts(${JSON.stringify([...new Set(verdicts)]).slice(1, -1)});`;
  },
};

export const dialect = {
  // The compiler takes expressions apart, and lays out its cache by all that it sees, so the trees cannot be equal. It
  // may also cache less around a mark, as docs/plugin.md says. What must be equal is which functions it compiles.
  view: (program) =>
    program.body
      .at(-1)
      .expression.arguments.map(({ value }) => `${value}\n`)
      .join(''),
};
