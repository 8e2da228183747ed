import typescript from 'typescript';
import { compileScript, compileTemplate, parse, parseCache, registerTS } from 'vue/compiler-sfc';
import { textFor } from '../plugin.js';

export const libraries = [
  // The options API, whose templates are compiled apart from their scripts.
  { folder: 'primevue', files: '**/*.vue', every: 3 },
  // `<script setup>` in TypeScript.
  { folder: 'reka-ui/src', files: '**/*.vue', every: 4 },
];

// Vue works out props from their types, and follows imports to do so.
registerTS(() => typescript);
export const support = {
  'tsconfig.json': JSON.stringify({
    compilerOptions: { moduleResolution: 'bundler', module: 'esnext', paths: { '@/*': ['./reka-ui/src/*'] } },
  }),
};

export const samples = {
  // Vue returns the value of a handler only if its text has no semicolon.
  'Handler.vue': `<script setup>
import { assert } from 'argname';
const save = async () => ({ ok: false });
</script>
<template><button @click="save().then((reply) => assert(reply.ok))">Save</button></template>`,
  'NoScript.vue': '<template><p>{{ format($attrs.total) }}</p></template>',
};

/** As Vite's plugin does it for production. */
const target = (ssr) => async (file, plugin) => {
  const { descriptor, errors } = parse(await textFor(file, plugin), { filename: file.path, sourceMap: false });
  // Compiling changes the tree, and the plugin would get that same tree from the cache.
  parseCache.clear();
  if (errors.length > 0) throw errors[0];
  const common = { id: 'data-v-0', isProd: true };
  const templateOptions = { ...common, ssr, ssrCssVars: [], filename: file.path };
  const script =
    descriptor.script || descriptor.scriptSetup
      ? compileScript(descriptor, { ...common, inlineTemplate: true, sourceMap: false, templateOptions })
      : { content: 'export default {}', bindings: {} };
  if (descriptor.scriptSetup || !descriptor.template) return script.content;
  const compilerOptions = { bindingMetadata: script.bindings };
  const template = compileTemplate({ ...templateOptions, source: descriptor.template.content, compilerOptions });
  if (template.errors.length > 0) throw new Error(template.errors[0].message ?? template.errors[0]);
  return `${script.content}\n${template.code}`;
};

export const targets = { client: target(false), server: target(true) };

export const dialect = {
  // Vue reads a variable as `_unref(size)` or `size.value`, or from the object that holds the component's own.
  isRead: ({ callee, object, property }) =>
    callee?.name === '_unref' ||
    /^(_ctx|__props|\$(props|setup|data|options))$/.test(object?.name) ||
    (!!object?.name && property.name === 'value'),
  forms: {
    // A template with no `<script setup>` reaches the runtime through the options of its component.
    ObjectProperty: ({ key }, { nameOf }) => (nameOf(key) ? [] : undefined),
    // Vue imports this for the names that it wraps, ours among them. Its uses are still compared.
    ImportSpecifier: ({ local }) => (local.name === '_unref' ? [] : undefined),
  },
};
