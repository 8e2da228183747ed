import t from '@babel/types';
import { compile, compileModule } from 'svelte/compiler';
import { textFor } from '../plugin.js';

export const libraries = [
  // The legacy syntax, with `$:` and `export let`.
  { folder: 'carbon-components-svelte/src', files: '**/*.svelte', every: 3 },
  // Runes.
  { folder: 'bits-ui/dist', files: '**/*.{svelte,svelte.js}', every: 3 },
  { folder: 'runed/dist', files: '**/*.svelte.js' },
];

export const samples = {
  // Svelte moves the statement, and leaves a comment in it behind, before the next call.
  'Reactive.svelte': `<script>
import { assert } from 'argname';
import { onMount } from 'svelte';
export let count = 1;
let status = 'loading';
$: assert(count > 0);
onMount(() => { status = 'ready'; });
</script>
{status}`,
  // Svelte knows a mutation by its form.
  'Mutation.svelte': `<script>
import { assert } from 'argname';
let stock = { left: 2 };
function take() { assert(--stock.left >= 0); }
</script>
<button on:click={take}>{stock.left}</button>`,
  // The items are reactive only if the list reads state outside of any function.
  'Each.svelte': `<script>
export let stock = {};
</script>
{#each Object.values(stock) as left}{left}{/each}`,
};

const target = (generate) => async (file, plugin) => {
  const compiler = file.path.endsWith('.svelte') ? compile : compileModule;
  return compiler(await textFor(file, plugin), { filename: file.path, generate }).js.code;
};

export const targets = { client: target('client'), server: target('server') };

export const dialect = {
  // Svelte reads a prop as `size()`, and state as `$.get(size)` or `$$props.size`.
  isRead: (node) =>
    (t.isCallExpression(node) && t.isIdentifier(node.callee) && node.arguments.length === 0) ||
    (t.isCallExpression(node) &&
      /^(get|safe_get)$/.test(node.callee.property?.name) &&
      node.callee.object.name === '$') ||
    t.isIdentifier(node.object, { name: '$$props' }),
  tidyings: {
    // Where Svelte needs `() => f()` for a value that is worked out later, it writes `f`, unless the call has a mark.
    ArrowFunctionExpression({ params, body }, { parent }) {
      const isThunk = params.length === 0 && t.isIdentifier(body.callee) && body.arguments.length === 0;
      return isThunk && t.isCallExpression(body) && parent.callee?.object?.name === '$' ? body.callee : undefined;
    },
  },
  forms: {
    // A component gets a context of its own once it calls any import, in case that asks for one. Ours never do.
    ExpressionStatement({ expression }) {
      const isOnServer = t.isCallExpression(expression) && t.matchesPattern(expression.callee, '$$renderer.component');
      return isOnServer ? expression.arguments[0].body.body : isContextCall(expression) ? [] : undefined;
    },
    // Legacy code lists the imports that an expression reads among its dependencies. Ours never change.
    SequenceExpression({ expressions }, { nameOf }) {
      const rest = expressions.filter((node) => !nameOf(node) && !(isDeepRead(node) && nameOf(node.arguments[0])));
      if (rest.length === expressions.length) return undefined;
      return rest.length > 1 ? t.sequenceExpression(rest) : (rest[0] ?? t.blockStatement([]));
    },
    ArrowFunctionExpression(node, { nameOf, parent }) {
      const isOnlyOurs = nameOf(isDeepRead(node.body) ? node.body.arguments[0] : node.body);
      return isOnlyOurs && parent.callee?.property?.name === 'legacy_pre_effect'
        ? { ...node, body: t.blockStatement([]) }
        : undefined;
    },
  },
};

function isDeepRead(node) {
  return t.isCallExpression(node) && t.matchesPattern(node.callee, '$.deep_read_state');
}

function isContextCall(node) {
  return t.isCallExpression(node) && ['$.push', '$.init', '$.pop'].some((name) => t.matchesPattern(node.callee, name));
}
