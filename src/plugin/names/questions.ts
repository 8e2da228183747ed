// What a call of one of the library's functions needs of the calls above it.
import { dirname, sep } from 'node:path';
import type { Needs } from '../../library/from-marks/format';
import { FORM_OF_NAMEOF, LABELS } from '../../reading/tree/known-names';
import { staticKey, type CallNode, type Node } from '../../reading/tree/nodes';
import { valueOfConstant } from '../module/expressions';
import type { Module } from '../module/module';

export const NO_NEEDS: Needs = { depth: 0, seeks: 0, follow: false, parts: false, args: false };
/** How far the plugin looks where the source does not say. */
const UNKNOWN_DEPTH = 2;
export const FURTHEST_SOUGHT: number = 3;
const DEEPEST = 16;

export const LABEL_NAMES: readonly string[] = [...LABELS.keys()] as string[];
export const HELPER_NAMES: readonly string[] = ['assert', 'required', 'named', 'dbg', 'nameof'];
/** The exports that the plugin has to follow. */
export const LIBRARY_NAMES: readonly string[] = [...LABEL_NAMES, ...HELPER_NAMES, 'createDbg'];

/** The exports that `argname/light` lacks. */
export function needsParser(name: string): boolean {
  return /^(parameters|callWith|splitOptions)$/.test(name);
}

export function isLabel(name: string): boolean {
  return LABELS.has(name);
}

/** Whether a function of the library claims the mark of its own call. */
export function isReadyMadeHelper(name: string): boolean {
  return isNameof(name) || name === 'dbg.format' || HELPER_NAMES.includes(name);
}

export function isNameof(name: string): boolean {
  return name === 'nameof' || (name.startsWith('nameof.') && FORM_OF_NAMEOF.test(name.slice('nameof.'.length)));
}

/** `dbg.format`, `nameof.full` and the like. */
export function isMemberOfLibrary(key: string): boolean {
  return key === 'format' || FORM_OF_NAMEOF.test(key);
}

/** The start that two paths share. */
function commonStart(a: string = '', b: string = ''): string {
  let length = 0;
  while (length < a.length && a[length] === b[length]) length++;
  return a.slice(0, length);
}

export function joinNeeds(a: Needs, b: Needs): Needs {
  return {
    depth: Math.max(a.depth, b.depth),
    seeks: Math.max(a.seeks, b.seeks),
    follow: a.follow || b.follow,
    followsIn:
      (a.follow && b.follow ? commonStart(a.followsIn, b.followsIn) : (a.followsIn ?? b.followsIn)) || undefined,
    climbsIn: a.climbsIn && b.climbsIn ? commonStart(a.climbsIn, b.climbsIn) : (a.climbsIn ?? b.climbsIn),
    parts: a.parts || b.parts,
    paths: a.paths || b.paths || undefined,
    args: a.args || b.args,
  };
}

export interface QuestionNeeds extends Needs {
  /** The expression that is given as `of`. */
  of?: Node;
  /** Whether `follow` is known to be `true`, and so needs no file to stop at. */
  followsAll?: boolean;
}

export function questionIn(module: Module, call: CallNode, label: string): QuestionNeeds {
  const isEntry = label === 'logEntry';
  const question: QuestionNeeds = { ...NO_NEEDS, parts: label === 'argparts', paths: isEntry, args: isEntry };
  const unknown = { ...question, depth: UNKNOWN_DEPTH, seeks: FURTHEST_SOUGHT, follow: true, args: true };
  const passed = call.type === 'TaggedTemplateExpression' ? [] : call.arguments;
  if (passed.some(({ type }) => type === 'SpreadElement')) return unknown;
  const written = passed[LABELS.get(label)!];
  if (!written) return question;
  const options = valueOfConstant(module, written);
  if (options.type !== 'ObjectExpression') return unknown;
  for (const property of options.properties) {
    const key = property.type === 'Property' ? staticKey(property.key, property.computed) : undefined;
    if (key === undefined || property.type !== 'Property') return unknown;
    const value = valueOfConstant(module, property.value);
    const literal = value.type === 'Literal' ? value.value : undefined;
    if (key === 'of') question.of = property.value;
    else if (key === 'args') question.args = true;
    else if (key === 'follow') {
      question.follow = literal !== false;
      question.followsAll = literal === true;
      question.followsIn =
        literal === 'file' ? module.file : literal === 'folder' ? dirname(module.file) + sep : undefined;
      question.climbsIn = label === 'callsite' ? question.followsIn : undefined;
    } else if (key === 'depth') {
      question.depth = typeof literal === 'number' ? Math.min(literal, DEEPEST) : UNKNOWN_DEPTH;
    }
  }
  return question;
}
