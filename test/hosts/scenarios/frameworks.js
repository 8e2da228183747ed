// Tools that wrap a bundler, set up as the docs say.
import { scenariosOf, scripted, USES } from '../programs.js';
import { nodeOf, tool } from '../tools.js';

const helper = (name) => `import { argname } from 'argname';\nexport const ${name} = (_value) => argname(0) ?? '-';`;

const NUXT = {
  'nuxt.config.ts': `import argnameForNitro from 'argname/rollup';\nimport argname from 'argname/vite';
export default defineNuxtConfig({
  telemetry: false,
  sourcemap: false,
  vite: { plugins: [argname()] },
  nitro: { preset: 'node-listener', rollupConfig: { plugins: [argnameForNitro()] } },
});`,
  // Nuxt imports these by itself, and only one of them lies in Vite's root.
  'shared/utils/anywhere.ts': helper('anywhere'),
  'app/utils/inApp.ts': helper('inApp'),
  'app/app.vue': `<script setup lang="ts">\nconst order = { total: 1 };\nconst text = anywhere(order.total as number);\n</script>
<template><p>[{{ text }}] [{{ anywhere(order) }}] [{{ inApp(order.total) }}]</p></template>`,
  'server/api/label.ts': 'export default defineEventHandler((event) => `[${anywhere(event.path)}]`);',
  'visit.js': `import { execFileSync } from 'node:child_process';\nimport { once } from 'node:events';\nimport { createServer } from 'node:http';\nimport { say } from './say.js';
execFileSync(process.execPath, [${JSON.stringify(tool('nuxt/bin/nuxt.mjs'))}, 'build'], { env: { ...process.env, NODE_ENV: 'production' } });
const server = createServer((await import('./.output/server/index.mjs')).listener).listen(0, '127.0.0.1');
await once(server, 'listening');
for (const page of ['', 'api/label']) {
  const body = await (await fetch('http://127.0.0.1:' + server.address().port + '/' + page)).text();
  for (const [, label] of (/<p>.*<\\/p>/.exec(body)?.[0] ?? body).matchAll(/\\[(.*?)\\]/g)) say(label);
}
process.exit();`,
};

const withTsup = (compilerOptions, want) =>
  scripted(
    'esbuild',
    `const { build } = await import('tsup');
const warnings = { name: 'warnings', setup: ({ onEnd }) => onEnd(({ warnings }) => warnings.forEach(({ text }) => say(text.split(',')[0]))) };
await build({ entry: [entry], format: 'esm', minify: true, silent: true, esbuildPlugins: [...plugins, warnings] });
await import('./dist/main.js');`,
    {
      files: {
        'main.ts': `${USES}const order = { total: Math.random() };\ncheck(order.total as number);`,
        'tsconfig.json': JSON.stringify({ compilerOptions }),
      },
      tools: ['tsup', '@swc/core'],
      want,
    },
  );

export const frameworkScenarios = scenariosOf('framework', {
  nuxt: {
    files: NUXT,
    tools: ['nuxt', 'vue'],
    command: () => nodeOf(24),
    args: ['visit.js'],
    want: ['order.total as number', 'order', 'order.total', 'event.path'],
  },
  tsup: withTsup({}, ['order.total as number']),
  'tsup-decorator-metadata': withTsup({ experimentalDecorators: true, emitDecoratorMetadata: true }, [
    'An earlier plugin loads main.ts',
    '-',
  ]),
});
