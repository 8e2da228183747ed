// A helper claims its mark before it does anything else. Its name, its length and the place where it is defined stay.
//
//   function f(v) {…}     function f(v) { const call = claim(S, arguments, f, this); … }
//   (v) => …              (v) => { const call = claim(S, [v]); return … }
//   function* f(v) {…}    function* f(v, ...{ argname: call = claim(S, arguments, f, this) }) {…}
//   one that `of` names   function f(v) { const call = begin(S, arguments, f, this); try {…} finally { leave(call) } }
import { Flag, ID, START_OF_BODY } from '../../../library/from-marks/format';
import { HIDDEN_KEY, parametersOf } from '../../../reading/scopes/bindings';
import {
  contains,
  isFunction,
  isIdentifier,
  type CallNode,
  type FunctionNode,
  type Node,
} from '../../../reading/tree/nodes';
import { nextToken } from '../../../reading/tree/tokens';
import { descriptionOf, fileFrom } from '../../describe/records';
import { classOfConstructor, directivesOf, nameOf } from '../../module/expressions';
import type { Module } from '../../module/module';
import { digestOf } from '../../names/name-index';
import { joinNeeds, NO_NEEDS } from '../../names/questions';
import type { Context } from '../context';

/** `check`, for `function check() {}` and `const check = () => …`. Undefined if it is reassigned or shadowed. */
function selfOf(module: Module, fn: FunctionNode): string | undefined {
  const user = module.userOf(fn);
  const isConstant =
    user.type === 'VariableDeclarator' && (module.parents.get(user) as { kind?: string }).kind === 'const';
  const name = fn.id ?? (isConstant ? user.id : undefined);
  const variable = name?.type === 'Identifier' ? module.variableOf(name) : undefined;
  // A script may give a function one of these names, which mean something else inside it.
  if (!variable || /^(yield|await|arguments)$/.test(variable.name)) return undefined;
  return module.isStable(variable) && !module.declaresInside(fn, variable.name) ? variable.name : undefined;
}

/** `(a, b = 1, ...rest) =>` as `[a,,...rest]`. One with a default is a hole. */
function listOf({ editor }: Context, fn: FunctionNode, until: number): string {
  const spell = (node: Node): string => {
    if (node.type === 'Identifier') return `${node.name},`;
    if (node.type === 'RestElement') return node.argument.type === 'Identifier' ? `...${node.argument.name}` : '';
    return node.type === 'AssignmentPattern' ? ',' : `${editor.use('pattern')},`;
  };
  return `[${parametersOf(fn)
    .filter(({ end }) => end <= until)
    .map(spell)
    .join('')}]`;
}

/** Tells a helper from other functions by their text. `from-marks/identity.ts` reads it. */
function idOf({ module, root }: Context, fn: FunctionNode, at: number): string {
  const unopened = [fn, ...module.ancestorsOf(fn)]
    .filter(isFunction)
    .filter((holder) => at < holder.body.start || (holder === fn && fn.generator));
  const kind = classOfConstructor(module, fn) ? 'new' : '';
  const digest = digestOf([fileFrom(root, module.file), fn.start]).slice(0, 8);
  return `${START_OF_BODY.repeat(unopened.length)}${ID}${kind}${digest}`;
}

/** The arguments of `claim`, as they can be written at an offset. */
function evidenceOf(context: Context, fn: FunctionNode, at: number): string {
  const { module, analysis, describer, editor } = context;
  const helper = analysis.helpers.get(fn)!;
  const isConstructor = !!classOfConstructor(module, fn);
  const self = analysis.isRewrittenByFramework(fn) ? undefined : selfOf(module, fn);
  const needs = Object.entries(
    joinNeeds(NO_NEEDS, {
      ...helper,
      follow: helper.follow && !helper.followsIn,
      followsIn: undefined,
      climbsIn: undefined,
    }),
  ).filter(([, need]) => need);
  const signature = descriptionOf({
    id: self ? '' : idOf(context, fn, at),
    name: nameOf(module, fn),
    isSought: helper.isSought,
    isGenerator: fn.generator,
    ...describer.parametersOf(fn, module.callsOf(fn)[0]),
    needs: needs.length > 0 ? Object.fromEntries(needs) : undefined,
  });
  const isListed = analysis.listsParameters(fn);
  const all = [
    editor.string(signature),
    isListed ? listOf(context, fn, at) : 'arguments',
    self,
    isListed ? undefined : isConstructor ? 'new.target' : 'this',
    analysis.startsLate(fn) ? Flag.Yes : undefined,
  ];
  return all
    .slice(0, all.findLastIndex(Boolean) + 1)
    .map((each) => each ?? Flag.Unknown)
    .join(',');
}

/** A generator gains a pattern among its parameters, which rules out a directive and `(_, _)`, and unlinks `arguments`. */
function canClaim({ module, analysis }: Context, fn: FunctionNode): boolean {
  const member = module.parents.get(fn) as { kind?: string };
  if (!analysis.helpers.has(fn) || member.kind === 'get' || member.kind === 'set') return false;
  // A claim is a statement, and a framework may go by whether an expression of its template has one.
  if (module.isInTemplate(fn.start)) return false;
  if (!fn.generator) return true;
  const last = fn.params.at(-1);
  const isLinked = !module.usesImport && contains(fn.body, (node) => isIdentifier(node, 'arguments'));
  const hasOddRest = last?.type === 'RestElement' && last.argument.type !== 'Identifier';
  const names = fn.params.flatMap((each) => (each.type === 'Identifier' ? each.name : []));
  if (new Set(names).size < names.length) return false;
  return directivesOf(fn.body).length === 0 && !isLinked && !hasOddRest && !analysis.listsParameters(fn);
}

/** False for a body with `function a() {} var a;`, which is a syntax error inside the block of a `try`. */
function canTrack({ module, analysis }: Context, fn: FunctionNode): boolean {
  if (fn.async || classOfConstructor(module, fn) || analysis.isRewrittenByFramework(fn)) return false;
  const statements = fn.body.type === 'BlockStatement' ? fn.body.body : [];
  const clashes = (node: Node): boolean =>
    node.type === 'FunctionDeclaration' && !module.isStable(module.variableOf(node.id!)!);
  return !statements.some(clashes) && !contains(fn.body, (node) => isIdentifier(node, 'eval'));
}

/** The body of a generator runs long after its call. Its parameters are worked out at once. */
function claimInParameters({ module, editor }: Context, fn: FunctionNode, claim: string): void {
  const hidden = `...{${HIDDEN_KEY}:${editor.uncounted}${editor.ownMark}=${claim}`;
  const last = fn.params.at(-1);
  if (!last) {
    const from = (fn as { typeParameters?: Node }).typeParameters?.end ?? fn.start;
    return editor.close(editor.parenthesisFrom(from) + 1, `${hidden}}`);
  }
  if (last.type === 'RestElement') {
    const rest = `[].slice.call(arguments,${parametersOf(fn).length - 1})`;
    const name = (last.argument as { name: string }).name;
    return editor.replace(last.start, last.end, `${hidden},${HIDDEN_KEY}s:${editor.uncounted}${name}=${rest}}`);
  }
  const next = nextToken(module.text, last.end);
  editor.close(module.text[next] === ',' ? next + 1 : last.end, `${module.text[next] === ',' ? '' : ','}${hidden}}`);
}

export function claimMark(context: Context, fn: FunctionNode): void {
  if (!canClaim(context, fn)) return;
  const { editor, analysis } = context;
  const evidence = evidenceOf(context, fn, fn.body.start);
  if (fn.generator) return claimInParameters(context, fn, `${editor.use('claim')}(${evidence})`);
  const isTracked = analysis.helpers.get(fn)!.isTracked && canTrack(context, fn);
  editor.surround(
    fn,
    `${editor.uncounted}const ${editor.ownMark}=${editor.use(isTracked ? 'begin' : 'claim')}(${evidence});`,
  );
  if (isTracked) editor.surround(fn, 'try{', `}finally{${editor.uncounted}${editor.use('leave')}(${editor.ownMark})}`);
}

/** The code for the mark of the function that holds a call, if that is a helper. */
export function ownMarkAt(context: Context, call: CallNode): string | undefined {
  const { module, editor, describer } = context;
  const owner = module.ownerOf(call) as FunctionNode | undefined;
  if (!owner || !canClaim(context, owner) || !describer.isInItsOwner(call)) return undefined;
  if (call.start >= owner.body.start) return editor.ownMark;
  // The decorator of a parameter runs once, with the class.
  const isInDecorator = [...module.ancestorsOf(call)].some(
    ({ type, start }) => type === 'Decorator' && start >= owner.start,
  );
  return isInDecorator ? undefined : `${editor.use('peek')}(${evidenceOf(context, owner, call.start)})`;
}
