// WebKitGTK's MiniBrowser. It has no headless mode, so it gets a display of its own.
import { spawn } from 'node:child_process';
import fs from 'node:fs';
import { setTimeout as delay } from 'node:timers/promises';
import { scratchDirectory } from '../support/app.js';

const SECONDS = 90;

/** Debian keeps it off the PATH. */
function findBrowser() {
  const usual = ['4.1', '4.0'].map((version) => `/usr/lib/x86_64-linux-gnu/webkit2gtk-${version}/MiniBrowser`);
  const browser = process.env.WEBKIT || usual.find(fs.existsSync);
  if (browser) return browser;
  throw new Error('Install WebKitGTK (apt-get install webkit2gtk-driver xvfb xauth), or set WEBKIT to a MiniBrowser.');
}

/** Nothing of the user's desktop: no profile, proxy or message bus, and none is started. */
const environmentIn = (home) => ({
  PATH: process.env.PATH,
  HOME: home,
  TMPDIR: home,
  DBUS_SESSION_BUS_ADDRESS: 'disabled:',
  DBUS_SYSTEM_BUS_ADDRESS: 'disabled:',
  GIO_USE_PROXY_RESOLVER: 'dummy',
  NO_AT_BRIDGE: '1',
});

function signalGroup({ pid }, signal) {
  try {
    process.kill(-pid, signal);
  } catch (error) {
    if (error.code !== 'ESRCH') throw error;
  }
}

/** Opens a page, and gives what it posts. */
export async function inWebKit(url, posted) {
  const command = ['xvfb-run', '--auto-servernum', findBrowser(), url];
  const home = scratchDirectory();
  // `timeout` ends the whole group, even if this process is killed first. The fourth stream is there for Xvfb to
  // inherit, so that `close` waits for it too.
  const group = spawn('timeout', ['--kill-after=5', String(SECONDS), ...command], {
    env: environmentIn(home),
    detached: true,
    stdio: ['ignore', 'ignore', 'pipe', 'pipe'],
  });
  let said = '';
  group.stderr.on('data', (text) => (said += text));
  const closed = new Promise((resolve) => group.on('close', resolve));
  const ended = new Promise((resolve, reject) => group.on('exit', resolve).on('error', reject));
  const result = await Promise.race([posted, ended.then(() => undefined)]);

  // Xvfb removes its lock only if it is asked to end.
  signalGroup(group, 'SIGTERM');
  await Promise.race([closed, delay(5000, undefined, { ref: false })]);
  signalGroup(group, 'SIGKILL');
  fs.rmSync(home, { recursive: true, force: true, maxRetries: 5 });
  return result ?? `WebKit ended, or the page posted nothing in ${SECONDS} seconds. ${said}`;
}
