// `npm install && npm start` builds this minified and with no map, and the page still shows the source's own names.
import { assert } from 'argname';
import { checkPositive } from './checks.js';

const order = { total: 20, lines: ['tea', 'jam'] };
const discount = 25;

for (const attempt of [() => checkPositive(order.total - discount), () => assert(order.lines.length > 2)]) {
  try {
    attempt();
  } catch (error) {
    globalThis.document.querySelector('pre').textContent += `${error.message}\n`;
  }
}
