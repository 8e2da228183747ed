import type { Describer } from '../describe/describer';
import type { Module } from '../module/module';
import type { Analysis } from '../names/analysis';
import type { Settings } from '../options';
import type { Editor } from './editor';
import type { BuildTool } from './build-tool';

/** All that the forms share while one file is rewritten. */
export interface Context {
  module: Module;
  editor: Editor;
  analysis: Analysis;
  describer: Describer;
  settings: Settings;
  root: string;
  tool: BuildTool;
  /** The specifier by which this file imports the runtime. */
  runtime: string;
  /** Whether the option `tests` names this file. */
  isTest: boolean;
}
