// Places where a label would be lost. Each has it, or else a warning.
import { scenariosOf, scripted, USES, withJest, withRegister, withRollup, withVite } from '../programs.js';

const vue = (files, want) =>
  withVite({
    files: {
      ...files,
      'main.js': `import { createSSRApp } from 'vue';\nimport { renderToString } from 'vue/server-renderer';\nimport App from './App.vue';\nawait renderToString(createSSRApp(App));`,
    },
    tools: ['vue', '@vitejs/plugin-vue'],
    head: "import vue from '@vitejs/plugin-vue';",
    settings: 'plugins: [vue()], build: { ssr: true, minify: true }',
    want,
  });

/** Prints the warnings for one file, and the rewritten calls of `check` in it. */
const transformed = (name, source, want, tools = []) =>
  scripted(
    'rollup',
    `const context = { meta: {}, resolve: async () => null, warn: say };\nawait plugins[0].buildStart.call(context, {});
const { code = '' } = plugins[0].transform.handler.call(context, fs.readFileSync('${name}', 'utf8'), process.cwd() + '/${name}');
for (const [, argument] of code.matchAll(/,check,0,(.*?),1\\)/g)) say(argument);`,
    { files: { 'main.js': '', [name]: source }, tools, want },
  );

export const unusualFileScenarios = scenariosOf('unusual', {
  'no-extension': {
    ...withRegister({ files: { 'main.js': '', www: `#!/usr/bin/env node\n${USES}check(process.argv);` } }),
    args: ['--import', 'argname/register', 'www'],
    want: ['process.argv'],
  },
  'imports-of-a-required-module': withRegister({
    files: {
      'main.js': "import './check.js';\nawait import('./old.cjs');",
      'old.cjs': "require('./new.js');",
      'new.js': "import './user.js';",
      'user.js': `${USES}check(process.argv);`,
    },
    version: 20,
    want: ['process.argv'],
  }),
  'vue-self-closed': vue(
    { 'app.html': '<p />', 'App.vue': `<template src="./app.html" /> <script setup>\n${USES}check(1 + 1);\n</script>` },
    ['1 + 1'],
  ),
  pug: transformed(
    'App.vue',
    `<script setup>\n${USES}check(1);\n</script>\n<template lang="pug">p {{ check(2) }}</template>`,
    ['argname cannot read the template of App.vue (it is in pug), so its calls have no labels.', '1'],
    ['vue'],
  ),
  'svelte-scripts': transformed(
    'App.svelte',
    `<svelte:options runes /> <script>\n${USES}check(1);\n</script>\n<div>\n<script>check(2)</script>\n</div>`,
    ['1'],
    ['svelte'],
  ),
  'astro-attributes': transformed(
    'page.astro',
    `---\n${USES}---\n<p {...{ id: check(1) }} title=\`a \${check(2)}\` alt="{check(0)}" />
<script define:vars={{ a: check(3), b: () => 0 }}>{check(0)}</script>{check(4) && <b is:raw id={check(5)}>{check(0)}</b>}`,
    ['1', '2', '3', '4', '5'],
  ),
  'jest-automock': withJest({
    files: {
      'main.test.js': `${USES}jest.enableAutomock();\njest.unmock('./say.js').unmock('./price.js');
test('passes it on', () => { require('./price.js').price(5); say(check.mock.calls[0][0]); });`,
      'price.js': "import { check } from './check.js';\nexport const price = (total) => check(total);",
    },
    want: ['5'],
  }),
  'rollup-with-no-resolver': withRollup({
    files: { 'main.js': `${USES}check(process.argv);` },
    settings: 'onwarn: ({ message }) => say(message)',
    want: ['process.argv'],
  }),
  'zone-stays-idle': withRegister({
    files: {
      'main.js': `import 'zone.js/node';\n${USES}const onHasTask = () => say('task');
Zone.current.fork({ name: 'app', onHasTask }).run(() => check(process.argv));`,
    },
    tools: ['zone.js'],
    want: ['process.argv'],
  }),
});
