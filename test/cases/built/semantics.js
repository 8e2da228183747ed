// The plugin changes what can be known, never what a program does; and a mark reaches only the call that it was put on.
import { argname, argnames } from 'argname';
import { check, later } from './checks';
import { is, may, refuses, t, thrownBy } from './kit';

const user = { name: 'Ada' }, limit = Math.random() + 1;

t('order of evaluation', () => {
  const steps = [], step = (name, value) => { steps.push(name); return value; };
  const box = { get check() { return step('callee', check); } };
  step('receiver', box).check(step('first', 1), step('second', 2));
  is(steps.join(), 'receiver,callee,first,second');
});
t('the callee is read before its arguments', () => { let chosen = check; const text = chosen((chosen = String, user)); is(text === '[object Object]', false); });
t('this, arguments and new.target', () => {
  const box = { probe(_value) { argname(0); return [this === box, arguments.length]; } };
  function Made() { argname(0); this.isNew = new.target === Made; }
  is([box.probe(), box.probe(1, 2), box?.probe(...[1, 2, 3]), new Made().isNew], [[true, 0], [true, 2], [true, 3], true]);
});
t('an optional call stops short', () => { let ran = 0; const none = limit ? undefined : {}; is([none?.check(ran++).x === undefined, ({}).check?.(ran++) === undefined, ran], [true, true, 0]); });
t('length and name stay', () => {
  globalThis.box = { probe(_a, _b = 1) { return argname(0); }, arrow: (_a, _b) => argname(0) };
  is(Object.values(globalThis.box).map(({ length, name }) => [length, name]), [[1, 'probe'], [2, 'arrow']]);
});
t('a tag gets the same strings each time', () => { const seen = new Set(); function tag(strings) { argname(1); seen.add(strings); } for (let i = 0; i < 2; i++) tag`a${i}`; is(seen.size, 1); });
t('a local function that shadows an import', () => { const argname = (n) => n + 1; function sum() { return argname(1); } is(sum(), 2); });
t('a function of the same name that does not ask', () => { const other = { check: (...values) => values.length }; is(other.check(user, limit), 2); });

t('a mark is not left for a later call', () => { const other = { check() {} }; other.check(user); may([limit].map(check)[0], 'limit'); });
t('a mark does not pass through a wrapper', () => { const other = { check(value) { return [value.name].map(check)[0]; } }; may(other.check(user), 'value.name'); });
t('equal values do not make it the same call', () => { const other = { check(value) { const same = value; return Reflect.apply(check, null, [same]); } }; may(other.check(limit), 'same'); });
t('a call that throws in its parameters', () => {
  function pick({ name }) { return [argname(0), name][0]; }
  thrownBy(() => pick(undefined));
  may([user].map(pick)[0], 'user');
});
t('a call from a default parameter', () => { function outer(_value, inner = check(limit)) { return [argname(0), inner]; } is(outer(user), ['user', 'limit']); });
t('recursion through a callback', () => { const seen = []; function walk(node) { if (Array.isArray(node)) node.forEach(walk); seen.push(argname(0)); } const tree = [1]; walk(tree); may(seen[0], 'node[0]'); is(seen[1], 'tree'); });
t('a generator that starts later', () => { function* steps(_value) { yield argname(0); } const first = steps(user), second = steps(limit); may([first.next().value, second.next().value], ['user', 'limit']); });
t('an argument that waits', async () => { const slow = async () => check(await user); const [text] = await Promise.all([slow(), later(limit)]); is(text, 'await user'); });
t('bound arguments, passed as a parameter', () => { function list(..._values) { return argnames(); } const use = (list) => list(limit); may(use(list.bind(null, user)), ['user', 'limit']); });
t('an ordinary function installed as a getter', () => { let text; function peek() { text = argname(0); return String; } Object.defineProperty({}, 'peek', { get: peek }).peek(user); refuses(text); });
t('a getter in a pattern that throws', () => {
  const pick = ({ name }) => [argname(0), name][0];
  const bad = { get name() { throw new Error(); } };
  thrownBy(() => pick(bad));
  may([user].map(pick)[0], 'user');
  is(pick(user), 'user');
});
t('a default that calls the helper back', () => {
  const seen = [];
  function note(_value, _more = [limit].forEach(note)) { seen.push(argname(0)); }
  note(user);
  refuses(seen[0]);
  is(seen[1], 'user');
});
t('a class that is called without new', () => {
  class Field { constructor(_value) { this.label = argname(0); } }
  thrownBy(() => Field(user));
  may(Reflect.construct.bind(null, Field)([limit]).label, 'limit');
});
t('a spy in the place of a method', () => {
  class Pen { write(_value) { return argname(0); } }
  const { write } = Pen.prototype;
  Pen.prototype.write = (value) => [value.name].map(write)[0];
  may(new Pen().write(user), 'value.name');
});
t('a callback that runs during another call', () => {
  let kept;
  function hold(_value, runsKept) { if (runsKept) return kept(); kept = () => argname(0, { of: hold }); }
  hold(user);
  refuses(kept());
  is(hold(limit, true), 'limit');
});
t('a method that is bound to its object', () => { class Pen { constructor() { this.write = this.write.bind(this); } write(_value) { return argname(0); } } const { write } = new Pen(); is(write(user), 'user'); });
t('a method in an optional chain', () => { const desk = { pen: { write(_value) { return argname(0); } } }; is([desk?.pen.write(user), desk.pen.write?.(limit)], ['user', 'limit']); });
t('of, in a run that a bound function started', () => { const ask = () => [0].map(() => argname(0, { of: walk }))[0]; function walk(_value, goesOn) { return goesOn ? bound(limit) : ask(); } const bound = walk.bind(null); is(walk(user, true), 'limit'); });
t('a subclass with a field', () => { class Base { size = Math.abs(1); constructor(_value) { this.label = argname(0); } } class Plain extends Base { constructor(value) { super(value.name); } } class Sized extends Base { more = 1; constructor(value) { super(value.name); } } is(new Plain(user).label, 'value.name'); may(new Sized(user).label, 'value.name'); });
t('a method that is not there', () => { const other = { check }; delete other.check; is(thrownBy(() => other.check(user)).name, 'TypeError'); });
