// What the cases cannot show. Each scenario gets an empty folder in which `argname` is installed, and throws if it fails.
import { babelScenarios } from './babel.js';
import { browserScenarios } from './browser.js';
import { frameworkScenarios } from './frameworks.js';
import { harmScenarios } from './harm.js';
import { lightScenarios } from './light.js';
import { lossScenarios } from './losses.js';
import { neighbourScenarios } from './neighbours.js';
import { packageScenarios } from './package.js';
import { pluginScenarios } from './plugin.js';
import { reachScenarios } from './reach.js';
import { reportScenarios } from './reports.js';
import { rewritingScenarios } from './rewritings.js';
import { runnerScenarios } from './runners.js';
import { runtimeScenarios } from './runtimes.js';
import { watchScenarios } from './watch.js';

export const scenarios = {
  ...browserScenarios,
  ...runtimeScenarios,
  ...rewritingScenarios,
  ...harmScenarios,
  ...reportScenarios,
  ...pluginScenarios,
  ...neighbourScenarios,
  ...reachScenarios,
  ...lossScenarios,
  ...frameworkScenarios,
  ...runnerScenarios,
  ...lightScenarios,
  ...babelScenarios,
  ...watchScenarios,
  ...packageScenarios,
};
