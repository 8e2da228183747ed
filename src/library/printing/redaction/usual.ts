// The secrets that stay out of the values under a failed assertion with no setting.
import { currentProcess } from '../../../base/builtin';
import { isObject, tagOf } from '../reflection';
import { listedRules, wordsIn, type IsListed, type Rules } from './names';

/** `tokens` are more often a parser's. */
const USUAL = /(token|(passw(or)?d|secret|(api|private|secret|access)[\W_]?key|credential|authorization|cookie)s?)$/i;
/** Under these, an object is a secret too. */
const OF_HOLDER = /(secret|credential)s?$/i;
/** A shorter value of a variable, such as `production`, and a path are hidden only under that variable's name. */
const DISTINCTIVE = /^(?![/\\]|\w:\\).{12}/s;
/** The `token` of `token.type` does not name that value. That of `token.trim()` may. */
const MEMBER_READ = /^[?!]?\.#?[\w$]+(?![\w$(])/;
const OF_ENVIRONMENT = /\b(process|meta|Deno|Bun)\s*\??\.\s*env\b/;

function environment(): Record<string, string | undefined> {
  try {
    // Deno would ask its user for the permission.
    const permission = Reflect.get(globalThis, 'Deno')?.permissions.querySync({ name: 'env' }).state ?? 'granted';
    return (permission === 'granted' && currentProcess()?.env) || {};
  } catch {
    return {};
  }
}

/** Node holds a header as a list of strings, and a key may be bytes. */
function isText(value: unknown): boolean {
  const isString = (item: unknown): boolean => typeof item === 'string';
  if (Array.isArray(value)) return isString(Object.getOwnPropertyDescriptor(value, 0)?.value);
  return (isString(value) && value !== '') || ArrayBuffer.isView(value) || tagOf(value) === 'String';
}

export function usualRules(isListed: IsListed = () => false, isForOthers: boolean): Rules {
  const [listed, variables] = [listedRules(isListed), environment()];
  const distinctive = new Set<unknown>(Object.values(variables).filter((value) => DISTINCTIVE.test(value!)));
  function isUsual(key: unknown, value: unknown): boolean {
    const name = typeof key === 'symbol' ? key.description : key;
    return typeof name === 'string' && USUAL.test(name) && (isText(value) || (isObject(value) && OF_HOLDER.test(name)));
  }
  const isVariable = (key: unknown, value: unknown): boolean =>
    value === variables ||
    distinctive.has(value) ||
    (typeof key === 'string' && typeof value === 'string' && variables[key] === value);
  return {
    hidesKey: (key, ...given) =>
      isListed(key) ||
      (given.length > 0
        ? isUsual(key, given[0]) || isVariable(key, given[0])
        : isUsual(key, 'any') || (typeof key === 'string' && Object.hasOwn(variables, key))),
    hidesSource: (source, value) =>
      listed.hidesSource(source, value) ||
      isVariable(undefined, value) ||
      ((typeof value === 'string' || isObject(value)) && OF_ENVIRONMENT.test(source)) ||
      wordsIn(source).some(
        ({ word, after }) => isVariable(word, value) || (isUsual(word, value) && !MEMBER_READ.test(after)),
      ),
    strings: Object.keys(variables).flatMap((name) => (USUAL.test(name) ? variables[name]! : [])),
    isInspectedOnly: !isForOthers,
  };
}
