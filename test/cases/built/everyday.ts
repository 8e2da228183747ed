// What the plugin must answer with its default options, in a minified build with no map.
import { argname, assert, dbg, named, nameof, nameof as keyOf, required } from 'argname';
import * as library from 'argname';
import { check, checkAll, createStore, later, lines, log, Logger, logger, nonEmpty, origin, positive, resize, verify, where } from './barrel';
import unnamed, { check as ensure } from './checks';
import * as checks from './checks';
import { is, t, thrownBy } from './kit';

interface Order { total: number; coupon: string | null }
const order: Order = { total: 20, coupon: null };
const discount = 25;

t('a helper from another module', () => { is([check(order.total - discount), check(order as Order)], ['order.total - discount', 'order as Order']); });
t('a constant keeps its name', () => { is([check(discount), check(1_000)], ['discount', '1_000']); });
t('every way to import it', () => { is([ensure(order), verify(discount), unnamed(order.total), checks.check(order.coupon)], ['order', 'discount', 'order.total', 'order.coupon']); });
t('a local alias', () => { const test = check; const { check: other } = checks; is([test(order), other(discount)], ['order', 'discount']); });
t('methods, fields and constructors', () => { const made = new Logger(order); is([made.owner, made.debug(discount), made.trace(order.total), Logger.once(made), logger.warn(order)], ['order', 'discount', 'order.total', 'made', 'order']); });
t('spreads', () => { const pair = [1, 2]; is(checkAll(order, ...pair), ['order', 'pair[0]', 'pair[1]']); });
t('parameter names outlive the minifier', () => { is(resize(order, { quality: discount }, order.total), ['discount', { _image: 'order', quality: 'discount', _extras: ['order.total'] }, 25]); });
t('varname', () => { const cart = createStore(); is(cart, 'cart'); });
t('callsite', () => { const site = where(); is(site, { ok: true, text: 'where()', line: 21, column: 36, compiled: false }); is(site.ok ? site.file : undefined, 'everyday.ts'); });
t('after an await', async () => { is(await Promise.all([later(order), later(discount)]), ['order', 'discount']); });
t('depth and of', () => { is([nonEmpty(order), positive(discount)], ['order', 'discount']); });
t('follow', () => { function inner(value: unknown) { return origin(value); } const outer = (_: number, paid: Order) => inner(paid.total); is(outer(1, order), 'order.total'); });
t('used once, so a minifier inlines it', () => { function once(_value: unknown) { return argname(0); } is(once(order.total), 'order.total'); });
t('calls that a minifier merges', () => { is([0, 1].map((n) => (n ? check(order) : check(discount))), ['discount', 'order']); });
t('nameof', () => { is([nameof(discount), keyOf(order.total), library.nameof.full(order.coupon), nameof<Order>(), nameof.split<Order>((o) => o.total)], ['discount', 'total', 'order.coupon', 'Order', ['total']]); });
t('named', () => { is(Object.keys(named(discount, order.total)), ['discount', 'order.total']); });
t('assert', () => { is(thrownBy(() => assert(order.total > discount)), { name: 'AssertionError', expression: 'order.total > discount', line: 29 }); });
t('required', () => { is(thrownBy(() => required(order.coupon)).message, 'Expected order.coupon to have a value, got null'); });
t('dbg', () => { log(discount, order); is([dbg.format(discount), lines[0]], ['[everyday.ts:31:44] discount = 25', 'discount = 25, order = { total: 20, coupon: null }']); });
t('text stays text', () => { is(checkAll('</script>\u2028', `${discount}$&`, /* */ '\\'), ["'</script>\\u2028'", '`${discount}$&`', "'\\\\'"]); });
