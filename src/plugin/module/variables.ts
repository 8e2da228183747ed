// Runs eslint-scope on a tree that may have decorators and TypeScript's `declare`, which it does not know.
import type { Program } from 'acorn';
import type { ScopeManager, Variable } from 'eslint-scope';
import { loadScopeAnalysis } from '../../base/dependencies';
import type { ClassNode, Node } from '../../reading/tree/nodes';

/** Whether a node has `declare`, or stands anywhere inside one that has. */
function isAmbient(node: Node | undefined, parents: ReadonlyMap<Node, Node>): boolean {
  return !!node && (!!(node as { declare?: boolean }).declare || isAmbient(parents.get(node), parents));
}

export function scopesOf(program: Program, decorators: ReadonlyMap<ClassNode, Node[]>): ScopeManager {
  const options = { ecmaVersion: 2022, sourceType: 'module', fallback: 'iteration', ignoreEval: true } as const;
  // For as long as the analysis runs, the decorators stand where it looks: beside the parent class.
  const parents = [...decorators].map(([node, expressions]) => {
    const { superClass } = node;
    node.superClass = { type: 'ArrayExpression', elements: [...expressions, superClass ?? null] } as never;
    return [node, superClass] as const;
  });
  const manager = loadScopeAnalysis().analyze(program as never, options);
  for (const [node, superClass] of parents) node.superClass = superClass;
  return manager;
}

/** The variable that each identifier declares or mentions. */
export function variablesIn({ scopes }: ScopeManager, parents: ReadonlyMap<Node, Node>): Map<Node, Variable> {
  const variables = new Map<Node, Variable>();
  for (const variable of scopes.flatMap((scope) => scope.variables as Variable[])) {
    const { defs, identifiers, references } = variable;
    if (defs.length > 0 && defs.every(({ node }) => isAmbient(node as Node, parents))) continue;
    // The name of a class is declared twice, and the outer variable comes first.
    for (const node of identifiers as Node[]) if (!variables.has(node)) variables.set(node, variable);
    for (const { identifier } of references) variables.set(identifier as Node, variable);
  }
  return variables;
}
