// Each dependency loads on first need. Only `require` can do that synchronously in a way that bundlers follow.
/* eslint-disable @typescript-eslint/no-require-imports */

export const loadAcorn = (): typeof import('acorn') => require('acorn');
export const loadJsxPlugin = (): typeof import('acorn-jsx') => require('acorn-jsx');
export const loadScopeAnalysis = (): typeof import('eslint-scope') => require('eslint-scope');
export const loadTypeScriptPlugin = (): typeof import('@sveltejs/acorn-typescript') =>
  require('@sveltejs/acorn-typescript');
