// A structured logger: `log.info(user.id, total)` gives pino the fields { user: { id }, total }.
import { logEntry } from 'argname';
import pino from 'pino';

function labelled(logger) {
  const method =
    (level) =>
    (...values) => {
      if (!logger.isLevelEnabled(level)) return;
      const { message, fields } = logEntry(values);
      logger[level](fields, message);
    };
  return {
    debug: method('debug'),
    info: method('info'),
    warn: method('warn'),
    error: method('error'),
    child: (bindings) => labelled(logger.child(bindings)),
  };
}

const log = labelled(pino({ base: undefined, timestamp: false, redact: ['user.password'] }));

const user = { id: 7, role: 'guest', password: 'hunter2' };
const total = 42.5;

log.info(user.id, total);
const ofOrder = log.child({ order: 12 });
ofOrder.warn(`${user.role} is over the limit`, user.password, total - 40);
log.debug('below the level, so no stack is captured', user);
