import { argname } from 'argname';

export function checkPositive(value) {
  if (value <= 0) throw new RangeError(`${argname(0) ?? 'value'} must be positive, got ${value}`);
}
