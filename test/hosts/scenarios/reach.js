// Calls in other kinds of file, which have a label with the plugin and no option.
import { ASKS, scenariosOf, USES, withVite } from '../programs.js';

const vue = (source, want) =>
  withVite({
    files: {
      'App.vue': source,
      'global.js': `${USES}export const globals = { check, say };`,
      'main.js': `import { createSSRApp } from 'vue';\nimport { renderToString } from 'vue/server-renderer';\nimport App from './App.vue';\nimport { globals } from './global.js';
const app = createSSRApp(App);\nObject.assign(app.config.globalProperties, globals);\nawait renderToString(app);`,
    },
    options: { values: true },
    tools: ['vue', '@vitejs/plugin-vue'],
    head: "import vue from '@vitejs/plugin-vue';",
    settings: 'plugins: [vue()], build: { ssr: true, minify: true }',
    want,
  });
const svelte = (source, want) =>
  withVite({
    files: {
      'App.svelte': source,
      'global.js': `${USES}Object.assign(globalThis, { check });`,
      'main.js':
        "import './global.js';\nimport { render } from 'svelte/server';\nimport App from './App.svelte';\nrender(App).body;",
    },
    options: { values: true },
    tools: ['svelte', '@sveltejs/vite-plugin-svelte'],
    head: "import { svelte } from '@sveltejs/vite-plugin-svelte';",
    settings: 'plugins: [svelte({ configFile: false })], build: { ssr: true, minify: true }',
    want,
  });
const PARTS =
  "import { argparts } from 'argname';\nfunction parts(_value) { say(argparts(0).map(({ text }) => text).join('|')); }\n";

export const reachScenarios = scenariosOf('reach', {
  'vue-setup': vue(
    `<template>
  <p :title='String(check({ "a": { b: cart } }))' :class="{ on: check(cart.total > 1) }" @click="check(1); check(2)">{{ check('}' + cart.total) }}
  {{
    parts(cart.total + 1)
  }}</p><i v-for="line in check(cart.lines)" v-if="cart &amp;&amp; say('kept') === undefined">{{ check(line) }}</i>
</template>\n<script setup>\n${USES}${PARTS}const cart = { total: 1, lines: [1] };\n</script>`,
    [
      '{ "a": { b: cart } }',
      'cart.total > 1',
      "'}' + cart.total",
      'cart|cart.total|cart.total + 1',
      'kept',
      'cart.lines',
      'line',
    ],
  ),
  'vue-options': vue(
    `<script>\n${ASKS}export default { data: () => ({ total: 1 }), methods: { look(_value) { say(argname(0)); } } };\n</script>\n<template><p>{{ look(total) }} {{ check(total + 1) }}</p></template>`,
    ['total', 'total + 1'],
  ),
  'vue-slot-default': vue(
    `<script setup>\n${USES}const Row = (_props, { slots }) => slots.default({}), total = 1;\n</script>
<template><Row v-slot="{ size = check(total + 1) }">{{ size }}</Row></template>`,
    ['total + 1'],
  ),
  'svelte-with-no-spaces': svelte('<p>{[1].map((n)=>{check(n);check(n+1)})}{check(2)}{check(3)}</p>', [
    'n',
    'n+1',
    '2',
    '3',
  ]),
  'vue-with-no-script': vue('<template><p>{{ check(1 + 1) }}</p></template>', ['1 + 1']),
  'svelte-blocks': svelte(
    `<script>\n${USES}${PARTS}let cart = $state({ total: 1 });\n</script>
{#snippet row(item)}<i title="a {check(item)} b">{check(\`\${item}\`)}{parts(item + 1)}</i>{/snippet}
{#if check(cart.total)}{@const twice = check(cart.total * 2)}{@render row(check(twice))}{/if}`,
    ['cart.total', 'cart.total * 2', 'twice', 'item', '`${item}`', 'item|item + 1'],
  ),
  'svelte-with-no-script': svelte('<p>{check(1 + 1)}</p>', ['1 + 1']),
  'virtual-modules': withVite({
    files: { 'main.js': `${USES}import { look } from 'virtual:look';\nlook(process.argv);` },
    head: `const source = "import { argname, nameof } from 'argname';\\nexport function look(value) { console.log('<' + argname(0) + nameof(value) + '>'); }\\nlook(1 + 1);";`,
    settings:
      "plugins: [{ name: 'virtual', resolveId: (id) => (id === 'virtual:look' ? '\\0' + id : null), load: (id) => (id === '\\0virtual:look' ? source : null) }], define: { 'process.argv': '[]' }",
    want: ['1 + 1value', 'process.argvvalue'],
  }),
  'compiled-later': withVite({
    files: { 'page.mdx': 'Some text', 'main.js': "import './page.mdx';" },
    settings: `plugins: [{ name: 'mdx', transform: (_code, id) => (id.endsWith('.mdx') ? "import { nameof } from 'argname';\\nconst order = {};\\nconsole.log('<' + nameof(order) + '>');" : null) }]`,
    want: ['order'],
  }),
  'an-alias-out-of-the-root': withVite({
    files: {
      'main.js': '',
      'app/package.json': '{}',
      'app/index.js': "import { check } from '@shared/check.js';\nconst total = Math.random();\ncheck(total);",
    },
    settings:
      "root: 'app', resolve: { alias: { '@shared': process.cwd() } }, build: { outDir: '../out', rolldownOptions: { input: 'app/index.js' } }",
    want: ['total'],
  }),
});
