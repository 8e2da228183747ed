// The oracle passes what the plugin writes, and fails each of these ways to break it.
import assert from 'node:assert/strict';
import path from 'node:path';
import { after, test } from 'node:test';
import { linkedApp, remove, write } from '../support/app.js';
import { differenceOf } from './compare.js';
import { pluginFor } from './plugin.js';

const text = `import assert from 'node:assert';
export function pay(order, next) {
  order.check(next(), order.total);
  next().check(order);
  assert.ok(order.total > 0);
  return [assert.ok(order)];
}
`;
const root = linkedApp();
after(() => remove(root));
write(root, { 'package.json': '{}', 'main.js': text });
const plugin = pluginFor(root, { calls: 'all', explain: ['node:assert'], values: true });
const marked = await plugin.rewrite({ path: path.join(root, 'main.js'), text }, false);

test('the true output passes', () => {
  assert.notEqual(marked, text);
  assert.equal(differenceOf(text, marked), undefined);
});

for (const [name, pattern, replacement] of [
  ['a receiver that is worked out twice', ',[order],', ',[next()],'],
  ['a member that is read twice', ',[order],', ',[order.owner],'],
  ['an argument that is lost', /_an_argument\(next\(/, '_an_argument(void 0 && next('],
  ['a catch that swallows the error', 'throw _an_explained(', '_an_explained('],
  ['a catch that throws another error', '_an_explained(_an_error', '_an_explained(order'],
  ['a finally that returns', 'finally{', 'finally{return;'],
  ['a finally that runs code of the program', 'finally{', 'finally{next();'],
  ['a variable of ours that runs code of the program', /(const _an_\d+=)\[\]/, '$1[next()]'],
  ['a further statement in a try of ours', '}catch(', ';next();}catch('],
]) {
  test(`${name} fails`, () => {
    const broken = marked.replace(pattern, replacement);
    assert.notEqual(broken, marked);
    assert.match(differenceOf(text, broken) ?? 'passes', /of ours|^[-+]/m);
  });
}
