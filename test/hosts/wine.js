// Node for Windows, under Wine.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { remove, scratchDirectory } from '../support/app.js';

const nodeExe = path.resolve(process.env.WINDOWS_NODE || fileURLToPath(new URL('node.exe', import.meta.url)));
const TIME_LIMIT = 120_000;

/** The folder with Wine's files. It takes ten seconds to fill, so all hosts share it. */
let home;

function environment() {
  return {
    PATH: process.env.PATH,
    LANG: 'C.UTF-8',
    HOME: home,
    TMPDIR: home,
    WINEPREFIX: path.join(home, 'prefix'),
    WINEDEBUG: '-all',
    // Wine would offer to download .NET and a browser engine, and would write menu entries.
    WINEDLLOVERRIDES: 'mscoree,mshtml,winemenubuilder.exe=',
    // It would also ask this machine's services for printers and drives.
    CUPS_SERVER: path.join(home, 'no-printers'),
    DBUS_SYSTEM_BUS_ADDRESS: 'disabled:',
  };
}

/** Runs a program, which must succeed, and gives what it printed. No process outlives the call. */
function wine(args, cwd) {
  // Under Wine, Node cannot write to a pipe.
  const log = path.join(home, 'output.txt');
  const file = fs.openSync(log, 'w');
  const options = { cwd, env: environment(), timeout: TIME_LIMIT, killSignal: 'SIGKILL' };
  const { status, error } = spawnSync('wine', args, { ...options, stdio: ['ignore', file, file] });
  fs.closeSync(file);
  // These end the server of this prefix alone, with its services, and wait for that.
  for (const flag of ['--kill', '--wait']) spawnSync('wineserver', [flag], { ...options, stdio: 'ignore' });
  if (error?.code === 'ENOENT') throw new Error('Install Wine (apt-get install wine wine64).');
  const output = fs.readFileSync(log, 'utf8');
  if (status === 0) return output;
  // Without their marks, results that were printed before the failure do not count as a pass.
  throw new Error(
    `wine ${args.join(' ')} failed (${error?.code ?? status}): ${output.replaceAll('@@', '').slice(-2000)}`,
  );
}

function setUp() {
  if (!fs.existsSync(nodeExe)) {
    throw new Error(`${nodeExe} is missing. Run .ci/run, or set WINDOWS_NODE to a node.exe of version 22.18 or later.`);
  }
  if (home) return;
  home = scratchDirectory();
  process.on('exit', () => remove(home));
  // Node refuses to start on Windows 7, which is what Wine 8 claims to be.
  wine(['winecfg', '-v', 'win10'], home);
}

/** Makes a folder the root of drive D:. Nothing above it can then be reached by a relative path. */
export function mountAsD(dir) {
  setUp();
  const drive = path.join(environment().WINEPREFIX, 'dosdevices/d:');
  fs.rmSync(drive, { force: true });
  fs.symlinkSync(dir, drive);
}

/** The Windows path of a file that is not on D:. */
export const onZ = (file) => path.win32.join('Z:', file);

export const windowsNode = (args, cwd) => wine([nodeExe, ...args], cwd);
