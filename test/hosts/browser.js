// Chromium and Firefox, on pages served from this machine.
import { spawn } from 'node:child_process';
import fs from 'node:fs';
import http from 'node:http';
import path from 'node:path';
import { run, scratchDirectory, write } from '../support/app.js';
import { requireTool } from './tools.js';

/** Runs `use` with a new page. */
export async function withPage(use) {
  const executablePath = process.env.CHROMIUM ?? run('which', ['chromium']).stdout.trim();
  if (!executablePath) throw new Error('Install Chromium (apt-get install chromium), or set CHROMIUM to its path.');
  const browser = await requireTool('playwright-core').chromium.launch({ executablePath });
  try {
    return await use(await browser.newPage());
  } finally {
    await browser.close();
  }
}

/** Opens a page, and gives the first line between `@@` marks that it logs, or its first error. */
export function inChromium(url) {
  return withPage(async (page) => {
    const logged = new Promise((resolve) => {
      page.on('console', (message) => message.text().startsWith('@@') && resolve(message.text()));
      page.on('pageerror', (error) => resolve(String(error)));
      setTimeout(resolve, 60_000, 'The page logged nothing.').unref();
    });
    await page.goto(url);
    return logged;
  });
}

/** Serves a folder while `visit` runs. It gets the origin, the paths that are asked for, and what is posted. */
export async function serving(dir, visit, headers = {}) {
  const requests = [];
  let deliver;
  const posted = new Promise((resolve) => (deliver = resolve));
  const server = http.createServer(async (request, response) => {
    requests.push(request.url);
    if (request.url === '/results') deliver(Buffer.concat(await request.toArray()).toString());
    if (headers[request.url]?.location) return response.writeHead(302, headers[request.url]).end();
    const file = path.join(dir, path.basename(request.url.split('?')[0]));
    if (!fs.statSync(file, { throwIfNoEntry: false })?.isFile()) return response.writeHead(404).end();
    const type = file.endsWith('.html') ? 'text/html' : 'text/javascript';
    response.writeHead(200, { 'content-type': type, ...headers[request.url] }).end(fs.readFileSync(file));
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  try {
    return await visit(`http://127.0.0.1:${server.address().port}`, requests, posted);
  } finally {
    server.close();
  }
}

/** Goes at the top of a page for Firefox or WebKit, whose consoles cannot be read from outside. */
export const POST_RESULTS = `<script>
const post = (body) => fetch('/results', { method: 'POST', body });
// The results wait a moment, because an unhandled rejection is reported in a later task.
console.log = (line) => String(line).startsWith('@@') && setTimeout(post, 200, line);
onerror = (message) => post(String(message));
onunhandledrejection = ({ reason }) => post(String(reason));
</script>`;

/** Opens a page, and gives what it posts. */
export async function inFirefox(url, posted) {
  const profile = scratchDirectory();
  // Whatever else Firefox would fetch goes to the test's own server, which has no such file.
  const { hostname, port } = new URL(url);
  const preferences = {
    'network.proxy.type': 1,
    'network.proxy.http': hostname,
    'network.proxy.http_port': Number(port),
    'network.proxy.ssl': hostname,
    'network.proxy.ssl_port': Number(port),
    'network.proxy.failover_direct': false,
    'network.proxy.allow_bypass': false,
    'network.dns.disabled': true,
    'network.captive-portal-service.enabled': false,
    'network.connectivity-service.enabled': false,
    'datareporting.policy.dataSubmissionEnabled': false,
  };
  const lines = Object.entries(preferences).map((entry) => `user_pref(${JSON.stringify(entry).slice(1, -1)});\n`);
  write(profile, { 'user.js': lines.join('') });
  const firefox = spawn(
    process.env.FIREFOX ?? 'firefox-esr',
    ['--headless', '--no-remote', '--profile', profile, url],
    { stdio: 'ignore' },
  );
  const ended = new Promise((resolve) => {
    firefox.on('close', () => resolve('Firefox ended.'));
    firefox.on('error', () => resolve('Install Firefox (apt-get install firefox-esr), or set FIREFOX to its path.'));
  });
  const late = new Promise((resolve) => setTimeout(resolve, 90_000, 'The page posted nothing.').unref());
  const result = await Promise.race([posted, ended, late]);
  firefox.kill();
  await ended;
  fs.rmSync(profile, { recursive: true, force: true, maxRetries: 5 });
  return result;
}
