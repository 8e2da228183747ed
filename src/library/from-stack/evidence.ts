// Weighs whether a call expression called a function itself, with its own arguments. A bound function, `Reflect.apply`
// under another name and a native callback leave no frame, so the frames alone look the same as for a direct call.
// The evidence is the function's name, the key under which the receiver holds it, and the aliases that the file shows.
import type { Reading } from '../../reading/calls/call';
import type { Value } from '../../reading/calls/value';
import type { Source } from '../../reading/source/source';
import { isNamed, type Callee } from './callee';
import type { Found } from './site';

/** `unproven`: it stands only if the count of the values received bears it out. */
export type Verdict = 'direct' | 'unproven' | 'indirect';

const INVOKER = /^[_$]*(reflect|function(prototype)?|native|original)?_?(apply|call|construct)$/i;

export function sourcesOf({ source }: Found, { written }: Callee): Source[] {
  return !written || written.source.whole === source.whole ? [source] : [source, written.source];
}

/** What the calling file, and the function's own, show of binding arguments to it. Most are spared the parse. */
function boundFormsOf(found: Found, callee: Callee): { hasReceiver: boolean }[] {
  return sourcesOf(found, callee).flatMap((source) =>
    callee.names.flatMap((name) => (source.mentions(name, 'bind') && source.definitions.boundFormOf(name)) || []),
  );
}

/** Whether the callee is one of the function's names, through the aliases that the file shows. */
export function mayStandFor({ source, call }: Found, { candidates }: Reading, callee: Callee): boolean {
  const aliases = candidates.flatMap((name) => source.definitions.aliasesOf(name, call.row.anchor));
  return aliases.some((name) => isNamed(callee, name));
}

/** Whether each step from the callee to the function is written out, so that no bound form can have taken its place. */
function isSurelyItself(found: Found, reading: Reading, callee: Callee, bindsReceiver: boolean): boolean {
  const { source, call, running } = found;
  if (reading === call.direct && running.hasReceiver && callee.hasReceiver !== undefined) {
    if (!callee.hasReceiver) return false;
    if (!bindsReceiver || (callee.method !== undefined && callee.method === running.key)) return true;
  }
  const names = reading.candidates.map((name) => source.definitions.functionBehind(name, call.row.anchor));
  const name = names.find((behind) => isNamed(callee, behind));
  if (name === undefined || names.includes(undefined)) return false;
  // Its own file may export a bound form under its name.
  const own = sourcesOf(found, callee)[1];
  return !own || (!own.definitions.mayBeBound(`.${name}`, 0) && !own.definitions.mayBeBound(name, 0));
}

/** `invoke(f, null, [x])`: the callee is a built-in that calls its first argument. */
function looksLikeInvoker({ source, call }: Found, reading: Reading, callee: Callee): boolean {
  const aliasesOf = (name: string): string[] => source.definitions.aliasesOf(name, call.row.anchor);
  const namesOf = (value: Value): string[] => (value.path?.steps.length === 0 ? aliasesOf(value.path.root) : []);
  const isHanded = reading.values.some((value) => namesOf(value).some((name) => isNamed(callee, name)));
  // The result of a call may well be a function that is handed itself, as in `curry(f)(f)`.
  if (isHanded && reading.candidates.length > 0) return true;
  const [target, self] = reading.values;
  if (!target?.path || !self) return false;
  const passesReceiver = reading.values.length > 2 && (self.nothing ? !callee.hasReceiver : self.text === 'this');
  return passesReceiver || reading.candidates.flatMap(aliasesOf).some((name) => INVOKER.test(name));
}

/** For a function that was called by another name than its own. */
function weighUnnamed(found: Found, reading: Reading, callee: Callee): Verdict {
  const { source, call, running } = found;
  const showsReceiver =
    reading === call.direct &&
    running.hasReceiver !== undefined &&
    callee.hasReceiver !== undefined &&
    !callee.isConstructor;
  if (showsReceiver && running.hasReceiver && callee.method !== undefined && callee.method === running.key) {
    return 'direct';
  }
  const { anchor } = call.row;
  if (reading.candidates.some((name) => source.definitions.mayBeBound(name, anchor))) return 'indirect';
  if (mayStandFor(found, reading, callee)) return 'direct';
  // A proxy hides its keys. No invoker is called with `new`, or is a method of the proxy that it passes on.
  const isOnProxy = showsReceiver && callee.receiverType === 'Proxy';
  const mayBeInvoker = !running.constructs && !(isOnProxy && running.hasReceiver);
  if (mayBeInvoker && looksLikeInvoker(found, reading, callee)) return 'indirect';
  if (sourcesOf(found, callee).some((file) => file.mentions('bind') && file.definitions.bindsAnyFunction)) {
    return 'unproven';
  }

  // Inside `with`, a plain call has a receiver too. Templates run that way, on a proxy.
  if (isOnProxy) return 'direct';
  if (showsReceiver && running.hasReceiver !== callee.hasReceiver && found.precision === 'exact') return 'unproven';
  if (showsReceiver && running.hasReceiver && callee.hasReceiver) {
    // A module hides its keys, and a key that is computed cannot be compared.
    const hidesKeys = callee.receiverType === 'Module';
    return hidesKeys || (running.key === undefined && callee.method !== undefined) ? 'direct' : 'unproven';
  }
  // A named function that arrives as a parameter, from a file that we have not seen, may have been bound there.
  const isParameter = reading.candidates.some((name) =>
    source.definitions.mayBe(name, anchor, ({ kind }) => kind === 'parameter'),
  );
  const isOwn = callee.written?.source.whole === source.whole;
  const isHandedOver = isOwn || callee.names.length === 0 || callee.names.some((name) => source.mentions(name));
  return isParameter && !isHandedOver ? 'unproven' : 'direct';
}

/** A bundler calls a function `assert2` or `assert$1` if another module has that name. Its export keeps the name. */
function isNumberedByBundler({ source }: Found, { name }: Reading, { names }: Callee): boolean {
  return names.some((own) => own.replace(/\$?\d+$/, '') === name && source.mentions(`function ${own}`));
}

export function weigh(found: Found, reading: Reading, callee: Callee): Verdict {
  if (reading.isShifted) return 'indirect';
  // Its names say nothing, and only `nameof` takes anything from it.
  if (found.alteration) return 'direct';
  const boundForms = boundFormsOf(found, callee);
  const bindsReceiver = boundForms.some(({ hasReceiver }) => hasReceiver);
  if (boundForms.length > 0) return isSurelyItself(found, reading, callee, bindsReceiver) ? 'direct' : 'indirect';
  if (isNamed(callee, reading.name) || reading.isLiteral || isNumberedByBundler(found, reading, callee)) {
    return 'direct';
  }
  return weighUnnamed(found, reading, callee);
}
