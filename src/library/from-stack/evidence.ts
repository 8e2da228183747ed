// Weighs whether a call expression called a function itself, with its own arguments. A bound function, `Reflect.apply`
// under another name and a native callback leave no frame, so the frames alone look the same as for a direct call.
// What the callee holds settles most calls. For the rest, the evidence is the function's name and its receiver.
import type { Reading } from '../../reading/calls/call';
import type { Value } from '../../reading/calls/value';
import { isLongerThan, LARGEST_MODULE } from '../../reading/source/limits';
import { Resolver, type Meaning } from '../../reading/source/resolver';
import type { Term } from '../../reading/scopes/terms';
import type { Source } from '../../reading/source/source';
import {
  isExportedUnder,
  isCallee,
  mayExportBoundForm,
  mayStandFor,
  usesOfCallee,
  type BoundForm,
} from './bound-forms';
import { isNamed, type Callee } from './callee';
import { mayBeBoundByKey, mayBeRebound } from './rebinding';
import type { SiteCall } from './site';

/**
 * `direct`: `check(x)` called `check`. `indirect`: `warn(x)` with bound arguments. `unproven`: `table[key](x)`, which needs
 * the option `args`.
 */
export type Verdict = 'direct' | 'unproven' | 'indirect';
/** For `log(x)` in `function run(log) {…}`, the verdict depends on the call of `run`. */
export type VerdictByOuterCall = (outer: SiteCall | undefined) => Verdict;

type Unknown = Extract<Meaning, { kind: 'unknown' }>;

const INVOKER = /^[_$]*(reflect|function(prototype)?|native|original)?_?(apply|call|construct)$/i;

export function sourcesOf({ source }: SiteCall, { written }: Callee): Source[] {
  return [...new Set([source.whole, written?.source.whole ?? source.whole])];
}

function termOfPath({ path, offset }: Value): Term {
  const root: Term = { kind: 'variable', name: path!.root, at: offset };
  return path!.steps.reduce<Term>((of, { key }) => ({ kind: 'member', name: key, of }), root);
}

/** One call, and the function that is running above it. */
class Evidence {
  private readonly found: SiteCall;
  private readonly reading: Reading;
  private readonly callee: Callee;
  private readonly resolver: Resolver;
  /** False where the call is read as `f.call(…)` or `f.apply(…)`. */
  private readonly isPlain: boolean;
  /** Whether the call (`a.f(x)` or `f(x)`) and the frame can be compared for a receiver. */
  private readonly showsReceiver: boolean;
  /** True for `logger.info(x)` if the frame says that the running function is its receiver's `info`. */
  private readonly isMethod: boolean;
  private readonly isByName: boolean;

  constructor(found: SiteCall, reading: Reading, callee: Callee) {
    [this.found, this.reading, this.callee] = [found, reading, callee];
    const { hasReceiver, key, source, term } = found.running;
    this.resolver = new Resolver(callee.written?.source);
    this.isPlain = reading === found.call.direct;
    this.showsReceiver =
      this.isPlain && hasReceiver !== undefined && callee.hasReceiver !== undefined && !callee.isConstructor;
    this.isMethod = this.showsReceiver && !!hasReceiver && key !== undefined && callee.method === key;
    // A bundler calls a function `assert2` or `assert$1` if another module has that name. Its export keeps the name.
    const isNumbered = callee.names.some((own) => own.replace(/\$?\d+$/, '') === reading.name);
    const isRunningName =
      this.isPlain && term.kind !== 'member' && callee.location === source.location && isNamed(callee, key);
    this.isByName = this.isMethod || isNumbered || isRunningName || isNamed(callee, reading.name);
  }

  weigh(): Verdict | VerdictByOuterCall {
    const { found, reading, callee, isByName } = this;
    // Minified code has hundreds of variables named `e`, so its callees are not traced.
    if (found.whyNotAsWritten) return isByName ? 'direct' : 'unproven';
    // `(0, import_log.log)(x)`: a bundle reaches its own exports through helpers that take long to follow.
    const isExport = isByName && this.isInOneFile && reading.term.kind === 'member' && !found.running.hasReceiver;
    if (isExport && !mayExportBoundForm(found.source, reading.name!, callee)) return 'direct';

    const meanings = this.meaningsOfCallee();
    if (meanings.some((meaning) => meaning.kind === 'bound' && this.mayBeWhatRan(meaning))) return 'indirect';
    if (callee.hasReceiver !== false && mayBeRebound(reading.term, found.source, callee, this.resolver.takers)) {
      return 'unproven';
    }
    const isReached = meanings.some((meaning) => isCallee(meaning, callee));
    const unknown = meanings.filter((meaning) => meaning.kind === 'unknown');
    return unknown.length === 0 && (isReached || isByName) ? 'direct' : this.weighUntraced(unknown, isReached);
  }

  private get isInOneFile(): boolean {
    const [{ source }, { written, location }] = [this.found, this.callee];
    return written ? written.source.whole === source.whole : location === source.location;
  }

  /** `this.logger.log(x)` ran with no receiver, as it does after `log.bind(null, 'warn')`. The global object counts as none. */
  private get hasLostReceiver(): boolean {
    const { found, reading, callee } = this;
    const isOnGlobal = /(^|\.)(globalThis|window|self|global)$/.test(reading.receiver?.text ?? '');
    const wasGivenOne = this.showsReceiver && !!found.running.hasReceiver && found.precision === 'exact';
    return wasGivenOne && !callee.hasReceiver && !isOnGlobal;
  }

  private meaningsOfCallee(): Meaning[] {
    const { source, running } = this.found;
    const meanings = this.resolver.calledBy(this.reading.term, source);
    const byBundle = this.meaningsByBundle(meanings);
    if (byBundle.length > 0) return [...meanings, ...byBundle];
    const isSettled = this.isByName || meanings.some((meaning) => isCallee(meaning, this.callee));
    const isInOneBundle = isSettled && this.callee.location === running.source.location;
    if (!this.resolver.hasUnreadImport || isInOneBundle || !this.isPlain || running.source.whole === source.whole) {
      return meanings;
    }
    if (isLongerThan(LARGEST_MODULE, running.source.text)) return meanings;
    // Where originals are only in their maps, the scripts that were made from them still import each other.
    const ran = this.resolver.calledBy(running.term, running.source);
    return ran.every(({ kind }) => kind !== 'unknown')
      ? ran
      : [...meanings, ...ran.filter(({ kind }) => kind === 'bound')];
  }

  /** For `say(x)` after `export { log as say }` in a file that is in no map. It runs as `(0, r.log)(x)`. */
  private meaningsByBundle(known: Meaning[]): Meaning[] {
    const [{ running, source }, { callee }] = [this.found, this];
    const isLost = this.resolver.hasUnreadImport && !this.isByName && known.every(({ kind }) => kind === 'unknown');
    const key = running.hasReceiver === false && running.term.kind === 'member' ? running.key : undefined;
    if (!isLost || key === undefined) return [];
    const own = callee.names.find((name) => callee.written?.source.definitions.storedUnder(name).length);
    return this.resolver.likelyExports(own !== undefined && isExportedUnder(key, callee) ? own : key, source);
  }

  /** `log.bind(null, 'warn')` runs with no receiver, so it is not what `logger.log(x)` ran if the frame has one. */
  private mayBeWhatRan({ hasReceiver }: BoundForm): boolean {
    return hasReceiver || !(this.showsReceiver && this.found.running.hasReceiver && this.callee.hasReceiver);
  }

  /** For a callee such as `request.log.info`, whose value no file shows. */
  private weighUntraced(unknown: Unknown[], isReached: boolean): Verdict | VerdictByOuterCall {
    const { found, reading, callee, isByName } = this;
    const onTheWay = [...new Set([...this.resolver.seen, ...sourcesOf(found, callee)])];
    const { names, forms, skipped } = usesOfCallee(onTheWay, callee);
    const isHandedIn = !this.isMethod && unknown.some(({ from }) => from === 'parameter');
    const isImported = unknown.some(({ from }) => from === 'import');
    // `warn = log.bind(…)` is not what `logger.log(x)` calls. A parameter named `log` may have been given it, and a
    // file on the way may export it as `log`.
    const mayBeCalled = ({ storedAs = reading.name, source }: BoundForm): boolean =>
      storedAs === reading.name ||
      isHandedIn ||
      !(isByName || isReached) ||
      (isImported && !sourcesOf(found, callee).includes(source!));
    if (forms.some((form) => this.mayBeWhatRan(form) && mayBeCalled(form))) return 'indirect';
    const needsSearch = (name: string): boolean => name === reading.name || !(isByName || isReached);
    if (!this.isMethod && skipped.some(needsSearch)) return 'unproven';
    if (!isReached && mayBeBoundByKey(reading.term, onTheWay, callee)) return 'unproven';

    // In a bundled package, the key of the export may be all that ties a name to the function.
    const mayBeFromItsScript =
      isImported || [...this.resolver.seen].some(({ location }) => location === callee.location);
    const isItsExport = ({ name, from }: Unknown): boolean =>
      from !== 'parameter' && !this.isInOneFile && !!name && mayBeFromItsScript && isExportedUnder(name, callee);
    const isNamesake = isReached || isByName || unknown.some((each) => isNamed(callee, each.name) || isItsExport(each));
    if (!isReached && this.hasLostReceiver) return 'unproven';
    const byFrame = isNamesake ? 'direct' : this.weighByFrame(unknown);
    // `registry.get('a')(x)` runs a named function that none of these files mentions. It came by way of others, which may
    // have bound it.
    const files = [...this.resolver.seen].filter((file) => file !== callee.written?.source.whole);
    const isKnownTo = ({ definitions }: Source): boolean => names.some((name) => definitions.hasValueNamed(name));
    const verdictWith = (more: Source[]): Verdict => {
      if (byFrame || isImported) return byFrame ?? 'unproven';
      const isClosure = callee.names.length === 0 || callee.factory !== undefined;
      return isClosure || unknown.length === 0 || this.isInOneFile || [...files, ...more].some(isKnownTo)
        ? 'direct'
        : 'unproven';
    };
    if (!isHandedIn || byFrame === 'indirect') return verdictWith([]);
    return (outer) => {
      if (!outer || outer.whyNotAsWritten) return verdictWith([]);
      return this.isBoundBy(outer) ? 'indirect' : verdictWith([outer.source]);
    };
  }

  /** For the outer call `run(warn)`: whether it passes a bound function, or its file binds the one that ran. */
  private isBoundBy({ source, call }: SiteCall): boolean {
    const { values } = call.viaBuiltIn ?? call.direct;
    const passed = values.flatMap((value) => [value, ...(value.entries ?? []).map((entry) => entry.value)]);
    // `handle(context)`, where `handle` calls `context.audit(x)`.
    const { term } = this.reading;
    const meanings = passed
      .flatMap((value) => (value?.path?.rootIsName ? termOfPath(value) : []))
      .flatMap((of): Term[] => (term.kind === 'member' ? [of, { kind: 'member', name: term.name, of }] : [of]))
      .flatMap((each) => this.resolver.calledBy(each, source));
    const forms = [
      ...meanings.filter((meaning) => meaning.kind === 'bound'),
      ...usesOfCallee([source], this.callee).forms,
    ];
    return forms.some((form) => this.mayBeWhatRan(form));
  }

  /** For `report(x)` where `check` ran. Undefined if the frame says nothing either way. */
  private weighByFrame(unknown: Unknown[]): Verdict | undefined {
    const { found, reading, callee, showsReceiver } = this;
    const { running } = found;
    // A proxy hides its keys. No invoker is called with `new`, or is a method of the proxy that it passes on.
    const isOnProxy = showsReceiver && callee.receiverType === 'Proxy';
    if (!running.constructs && !(isOnProxy && running.hasReceiver) && this.looksLikeInvoker(unknown)) return 'indirect';
    // Inside `with`, a plain call has a receiver too. Templates run that way, on a proxy.
    if (isOnProxy) return 'direct';
    // A decorator: `original.apply(this, args)`.
    if (!this.isPlain && reading.receiver?.text === 'this' && callee.hasReceiver) return 'direct';
    // A delegate: `this.response[name].apply(this.response, arguments)` ran a method of that receiver.
    const isOfComputedKey = reading.term.kind === 'member' && reading.term.name === undefined;
    if (!this.isPlain && isOfComputedKey && reading.receiver && callee.method !== undefined) return 'direct';
    if (showsReceiver && running.hasReceiver !== callee.hasReceiver && found.precision === 'exact') return 'unproven';
    if (!showsReceiver || !running.hasReceiver || !callee.hasReceiver) return undefined;
    // V8 finds no key for the function that a decorator has put in the place of a method.
    if (callee.method === undefined && !/^(Object|Module)$/.test(callee.receiverType ?? '')) return undefined;
    // A module hides its keys, and a key that is computed cannot be compared.
    const hidesKey = callee.receiverType === 'Module' || (running.key === undefined && callee.method !== undefined);
    return hidesKey ? 'direct' : 'unproven';
  }

  /** `invoke(f, null, [x])`: the callee is a built-in that calls its first argument. */
  private looksLikeInvoker(unknown: Unknown[]): boolean {
    const { found, reading, callee } = this;
    const isTheFunction = (value: Value): boolean =>
      value.path?.steps.length === 0 && mayStandFor(termOfPath(value), found.source, callee);
    // The result of a call may well be a function that is handed itself, as in `curry(f)(f)`.
    const isResult = reading.term.kind === 'result' || reading.term.kind === 'module';
    if (!isResult && reading.values.some(isTheFunction)) return true;
    const [target, self] = reading.values;
    if (!target?.path || !self) return false;
    const passesReceiver = reading.values.length > 2 && (self.nothing ? !callee.hasReceiver : self.text === 'this');
    return passesReceiver || [reading, ...unknown].some(({ name }) => INVOKER.test(name ?? ''));
  }
}

export function weigh(found: SiteCall, reading: Reading, callee: Callee): Verdict | VerdictByOuterCall {
  if (reading.isShifted) return 'indirect';
  return reading.isLiteral ? 'direct' : new Evidence(found, reading, callee).weigh();
}
