// Next.js apps, built or in development.
import { spawn } from 'node:child_process';
import fs from 'node:fs';
import net from 'node:net';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { node, write } from '../support/app.js';
import { link, tool } from './tools.js';

// Vite, when it has run in this process, has set NODE_ENV.
const env = { NEXT_TELEMETRY_DISABLED: '1', NODE_ENV: undefined };
const cli = tool('next/dist/bin/next');

/** `options` are the plugin's. Without them the app has no plugin. */
export function createNextApp(dir, options, files) {
  // Turbopack reads nothing outside its root, and the toolchains are far from the app.
  const { root } = path.parse(dir);
  const config = JSON.stringify({
    typescript: { ignoreBuildErrors: true },
    turbopack: { root },
    outputFileTracingRoot: root,
    agentRules: false,
    experimental: { agentUpgrade: false },
  });
  link(dir, ['next', 'react', 'react-dom', 'typescript', '@types']);
  write(dir, {
    'app/layout.tsx': 'export default function Layout({ children }) { return <html><body>{children}</body></html>; }',
    'next.config.mjs': options
      ? `import { withArgname } from 'argname/next';\nexport default withArgname(() => (${config}), ${JSON.stringify(options)});`
      : `export default ${config};`,
    ...files,
  });
}

/** Builds with no maps, and throws if the build complains of this library. */
export function buildNext(dir, flags) {
  const { ok, output } = node([cli, 'build', ...flags], dir, { env, timeout: 600_000 });
  if (!ok || /node_modules\/argname/.test(output)) throw new Error(output.slice(-3000));
  for (const name of fs.readdirSync(path.join(dir, '.next'), { recursive: true })) {
    if (name.endsWith('.map')) fs.rmSync(path.join(dir, '.next', name));
  }
}

async function freePort() {
  const server = net.createServer();
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  const { port } = server.address();
  await new Promise((resolve) => server.close(resolve));
  return port;
}

/** Runs `next start` or `next dev` while `visit` does. It gets the origin, and a function for the output so far. */
export async function servingNext(dir, args, visit) {
  const port = await freePort();
  const options = { cwd: dir, env: { ...process.env, ...env }, detached: true };
  const server = spawn(process.execPath, [cli, ...args, '-H', '127.0.0.1', '-p', port], options);
  let output = '';
  for (const stream of [server.stdout, server.stderr]) stream.on('data', (data) => (output += data));
  try {
    for (let tries = 0; tries < 240 && !output.includes('Ready'); tries++) await sleep(250);
    return await visit(`http://127.0.0.1:${port}`, () => output);
  } finally {
    if (server.exitCode === null) process.kill(-server.pid, 'SIGKILL');
  }
}
