// Gets the text of a running script from V8 itself, through an in-process session. No port is opened.
// While its debugger is on, `await` and `new Function` are many times slower in the whole program, and a worker that
// passes its heap limit ends the process. So a session lasts for one script, unless ending it would do harm.
import type { Session } from 'node:inspector';
import { builtin, isBuildingSnapshot } from '../../base/builtin';
import { notePassingFault } from '../../base/passing-faults';
import type { AnyFunction } from '../../base/types';
import type { Position } from '../tree/lines';
import type { SourceText } from './host';

interface Connection {
  session: Session;
  scripts: Map<string, { scriptId: string; url: string; line: number; column: number }>;
}

const MOST_SCRIPTS = 100_000;
/** V8 would otherwise keep the text of every collected script for us. */
const COLLECTED_SCRIPTS_BYTES = 1024 * 1024;
/** Each session starts by listing every script. After this many in one task, the next lasts until the task ends. */
const MOST_SESSIONS_IN_A_TASK = 8;
/** Jest loads this library afresh for each test file. They share a session that stays, or each would slow the next. */
const LASTING = Symbol.for('argname.inspector.v1');

const HANDED = 'argname.function';

let isAllowed = true;
let sessionsInTask = 0;
let untilTaskEnds: Connection | undefined;
let probes = 0;

function connect(): Connection {
  const session = new (builtin('inspector').Session)();
  const scripts: Connection['scripts'] = new Map();
  session.connect();
  session.on('Debugger.scriptParsed', ({ params: { hash, scriptId, url, startLine, startColumn } }) => {
    scripts.delete(hash);
    scripts.set(hash, { scriptId, url, line: startLine, column: startColumn });
    if (scripts.size > MOST_SCRIPTS) scripts.delete(scripts.keys().next().value!);
  });
  session.post('Debugger.enable', { maxScriptsCacheSize: COLLECTED_SCRIPTS_BYTES });
  session.post('Debugger.setSkipAllPauses', { skip: true });
  return { session, scripts };
}

/**
 * Switching the debugger off wipes V8's block coverage. No call says whether some tool is collecting that, but V8 then
 * compiles a counter for each branch, also for one that it otherwise leaves out.
 */
function isCollectingCoverage(): boolean {
  const { Script } = builtin('vm');
  const compiledSize = (code: string): number => new Script(`${code}//${probes++}`).createCachedData().length;
  const branches = 64;
  return compiledSize('if(0);'.repeat(branches)) - compiledSize('if(0);') > branches;
}

function endTask(): void {
  untilTaskEnds?.session.disconnect();
  untilTaskEnds = undefined;
  sessionsInTask = 0;
}

/** Gives the connection, and whether to end it after use. */
function open(): [Connection, isBrief: boolean] {
  const owner = builtin('inspector').Session as unknown as { [LASTING]?: Connection };
  const known = owner[LASTING] ?? untilTaskEnds;
  if (known) return [known, false];
  const isLasting = isCollectingCoverage();
  const connection = connect();
  if (isLasting) {
    Reflect.defineProperty(owner, LASTING, { value: connection });
    return [connection, false];
  }
  if (sessionsInTask++ === 0) void Promise.resolve().then(endTask);
  if (sessionsInTask > MOST_SESSIONS_IN_A_TASK && builtin('worker_threads').isMainThread) untilTaskEnds = connection;
  return [connection, !untilTaskEnds];
}

/** Says whether this is a change. */
export function allowInspector(allowed: boolean): boolean {
  const isChange = allowed !== isAllowed;
  isAllowed = allowed;
  return isChange;
}

function textOfScript({ session, scripts }: Connection, hash: string): SourceText | undefined {
  const script = scripts.get(hash);
  if (!script) return undefined;
  let text: string | undefined;
  // An in-process session answers before `post` returns.
  session.post('Debugger.getScriptSource', { scriptId: script.scriptId }, (_error, result) => {
    text = result?.scriptSource;
  });
  return text === undefined ? undefined : { text, origin: { line: script.line, column: script.column } };
}

function inspect<Result>(ask: (connection: Connection) => Result): Result | undefined {
  if (!isAllowed) return undefined;
  if (isBuildingSnapshot()) return void notePassingFault();
  try {
    const [connection, isBrief] = open();
    try {
      return ask(connection);
    } finally {
      if (isBrief) connection.session.disconnect();
    }
  } catch {
    // There is no permission, or this build of Node has no inspector.
    return undefined;
  }
}

export function inspectScript(hash: string): SourceText | undefined {
  return inspect((connection) => textOfScript(connection, hash));
}

/** Where the parameters of a function are, counted in the file of its script. */
export interface CompiledAt {
  scriptId: string;
  lineNumber: number;
  columnNumber: number;
}

/** This needs no debugger, and so takes a thirtieth of the time that a script does. */
export function inspectFunction(fn: AnyFunction): CompiledAt | undefined {
  if (!isAllowed || isBuildingSnapshot()) return undefined;
  let place: CompiledAt | undefined;
  try {
    const { Session } = builtin('inspector');
    const session = new Session();
    session.connect();
    // The inspector takes a value only by an expression that leads to it.
    const expression = `process.getBuiltinModule('inspector').Session[Symbol.for('${HANDED}')]`;
    Reflect.set(Session, Symbol.for(HANDED), fn);
    session.post('Runtime.evaluate', { expression, silent: true }, (_error, found) => {
      const objectId = found?.result.objectId ?? '';
      session.post('Runtime.getProperties', { objectId, ownProperties: true }, (_error, all) => {
        place = all?.internalProperties?.find(({ name }) => name === '[[FunctionLocation]]')?.value?.value;
      });
    });
    Reflect.deleteProperty(Session, Symbol.for(HANDED));
    session.disconnect();
  } catch {
    // There is no permission, or this build of Node has no inspector.
  }
  return place;
}

/** The script of a function, and the position of its parameters there. */
export function scriptAt({
  scriptId,
  lineNumber,
  columnNumber,
}: CompiledAt): (Position & { hash: string; url: string }) | undefined {
  const [hash, script] = inspect(({ scripts }) => [...scripts].find(([, each]) => each.scriptId === scriptId)) ?? [];
  return script && { hash: hash!, url: script.url, line: lineNumber - script.line, column: columnNumber };
}
