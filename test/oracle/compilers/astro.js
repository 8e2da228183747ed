import { transform } from '@astrojs/compiler-rs';
import { loadsRuntime } from '../eraser/names.js';
import { textFor } from '../plugin.js';

export const libraries = [{ folder: '@astrojs/starlight', files: '**/*.astro' }];

export const samples = {
  // The content of an inline script is text, even inside an expression.
  'Inline.astro': `---
const isLive = true;
---
{isLive && <script is:inline>function label(text) { document.title = text }
if (window.top) { label(location.hash) }</script>}`,
};

export const targets = {
  async page(file, plugin) {
    const { code, diagnostics } = transform(await textFor(file, plugin), { filename: file.path });
    const error = diagnostics.find(({ severity }) => severity === 'error');
    if (error) throw new Error(error.text);
    return code;
  },
};

export const dialect = {
  temporaries: /^\$\$module\d+$/,
  forms: {
    // Astro lists each import of a page, to find the module of a component by its value.
    ObjectExpression: (node) => (node.properties[1]?.key?.name === 'specifier' && loadsRuntime(node) ? [] : undefined),
  },
};
