// The descriptions that the plugin writes into code, as strings.
import type { Callsite } from '../../base/types';
import type { Subjects } from '../../reading/calls/subjects';
import type { Value } from '../../reading/calls/value';
import type { Binding } from '../../reading/scopes/bindings';
import type { Forwarded } from '../../reading/scopes/forwarding';

/** Starts every description, which goes on as JSON. */
export const FORMAT = 'argname@1';

/** How written code says yes, and that a value is not known. */
export const enum Flag {
  Unknown = 0,
  Yes = 1,
}

/** In the place of a record: a question, and one that is never answered from the stack. */
export const enum Question {
  Open = 0,
  Final = 1,
}

/** In the place of the earlier arguments: the value that is passed is the list of all of them. */
export const enum Earlier {
  InList = 1,
}

/** What is known of an argument that is given to a test runner. */
export const enum Handed {
  ToTable = 1,
  NoBody = 2,
}

/** Among the names that a callee may have: any helper, and any method of the receiver. */
export const enum Wildcard {
  Helper = '*',
  Method = '.',
}

/** Starts the id of a helper that has no variable to know itself by. */
export const ID = 'argname_';

/**
 * A function is known by the first id in its text, unless a second body starts before that. A claim among parameters stands
 * before its function's body, so its id has one of these in front for each body that is still to start.
 */
export const START_OF_BODY = '=>';

/** Starts the names that the plugin adds. It gets more of its last letter where a file has it already. */
export const PREFIX = '_an';

/** Describes a call. Offsets count from the start of `text`, and a value or part has an `end` in place of its text. */
export interface CallRecord extends Pick<
  Callsite,
  'text' | 'file' | 'line' | 'column' | 'kind' | 'callee' | 'root' | 'assignedTo' | 'caller'
> {
  compiled?: boolean;
  hasMadeUpCallee?: boolean;
  receiver?: Value;
  values: Value[];
  forwarded?: Forwarded[];
  /** Written where `follow` may stop at a file or folder that holds the call. */
  isOutsideGuards?: boolean;
  subjects?: Subjects;
  /** In the order of evaluation. */
  parts?: StoredPart[];
  /** If the first argument is `a === b`: where the values of `a` and `b` are recorded. */
  sides?: [number, number];
  /** The names of the helpers that the callee may be, or wildcards, if not just its own name. */
  reaches?: string[];
  /** True for `log.info(x)`, where the helper's `this` must be `log`. */
  isMethod?: boolean;
}

export interface StoredPart {
  text: string;
  offset: number;
  /** Whether it needs no line, as the `user` of `user.age`, which is there only for its member, or a constant. */
  isBase?: boolean;
  /** Whether it only shows that a member can be read, as the first `user` does in `user && user.age`. */
  guardsMember?: boolean;
  /** Whether it is a module, or the default export of one. */
  isImported?: boolean;
  /** Whether it is a whole argument of an assertion in a test file. */
  isArgument?: boolean;
  /** Whether it runs code that may change the objects that were read before it. */
  changes?: boolean;
  /** Whether such code runs after all the parts. */
  mayChange?: boolean;
  /** The name of a method that is called on it, and that changes nothing if it is a built-in's. */
  method?: string;
}

/** Describes a call of someone else's assertion. */
export interface ExplainedRecord {
  text: string;
  /** The same without the literals of several lines, which the runner's diff shows. */
  shortText?: string;
  parts?: StoredPart[];
  /** Where the value of each argument is recorded. Those that are no parts come after the parts. */
  passed: number[];
  /** For each call of a chain, the slots that are filled before and after its arguments. The first needs none before. */
  links: { start?: number; end: number }[];
  /** Whether it compares the error of a function with something, and whether it runs a function or waits at all. */
  isJudge?: boolean;
  runsCode?: boolean;
  /** The condition among the parts, which needs no line to say that it was false. */
  condition?: number;
  /** Whether the call has just one argument, as those have that Node's `assert.ok` quotes. */
  hasOneArgument?: boolean;
  /** Whether the callee is known to be that function. */
  isQuoted?: boolean;
  /** For such a call of several lines: the column of the name that is called, from 0. */
  quotedColumn?: number;
  /** Whether it is in a test file, and so is explained only in the runner's report. */
  isOfTest?: boolean;
  /** Whether it stands in the body of a test itself, in no `try`, so that its failure ends the test. */
  endsTest?: boolean;
}

/** What the calls of a function must carry, besides their own description. */
export interface Needs {
  /** How many calls further up it asks about. */
  depth: number;
  /** How many calls further up the function that its `of` names may be. */
  seeks: number;
  follow: boolean;
  /** How the paths of the wrappers start, if `follow` stops at a file or folder. Neither is then written into code. */
  followsIn?: string;
  /** The same for `callsite`, which goes through every function there, whatever it passes on. */
  climbsIn?: string;
  parts: boolean;
  /** Whether it reads the paths of its arguments, as `logEntry` does. */
  paths?: boolean;
  /** Whether it gives `args`, and so can name the elements that a built-in passes. */
  args: boolean;
}

/** Describes a function that takes marks. */
export interface SignatureRecord {
  /** Tells it from other functions, if it has no variable to know itself by. */
  id?: string;
  /** The name that it was written with, or `''`. */
  name: string;
  /** Whether an `of` names it. */
  isSought?: boolean;
  isGenerator?: boolean;
  bindings?: Binding[];
  compiled?: boolean;
  /** For a later build that meets this code in a package. */
  needs?: Partial<Needs>;
}

const decoded = /* @__PURE__ */ new Map<string, unknown>();

export function decode<Record extends CallRecord | SignatureRecord | ExplainedRecord>(description: string): Record {
  if (!decoded.has(description)) {
    let text: string | undefined;
    // The text of a call is its first field.
    const revive = (key: string, item: { text: string; offset: number; end?: number } | null): unknown => {
      if (key === 'text') text ??= item as never;
      if (item?.end !== undefined) item.text = text!.slice(item.offset, item.end);
      return item;
    };
    decoded.set(description, JSON.parse(description.slice(FORMAT.length), revive));
  }
  return decoded.get(description) as Record;
}
