// The plugin's forms, and what each stands for. A rule gives a node, a list of nodes, or undefined if it does not apply.
import t from '@babel/types';
import { loadsRuntime } from './names.js';

/** The runtime's functions that hand back one of their arguments, with the index of that. */
const STANDS_FOR = {
  argument: 0,
  forwarding: 0,
  following: 0,
  hold: 0,
  judged: 0,
  kept: 2,
  looping: 2,
  marked: 2,
  noted: 3,
  settling: 0,
  showing: 0,
};

const isBare = (call) => t.isCallExpression(call) && call.arguments.length === 0;

/** The expression that an arrow function gives. A compiler may have made it an ordinary function. */
const resultOf = ({ body }) => (t.isBlockStatement(body) ? body.body.at(-1).argument : body);

/** `ifPresent(a)?.(held().b.c)` is `a?.b.c`. */
function closeChain(node, nameOf) {
  if (!t.isCallExpression(node.callee) || nameOf(node.callee.callee) !== 'ifPresent') return undefined;
  return (function link(part) {
    if (isBare(part) && nameOf(part.callee) === 'held') return undefined;
    const key = ['object', 'callee', 'expression'].find((each) => each in part);
    const inner = link(part[key]);
    const type = part.type.replace(/^(Member|Call)/, 'Optional$1');
    return { ...part, type, optional: part.optional || !inner, [key]: inner ?? node.callee.arguments[0] };
  })(node.arguments[0]);
}

/** What runs only for our sake, if its value is not used: a mark before a hook, `v = []`, a copy of a value. */
function isAside(node, nameOf) {
  if (t.isAssignmentExpression(node)) return nameOf(node.left);
  return t.isCallExpression(node) && /^(marked|noted|kept)$/.test(nameOf(node.callee));
}

/** Tried on the way down, while a form is whole. */
export const FORMS = {
  CallExpression(node, { nameOf }) {
    const { callee, arguments: passed } = node;
    const name = nameOf(callee);
    if (Object.hasOwn(STANDS_FOR, name)) return passed[STANDS_FOR[name]];
    if (name === 'explaining') return resultOf(passed[0]);
    if (!isBare(node) || !t.isFunction(callee)) return undefined;
    // `(() => f(...marked(…)))()`, around a call that is annotated as pure.
    const [spread] = callee.body.arguments ?? [];
    const isOurs = t.isSpreadElement(spread) && nameOf(spread.argument.callee) && node.leadingComments;
    return isOurs ? { ...callee.body, leadingComments: node.leadingComments } : undefined;
  },
  // `...marked(R, f, [a, b])` is `a, b`.
  SpreadElement({ argument }, { nameOf, erase }) {
    const name = nameOf(argument.callee);
    return /^(marked|noted|forwarding|following|showing)$/.test(name) ? erase(argument).elements : undefined;
  },
  SequenceExpression({ expressions }, { nameOf }) {
    const rest = expressions.filter((node) => node === expressions.at(-1) || !isAside(node, nameOf));
    if (rest.length === expressions.length) return undefined;
    return rest.length === 1 ? rest[0] : t.sequenceExpression(rest);
  },
  ImportDeclaration: (node) => (loadsRuntime(node) ? [] : undefined),
  VariableDeclaration(node, { nameOf }) {
    const isOurs = ({ id }) => nameOf(id) ?? nameOf(id.properties?.[0]?.value);
    const declarations = node.declarations.filter((each) => !isOurs(each));
    if (declarations.length === node.declarations.length) return undefined;
    return declarations.length === 0 ? [] : { ...node, declarations };
  },
  // The shared text of a long chain.
  FunctionDeclaration: ({ id }, { nameOf }) => (nameOf(id) ? [] : undefined),
  ExpressionStatement: ({ expression }, { nameOf }) =>
    /^(caught|forget)$/.test(nameOf(expression.callee)) ? [] : undefined,
  // The block of `explain`, unless it is the body of a function.
  BlockStatement({ body }, { nameOf, parent }) {
    const isOurs = body.length === 2 && nameOf(body[1].handler?.param) && nameOf(body[0].declarations?.[0].id);
    return isOurs && !t.isFunction(parent) ? body[1].block.body[0] : undefined;
  },
  TryStatement({ block, handler, finalizer }, { nameOf }) {
    const isOurs = nameOf(handler?.param) ?? nameOf(finalizer?.body[0]?.expression?.callee) === 'leave';
    return isOurs ? block.body : undefined;
  },
};

/** Tried on the way up. Each gives one spelling to things that mean the same, or needs its inside erased first. */
export const TIDYINGS = {
  OptionalCallExpression: (node, { nameOf }) => closeChain(node, nameOf),
  EmptyStatement: (_node, { parent }) => (Array.isArray(parent.body) ? [] : undefined),
  ArrowFunctionExpression(node) {
    const [first, second] = t.isBlockStatement(node.body) && !node.body.directives.length ? node.body.body : [];
    const isPlain = t.isReturnStatement(first) && first.argument && !second && !first.leadingComments;
    return isPlain ? { ...node, body: first.argument } : undefined;
  },
  // `0, (…)` keeps a statement from joining the line before it.
  ExpressionStatement(node) {
    const [first, ...rest] = node.expression.expressions ?? [];
    if (first?.value !== 0) return undefined;
    return { ...node, expression: rest.length === 1 ? rest[0] : t.sequenceExpression(rest) };
  },
};
