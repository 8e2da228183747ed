import babel from '@babel/core';
import t from '@babel/types';
import reactCompiler from 'babel-plugin-react-compiler';
import { babelOptions } from '../plugin.js';

export const libraries = [
  { folder: 'ra-core/src', files: '**/!(*.spec|*.stories).{ts,tsx}', having: /\buse[A-Z]\w+\(/, every: 3 },
];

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

/** What a node makes or calls, if that is something whose repeat can be seen. */
function workOf(node) {
  if (t.isFunction(node)) return 'makes a function';
  if (t.isJSXElement(node)) return `makes <${node.openingElement.name.name ?? '…'}>`;
  if (t.isArrayExpression(node) || t.isObjectExpression(node)) return `makes an ${node.type}`;
  if (node.callee) return `calls ${(node.callee.property ?? node.callee).name?.replace(/^t\d+$/, '…')}`;
}

const readsCache = (node) => (t.isLogicalExpression(node) ? readsCache(node.left) : node.left?.object?.name === '$');

/** The work that a compiled function does on every render: all that is not behind a test of its cache. */
function uncachedIn(node, found = []) {
  if (t.isIfStatement(node) && readsCache(node.test)) return found;
  found.push(workOf(node));
  if (t.isFunction(node)) return found;
  for (const child of t.VISITOR_KEYS[node.type].flatMap((key) => node[key] ?? [])) if (child) uncachedIn(child, found);
  return found;
}

export const dialect = {
  // The compiler takes expressions apart, and lays out its cache by all that it sees, so the trees cannot be equal.
  // What must be equal is which functions it compiles or gives up on, and what each of them leaves out of its cache.
  view(program) {
    const lines = program.body.at(-1).expression.arguments.map(({ value }) => value);
    t.traverseFast(program, (node) => {
      if (!t.isFunction(node) || node.body.body?.[0]?.declarations?.[0].id.name !== '$') return;
      lines.push('A compiled function, on every render:', ...uncachedIn(node.body).filter(Boolean).sort());
    });
    return `${lines.join('\n')}\n`;
  },
};
