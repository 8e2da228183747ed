// A library of guards and loggers, for the cases in imports.js.
import { argname } from 'argname';

export function isNumber(value) { const text = argname(0, { follow: 'file' }); return [value === null ? 'null' : text]; }
export function inRange(amount, least) { const [text] = isNumber(amount); return [text, amount > least]; }
export function isSize(size) { const [text] = inRange(size.width, 0); return [text]; }

export function log(_level, _value, _detail) { const text = argname(1); return [text]; }
export function createLog() { return function write(_level, _value, _detail) { const text = argname(1); return [text]; }; }
export function partial(target, ...first) { return target.bind(null, ...first); }

export class Logger {
  info(_level, _value, _detail) { const text = argname(1); return [text]; }
}

export function run(log, first, second) { const texts = log(first, second); return texts; }

export default function present(_value) { const text = argname(0); return [text]; }
