// An ordinary test file, which knows nothing of argname. Two of its tests fail, to show how a failure reads.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { totalOf } from './cart.js';

const cart = { owner: { name: 'Ada', roles: ['guest'] }, items: [{ price: 4, count: 3 }] };

test('adds up the items', () => {
  assert.equal(totalOf(cart), 12);
});

test('adds shipping', () => {
  const shipping = 5;
  assert.equal(cart.items[0].price + shipping, 17);
});

test('belongs to a member', () => {
  assert.ok(cart.owner.roles.includes('member'));
});
