import { staticKey, unwrap, type Node } from '../../syntax/nodes';
import type { Module } from '../graph/module';
import { isOfPlatform } from './expressions';
import { ANY, Search, type Surroundings, type Targets } from './search';

/** The searches in one module, each made once. Many calls share a variable or a key. */
export class Flow {
  private readonly surroundings: Surroundings;
  private readonly module: Module;
  private readonly known = new Map<unknown, Targets>();

  constructor(surroundings: Surroundings, module: Module) {
    this.surroundings = surroundings;
    this.module = module;
  }

  /** What an expression may be, in one or two parts. */
  targetsOf(expression: Node): Targets[] {
    const { module } = this;
    const node = unwrap(expression);
    if (node.type !== 'MemberExpression') {
      return [this.search(module.variableOf(node) ?? node, (search) => search.add(module, node, [], true))];
    }
    const key = staticKey(node.property, node.computed);
    const byObject = this.search(node, (search) => search.add(module, node.object, [key ?? ANY], true));
    if (
      key === undefined ||
      isOfPlatform(module, node.object) ||
      [...byObject.library.values()].some(({ isCertain }) => isCertain)
    ) {
      return [byObject];
    }
    return [byObject, this.search(key, (search) => search.addByKey(module, key, []))];
  }

  private search(subject: unknown, start: (search: Search) => void): Targets {
    if (!this.known.has(subject)) {
      const search = new Search(this.surroundings);
      start(search);
      this.known.set(subject, search.run());
    }
    return this.known.get(subject)!;
  }
}
