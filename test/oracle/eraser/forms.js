// The plugin's forms, and what each stands for. A rule gives a node, a list of nodes, or undefined if it does not apply.
import t from '@babel/types';
import { refuse } from './dropped.js';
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
  reporting: 0,
  settling: 0,
  showing: 0,
};

const isBare = (call) => t.isCallExpression(call) && call.arguments.length === 0;

/** The expression that an arrow function gives. A compiler may have made it an ordinary function. */
function resultOf({ body }) {
  if (!t.isBlockStatement(body)) return body;
  // The compiler's own temporaries have no value yet.
  const isEmpty = (statement) => statement.declarations?.every(({ init }) => !init);
  if (!body.body.slice(0, -1).every(isEmpty)) refuse(body, 'A function of ours does more than give its value');
  return body.body.at(-1).argument;
}

/** `process.env.MODE === 'test'`, which a build replaces by a constant, is worked out twice on purpose. */
function dropAside(node, drop) {
  let isPath = true;
  t.traverseFast(
    node.arguments?.[2],
    (each) => void (isPath &&= /^(Identifier|Meta|Member|Binary|Unary)|Literal$/.test(each.type)),
  );
  drop(...(t.isAssignmentExpression(node) ? [node] : isPath ? node.arguments.toSpliced(2, 1) : node.arguments));
}

/** `catch (e) { throw explained(e, …) }`, which gives the error back, and `finally { forget(v) }`. */
function checkTry({ handler, finalizer }, { nameOf, drop }) {
  const [only, ...others] = handler?.body.body ?? [];
  const thrown = t.isThrowStatement(only) && others.length === 0 ? only.argument : undefined;
  const rethrows = nameOf(thrown?.callee) === 'explained' && thrown.arguments[0]?.name === handler.param.name;
  if (handler && !rethrows) refuse(handler, 'A catch of ours does not throw its error again');
  for (const statement of finalizer?.body ?? []) {
    if (!t.isExpressionStatement(statement)) refuse(statement, 'A finally of ours changes the flow');
    drop(statement.expression);
  }
  drop(thrown);
}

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
  CallExpression(node, { nameOf, drop }) {
    const { callee, arguments: passed } = node;
    const name = nameOf(callee);
    if (Object.hasOwn(STANDS_FOR, name)) {
      drop(...passed.toSpliced(STANDS_FOR[name], 1));
      return passed[STANDS_FOR[name]];
    }
    if (name === 'explaining') {
      drop(...passed.slice(1));
      return resultOf(passed[0]);
    }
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
  SequenceExpression({ expressions }, { nameOf, drop }) {
    const rest = expressions.filter((node) => node === expressions.at(-1) || !isAside(node, nameOf));
    if (rest.length === expressions.length) return undefined;
    for (const node of expressions) if (!rest.includes(node)) dropAside(node, drop);
    return rest.length === 1 ? rest[0] : t.sequenceExpression(rest);
  },
  ImportDeclaration: (node) => (loadsRuntime(node) ? [] : undefined),
  VariableDeclaration(node, { nameOf, drop }) {
    const isOurs = ({ id }) => nameOf(id) ?? nameOf(id.properties?.[0]?.value);
    const declarations = node.declarations.filter((each) => !isOurs(each));
    if (declarations.length === node.declarations.length) return undefined;
    drop(...node.declarations.filter((each) => isOurs(each) && !loadsRuntime(each)).map(({ init }) => init));
    return declarations.length === 0 ? [] : { ...node, declarations };
  },
  // The shared text of a long chain.
  FunctionDeclaration: ({ id }, { nameOf }) => (nameOf(id) ? [] : undefined),
  ExpressionStatement({ expression }, { nameOf, drop }) {
    if (!/^(caught|forget)$/.test(nameOf(expression.callee))) return undefined;
    drop(expression);
    return [];
  },
  // The block of `explain`, unless it is the body of a function.
  BlockStatement({ body }, context) {
    const { nameOf, drop, parent } = context;
    const isOurs = body.length === 2 && nameOf(body[1].handler?.param) && nameOf(body[0].declarations?.[0].id);
    if (!isOurs || t.isFunction(parent)) return undefined;
    drop(...body[0].declarations.map(({ init }) => init));
    checkTry(body[1], context);
    const [statement, ...others] = body[1].block.body;
    return others.length === 0 ? statement : body[1].block;
  },
  TryStatement(node, context) {
    const { block, handler, finalizer } = node;
    const isOurs = context.nameOf(handler?.param) ?? context.nameOf(finalizer?.body[0]?.expression?.callee) === 'leave';
    if (isOurs) checkTry(node, context);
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
