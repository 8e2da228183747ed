// Follows a running function back through its source map, to the parameters that its author wrote.
import { Failure } from '../../base/failure';
import { parseFunction } from '../parsing/fragment';
import { FunctionFlag, type FunctionRow } from '../parsing/outline';
import { mapOf } from '../source/find-map';
import { DEEPEST_MAP_NESTING } from '../source/limits';
import type { Source } from '../source/source';
import { LONGEST_MANGLED_NAME, stem } from '../tree/spellings';
import { nextToken, startsClass, wordAt } from '../tree/tokens';
import { signatureIn, signatureOf, type Signature } from './signature';

/** `no-map`: the running text is the source. `lost`: it is compiled, and the map does not lead to the function. */
export type WrittenSignature = Signature | 'no-map' | 'lost';

function functionWithHeadAt({ outline: { functions } }: Source, offset: number): FunctionRow | undefined {
  const next = functions.indexFrom(offset + 1);
  // A method's row starts at its parenthesis, after its name.
  const rows = [functions.row(next - 1), functions.row(next)];
  return rows.find((row) => row && row.head <= offset && offset < row.body && !(row.flags & FunctionFlag.initializer));
}

/** tsc: `class Child extends Base {}` as `function Child() { return _super.apply(this, arguments)`. */
function classAt(original: Source, offset: number, name: string | undefined): Signature | undefined {
  const { text, definitions, outline } = original;
  while (startsClass(text, offset)) offset = nextToken(text, offset + wordAt(text, offset).length);
  const [value] = definitions.valuesOf(wordAt(text, offset) || (name ?? ''), offset);
  const isItsName =
    value?.kind === 'function' && value.start < offset && offset < value.end && startsClass(text, value.start);
  return isItsName
    ? signatureOf(text.slice(value.start, value.end).replace(/^abstract/, ''), [outline.dialect])
    : undefined;
}

function isSpellingOf(ran: string | undefined, written: string | undefined): boolean {
  if (ran === undefined || ran === written || ran.length <= LONGEST_MANGLED_NAME) return true;
  return /^(_|param\d*$|args_\d+$)/.test(ran) || stem(ran) === stem(written ?? '');
}

/** A map may be of another build, and an original may have been edited. */
function agrees(running: Signature, written: Signature): boolean {
  const [ran, declared] = [running.declared, written.declared];
  if (ran === 'inherited' || declared === 'inherited') return running.passesOn;
  // A minifier drops the last parameters if they are never read.
  const isListKept = ran.length <= declared.length || running.readsArguments || ran.some(({ rest }) => rest);
  return isListKept && ran.every(({ name, rest }, index) => rest || isSpellingOf(name, declared[index]?.name));
}

/** `running` is a function in `source`, whose offsets count from `base`. */
export function writtenSignature(
  source: Source,
  running: Signature,
  base: number,
  depth: number = 0,
): WrittenSignature {
  const map = mapOf(source);
  if (!map) return depth > 0 ? running : source.content.compiled ? 'lost' : 'no-map';
  if (map instanceof Failure || depth >= DEEPEST_MAP_NESTING) return 'lost';
  // Babel maps all of a helper to one place, which may be the start of some function.
  const [first, ...others] = map.segments.between(base + running.head, base + running.end);
  if (others.length > 0 && others.every(({ line, column }) => line === first!.line && column === first!.column)) {
    return 'lost';
  }
  let ofClass: Signature | undefined;
  for (const segment of map.segments.between(base + running.head, base + running.body)) {
    const original = map.sourceOf(segment);
    const offset = original?.lines.offsetOf(segment);
    if (!original || offset === undefined) continue;
    const row = functionWithHeadAt(original, offset);
    const fragment = row && parseFunction(original.outline, row);
    const written = fragment
      ? signatureIn(fragment, (row.flags & FunctionFlag.constructor) !== 0)
      : classAt(original, offset, map.nameOf(segment));
    if (!written || !agrees(running, written)) continue;
    if (row) return writtenSignature(original, written, 0, depth + 1);
    ofClass ??= written;
  }
  return ofClass ?? 'lost';
}
