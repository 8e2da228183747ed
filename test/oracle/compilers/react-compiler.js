import babel from '@babel/core';
import t from '@babel/types';
import reactCompiler from 'babel-plugin-react-compiler';
import { OURS } from '../eraser/names.js';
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

/** The compiler may first copy a callee, ours or the user's, as in `t4 = useList`. */
function copiesIn(fn) {
  const copies = new Map();
  t.traverseFast(fn, ({ type, left, right }) => {
    if (type === 'AssignmentExpression' && /^t\d+$/.test(left.name) && right.name) copies.set(left.name, right.name);
  });
  return copies;
}

/** What a node makes or calls, if that is something whose repeat can be seen. */
function workOf(node, copies) {
  if (t.isFunction(node)) return 'makes a function';
  if (t.isJSXElement(node)) return `makes <${node.openingElement.name.name ?? '…'}>`;
  if (t.isArrayExpression(node)) return 'makes an array';
  if (t.isObjectExpression(node)) return `makes { ${node.properties.map(({ key }) => key?.name ?? '…').join(', ')} }`;
  if (!node.callee) return undefined;
  const { name = '…' } = node.callee.property ?? node.callee;
  const callee = copies.get(name) ?? name.replace(/^t\d+$/, '…');
  return OURS.test(callee) ? undefined : `calls ${callee}`;
}

const readsCache = (node) => (t.isLogicalExpression(node) ? readsCache(node.left) : node.left?.object?.name === '$');

/** The work that a compiled function does on every render: all that is not behind a test of its cache. */
function uncachedIn(node, copies, found = []) {
  if (t.isIfStatement(node) && readsCache(node.test)) return found;
  found.push(workOf(node, copies));
  if (t.isFunction(node)) return found;
  for (const child of t.VISITOR_KEYS[node.type].flatMap((key) => node[key] ?? [])) {
    if (child) uncachedIn(child, copies, found);
  }
  return found;
}

export const dialect = {
  // The compiler takes expressions apart, and lays out its cache by all that it sees, so the trees cannot be equal.
  // What must be equal is which functions it compiles or gives up on, and what each of them leaves out of its cache.
  view(program) {
    const lines = program.body.at(-1).expression.arguments.map(({ value }) => value);
    t.traverseFast(program, (node) => {
      if (!t.isFunction(node) || node.body.body?.[0]?.declarations?.[0].id.name !== '$') return;
      lines.push(
        'A compiled function, on every render:',
        ...uncachedIn(node.body, copiesIn(node)).filter(Boolean).sort(),
      );
    });
    return `${lines.join('\n')}\n`;
  },
};
