// What the cases cannot show. Each scenario gets an empty folder in which `argname` is installed, and throws if it fails.
import { babelScenarios } from './babel.js';
import { barrelScenarios } from './barrels.js';
import { browserScenarios } from './browser.js';
import { deployedScenarios } from './deployed.js';
import { frameworkScenarios } from './frameworks.js';
import { inspectorScenarios } from './inspector.js';
import { lightScenarios } from './light.js';
import { unusualFileScenarios } from './unusual-files.js';
import { otherBuildToolScenarios } from './other-build-tools.js';
import { outcomeScenarios } from './outcomes.js';
import { packageScenarios } from './package.js';
import { pluginScenarios } from './plugin.js';
import { reachScenarios } from './reach.js';
import { reportScenarios } from './reports.js';
import { rewritingScenarios } from './rewritings.js';
import { runnerScenarios } from './runners.js';
import { runtimeScenarios } from './runtimes.js';
import { watchScenarios } from './watch.js';
import { wrappedNodeScenarios } from './wrapped-node.js';

export const scenarios = {
  ...browserScenarios,
  ...runtimeScenarios,
  ...rewritingScenarios,
  ...barrelScenarios,
  ...deployedScenarios,
  ...inspectorScenarios,
  ...wrappedNodeScenarios,
  ...reportScenarios,
  ...pluginScenarios,
  ...otherBuildToolScenarios,
  ...reachScenarios,
  ...unusualFileScenarios,
  ...frameworkScenarios,
  ...runnerScenarios,
  ...outcomeScenarios,
  ...lightScenarios,
  ...babelScenarios,
  ...watchScenarios,
  ...packageScenarios,
};
