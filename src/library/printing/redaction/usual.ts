// The secrets that stay out of the values under a failed assertion with no setting.
import { currentProcess } from '../../../base/builtin';
import { tagOf } from '../reflection';
import { listedRules, wordsIn, type IsListed, type Rules } from './names';

const USUAL = /(passw(or)?d|secret|token|(api|private|secret|access)[\W_]?key|credentials?|authorization|cookie)$/i;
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
  const isUsual = (key: unknown): boolean =>
    USUAL.test(typeof key === 'string' ? key : typeof key === 'symbol' ? (key.description ?? '') : '');
  const isVariable = (key: unknown, value: unknown): boolean =>
    value === variables || (typeof key === 'string' && typeof value === 'string' && variables[key] === value);
  return {
    hidesKey: (key, ...value) => isListed(key) || (isUsual(key) && value.every(isText)) || isVariable(key, value[0]),
    hidesSource: (source, value) =>
      listed.hidesSource(source, value) ||
      value === variables ||
      (typeof value === 'string' && OF_ENVIRONMENT.test(source)) ||
      wordsIn(source).some(
        ({ word, after }) => isVariable(word, value) || (isUsual(word) && !MEMBER_READ.test(after) && isText(value)),
      ),
    strings: Object.keys(variables).flatMap((name) => (isUsual(name) ? variables[name]! : [])),
    isInspectedOnly: !isForOthers,
  };
}
