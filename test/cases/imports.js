// Helpers that reach their calls through other files, under other names, and in layers.
import { argname } from 'argname';
import exists, { inRange, isNumber, isSize, log as record, partial, run } from './guards';
import * as guards from './guards';
import { each, is, may, t } from './kit';
import { byLevel, child, log, note, root, trace, traceAll, traced, warn } from './levels';
import * as levels from './levels';

const user = { id: Date.now(), email: String(Date.now()) };

t('a renamed import', () => { is([record(1, user.id), record(2, user.email)], [['user.id'], ['user.email']]); });
t('a default import', () => { is([exists(user.id), exists(user.email)], [['user.id'], ['user.email']]); });
t('a namespace import', () => { is([guards.log(1, user.id), levels.note(1, user.email), guards.default(user)], [['user.id'], ['user.email'], ['user']]); });
t('renamed or made in a third file', () => { is([note(1, user.id), trace(1, user.email), root.info(1, user)], [['user.id'], ['user.email'], ['user']]); });

t('bound in a third file', () => { may([warn(user.id, user.email), levels.warn(user.id, user), traceAll(user.id, user)], [['user.id'], ['user.id'], ['user.id']]); });
t('bound in a third file, under its own name', () => { may([log(user.id, user.email), child.info(user.id, user.email)], [['user.id'], ['user.id']]); });
t('bound in a third file, under a computed key', () => { may([byLevel.log(user.id, user.email), byLevel.error(user.id, user)], [['user.id'], ['user.id']]); });
t('bound by an imported function', () => { const logger = { log: partial(record, 'warn') }; may(logger.log(user.id, user.email), ['user.id']); });
t('bound, and passed to a parameter of its name', () => { may([run(record, 1, user), run(warn, user.id, user), run(record.bind(null, 1), user.id, user)], [['second'], ['first'], ['first']]); });
t('a helper out of a Map, with a count', () => { is(new Map([['id', each]]).get('id')(user.id), ['user.id']); });
t('a helper that is made in a loop', () => {
  const checks = {};
  for (const type of ['number', 'string']) checks[type] = function (_value) { const text = argname(0); return [text]; };
  is([checks.number(user.id), checks.string(user.email)], [['user.id'], ['user.email']]);
});

t("follow: 'file' stops at the caller", () => {
  function rgb(red, green) {
    const [ofRed] = inRange(red, 0);
    const [ofGreen] = isNumber(green);
    return [ofRed, ofGreen];
  }
  is([rgb(user.id, 1), rgb(2, user.id)], [['red', 'green'], ['red', 'green']]);
});
t("follow: 'file' through three layers", () => {
  function draw(canvas) {
    const [text] = isSize(canvas);
    return [text];
  }
  is([draw({ width: user.id }), draw(user)], [['canvas.width'], ['canvas.width']]);
});
t('follow through a decorator from another file', () => {
  class Service { find(_id) { const text = argname(0, { follow: true }); return [text]; } }
  traced(Service.prototype, 'find');
  const ask = (service) => { const texts = service.find(user.email); return texts; };
  is([new Service().find(user.id), ask(new Service())], [['user.id'], ['user.email']]);
});

// Proxy settings, get: lookUp
t('words in a comment or a string', () => {
  function lookUp(_key) { const text = argname(0); return text; }
  const settings = { get(_key) { const text = argname(0); return text; }, lookUp };
  is([settings.get(user.id), settings.lookUp(user.email + 'user_ann_1')], ['user.id', "user.email + 'user_ann_1'"]);
});
