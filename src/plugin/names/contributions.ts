// What one file adds to the names of the project.
import { isFunction, staticKey, unwrap, type Node } from '../../reading/tree/nodes';
import { Packages } from '../files/packages';
import type { Export } from '../module/exports';
import { nameOf, valueOfConstant } from '../module/expressions';
import type { Module } from '../module/module';
import type { Analysis, Names } from './analysis';
import { isExact, isLibrary, type Barrel, type Origin } from './origins';
import { LIBRARY_NAMES } from './questions';
import { isEmpty, NOTHING, type Reach } from './reach';
import { ANY, ANY_DEFAULT, autoImportKeyOf, CALL, defaultKeyFor, defaultKeyOf } from './name-table';

export interface Contributions {
  names: [key: string, Reach][];
  barrel: Barrel | undefined;
}

const USES = [[], [CALL], [ANY], [CALL, ANY]];

/** A default export may also be imported by the name of the package that holds its file. */
function defaultKeysOf({ file, exports, wholeExports }: Module, packages: Packages): string[] {
  const packageName = exports.has('default') || wholeExports.length > 0 ? packages.manifestFor(file)?.name : undefined;
  const ofPackage = packageName && typeof packageName === 'string' ? [defaultKeyOf(packageName)] : [];
  return [defaultKeyOf(file), autoImportKeyOf(file), ANY_DEFAULT, ...ofPackage];
}

function namesOf(analysis: Analysis, { table, packages }: Names): Contributions['names'] {
  const { module } = analysis;
  const names: Contributions['names'] = [];
  const defaults = defaultKeysOf(module, packages);
  function add(name: string, reachFor: (pending: string[]) => Reach): void {
    for (const pending of USES) {
      const reach = reachFor(pending);
      for (const key of isEmpty(reach) ? [] : name === 'default' ? defaults : [name]) {
        names.push([key + pending.join(''), reach]);
      }
    }
  }
  const addValue = (name: string, node: Node): void => add(name, (pending) => analysis.reachOf(node, pending, true));

  for (const fn of module.functions) {
    if (analysis.helpers.has(fn) && nameOf(module, fn)) addValue(nameOf(module, fn), fn);
  }
  for (const node of module.wholeExports) addValue('default', node);
  for (const [key, values] of module.members) {
    for (const value of key === 'constructor' ? [] : values) {
      addValue(key, value);
      // Compilers export from CommonJS through getters.
      const fn = unwrap(value);
      if (!module.usesImport && isFunction(fn) && fn.body && fn.params.length === 0) {
        add(key, (pending) => analysis.reachOf(fn, [CALL, ...pending], true));
      }
    }
  }
  for (const [name, exported] of module.exports) {
    if ('node' in exported) addValue(name, exported.node);
    else if (isLibrary(exported.specifier)) add(name, (pending) => libraryReach(exported.name, pending));
    else if (exported.name && !analysis.isForeign(exported.specifier)) {
      const key = exported.name === 'default' ? defaultKeyFor(exported.specifier, module.file) : exported.name;
      add(name, (pending) => table.get(key + pending.join('')));
    }
  }
  for (const name of module.stars.some(isLibrary) ? LIBRARY_NAMES : []) {
    add(name, (pending) => libraryReach(name, pending));
  }
  return names;
}

function libraryReach(name: string | undefined, pending: string[]): Reach {
  return name && pending.length === 0 && LIBRARY_NAMES.includes(name) ? { ...NOTHING, library: [name] } : NOTHING;
}

function barrelOf(analysis: Analysis, { origins }: Names): Barrel | undefined {
  const { module } = analysis;
  const barrel: Barrel = { names: Object.create(null), stars: [] };
  const originOf = (specifier: string, name?: string): Origin | undefined =>
    origins.of({ specifier, path: name ? [name] : [], isCertain: true }, module.file);

  /** `prefix` is empty for `export *`. */
  function addAll(prefix: string, specifier: string): void {
    const whole = origins.barrelNamed(specifier, module.file);
    for (const name of Object.keys(whole?.names ?? {}).filter((each) => each !== 'default')) {
      barrel.names[prefix + name] =
        origins.of({ specifier, path: name.split('.'), isCertain: true }, module.file) ?? null;
    }
    if (prefix) return;
    const stars = whole?.stars.map((star) => ({ ...star, isCertain: star.isCertain && isExact(specifier, whole) }));
    barrel.stars.push(...[stars ?? originOf(specifier) ?? []].flat());
  }

  function addValue(name: string, written: Node, isCertain: boolean): void {
    const origin = analysis.originOf(written);
    barrel.names[name] = origin ? { ...origin, isCertain: origin.isCertain && isCertain } : null;
    const node = valueOfConstant(module, written);
    for (const part of node.type === 'ObjectExpression' ? node.properties : []) {
      const held = part.type === 'Property' ? analysis.originOf(part.value) : undefined;
      const key = part.type === 'Property' && staticKey(part.key, part.computed);
      if (held) barrel.names[`${name}.${key}`] = { ...held, isCertain: false };
    }
  }

  function addExport(name: string, exported: Export): void {
    if ('node' in exported) return addValue(name, exported.node, true);
    barrel.names[name] = originOf(exported.specifier, exported.name) ?? null;
    if (!exported.name) addAll(`${name}.`, exported.specifier);
  }

  for (const specifier of module.stars) addAll('', specifier);
  for (const [name, exported] of module.exports) addExport(name, exported);
  for (const [key, [value]] of module.usesImport ? [] : module.members) {
    if (analysis.originOf(value!)) addValue(key, value!, false);
  }
  for (const node of module.wholeExports) if (analysis.originOf(node)) addValue('default', node, false);
  return barrel.stars.length > 0 || Object.values(barrel.names).some(Boolean) ? barrel : undefined;
}

export function contributionsOf(analysis: Analysis, names: Names): Contributions {
  return { names: namesOf(analysis, names), barrel: barrelOf(analysis, names) };
}
