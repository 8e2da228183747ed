// Times calls at sites that are already known, and prints the nanoseconds for each as JSON.
// It is also run under tsx and as a minified bundle. Arguments choose the tasks; with none, all run.
/* eslint-disable @typescript-eslint/no-require-imports -- one file for Node, tsx and the bundler */
const { argname, assert, callsite, createDbg, dbg } = require('argname');

const value = 0;
const ROUNDS = 15;
const ROUND_MILLISECONDS = 60;

function expectText(text, expected) {
  if (text !== expected) throw new Error(`Expected ${expected}, got ${text}`);
}

const keepFrames = (_error, frames) => frames;

/** The least that any approach at run time can do: capture two frames and read one position. */
function captureTwoFrames() {
  const { prepareStackTrace, stackTraceLimit } = Error;
  const holder = {};
  Error.prepareStackTrace = keepFrames;
  Error.stackTraceLimit = 2;
  Error.captureStackTrace(holder, captureTwoFrames);
  const frames = holder.stack;
  Error.prepareStackTrace = prepareStackTrace;
  Error.stackTraceLimit = stackTraceLimit;
  return frames[1].getPosition();
}

const bare = (_value) => void captureTwoFrames();
const label = (_value) => expectText(argname(0), 'value');
const describe = (_value) => expectText(callsite().args[0].text, 'value');
const followed = (_value) => expectText(argname(0, { follow: true }), 'value');
const wrapper = (inner) => followed(inner);
const implicit = {
  get property() {
    return expectText(argname(0), undefined);
  },
};
const empty = (_value) => {};
const silentDbg = createDbg({ enabled: false });

const ownTasks = {
  floor: () => bare(value),
  known: () => label(value),
  callsite: () => describe(value),
  follow: () => wrapper(value),
  format: () => dbg.format(value),
  noAnswer: () => implicit.property,
  empty: () => empty(value),
  passingAssert: () => assert(value === 0),
  disabledDbg: () => silentDbg(value),
};

/** Reading the clock costs more than the quickest tasks do, so each sample is a batch of calls. */
function batchSizeOf(name) {
  return { ow: 1, icecream: 1, empty: 10_000, passingAssert: 10_000, disabledDbg: 10_000 }[name] ?? 100;
}

async function main(chosen) {
  const { Bench } = await import('tinybench');
  const tasks = { ...ownTasks, ...(chosen.length === 0 && require('./peers.cjs')) };
  const best = {};
  // Short rounds in turn, so that a busy moment on the machine does not fall on one task.
  for (let round = 0; round < ROUNDS; round++) {
    const bench = new Bench({ time: ROUND_MILLISECONDS, iterations: 8, warmup: false, throws: true });
    for (const name of chosen.length > 0 ? chosen : Object.keys(tasks)) {
      const [task, size] = [tasks[name], batchSizeOf(name)];
      bench.add(name, () => {
        for (let count = 0; count < size; count++) task();
      });
    }
    for (const { name, result } of bench.runSync()) {
      best[name] = Math.min(best[name] ?? Infinity, (result.latency.p50 * 1e6) / batchSizeOf(name));
    }
  }
  console.log(JSON.stringify(best));
}

main(process.argv.slice(2));
