// Compiled by types.test.js against the built declarations, and never run.
import {
  argname,
  argnames,
  argparts,
  assert,
  callsite,
  callWith,
  configure,
  createDbg,
  dbg,
  named,
  nameof,
  required,
  splitOptions,
} from 'argname';
import type { Argument, Reason } from 'argname';
import { expectTypeOf } from 'vitest';

interface User {
  name: string;
  email: string | null;
  address: { city: string };
}
declare const user: User;

expectTypeOf(argname('width', { follow: true, of: Map })).toEqualTypeOf<string | undefined>();
expectTypeOf(argnames({ args: [user] })).toEqualTypeOf<(string | undefined)[]>();
// @ts-expect-error -- a depth is a number
argname(0, { depth: '1' });

const site = callsite();
// @ts-expect-error -- `ok` has not been checked
void site.args;
if (site.ok) expectTypeOf(site.args).toEqualTypeOf<readonly Argument[]>();
else expectTypeOf(site.reason).toEqualTypeOf<Reason>();

expectTypeOf(nameof<User>((subject) => expectTypeOf(subject).toEqualTypeOf<User>())).toEqualTypeOf<string>();
expectTypeOf(nameof.split<User>((subject) => subject.address.city)).toEqualTypeOf<string[]>();
expectTypeOf([
  nameof<User>(),
  nameof(user),
  nameof.full(user.name),
  nameof(Math.max),
  nameof((u) => u.any),
]).toEqualTypeOf<string[]>();
// @ts-expect-error -- a User has no such member
nameof<User>((subject) => subject.adress);
expectTypeOf(named(user.name, 1)).toEqualTypeOf<Record<string, string | number>>();

expectTypeOf(callWith((x: number, { y }: { y: string }) => [x, y] as const, { x: 1 })).toEqualTypeOf<
  readonly [number, string]
>();
expectTypeOf(callWith(class extends Date {}, {})).toExtend<Date>();
const shares = splitOptions({ x: 1 }, Math.min, Math.max);
expectTypeOf(shares[1]).toEqualTypeOf<{ x?: number }>();
expectTypeOf(shares.length).toEqualTypeOf<2>();

expectTypeOf(dbg(user)).toEqualTypeOf<User>();
expectTypeOf(createDbg({ prefix: () => '' })(user, 1)).toEqualTypeOf<[User, number]>();
expectTypeOf(required(user.email)).toEqualTypeOf<string>();
assert(user.email !== null, () => 'no address');
expectTypeOf(user.email).toEqualTypeOf<string>();

expectTypeOf(argparts(0)).toEqualTypeOf<{ text: string; value: unknown }[]>();
expectTypeOf(nameof.full<User>((u) => u.address.city, 1)).toEqualTypeOf<string>();
expectTypeOf(nameof.split<User>(-1)).toEqualTypeOf<string[]>();
expectTypeOf(nameof.toArray<User>((u) => [u.name, u.email])).toEqualTypeOf<string[]>();
expectTypeOf(nameof.toArray(user, user.name)).toEqualTypeOf<string[]>();
expectTypeOf(nameof.interpolate(user.name)).toEqualTypeOf<string>();
// @ts-expect-error -- only a path has an index
nameof(user.name, 1);

configure({ redact: ['password', /token/i] as const });
// @ts-expect-error -- the names come in an array
configure({ redact: 'password' });
