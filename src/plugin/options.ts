import { isAbsolute, relative, resolve } from 'node:path';
import picomatch from 'picomatch';
import { ArgnameError, misuse } from '../base/errors';

/**
 * Globs are relative to the project's root, and a glob that starts with `!` is an exception to the others. A regular
 * expression is tested against the whole path.
 */
export type FilterPattern = string | RegExp | readonly (string | RegExp)[] | null;

export interface PluginOptions {
  /** The files to rewrite. The default is the project's scripts, and those of packages that depend on argname. */
  include?: FilterPattern;
  exclude?: FilterPattern;
  /** Further names of callees to mark, for helpers that cannot be found by reading. */
  calls?: readonly string[] | 'all';
  /** Whether a failed `assert` shows the values in its condition. The default is false, since they reach logs. */
  values?: boolean;
  /** Modules whose functions assert, such as `'node:assert'` or `'./lib/check.js'`. Their errors gain the call's text. */
  explain?: readonly string[];
  /** The files in which every assertion is explained, with values. `true` means the names that test runners look for. */
  tests?: boolean | FilterPattern;
  /** The calls to take out of the build. */
  strip?: readonly ('dbg' | 'assert')[];
}

/** The options as plain data, which is all that can be handed to a loader in another process. */
export interface Settings {
  include?: Pattern[];
  exclude?: Pattern[];
  calls: string[] | 'all';
  values: boolean;
  explain: string[];
  /** Empty for the usual names. */
  tests?: Pattern[];
  strip: string[];
}

type Pattern = string | { source: string; flags: string };

const NAMES = ['include', 'exclude', 'calls', 'values', 'explain', 'tests', 'strip'];

/** The options are the build's own configuration, so a string among them may be shown. */
function badOption(rule: string, got: unknown): ArgnameError {
  return typeof got === 'string'
    ? new ArgnameError('misuse', `${rule}, got ${JSON.stringify(got)}.`)
    : misuse(rule, got);
}

function patternsOf(name: string, value: unknown): Pattern[] {
  return [value].flat().map((pattern) => {
    if (pattern instanceof RegExp) return { source: pattern.source, flags: pattern.flags.replace(/[gy]/g, '') };
    if (typeof pattern === 'string' && pattern !== '') return pattern;
    throw badOption(`The argname option "${name}" takes globs and regular expressions`, pattern);
  });
}

function callsOf(calls: unknown): Settings['calls'] {
  if (calls === 'all') return calls;
  if (!Array.isArray(calls)) throw badOption(`The argname option "calls" must be an array of names, or 'all'`, calls);
  const rule = 'the last name of each callee, such as "debug" for logger.debug';
  return listOf('calls', calls, rule, (name) => /^#?[\p{ID_Start}$_][\p{ID_Continue}$]*$/u.test(name));
}

function listOf(name: string, value: unknown, rule: string, isAllowed: (item: string) => boolean): string[] {
  if (!Array.isArray(value)) throw badOption(`The argname option "${name}" must be an array`, value);
  for (const item of value) {
    if (typeof item !== 'string' || !isAllowed(item)) {
      throw badOption(`The argname option "${name}" takes ${rule}`, item);
    }
  }
  return [...value];
}

/** Throws for a bad option, so that it shows when the build starts. */
export function settingsOf(options: PluginOptions = {}): Settings {
  if (typeof options !== 'object' || options === null || Array.isArray(options)) {
    throw badOption('The argname plugin takes an object of options', options);
  }
  const unknown = Object.keys(options).find((name) => !NAMES.includes(name));
  if (unknown !== undefined) {
    const problem = `The argname plugin has no option ${JSON.stringify(unknown)}`;
    throw new ArgnameError('misuse', `${problem}. Its options are: ${NAMES.join(', ')}.`);
  }
  const { include, exclude, calls = [], values = false, explain = [], tests = false, strip = [] } = options;
  if (typeof values !== 'boolean') throw badOption('The argname option "values" must be true or false', values);
  return {
    ...(include !== undefined && include !== null && { include: patternsOf('include', include) }),
    ...(exclude !== undefined && exclude !== null && { exclude: patternsOf('exclude', exclude) }),
    ...(tests !== false && tests !== null && { tests: tests === true ? [] : patternsOf('tests', tests) }),
    calls: callsOf(calls),
    values,
    explain: listOf(
      'explain',
      explain,
      'modules other than argname itself',
      (item) => item !== '' && !/^argname($|\/)/.test(item),
    ),
    strip: listOf('strip', strip, `'dbg' and 'assert'`, (item) => item === 'dbg' || item === 'assert'),
  };
}

export function withSlashes(path: string): string {
  return path.replaceAll('\\', '/');
}

function testOf(pattern: Pattern, root: string): (file: string) => boolean {
  if (typeof pattern !== 'string') return (file) => new RegExp(pattern.source, pattern.flags).test(withSlashes(file));
  const matches = picomatch(withSlashes(pattern), { dot: true });
  // The root may have characters that mean something in a glob, so it is kept out of the pattern.
  const isAnchored = !isAbsolute(pattern) && !pattern.startsWith('**');
  return (file) => matches(withSlashes(isAnchored ? relative(root, file) : resolve(file)));
}

/** `byDefault` decides where there is no pattern but exceptions. */
export function matcherOf(
  patterns: readonly Pattern[],
  root: string,
  byDefault: (file: string) => boolean,
): (file: string) => boolean {
  const isException = (pattern: Pattern): pattern is string => typeof pattern === 'string' && /^!(?!\()./.test(pattern);
  const exceptions = patterns.filter(isException).map((pattern) => testOf(pattern.slice(1), root));
  const tests = patterns.filter((pattern) => !isException(pattern)).map((pattern) => testOf(pattern, root));
  if (tests.length === 0) tests.push(byDefault);
  return (file) => tests.some((test) => test(file)) && !exceptions.some((test) => test(file));
}
