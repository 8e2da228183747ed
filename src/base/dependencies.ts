// Each dependency loads on first need. Only `require` can do that synchronously in a way that bundlers follow.
/* eslint-disable @typescript-eslint/no-require-imports */
import { lazily } from './lazily';

export const loadAcorn = /* @__PURE__ */ lazily((): typeof import('acorn') => require('acorn'));
export const loadJsxPlugin = /* @__PURE__ */ lazily((): typeof import('acorn-jsx') => require('acorn-jsx'));
export const loadScopeAnalysis = /* @__PURE__ */ lazily((): typeof import('eslint-scope') => require('eslint-scope'));
export const loadImportPhases = (): typeof import('acorn-import-phases').default => require('acorn-import-phases');
export const loadTypeScriptPlugin = /* @__PURE__ */ lazily((): typeof import('@sveltejs/acorn-typescript') =>
  require('@sveltejs/acorn-typescript'),
);
