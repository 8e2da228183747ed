/** A frame of V8's stack trace API. Deno and Bun imitate it, without the script's hash and the offset. */
export interface Frame {
  getScriptHash?(): string | null;
  getPosition?(): number;
  getScriptId?(): number | string;
  getTypeName(): string | null;
  getFileName(): string | null | undefined;
  getScriptNameOrSourceURL?(): string | null | undefined;
  getLineNumber(): number | null;
  getColumnNumber(): number | null;
  getFunctionName(): string | null;
  getMethodName(): string | null | undefined;
  isAsync(): boolean;
  isConstructor(): boolean;
  isEval(): boolean;
  isNative(): boolean;
  isToplevel(): boolean;
}

export function fileOf(frame: Frame): string {
  return frame.getFileName() || frame.getScriptNameOrSourceURL?.() || '<anonymous>';
}

/** A built-in such as `Array.prototype.map`. V8 says `isNative()` of none of them, but gives them no line. */
export function isBuiltIn(frame: Frame): boolean {
  return frame.isNative() || !frame.getLineNumber();
}

/** The runtime's own JavaScript: its timers, event emitters and module loader. */
export function isRuntime(frame: Frame): boolean {
  return /^(node|ext|bun|internal):/.test(fileOf(frame));
}

/** Bun gives each implicit constructor a made-up script: `(function (...args) { super(...args); })`. */
export function isMadeUpConstructor(frame: Frame): boolean {
  return frame.isConstructor() && fileOf(frame).startsWith('[source:');
}

/** In that script, the call of `super` is here. Calls from the class's fields show at other columns. */
export function isAtMadeUpSuper(frame: Frame): boolean {
  return frame.getColumnNumber() === '(function (...args) { '.length + 1;
}

/** Bun does not count `new Function` as eval, and names it for the calling file, but by URL where modules have paths. */
export function isEvaluated(frame: Frame): boolean {
  return frame.isEval() || (frame.getScriptId !== undefined && fileOf(frame).startsWith('file:'));
}

/** Whether a script shows that it does not start at the top of its file, as one that is written in a page. */
export function isEmbedded(frame: Frame): boolean {
  const { line, column } = positionOf(frame);
  return line === 0 ? column !== frame.getPosition!() : line + column > frame.getPosition!();
}

/** The function's name without the objects that V8 infers before it: `show` for `exports.show`. */
export function functionNameOf(frame: Frame): string {
  // `checks[type] = function () {}` is `checks.<computed>`, which is no name.
  const name = (frame.getFunctionName() ?? '').replace(/<(computed|anonymous)>$/, '');
  return name.endsWith(']') ? name.slice(name.lastIndexOf('[')) : name.slice(name.lastIndexOf('.') + 1);
}

/** Counted from 0. */
export function positionOf(frame: Frame): { line: number; column: number } {
  return { line: frame.getLineNumber()! - 1, column: frame.getColumnNumber()! - 1 };
}
