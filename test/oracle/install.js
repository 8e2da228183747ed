// The compilers and the libraries that they are run on, which are installed apart from the project's dev dependencies.
import fs from 'node:fs';
import { fileURLToPath } from 'node:url';
import { npm } from '../hosts/tools.js';

export const installed = (file) => fileURLToPath(new URL(`node_modules/${file}`, import.meta.url));

export function install() {
  const lock = fs.readFileSync(new URL('package-lock.json', import.meta.url), 'utf8');
  const stamp = installed('.installed');
  if (fs.existsSync(stamp) && fs.readFileSync(stamp, 'utf8') === lock) return;
  console.log('Installing the compilers and libraries, which takes a minute');
  // The libraries are only read, so they need neither their peers nor their scripts.
  npm(['ci', '--legacy-peer-deps', '--ignore-scripts', '--no-bin-links'], fileURLToPath(new URL('.', import.meta.url)));
  fs.writeFileSync(stamp, lock);
}
