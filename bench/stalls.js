// Ordinary programs in which the proof of a label could take long, and the forms of a known call that the docs recommend.
import { againstParse, filesOf, listOf, measure, projectIn, TIMED } from './scale.js';
import { ms, ns, printTable } from './tables.js';

const HELPERS = `import { argname, argnames } from 'argname';
const due = (text) => { if (!text?.startsWith('order.')) throw new Error('got ' + text); };
export function validate(value) { due(argname(0)); }
export function isNumber(value) { due(argname(0, { follow: 'file' })); }
export function inRange(value) { isNumber(value); }
export function isKnown(value) { due(argname(0, { follow: true })); }
export function info(...values) { due(argnames({ args: values })[0]); }
function write(level, ...values) { due(argnames({ args: [level, ...values], follow: 'file' })[1]); }
export class Log { warn(...values) { write('warn', ...values); } value(value) { due(argname(0)); } }`;

const lines = (length, make) => listOf(length, make).join('\n');
const program = (body, from = 'helpers.js') => ({
  'helpers.js': HELPERS,
  'main.js': `import { callWith, dbg } from 'argname';
import { info, inRange, isKnown, Log, validate } from './${from}';\n${TIMED}\nconst order = { total: 1 };\n${body}`,
});
const timeOf = (app, files) => measure(projectIn(app, files), ['main.js']);

function throughBarrel(app, from) {
  const part = (id) => lines(200, (index) => `export function part${id}_${index}(rows) { return rows.map(String); }`);
  return timeOf(app, {
    ...filesOf(200, (id) => [`part${id}.js`, part(id)]),
    'index.js': `${lines(200, (id) => `export * from './part${id}.js';`)}\nexport * from './helpers.js';`,
    ...program(`console.log(timed(() => {\n${lines(10, (index) => `validate(order.key${index});`)}\n}));`, from),
  });
}

function followedFrom(app, calls) {
  const body = lines(calls, (index) => `  isKnown(config.key${index});`);
  return timeOf(app, program(`function check(config) {\n${body}\n}\nconsole.log(timed(() => { check(order); }));`));
}

function onNewClosures(app, first, second) {
  return timeOf(app, {
    'make.js': `export const make = (base) => (${first}, ${second}) => base + ${first} + ${second};`,
    ...program(`const { make } = await import('./make.js'), call = () => callWith(make(1), { ${first}: 1 });
call();\nlet time = 0;
for (let index = 0; index < 200; index++) { await new Promise(setImmediate); time += timed(call); }
console.log(time / 200);`),
  });
}

/** In nanoseconds, the best of 9 rounds. */
function known(app, call) {
  return timeOf(
    app,
    program(`function capture(limit) {
  const { prepareStackTrace, stackTraceLimit } = Error, holder = {};
  Error.prepareStackTrace = (_error, frames) => frames;\n  Error.stackTraceLimit = limit;
  Error.captureStackTrace(holder, capture);\n  const frames = holder.stack;
  Error.prepareStackTrace = prepareStackTrace;\n  Error.stackTraceLimit = stackTraceLimit;
  return frames[1].getPosition();
}
const body = () => { ${call}; }, round = () => timed(() => { for (let index = 0; index < 10000; index++) body(); });
console.log(Math.min(...Array.from({ length: 9 }, round)) * 100);`),
  );
}

export function reportStalls(app) {
  const inBundle = (name, declared, calls, target) =>
    againstParse(app, name, program(`${declared}\nconsole.log(timed(() => { ${calls} }));`), {}, target);
  const steps = lines(200, (index) => `  step${index}() { this.log.value(order.key${index}); }`);
  const [twoFrames, threeFrames] = [known(app, 'capture(2)'), known(app, 'capture(3)')];
  const [barrel, direct] = [throughBarrel(app, 'index.js'), throughBarrel(app, 'helpers.js')];
  const [numbered, plain] = [onNewClosures(app, 'line1', 'line2'), onNewClosures(app, 'width', 'height')];
  printTable([
    inBundle(
      'a helper that is passed in',
      'function run({ check }) { check(order.total); }',
      'run({ check: validate });',
      0.6,
    ),
    inBundle(
      "a request's logger",
      'function handle(req) { req.log.warn(order.total); }',
      'handle({ log: new Log() });',
      0.6,
    ),
    inBundle(
      'a method with a common name',
      'function visit(node) { node.value(order.total); }',
      'visit(new Log());',
      0.6,
    ),
    inBundle(
      '200 calls of an injected method',
      `class Service {\n  constructor(log) { this.log = log; }\n${steps}\n}`,
      "const service = new Service(new Log()); for (let index = 0; index < 200; index++) service['step' + index]();",
      1.2,
    ),
    ['ten labels through a barrel of 200 files', barrel, 'with no barrel', direct, ms, 3],
    ['`follow` from 1,000 calls in one function', followedFrom(app, 1000), 'from 100', followedFrom(app, 100), ms, 10],
    ['`callWith` on a new closure, `(line1, line2)`', numbered, '`(width, height)`', plain, ms, 2],
    ['a known call, with `args`', known(app, 'info(order.total)'), 'a bare capture', twoFrames, ns, 1.6],
    [
      "through one guard, with `follow: 'file'`",
      known(app, 'inRange(order.total)'),
      'of three frames',
      threeFrames,
      ns,
      1.8,
    ],
    ['`dbg.format` of a number', known(app, 'dbg.format(order.total)'), 'a bare capture', twoFrames, ns, 3],
  ]);
}
